import { normalQuantile } from "@clo-ratings/formulas";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";

/** MurmurHash3's finaliser. The generator's own seeding leaves neighbouring seeds alike in their first draws. */
function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** Draws strictly between 0 and 1. Each pair of 32-bit `seed` and `stream` has a sequence of its own. */
export function seededUniforms(seed: number, stream = 0): () => number {
  const state = [1, 2, 3, 4].map((word) => scramble(scramble(seed + Math.imul(word, 0x9e3779b9)) + scramble(stream)));
  const generator = xoroshiro128plusFromState(state);
  return () => ((generator.next() >>> 0) + 0.5) / 2 ** 32;
}

/** Standard normal draws. */
export function seededNormals(seed: number, stream = 0): () => number {
  const uniform = seededUniforms(seed, stream);
  return () => normalQuantile(uniform());
}
