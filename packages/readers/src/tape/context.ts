import type { AssetClass } from "@clo-ratings/core-portfolio";

/** What the reading of one column needs to know of the others, and of the deal. */
export interface Context {
  readonly assetClass?: AssetClass;
  readonly currency?: string;
  readonly fxRates?: Readonly<Record<string, number>>;
  readonly par: readonly number[];
  /** The columns read so far. */
  readonly values: ReadonlyMap<string, readonly unknown[]>;
}
