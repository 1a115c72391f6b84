// The pool laid out for simulation. An obligor's draw is a standard normal, and the lower it is, the sooner it defaults.
import { normalCdf, normalQuantile } from "@clo-ratings/methodology";
import { type Curve, defaultTime, lifetimePd } from "../pool/curve.js";
import { owedAt, type Schedule } from "../pool/schedule.js";

export interface Exposure {
  /** Its share of the pool's opening par. */
  readonly share: number;
  readonly schedule: Schedule;
  readonly curve: Curve;
}

/** Loans that share one draw. */
export interface Obligor {
  readonly industry: number;
  readonly loans: readonly Exposure[];
}

export interface Member {
  /** No loan defaults on a draw above this. */
  readonly threshold: number;
  readonly loans: readonly Exposure[];
  /** For an obligor with many loans: what defaults at draws that step down from the threshold. */
  readonly byDraw: Float64Array | undefined;
}

/** Obligors of one industry whose thresholds are all a little below `threshold`. */
export interface Band {
  readonly threshold: number;
  readonly members: readonly Member[];
  /** The sum of their shares of par, and of the squares. */
  readonly share: number;
  readonly squares: number;
}

export interface Book {
  readonly industries: readonly (readonly Band[])[];
  readonly obligors: number;
  /** The normal distribution at steps of 1 ÷ `STEPS` from -`EDGE` to `EDGE`, and the same as cumulative hazards. */
  readonly probabilities: Float64Array;
  readonly hazards: Float64Array;
}

const EDGE = 8;
const STEPS = 256;
const BAND_WIDTH = 0.2;
const MANY_LOANS = 24;
const DRAW_STEPS = 48;
const DRAW_DEPTH = 5;

/** Where a draw falls in the book's tables. */
export function placeOf(draw: number): number {
  return (Math.min(Math.max(draw, -EDGE), EDGE) + EDGE) * STEPS;
}

function between(table: Float64Array, place: number): number {
  const below = Math.min(Math.floor(place), table.length - 2);
  const low = table[below] as number;
  return low + ((table[below + 1] as number) - low) * Math.min(1, place - below);
}

function defaultedOf(loans: readonly Exposure[], hazard: number): number {
  let sum = 0;
  for (let at = 0; at < loans.length; at++) {
    const { share, schedule, curve } = loans[at] as Exposure;
    const time = defaultTime(curve, hazard);
    if (time <= schedule.maturity) sum += share * owedAt(schedule, time);
  }
  return sum;
}

/** The share of the pool's par that an obligor takes with it on a draw. */
export function exposureAt({ threshold, loans, byDraw }: Member, draw: number, hazards: Float64Array): number {
  if (draw > threshold) return 0;
  if (byDraw) return between(byDraw, (threshold - draw) * DRAW_STEPS);
  return defaultedOf(loans, between(hazards, placeOf(draw)));
}

function memberOf({ loans }: Obligor, hazards: Float64Array): Member {
  const most = loans.reduce((worst, { curve, schedule }) => Math.max(worst, lifetimePd(curve, schedule.maturity)), 0);
  const threshold = normalQuantile(most);
  if (loans.length <= MANY_LOANS || most === 0) return { threshold, loans, byDraw: undefined };
  const byDraw = Float64Array.from({ length: DRAW_DEPTH * DRAW_STEPS }, (_, step) =>
    defaultedOf(loans, between(hazards, placeOf(threshold - step / DRAW_STEPS - 1e-3))),
  );
  return { threshold, loans, byDraw };
}

const shareOf = ({ loans }: Member): number => loans.reduce((sum, { share }) => sum + share, 0);

function bandsOf(members: readonly Member[]): Band[] {
  const exposed = members.filter(({ threshold }) => threshold > -EDGE);
  const bands: { threshold: number; members: Member[]; share: number; squares: number }[] = [];
  // Sorting also keeps the order of the tape's rows from moving the result.
  for (const member of exposed.sort((a, b) => b.threshold - a.threshold || shareOf(b) - shareOf(a))) {
    let band = bands.at(-1);
    if (!band || band.threshold - member.threshold > BAND_WIDTH) {
      band = { threshold: member.threshold, members: [], share: 0, squares: 0 };
      bands.push(band);
    }
    band.members.push(member);
    band.share += shareOf(member);
    band.squares += shareOf(member) ** 2;
  }
  return bands;
}

export function bookOf(obligors: readonly Obligor[]): Book {
  const probabilities = Float64Array.from({ length: 2 * EDGE * STEPS + 1 }, (_, at) => normalCdf(at / STEPS - EDGE));
  const hazards = probabilities.map((p, at) =>
    p < 0.5 ? -Math.log1p(-p) : -Math.log(probabilities.at(-1 - at) as number),
  );
  const byIndustry = new Map<number, Member[]>();
  for (const obligor of obligors) {
    const members = byIndustry.get(obligor.industry) ?? [];
    members.push(memberOf(obligor, hazards));
    byIndustry.set(obligor.industry, members);
  }
  const industries = [...byIndustry].sort(([a], [b]) => a - b).map(([, members]) => bandsOf(members));
  return { industries, obligors: obligors.length, probabilities, hazards };
}
