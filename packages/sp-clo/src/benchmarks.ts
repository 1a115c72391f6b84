// The pool's six benchmarks and its recoveries: the loans' own, or those that the options give.
import { groupBy, parWeighted, totalPar } from "@clo-ratings/core-portfolio";
import { type Assumption, type Deal, formatValue, type Refusal, type Unit, type Warning } from "@clo-ratings/deal";
import { type ByCategory, CATEGORIES, type Category } from "@clo-ratings/tables-sp";
import type { Asset, Assets } from "./loans/assets.js";
import { joined, type Notes } from "./loans/found.js";
import { rowOf } from "./loans/recoveries.js";
import type { Options } from "./options.js";
import { parseRecoveryRating } from "./recovery-rating.js";
import { byCategory, TESTED } from "./scale.js";
import { cite, tableOf, unconfirmed, userSet } from "./tables.js";

export const BENCHMARKS = ["spwarf", "drd", "odm", "idm", "rdm", "wal"] as const;

export type Benchmark = (typeof BENCHMARKS)[number];

export type Benchmarks = Readonly<Record<Benchmark, number>>;

export const NAMES: Readonly<Record<Benchmark, string>> = {
  spwarf: "WARF (SPWARF)",
  drd: "Default rate dispersion (DRD)",
  odm: "Diversity by obligor (ODM)",
  idm: "Diversity by industry (IDM)",
  rdm: "Diversity by region (RDM)",
  wal: "WAL in the SDR",
};

export const unitOf = (key: Benchmark): Unit => (key === "wal" ? "years" : "number");

/** All that the SDR and the recoveries rest on. */
export interface Quality extends Notes {
  /** Absent for a summary. */
  readonly assets?: Assets;
  readonly benchmarks: Partial<Benchmarks>;
  readonly recoveries?: ByCategory<number>;
}

export const isComplete = (benchmarks: Partial<Benchmarks>): benchmarks is Benchmarks =>
  BENCHMARKS.every((key) => benchmarks[key] !== undefined);

function measured(assets: readonly Asset[]): Partial<Benchmarks> {
  const par = totalPar(assets);
  const diversity = (keyOf: (asset: Asset) => string): number =>
    1 / Array.from(groupBy(assets, keyOf).values()).reduce((sum, held) => sum + (totalPar(held) / par) ** 2, 0);
  const spwarf = parWeighted(assets, ({ factor }) => factor) as number;
  return {
    spwarf,
    drd: parWeighted(assets, ({ factor }) => Math.abs(factor - spwarf)),
    odm: diversity(({ holding }) => holding.obligor),
    idm: diversity(({ industry }) => industry),
    rdm: diversity(({ region }) => region),
    wal: parWeighted(assets, ({ years }) => years),
  };
}

/** A category that the user left out takes the rate of the one above it, which is the lower. */
function givenRecoveries(options: Options): Notes & { readonly recoveries?: ByCategory<number> } {
  const { warr } = options;
  if (warr === undefined) return joined();
  const stated = userSet("S&P recoveries given", "warr", warr, "rate");
  if (typeof warr === "string") {
    const recoveries = tableOf(options, "recoveriesByRating")[rowOf(parseRecoveryRating(warr) ?? {}).estimate];
    const assumptions = [stated, ...cite(options, "recoveriesByRating", "rate", "by point estimate")];
    return { recoveries, assumptions, warnings: [] };
  }
  const given: Partial<ByCategory<number>> = typeof warr === "number" ? { AAA: warr } : warr;
  const rateAt = (category: Category): number =>
    given[category] ?? rateAt(CATEGORIES[CATEGORIES.indexOf(category) - 1] as Category);
  const left = TESTED.filter((category) => given[category] === undefined);
  const message = `warr has no rate of its own at ${left.join(", ")}, so a higher category's is used. S&P's recoveries rise at each lower level, so those ratings are too low. Give warr by category, or as a recovery rating such as 3(60%).`;
  const warnings = left.length > 0 ? [{ code: "recoveries-by-level", message }] : [];
  return { recoveries: byCategory(rateAt), assumptions: [stated], warnings };
}

function optionWarnings(options: Options, assets: Assets | undefined, own: Partial<Benchmarks>): Warning[] {
  if (assets) {
    const given = [...BENCHMARKS.filter((key) => own[key] !== undefined), "warr" as const].filter(
      (key) => options[key] !== undefined,
    );
    const said = given.map((key) =>
      key === "warr" ? key : `${key} (the loans give ${formatValue(own[key], unitOf(key))})`,
    );
    const message = `The options replace the loans' ${said.join(", ")}, so a trade or a change to a loan does not move ${given.length > 1 ? "them" : "it"}.`;
    return given.length > 0 ? [{ code: "given-benchmarks", message }] : [];
  }
  const forLoans = /^(ratingFactors|recoveriesByAssetType|secondLienLimit|regions|.*Counts|.*Recovery)$/;
  const idle = [
    ...(["countryGroups", "fromMoodys"] as const).filter((key) => options[key]),
    ...Object.keys(options.tables).flatMap((key) => (forLoans.test(key) ? `tables.${key}` : [])),
  ];
  const message = `A summary has no loans for ${idle.join(", ")} to act on.`;
  return idle.length > 0 ? [{ code: "idle-option", message }] : [];
}

export function qualityOf(deal: Deal | undefined, assets: Assets | undefined, options: Options): Quality | Refusal {
  if (assets?.performing.length === 0) return { status: "missing-data", reason: "The pool has no performing loans." };
  const own = assets ? measured(assets.performing) : { wal: deal?.portfolio.summary?.wal };
  const benchmarks: Partial<Benchmarks> = Object.fromEntries(BENCHMARKS.map((key) => [key, options[key] ?? own[key]]));
  const given = givenRecoveries(options);
  const ofLoans =
    assets && byCategory((at) => parWeighted(assets.performing, ({ recovery }) => recovery.rates[at]) ?? 0);
  return {
    assets,
    benchmarks,
    recoveries: given.recoveries ?? ofLoans,
    ...joined(assets ?? joined(), given, { assumptions: [], warnings: optionWarnings(options, assets, own) }),
  };
}

/** Where a benchmark comes from. */
export function benchmarkAssumption({ assets }: Quality, options: Options, key: Benchmark, value: number): Assumption {
  const [name, unit] = [NAMES[key], unitOf(key)];
  if (options[key] !== undefined) return userSet(name, key, value, unit);
  if (assets && key === "wal") return unconfirmed(name, value, "years to maturity, weighted by par", unit);
  return {
    name,
    value,
    unit,
    basis: "user",
    source: assets ? "The loans rated CCC- or better" : "portfolio.summary.wal",
  };
}

/** Says in one line what to add. */
export function lacking(
  { assets, benchmarks, recoveries }: Quality,
  wanted: readonly Benchmark[] = BENCHMARKS,
): Refusal {
  const keys = [...wanted.filter((key) => benchmarks[key] === undefined), ...(recoveries ? [] : ["warr"])].join(", ");
  const reason = assets
    ? "It needs the loans' maturities: add a maturity column, or methodologies.sp-clo.wal."
    : `It needs S&P's own figures: add ${keys} under methodologies.sp-clo, or give a tape with sp_rating.`;
  return { status: "missing-data", reason };
}
