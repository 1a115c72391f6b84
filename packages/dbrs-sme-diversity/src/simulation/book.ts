// The pool laid out for simulation. An obligor's draw is a standard normal, and the lower it is, the sooner it defaults.
import { normalCdf, normalQuantile } from "@clo-ratings/methodology";
import { lifetimePd } from "../pool/curve.js";
import { sumOf } from "../workings.js";
import { defaultedOf, type Exposure, type Exposures, packed } from "./exposures.js";

/** Loans that share one draw. */
export interface Obligor {
  readonly industry: number;
  readonly loans: readonly Exposure[];
}

/** The obligors from `first` up to `end`: all of one industry, with thresholds a little below `threshold`. */
export interface Band {
  readonly threshold: number;
  /** It holds one of the pool's few very large obligors, and no other. */
  readonly large: boolean;
  readonly first: number;
  end: number;
  /** The sum of their shares of par, and of the squares. */
  share: number;
  squares: number;
}

export interface Book {
  readonly industries: readonly (readonly Band[])[];
  /** For each obligor, the draw above which none of its loans defaults. */
  readonly thresholds: Float64Array;
  /** Where each obligor's loans start among the exposures, and where the last one's end. */
  readonly starts: Uint32Array;
  readonly exposures: Exposures;
  /** For each obligor with many loans: what defaults at draws that step down from its threshold. */
  readonly byDraw: ReadonlyMap<number, Float64Array>;
  /** The normal distribution at steps of 1 ÷ `STEPS` from -`EDGE` to `EDGE`, and the same as cumulative hazards. */
  readonly probabilities: Float64Array;
  readonly hazards: Float64Array;
}

interface Ranked extends Obligor {
  readonly threshold: number;
  readonly share: number;
}

const EDGE = 8;
const STEPS = 256;
const BAND_WIDTH = 0.2;
const LARGE_SHARE = 0.03;
const MOST_LARGE = 6;
const MANY_LOANS = 24;
const DRAW_STEPS = 48;
const DRAW_DEPTH = 5;
/** Keeps the first step inside the threshold, whatever the rounding. */
const INSIDE = 1e-3;

/** Where a draw falls in the book's tables. */
export function placeOf(draw: number): number {
  return (Math.min(Math.max(draw, -EDGE), EDGE) + EDGE) * STEPS;
}

function between(table: Float64Array, place: number): number {
  const below = Math.min(Math.floor(place), table.length - 2);
  const low = table[below] as number;
  return low + ((table[below + 1] as number) - low) * Math.min(1, place - below);
}

/** The share of the pool's par that an obligor takes with it on a draw. */
export function exposureAt(book: Book, obligor: number, draw: number): number {
  const depth = (book.thresholds[obligor] as number) - draw;
  if (depth < 0) return 0;
  const first = book.starts[obligor] as number;
  const end = book.starts[obligor + 1] as number;
  if (end - first > MANY_LOANS) return between(book.byDraw.get(obligor) as Float64Array, depth * DRAW_STEPS);
  return defaultedOf(book.exposures, first, end, between(book.hazards, placeOf(draw)));
}

/** Those that can default, by industry and then riskiest first. So the order of the tape does not move the result. */
function ranked(obligors: readonly Obligor[]): Ranked[] {
  const all = obligors.map(({ industry, loans }) => {
    const most = loans.reduce((worst, { curve, schedule }) => Math.max(worst, lifetimePd(curve, schedule.maturity)), 0);
    return { industry, loans, threshold: normalQuantile(most), share: sumOf(loans, ({ share }) => share) };
  });
  return all
    .filter(({ threshold }) => threshold > -EDGE)
    .sort((a, b) => a.industry - b.industry || b.threshold - a.threshold || b.share - a.share);
}

function bandsOf(obligors: readonly Ranked[]): Band[][] {
  const heavy = obligors.filter(({ share }) => share >= LARGE_SHARE).sort((a, b) => b.share - a.share);
  const largest = heavy.slice(0, MOST_LARGE);
  const industries = new Map<number, Band[]>();
  for (const [at, obligor] of obligors.entries()) {
    const { industry, threshold, share } = obligor;
    const large = largest.includes(obligor);
    const bands = industries.get(industry) ?? [];
    industries.set(industry, bands);
    let band = bands.at(-1);
    if (!band || large || band.large || band.threshold - threshold > BAND_WIDTH) {
      band = { threshold, large, first: at, end: at, share: 0, squares: 0 };
      bands.push(band);
    }
    band.end++;
    band.share += share;
    band.squares += share ** 2;
  }
  return [...industries.values()];
}

export function bookOf(pool: readonly Obligor[]): Book {
  const probabilities = Float64Array.from({ length: 2 * EDGE * STEPS + 1 }, (_, at) => normalCdf(at / STEPS - EDGE));
  const hazards = probabilities.map((p, at) =>
    p < 0.5 ? -Math.log1p(-p) : -Math.log(probabilities.at(-1 - at) as number),
  );
  const obligors = ranked(pool);
  const exposures = packed(obligors.flatMap(({ loans }) => loans));
  const starts = new Uint32Array(obligors.length + 1);
  const byDraw = new Map<number, Float64Array>();
  for (const [at, { loans, threshold }] of obligors.entries()) {
    const first = starts[at] as number;
    starts[at + 1] = first + loans.length;
    if (loans.length <= MANY_LOANS) continue;
    const defaulted = (_: unknown, step: number): number =>
      defaultedOf(
        exposures,
        first,
        first + loans.length,
        between(hazards, placeOf(threshold - INSIDE - step / DRAW_STEPS)),
      );
    byDraw.set(at, Float64Array.from({ length: DRAW_DEPTH * DRAW_STEPS }, defaulted));
  }
  const thresholds = Float64Array.from(obligors, ({ threshold }) => threshold);
  return { industries: bandsOf(obligors), thresholds, starts, exposures, byDraw, probabilities, hazards };
}
