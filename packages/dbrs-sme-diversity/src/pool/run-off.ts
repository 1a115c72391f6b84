// How long loans stay at risk, for a default history that does not say when they were repaid.
import { eachRepayment, type Schedule } from "./schedule.js";

export type Measure = "number" | "amount";

/** The mean time for which a loan, or a unit of par, is outstanding within the first `years`. */
export type RunOff = (measure: Measure, years: number) => number;

/** The share that leaves on each day of 30E/360. */
function exitsOf(loans: readonly { share: number; schedule: Schedule }[], measure: Measure): Map<number, number> {
  const exits = new Map<number, number>();
  const add = (time: number, share: number): void => {
    const day = Math.round(time * 360);
    exits.set(day, (exits.get(day) ?? 0) + share);
  };
  for (const { share, schedule } of loans) {
    if (measure === "number") add(schedule.maturity, 1 / loans.length);
    else eachRepayment(schedule, (time, part) => add(time, share * part));
  }
  return exits;
}

/** `loans` have shares of par that add up to 1. */
export function runOffOf(loans: readonly { share: number; schedule: Schedule }[]): RunOff {
  const exits: Partial<Record<Measure, Map<number, number>>> = {};
  const known = new Map<string, number>();
  return (measure, years) => {
    const key = `${measure} ${years}`;
    let time = known.get(key);
    if (time !== undefined) return time;
    exits[measure] ??= exitsOf(loans, measure);
    time = 0;
    for (const [day, share] of exits[measure]) time += share * Math.min(day / 360, years);
    known.set(key, time);
    return time;
  };
}
