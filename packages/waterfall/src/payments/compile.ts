// Resolves the names in a list of steps, once, into a chain of operations.
import { periodFrom, periodUntil } from "../periods.js";
import type { Condition, ListName, Step, StepKind } from "../steps.js";
import { ACTIONS } from "./actions.js";
import type { Shutter, Test } from "./conditions.js";
import type { Note } from "./note.js";
import type { Names, Op } from "./op.js";
import type { Payable, State } from "./state.js";

function named<T extends { readonly name: string }>(items: readonly T[], name: string, kind: string): T {
  const found = items.find((item) => item.name === name);
  if (!found) throw new RangeError(`"${name}" is not ${kind}.`);
  return found;
}

function testOf({ from, until, failing, trigger }: Condition, state: State, names: Names): Test {
  const { periods } = state;
  return {
    from: from === undefined ? 0 : periodFrom(periods, from),
    until: until === undefined ? periods.count : periodUntil(periods, until),
    triggers: trigger === undefined ? null : [trigger].flat().map((name) => named(names.triggers, name, "a trigger")),
    failing: failing === undefined ? null : state.rankEnd(failing),
  };
}

/** A condition as a test to run on each date, or as true or false where the phase alone settles it. */
function resolve(condition: Condition, state: State, names: Names, reinvesting: boolean): boolean | Test {
  if (condition.reinvesting === !reinvesting) return false;
  const { from, until, failing, trigger } = condition;
  return (from ?? until ?? failing ?? trigger) === undefined || testOf(condition, state, names);
}

/** When a step is shut for good, or null if it never is. A failing test or a curable trigger may pass. */
export function shutterOf({ when = {}, unless }: Step, state: State, names: Names): Shutter | null {
  const { until } = testOf(when, state, names);
  const lasts = unless !== undefined && unless.reinvesting !== false && (unless.failing ?? unless.until) === undefined;
  if (!lasts) return when.until === undefined ? null : { from: state.periods.count, until, triggers: null };
  const { from, triggers } = testOf(unless, state, names);
  return { from, until, triggers: triggers?.filter(({ curable }) => !curable) ?? null };
}

function payablesOf({ pay, to }: Step, names: Names): readonly Payable[] {
  const pick = (items: readonly Payable[], kind: string): readonly Payable[] =>
    to?.map((name) => named(items, name, kind)) ?? items;
  if (pay === "fees") return pick(names.fees, "a fee");
  if (pay === "hedges") return pick(names.hedges, "a hedge");
  if (pay === "reserve") return pick(names.reserves, "a reserve");
  return pay === "liquidityFacility" ? names.facility : [];
}

const PAYS_NOTES: readonly StepKind[] = ["interest", "deferredInterest", "scheduledPrincipal", "principal"];

function notesOf({ pay, to = [] }: Step, state: State): Note[] {
  if (pay === "cure") return to.map((name) => state.rankEnd(name));
  return PAYS_NOTES.includes(pay) ? to.map((name) => state.note(name)) : [];
}

/** The chain for periods that reinvest, or for those that do not. */
export function compile(steps: readonly Step[], list: ListName, reinvesting: boolean, state: State, names: Names): Op {
  const last = steps.at(-1);
  if (
    last?.pay !== "equity" ||
    (last.share ?? 1) !== 1 ||
    (last.when ?? last.unless ?? last.limit ?? last.upTo ?? last.source) !== undefined
  ) {
    throw new RangeError(`The ${list} list must end by paying the equity all that is left.`);
  }
  return steps.reduceRight((next: Op | null, step, at): Op | null => {
    const when = step.when ? resolve(step.when, state, names, reinvesting) : true;
    const unless = step.unless ? resolve(step.unless, state, names, reinvesting) : false;
    if (when === false || unless === true) return next;
    const source = step.source === undefined ? null : named(names.accounts, step.source, "an account");
    return {
      step,
      list,
      number: at + 1,
      act: ACTIONS[step.pay],
      notes: notesOf(step, state),
      payables: payablesOf(step, names),
      when: when === true ? null : when,
      unless: unless === false ? null : unless,
      source,
      plain:
        when === true && unless === false && source === null && (step.share ?? step.limit ?? step.upTo) === undefined,
      drawsAhead: source !== null || next?.drawsAhead === true,
      next,
    };
  }, null) as Op;
}
