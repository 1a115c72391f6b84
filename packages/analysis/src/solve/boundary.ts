/** One trial of a solver. `margin` is positive on the passing side, and only steers the search. */
export interface Trial {
  readonly passes: boolean;
  readonly margin: number;
}

interface Point extends Trial {
  readonly at: number;
}

export interface Range {
  readonly least: number;
  readonly most: number;
  /** The first trial, and the first stride away from it. */
  readonly start: number;
  readonly stride: number;
}

/** Where the line through two trials crosses zero, if their margins fall. */
function crossing(low: Point, high: Point): number | undefined {
  const fall = low.margin - high.margin;
  return Number.isFinite(fall) && fall > 0 ? low.at + ((high.at - low.at) * low.margin) / fall : undefined;
}

/** Strides away from the start until a trial goes the other way, or the range ends. */
function bracket(probe: (at: number) => Point, { least, most, start, stride }: Range): [Point?, Point?] {
  let near = probe(Math.min(most, Math.max(least, start)));
  const upward = near.passes;
  for (let reach = stride; near.at !== (upward ? most : least); ) {
    const far = probe(upward ? Math.min(most, near.at + reach) : Math.max(least, near.at - reach));
    const pair: [Point, Point] = upward ? [near, far] : [far, near];
    if (far.passes !== upward) return pair;
    // Aim just past where the margins point, but never so far as to leap over a failing stretch.
    const ahead = Math.abs((crossing(...pair) ?? Number.POSITIVE_INFINITY) - far.at);
    reach = Math.ceil(Math.min(4 * reach, Math.max(1.5 * reach, 1.1 * ahead)));
    near = far;
  }
  return upward ? [near] : [undefined, near];
}

/**
 * A whole number that passes while the next fails: the one nearest the start. It is `most` if all pass that far, and
 * undefined if even `least` fails. Each trial is a rating, so it interpolates to need few.
 */
export function lastPassing(trial: (at: number) => Trial, range: Range): number | undefined {
  const probe = (at: number): Point => ({ ...trial(at), at });
  let [low, high] = bracket(probe, range);
  if (!low || !high) return low?.at;
  let streak = 0;
  while (high.at - low.at > 1) {
    const middle: number = (low.at + high.at) / 2;
    // Interpolation that keeps landing on one side is crawling, so halve instead.
    const aim: number = Math.abs(streak) > 2 ? middle : (crossing(low, high) ?? middle);
    const rounded: number = streak > 0 ? Math.ceil(aim) : Math.floor(aim);
    const next = probe(Math.min(high.at - 1, Math.max(low.at + 1, rounded)));
    if (next.passes) [low, streak] = [next, Math.max(0, streak) + 1];
    else [high, streak] = [next, Math.min(0, streak) - 1];
  }
  return low.at;
}
