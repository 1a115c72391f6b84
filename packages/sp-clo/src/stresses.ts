// When defaults fall, and what the index does.
import type { Assumption, Deal } from "@clo-ratings/deal";
import type { Category } from "@clo-ratings/tables-sp";
import { forwardRate, periodsOf, type Scenario, type TimingSpan, years30E360 } from "@clo-ratings/waterfall";
import type { Collateral } from "./collateral.js";
import type { Options, RatePath } from "./options.js";
import { TESTED } from "./scale.js";
import { cite, tableOf, userSet } from "./tables.js";

export interface Timing {
  /** Counted from 1, as S&P's table does. */
  readonly name: string;
  readonly spans: readonly TimingSpan[];
}

export interface Rates {
  readonly name: string;
  readonly rates: Scenario["rates"];
}

const isShort = ({ wal }: Collateral, options: Options): boolean => wal < tableOf(options, "threeYearWal");

const patternsOf = (collateral: Collateral, options: Options): readonly (readonly number[])[] =>
  tableOf(options, "defaultTiming")[isShort(collateral, options) ? "threeYear" : "fiveYear"];

/** A pattern that would outlast the pool or the notes has each of its years shortened alike. */
export function timingsOf(collateral: Collateral, options: Options): Timing[] {
  return patternsOf(collateral, options).map((shares, at) => {
    const year = Math.min(1, collateral.horizon / shares.length);
    return { name: String(at + 1), spans: shares.map((share, n) => ({ from: n * year, to: (n + 1) * year, share })) };
  });
}

export function timingAssumptions(collateral: Collateral, options: Options): Assumption[] {
  const patterns = patternsOf(collateral, options);
  const brief = patterns.map((shares) => shares.map((share) => Number((share * 100).toFixed(2))).join("/"));
  const end: Assumption = {
    name: "End of defaults",
    value: collateral.horizon,
    unit: "years",
    basis: "interpreted",
    source: "No loan outlasts the pool or the notes, so each year of a longer pattern is shortened alike",
  };
  const isChosen = isShort(collateral, options) || options.tables.threeYearWal !== undefined;
  return [
    ...cite(options, "defaultTiming", "rate", `${brief.join(", ")} (% by year)`),
    ...(isChosen ? cite(options, "threeYearWal", "years") : []),
    ...(patterns.some(({ length }) => length > collateral.horizon) ? [end] : []),
  ];
}

const pathsAt = (category: Category, { ratePaths }: Options): readonly RatePath[] | undefined =>
  Array.isArray(ratePaths) ? ratePaths : ratePaths?.[category];

/** The index is set at the start of each period. */
function byPeriod(path: RatePath, deal: Deal): number[] {
  return periodsOf(deal).starts.map((start) => {
    if (typeof path[0] !== "number") return forwardRate(path as Exclude<RatePath, number[]>, start);
    return path[Math.min(path.length - 1, Math.floor(years30E360(deal.dates.asOf, start)))] as number;
  });
}

export function ratesOf(deal: Deal, category: Category, options: Options): Rates[] {
  const omega = tableOf(options, "rateStress");
  const own = pathsAt(category, options)?.map((path, at) => ({
    name: `path-${at + 1}`,
    rates: { path: byPeriod(path, deal) },
  }));
  const ours = [
    { name: "up", rates: { omega } },
    { name: "down", rates: { omega: -omega } },
  ];
  return [{ name: "forward", rates: undefined }, ...(own ?? ours)];
}

export function rateAssumptions({ rates }: Deal, options: Options): Assumption[] {
  const given = TESTED.filter((category) => pathsAt(category, options));
  const volatility: Assumption = {
    name: "Volatility of the index",
    value: rates.volatility,
    unit: "rate",
    basis: "user",
    source: "rates.volatility, or its default",
  };
  return [
    ...(given.length > 0
      ? [userSet("Rate paths beside the forward curve", "ratePaths", `at ${given.join(", ")}`, "text")]
      : []),
    ...(given.length < TESTED.length ? [...cite(options, "rateStress", "number"), volatility] : []),
  ];
}
