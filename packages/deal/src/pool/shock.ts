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
