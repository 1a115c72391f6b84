import { runsInLanes } from "./batch.js";
import { extended } from "./extended.js";
import { FlowRecorder } from "./flows.js";
import { Machine } from "./machine.js";
import type { Engine } from "./outcome.js";
import { ReceiptRecorder } from "./receipts.js";
import type { Pool } from "./scenario.js";
import type { Structure } from "./structure.js";

/** Resolves a deal once, for any number of runs. Leave `structure` and `pool` unchanged while it is in use. */
export function createEngine(structure: Structure, pool: Pool): Engine {
  const machine = new Machine(extended(structure), pool);
  const outcome = { notes: machine.state.notes };
  let recorder: FlowRecorder | undefined;
  let receipts: ReceiptRecorder | undefined;
  const engine: Engine = {
    periods: machine.state.periods,
    run(scenario) {
      machine.run(scenario, null);
      return outcome;
    },
    flows(scenario) {
      recorder ??= new FlowRecorder(structure, machine.state, machine.features.facility);
      recorder.clear();
      machine.run(scenario, recorder);
      return recorder;
    },
    receipts(scenario) {
      receipts ??= new ReceiptRecorder(machine.state);
      machine.run(scenario, null, receipts);
      return receipts;
    },
  };
  runsInLanes(engine, machine);
  return engine;
}
