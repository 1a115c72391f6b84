// The pool laid out for simulation. An obligor's draw is a standard normal, and the lower it is, the sooner it defaults.
import { between, type DrawTables, drawTables, placeOf } from "./draws.js";
import { defaultedOf, type Exposures, packed } from "./exposures.js";
import { type Obligor, type Ranked, ranked } from "./ranking.js";
import { isThinned, thinned, type Undrawn } from "./thinning.js";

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

export interface Industry {
  /** The obligors that trials draw. */
  readonly bands: readonly Band[];
  /** All of its obligors, for planning. */
  readonly outline: readonly Band[];
  readonly undrawn: Undrawn | undefined;
}

export interface Book extends DrawTables {
  readonly industries: readonly Industry[];
  /** For each obligor, the draw above which none of its loans defaults. */
  readonly thresholds: Float64Array;
  /** Where each obligor's loans start among the exposures, and where the last one's end. */
  readonly starts: Uint32Array;
  readonly exposures: Exposures;
  /** For each obligor with many loans: what defaults at draws that step down from its threshold. */
  readonly byDraw: ReadonlyMap<number, Float64Array>;
}

const BAND_WIDTH = 0.2;
const LARGE_SHARE = 0.03;
const MOST_LARGE = 6;
const MANY_LOANS = 24;
const DRAW_STEPS = 48;
/** A table of draws reaches this far below its threshold, and as far below zero if the threshold is above it. */
const DRAW_DEPTH = 5;
/** Keeps the first step inside the threshold, whatever the rounding. */
const INSIDE = 1e-3;

/** The share of the pool's par that an obligor takes with it on a draw. */
export function exposureAt(book: Book, obligor: number, draw: number): number {
  const depth = (book.thresholds[obligor] as number) - draw;
  if (depth < 0) return 0;
  const first = book.starts[obligor] as number;
  const end = book.starts[obligor + 1] as number;
  if (end - first > MANY_LOANS) return between(book.byDraw.get(obligor) as Float64Array, depth * DRAW_STEPS);
  return defaultedOf(book.exposures, first, end, between(book.hazards, placeOf(draw)));
}

function bandsOf(obligors: readonly Ranked[]): Map<number, Band[]> {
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
  return industries;
}

/** With `thin`, trials draw only a sample of a large pool's small obligors. */
export function bookOf(pool: readonly Obligor[], thin = false): Book {
  const { probabilities, hazards } = drawTables();
  const all = ranked(pool);
  const { drawn: obligors = all, undrawn } = thin && isThinned(all.length) ? thinned(all) : {};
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
    const length = Math.ceil((DRAW_DEPTH + Math.max(0, threshold)) * DRAW_STEPS);
    byDraw.set(at, Float64Array.from({ length }, defaulted));
  }
  const thresholds = Float64Array.from(obligors, ({ threshold }) => threshold);
  const bands = bandsOf(obligors);
  const industries = [...(undrawn ? bandsOf(all) : bands)].map(([code, outline]) => {
    return { bands: bands.get(code) ?? [], outline, undrawn: undrawn?.get(code) };
  });
  return { industries, thresholds, starts, exposures, byDraw, probabilities, hazards };
}
