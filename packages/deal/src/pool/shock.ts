import { WORST_WARF } from "@clo-ratings/core-portfolio";

/**
 * Factors on the figures that a methodology models, applied after covenants so that none can absorb them. Spread,
 * par and rates need no factor: a caller moves them in the deal itself.
 */
export interface Shock {
  /** On the WARF or, in a methodology that has none, on each loan's default probability. */
  readonly warf?: number;
  readonly diversity?: number;
  /** On every recovery rate. */
  readonly recovery?: number;
}

export const shockedWarf = (warf: number, shock: Shock): number =>
  Math.min(WORST_WARF, Math.max(1, warf * (shock.warf ?? 1)));
