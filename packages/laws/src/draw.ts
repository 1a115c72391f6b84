import type { Draw } from "@clo-ratings/methodology";
import { seededUniforms } from "@clo-ratings/methodology";

export function drawOf(seed: number, stream: number): Draw {
  const next = seededUniforms(seed, stream);
  const whole = (least: number, most: number): number => least + Math.floor(next() * (most - least + 1));
  return {
    // Four figures keep a saved deal readable.
    between: (least, most) => Number((least + next() * (most - least)).toPrecision(4)),
    whole,
    chance: (probability) => next() < probability,
    pick: <T>(items: readonly T[]): T => items[whole(0, items.length - 1)] as T,
  };
}

export function shuffled<T>(items: readonly T[], draw: Draw): T[] {
  const keyed = items.map((item) => ({ item, key: draw.whole(0, 1e9) }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}
