import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { breakEvens, breakEvensOfEach, createEngine, isVectorised, runBatch } from "../src/index.js";
import { Machine } from "../src/machine.js";
import { between, plainDeal, plainScenario, richPoolDeal } from "./arbitraries.js";
import { batchOfScenarios, fullCustomDeal, fullDeal } from "./every-feature.js";
import { referenceDeal, US_POOL } from "./reference.js";

/** `CLO_PROPERTY_RUNS=50` runs fifty times as many deals, and `CLO_PROPERTY_SEED` other ones. */
function holds(runs, ...parts) {
  const { CLO_PROPERTY_RUNS = 1, CLO_PROPERTY_SEED = 18 } = process.env;
  fc.assert(fc.property(...parts), { seed: +CLO_PROPERTY_SEED, numRuns: runs * CLO_PROPERTY_RUNS, endOnFailure: true });
}

const EVERYTHING = { life: true, presentValue: true };

/** An engine with a `run` of its own, which a batch has to call. */
const stepByStep = (engine) => ({ ...engine, run: (scenario) => engine.run(scenario) });

/** Where the kernel and the step engine differ by more than 1e-9 of what a note is owed. */
function differences({ structure, pool }, scenarios) {
  const engine = createEngine(structure, pool);
  const steps = vi.spyOn(Machine.prototype, "run");
  const fast = runBatch(engine, scenarios, EVERYTHING);
  expect(steps).not.toHaveBeenCalled();
  steps.mockRestore();
  const slow = runBatch(stepByStep(engine), scenarios, EVERYTHING);
  return [...slow.loss.keys()].flatMap((at) => {
    const { name, balance } = structure.tranches[at % slow.notes];
    // Where a note is all but unpaid, rounding decides whether it has any principal to give it a life.
    const life = slow.loss[at] > 0.5 ? Number.POSITIVE_INFINITY : 1e-7;
    const most = {
      loss: 1e-9,
      presentValue: 1e-9 * (balance || 1e8),
      life,
      whole: 0,
      missedInterest: 0,
      missedMaturity: 0,
    };
    return Object.keys(most)
      .filter((key) => !(Math.abs(fast[key][at] - slow[key][at]) <= most[key]))
      .map((key) => `Run ${Math.floor(at / slow.notes)}, ${name}: ${key} is ${fast[key][at]}, not ${slow[key][at]}`);
  });
}

const deal = { ...referenceDeal("us-reinvesting"), eventOfDefault: { oc: 1.025 } };
const recoveries = [{ rate: 0.45, lag: 1.5 }];
const atLevel = (cumulative, omega = 0) => ({
  defaults: { cumulative, timing: [0.5, 0.3, 0.2] },
  recoveries,
  rates: { omega },
});

describe("the kernel", () => {
  it("is in use", () => expect(isVectorised()).toBe(true));

  it.each([
    ["plain deals", fc.oneof(plainDeal, richPoolDeal), 150],
    ["deals with every feature", fullDeal, 300],
    ["random waterfalls", fullCustomDeal, 300],
  ])("agrees with the step engine on %s", (_, deals, runs) => {
    holds(runs, deals, batchOfScenarios, (one, scenarios) => void expect(differences(one, scenarios)).toEqual([]));
  });

  it("agrees over a batch that takes several loads", () => {
    const scenarios = Array.from({ length: 3301 }, (_, at) => atLevel((at % 67) / 66, Math.floor(at / 67) / 25));
    expect(differences({ structure: deal, pool: US_POOL }, scenarios)).toEqual([]);
  });

  it("gives a run exactly the same outcome, whatever runs beside it or ran before", () => {
    const other = createEngine(deal, US_POOL);
    holds(100, fc.oneof(fullDeal, fullCustomDeal), batchOfScenarios, ({ structure, pool }, scenarios) => {
      const engine = createEngine(structure, pool);
      const { loss, life } = runBatch(engine, scenarios, EVERYTHING);
      const alone = scenarios.map((scenario) => {
        engine.run({ exerciseOptions: true });
        runBatch(other, [{}]);
        return runBatch(engine, [scenario], EVERYTHING);
      });
      expect(alone.flatMap((batch) => [...batch.loss])).toEqual([...loss]);
      expect(alone.flatMap((batch) => [...batch.life])).toEqual([...life]);
    });
  });

  it("runs scenarios at several levels as it does when each run is spelt out", () => {
    const level = fc.record({ defaults: between(0, 1), secondDefaults: between(0, 1) });
    holds(40, fullDeal, batchOfScenarios, fc.array(level, { maxLength: 5 }), ({ structure, pool }, given, levels) => {
      const timed = (credit, cumulative) => ({ ...credit, defaults: { cumulative, timing: [0.6, 0.4] } });
      const at = (one, { defaults, secondDefaults }) => ({
        ...timed(one, defaults),
        second: one.second && timed(one.second, secondDefaults),
      });
      const scenarios = given.map((one) => at(one, { defaults: 0.5, secondDefaults: 0.5 }));
      const spelt = given.flatMap((one) => levels.map((own) => at(one, own)));
      const engine = createEngine(structure, pool);
      for (const way of [engine, stepByStep(engine)])
        expect(runBatch(way, scenarios, { levels }).loss).toEqual(runBatch(way, spelt).loss);
    });
  });

  it("runs more levels than fit in one load, and refuses levels of a CDR", () => {
    const engine = createEngine(deal, US_POOL);
    const levels = Array.from({ length: 1601 }, (_, at) => ({ defaults: at / 1600 }));
    const spelt = [-1, 1].flatMap((omega) => levels.map(({ defaults }) => atLevel(defaults, omega)));
    expect(runBatch(engine, [atLevel(0, -1), atLevel(0, 1)], { levels }).loss).toEqual(runBatch(engine, spelt).loss);
    expect(() => runBatch(engine, [{ defaults: { cdr: 0 } }], { levels })).toThrow("need a timing");
  });

  it("writes over a batch that is handed back, if that is large enough", () => {
    const engine = createEngine(deal, US_POOL);
    const scenarios = [0.1, 0.9].map((level) => atLevel(level));
    const [small, large] = [[{}], [atLevel(1), atLevel(1), {}]].map((earlier) => runBatch(engine, earlier));
    for (const reuse of [small, large]) {
      const batch = runBatch(engine, scenarios, { reuse });
      expect(batch).toEqual(runBatch(engine, scenarios));
      expect(batch.loss.buffer === reuse.loss.buffer).toBe(reuse === large);
    }
  });

  it("runs an empty batch", () => {
    expect(runBatch(createEngine(deal, US_POOL), [])).toMatchObject({ notes: 5, loss: { length: 0 } });
  });

  it.each([
    [{}, atLevel(Number.NaN)],
    [{}, { defaults: { cdr: Number.NaN } }],
    [{}, { rates: { omega: Number.NaN } }],
    [{}, { defaultingInterest: 2 }],
    [{ fees: { seniorExpenses: Number.NaN } }, {}],
    [{ hedges: [{ name: "Swap", type: "swap", notional: 1e6, rate: Number.NaN }] }, {}],
  ])("does with %o and %o what the step engine does", (terms, scenario) => {
    const attempt = (engine) => {
      try {
        return runBatch(engine, [atLevel(0.1), scenario]);
      } catch (error) {
        return error;
      }
    };
    const engine = createEngine({ ...deal, ...terms }, US_POOL);
    expect(attempt(engine)).toEqual(attempt(stepByStep(engine)));
  });
});

describe("break-evens in batches", () => {
  it("are those found one run at a time", () => {
    holds(15, fullDeal, fc.array(plainScenario, { minLength: 1, maxLength: 5 }), ({ structure, pool }, scenarios) => {
      const engine = createEngine(structure, pool);
      const searches = scenarios.map((scenario) => (level) => ({
        ...scenario,
        defaults: "cdr" in scenario.defaults ? { cdr: level } : { ...scenario.defaults, cumulative: level },
      }));
      expect(breakEvensOfEach(engine, searches)).toEqual(searches.map((one) => breakEvens(stepByStep(engine), one)));
    });
  });

  it("allow for a caller that reuses one scenario", () => {
    const engine = createEngine(deal, US_POOL);
    const scenario = atLevel(0);
    const reused = (level) => {
      scenario.defaults.cumulative = level;
      return scenario;
    };
    expect(breakEvens(engine, reused)).toEqual(breakEvens(engine, atLevel));
  });
});

describe("a host", () => {
  // Later files share these modules, and must not inherit an engine that gave up on its kernel.
  afterEach(() => void vi.unstubAllGlobals().resetModules());
  const refusing = {
    Module: class {
      constructor() {
        throw new WebAssembly.CompileError("SIMD is not supported");
      }
    },
  };

  it.each([
    ["without WebAssembly", undefined],
    ["that will not compile the kernel", refusing],
  ])("%s gets the same results from the step engine", async (_, host) => {
    const expected = breakEvens(createEngine(deal, US_POOL), atLevel);
    vi.resetModules();
    const fresh = await import("../src/index.js");
    vi.stubGlobal("WebAssembly", host);
    expect(fresh.isVectorised()).toBe(false);
    expect(fresh.breakEvens(fresh.createEngine(deal, US_POOL), atLevel)).toEqual(expected);
  });
});

it.each([
  [undefined, 9.5],
  [0, 9],
  [1, 10],
])("with defaultingInterest %s, a pool of 100 at a tenth that loses 10 earns %s", (defaultingInterest, earned) => {
  const dates = { asOf: "2025-01-01", firstPayment: "2026-01-01", maturity: "2026-01-01" };
  const tranches = [
    { name: "A", balance: 200, coupon: 0.25 },
    { name: "Sub", balance: 1, equity: true },
  ];
  const structure = { dates, paymentsPerYear: 1, rates: { forward: 0 }, tranches };
  const engine = createEngine(structure, { par: 100, was: 0, fixedRate: 1, wac: 0.1 });
  const scenario = { defaults: { cumulative: 0.1, timing: [1] }, defaultingInterest };
  const loss = 1 - (90 + earned) / 250;
  expect(engine.run(scenario).notes[0].loss).toBeCloseTo(loss, 12);
  expect(runBatch(engine, [scenario]).loss[0]).toBeCloseTo(loss, 12);
});
