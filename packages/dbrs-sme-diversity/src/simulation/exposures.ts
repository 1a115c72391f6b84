// Exposure at default (Appendix B, Amortisation Schedules). The loans are packed into one array of numbers, since a
// large pool of objects is read from all over memory, which takes several times longer than the arithmetic.
import type { Curve } from "../pool/curve.js";
import type { Schedule } from "../pool/schedule.js";

export interface Exposure {
  /** Its share of the pool's opening par. */
  readonly share: number;
  readonly schedule: Schedule;
  readonly curve: Curve;
}

export interface Exposures {
  readonly rows: Float64Array;
  /** What rows point to: a rating's cumulative rates, or a given schedule's times and balances in turn. */
  readonly lists: readonly Float64Array[];
}

const SHARE = 0;
const MATURITY = 1;
const PAYMENTS = 2;
const FREQUENCY = 3;
const FORCE = 4;
/** One over the value of an annuity's payments. */
const PER_ANNUITY = 5;
const GIVEN = 6;
const HAZARD = 7;
const ARREARS = 8;
const BY_YEAR = 9;
const WIDTH = 10;
const NO_LIST = -1;

export function packed(loans: readonly Exposure[]): Exposures {
  const rows = new Float64Array(loans.length * WIDTH);
  const lists: Float64Array[] = [];
  const places = new Map<readonly number[], number>();
  const listed = (values: readonly number[] | undefined): number => {
    if (!values) return NO_LIST;
    if (!places.has(values)) places.set(values, lists.push(Float64Array.from(values)) - 1);
    return places.get(values) as number;
  };
  for (const [at, { share, schedule, curve }] of loans.entries()) {
    const { maturity, payments, frequency, force, given } = schedule;
    const row = at * WIDTH;
    rows[row + SHARE] = share;
    rows[row + MATURITY] = maturity;
    rows[row + PAYMENTS] = payments;
    rows[row + FREQUENCY] = frequency;
    rows[row + FORCE] = force;
    rows[row + PER_ANNUITY] = -1 / Math.expm1(-force * payments);
    rows[row + GIVEN] = listed(given?.flatMap(({ time, owed }) => [time, owed]));
    rows[row + HAZARD] = curve.hazard;
    rows[row + ARREARS] = curve.arrears;
    rows[row + BY_YEAR] = listed(curve.byYear);
  }
  return { rows, lists };
}

/** When a loan's cumulative hazard gets to `reached`. It may be never. */
function defaultTime({ rows, lists }: Exposures, row: number, reached: number): number {
  if (reached < (rows[row + ARREARS] as number)) return 0;
  if (rows[row + BY_YEAR] === NO_LIST) return reached / (rows[row + HAZARD] as number);
  const byYear = lists[rows[row + BY_YEAR] as number] as Float64Array;
  const probability = 1 - Math.exp(-reached);
  let year = 0;
  while (year < byYear.length - 1 && (byYear[year] as number) < probability) year++;
  const before = year === 0 ? 0 : (byYear[year - 1] as number);
  return year + (probability - before) / ((byYear[year] as number) - before);
}

/** The share of a loan's par that it owes at the start of the payment period in which `time` falls. */
function owedAt({ rows, lists }: Exposures, row: number, time: number): number {
  const remaining = (rows[row + MATURITY] as number) - time;
  if (remaining < 0) return 0;
  if (rows[row + GIVEN] !== NO_LIST) {
    const given = lists[rows[row + GIVEN] as number] as Float64Array;
    let at = 0;
    while ((given[at] as number) < time) at += 2;
    return given[at + 1] as number;
  }
  const left = Math.floor(remaining * (rows[row + FREQUENCY] as number) + 1e-9) + 1;
  const payments = rows[row + PAYMENTS] as number;
  if (left >= payments) return 1;
  const force = rows[row + FORCE] as number;
  return force === 0 ? left / payments : (1 - Math.exp(-force * left)) * (rows[row + PER_ANNUITY] as number);
}

/** The share of the pool that the loans from `first` up to `end` owe when their cumulative hazards get to `reached`. */
export function defaultedOf(exposures: Exposures, first: number, end: number, reached: number): number {
  let sum = 0;
  for (let row = first * WIDTH; row < end * WIDTH; row += WIDTH) {
    sum += (exposures.rows[row + SHARE] as number) * owedAt(exposures, row, defaultTime(exposures, row, reached));
  }
  return sum;
}
