import { waterfallOf } from "../standard.js";
import type { ListName, Step } from "../steps.js";
import type { Structure } from "../structure.js";
import { compile, shutterOf } from "./compile.js";
import type { Shutter } from "./conditions.js";
import { HALF_CENT } from "./note.js";
import type { Names, Op } from "./op.js";
import { runList } from "./run-list.js";
import type { State } from "./state.js";

/** The lists of one phase of the deal. With no `interest` list, `principal` takes all cash. */
export interface Program {
  readonly interest: Op | null;
  readonly principal: Op;
}

export interface Programs {
  readonly whileReinvesting: Program;
  readonly afterReinvestment: Program;
  readonly accelerated: Program;
  /** Once all of these are shut, no step can buy loans again. Null if some step always can. */
  readonly shutters: readonly Shutter[] | null;
}

function shuttersOf(steps: readonly Step[], state: State, names: Names): Programs["shutters"] {
  const buying = steps.filter(({ pay, when }) => pay === "reinvest" && when?.reinvesting !== false);
  const shutters = buying.map((step) => shutterOf(step, state, names));
  return shutters.every((shutter) => shutter !== null) ? shutters : null;
}

export function programsOf(structure: Structure, state: State, names: Names): Programs {
  const { interest = [], principal = [], combined, accelerated } = waterfallOf(structure);
  const chain = (steps: readonly Step[], list: ListName, reinvesting: boolean): Op =>
    compile(steps, list, reinvesting, state, names);
  const program = (reinvesting: boolean): Program =>
    combined
      ? { interest: null, principal: chain(combined, "combined", reinvesting) }
      : { interest: chain(interest, "interest", reinvesting), principal: chain(principal, "principal", reinvesting) };
  const afterReinvestment = program(false);
  return {
    whileReinvesting: state.periods.reinvesting > 0 ? program(true) : afterReinvestment,
    afterReinvestment,
    accelerated: accelerated
      ? { interest: null, principal: chain(accelerated, "accelerated", false) }
      : afterReinvestment,
    shutters: shuttersOf(combined ?? [...interest, ...principal], state, names),
  };
}

/** Pays one date, and says whether any note is still owed anything. */
export function runProgram(state: State, program: Program): boolean {
  state.unusedPrincipal = state.principal;
  if (program.interest === null) state.cash = state.interest + state.principal;
  else {
    state.cash = state.interest;
    runList(state, program.interest);
    for (let note = state.first; note !== null; note = note.next) if (note.deferrable && note.due > 0) note.defer();
    state.cash = state.principal;
  }
  state.spendsPrincipal = true;
  runList(state, program.principal);
  state.spendsPrincipal = false;
  state.principal = 0;

  let owing = false;
  for (let note = state.first; note !== null; note = note.next) {
    if (note.deferrable && note.due > 0) note.defer();
    if (note.due >= HALF_CENT && !note.missedInterest) {
      note.missedInterest = true;
      state.observer?.happened?.(`${note.name} misses interest that it cannot defer`);
    }
    if (note.debt + note.due > 0) owing = true;
  }
  return owing;
}
