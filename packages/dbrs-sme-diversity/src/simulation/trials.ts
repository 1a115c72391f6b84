// The trials of Appendix B, a block at a time.
import { normalQuantile, seededNormals, seededUniforms } from "@clo-ratings/methodology";
import { type Band, exposureAt, placeOf } from "./book.js";
import { type Plan, STRATA } from "./plan.js";

/**
 * Given the factors, obligors are independent, and none in a band is likelier to default than its ceiling. So the
 * gap to the next one whose own draw is under the ceiling is geometric, and only those obligors need a draw.
 */
function bandDefaults({ book, loadings }: Plan, band: Band, stress: number, uniform: () => number): number {
  const { threshold, first, end } = band;
  const place = Math.ceil(placeOf((threshold + stress) / loadings.own));
  const ceiling = book.probabilities[place] as number;
  const meanGap = 1 / (book.hazards[place] as number);
  let defaults = 0;
  let next = first - Math.log(uniform()) * meanGap;
  while (next < end) {
    const at = Math.floor(next);
    const draw = loadings.own * normalQuantile(ceiling * uniform()) - stress;
    defaults += exposureAt(book, at, draw);
    next = at + 1 - Math.log(uniform()) * meanGap;
  }
  return defaults;
}

/**
 * The default rate of one trial in each stratum. A block's draws depend on the seed and its number alone, so blocks
 * may run in any order, or on any thread.
 */
export function runBlock(plan: Plan, block: number): Float64Array {
  const { book, loadings, direction, edges, seed } = plan;
  // The factors have streams of their own, so a what-if on some loans meets the same economies.
  const position = seededUniforms(seed, 3 * block);
  const normal = seededNormals(seed, 3 * block + 1);
  const uniform = seededUniforms(seed, 3 * block + 2);
  const rates = new Float64Array(STRATA);
  for (let stratum = 0; stratum < STRATA; stratum++) {
    const [from, to] = [edges[stratum] as number, edges[stratum + 1] as number];
    const depth = -normalQuantile(from + (to - from) * position());
    const free = direction.map(normal);
    const shift = depth - free.reduce((sum, factor, at) => sum + factor * (direction[at] as number), 0);
    const factor = (at: number): number => (free[at] as number) + shift * (direction[at] as number);
    let defaults = 0;
    for (let at = 0; at < book.industries.length; at++) {
      const stress = loadings.macro * factor(0) + loadings.industry * factor(at + 1);
      for (const band of book.industries[at] as Band[]) defaults += bandDefaults(plan, band, stress, uniform);
    }
    rates[stratum] = Math.min(1, defaults);
  }
  return rates;
}
