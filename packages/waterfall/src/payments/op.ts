// Resolves the names in a list of steps, once, into a chain of operations.
import type { Condition, Step, StepKind } from "../steps.js";
import { ACTIONS } from "./actions.js";
import { isFailing } from "./coverage.js";
import type { Note } from "./note.js";
import type { Account, Payable, State } from "./state.js";

export type ListName = "interest" | "principal" | "combined" | "accelerated";

/** What the names in steps refer to. */
export interface Names {
  readonly fees: readonly Payable[];
  readonly hedges: readonly Payable[];
  readonly facility: readonly Payable[];
  /** What each reserve lacks of its target. */
  readonly reserves: readonly Payable[];
  readonly accounts: readonly Account[];
  readonly triggers: readonly { readonly name: string; readonly hit: boolean; readonly curable: boolean }[];
}

export interface Op {
  readonly step: Step;
  readonly list: ListName;
  /** Its place in its list, from 1. */
  readonly number: number;
  readonly act: (state: State, op: Op) => void;
  readonly notes: readonly Note[];
  readonly payables: readonly Payable[];
  /** Null if it always runs. */
  readonly applies: (() => boolean) | null;
  readonly source: Account | null;
  /** It has no condition left to check, no limit and no source. */
  readonly plain: boolean;
  /** This step or a later one has a source, so the list goes on even with no cash. */
  readonly drawsAhead: boolean;
  readonly next: Op | null;
}

function named<T extends { readonly name: string }>(items: readonly T[], name: string, kind: string): T {
  const found = items.find((item) => item.name === name);
  if (!found) throw new RangeError(`"${name}" is not ${kind}.`);
  return found;
}

export function triggersOf({ trigger = [] }: Condition, names: Names): Names["triggers"] {
  return [trigger].flat().map((name) => named(names.triggers, name, "a trigger"));
}

const isHit = ({ hit }: Names["triggers"][number]): boolean => hit;

/** A condition as a test to run on each date, or as true or false where the phase alone settles it. */
function resolve(condition: Condition, state: State, names: Names, reinvesting: boolean): boolean | (() => boolean) {
  if (condition.reinvesting === !reinvesting) return false;
  const { from, until, failing, trigger } = condition;
  if ((from ?? until ?? failing ?? trigger) === undefined) return true;
  const rank = failing === undefined ? null : state.rankEnd(failing);
  const watched = trigger === undefined ? null : triggersOf(condition, names);
  const inWindow = state.periods.dates.map((date) => date >= (from ?? date) && date <= (until ?? date));
  return () =>
    inWindow[state.period] === true &&
    (watched === null || watched.some(isHit)) &&
    (rank === null || isFailing(state, rank));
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
    const applies =
      when === true && unless === false ? null : () => (when === true || when()) && (unless === false || !unless());
    const source = step.source === undefined ? null : named(names.accounts, step.source, "an account");
    return {
      step,
      list,
      number: at + 1,
      act: ACTIONS[step.pay],
      notes: notesOf(step, state),
      payables: payablesOf(step, names),
      applies,
      source,
      plain: applies === null && source === null && (step.share ?? step.limit ?? step.upTo) === undefined,
      drawsAhead: source !== null || next?.drawsAhead === true,
      next,
    };
  }, null) as Op;
}
