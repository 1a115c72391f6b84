// A deal and its options, resolved once into what is run at each level.
import {
  type Assumption,
  atExpenseCap,
  type Basis,
  type Deal,
  poolOfDeal,
  type Refusal,
  type Shock,
  type Warning,
} from "@clo-ratings/deal";
import { type ByCategory, type Category, type Level, recoveryLag } from "@clo-ratings/tables-sp";
import { BENCHMARKS, type Benchmarks, benchmarkAssumption, lacking, type Quality, qualityOf } from "./benchmarks.js";
import { collateralOf, type Holding } from "./collateral.js";
import { assetsOf } from "./loans/assets.js";
import { joined, type Notes } from "./loans/found.js";
import type { Options } from "./options.js";
import { byCategory, categoryOf, SCALE, TESTED } from "./scale.js";
import { sdrsOf, shocked } from "./sdr.js";
import { type Rates, rateAssumptions, ratesOf, type Timing, timingAssumptions, timingsOf } from "./stresses.js";
import { type Losses, lossesOf } from "./supplemental.js";
import { cite, cited, userSet } from "./tables.js";

/** Everything about a run but its default rate and recovery. */
export interface Run {
  readonly holding: Holding;
  readonly timing: Timing;
  readonly rates: Rates;
}

/** What the levels of one rating category share. */
export interface Tier {
  readonly category: Category;
  readonly recovery: number;
  /** The least break-even of these counts. */
  readonly runs: readonly Run[];
  /** Absent for a summary. */
  readonly losses?: Losses;
}

export interface Rung {
  readonly rating: Level;
  readonly notch: number;
  readonly sdr: number;
  readonly basis: Basis;
  readonly tier: Tier;
}

export interface Model extends Notes {
  /** With its expense cap used in full. */
  readonly deal: Deal;
  readonly options: Options;
  /** Before any shock. Its `assets` hold each loan's rating, factor, industry, region and recovery. */
  readonly quality: Quality;
  /** After any shock. */
  readonly benchmarks: Partial<Benchmarks>;
  readonly holdings: readonly [Holding, ...Holding[]];
  readonly lag: number;
  readonly tiers: readonly Tier[];
  readonly rungs: readonly Rung[];
}

const NO_SUPPLEMENTAL_TESTS: Warning = {
  code: "no-supplemental-tests",
  message:
    "A summary has no obligors or industries, so the largest-obligor and largest-industry tests are skipped. They can cap the ratings of a concentrated pool; give a tape to run them.",
};

const NO_INTEREST: Assumption = {
  name: "Interest in the period of a default",
  value: "none",
  basis: "published",
  source: "Second-hand: read in filed indentures or a public transcription of the criteria",
};

function supplementalNotes({ assets }: Quality, options: Options): Notes {
  if (!assets) return { assumptions: [], warnings: [NO_SUPPLEMENTAL_TESTS] };
  const assumptions: Assumption[] = [
    ...cite(options, "largestObligorCounts", "number", "by rating and category"),
    ...cite(options, "alternativeIndustryCounts", "number", "by rating, at AAA and AA"),
    ...cite(options, "obligorRecovery", "rate"),
    ...cite(options, "industryRecovery", "rate"),
    {
      name: "Supplemental losses",
      value: "written off at once, and run through the waterfall",
      basis: "interpreted",
      source: "On the forward curve, with no other default. The class must be whole",
    },
  ];
  return { assumptions, warnings: [] };
}

function figuresOf(
  model: Pick<Model, "quality" | "options" | "benchmarks">,
  recoveries: ByCategory<number>,
): Assumption[] {
  const { quality, options, benchmarks } = model;
  const figures = BENCHMARKS.flatMap((key) => {
    const value = benchmarks[key];
    return value === undefined ? [] : benchmarkAssumption(quality, options, key, value);
  });
  const source = options.warr === undefined ? "The performing loans" : "The option warr";
  return [
    ...figures,
    { name: "S&P recovery at AAA (WARR)", value: recoveries.AAA, unit: "rate", basis: "user", source },
  ];
}

export function modelOf(deal: Deal, options: Options, shock: Shock = {}): Model | Refusal {
  const loans = poolOfDeal(deal, { unrated: "other-agencies", plainRatings: true });
  const quality = qualityOf(deal, loans && assetsOf(loans, options), options);
  if ("status" in quality) return quality;
  const { assets, recoveries: plain } = quality;
  const sdrs = sdrsOf(quality, options, shock);
  if (!sdrs || !plain) return lacking(quality, sdrs && []);
  const { recovery: factor = 1 } = shock;
  const recoveries = byCategory((category) => Math.min(1, plain[category] * factor));
  const lag = options.recoveryLag ?? recoveryLag.data;
  const collateral = collateralOf(deal, quality, { recoveries, factor, lag });
  if ("status" in collateral) return collateral;

  const { holdings } = collateral;
  const timings = timingsOf(collateral, options);
  const timed = holdings.flatMap((holding) => timings.map((timing) => ({ holding, timing })));
  const lossesAt = assets && lossesOf(assets.performing, options);
  const tiers = TESTED.map((category): Tier => {
    const paths = ratesOf(deal, category, options);
    const runs = timed.flatMap((run) => paths.map((rates) => ({ ...run, rates })));
    return { category, recovery: recoveries[category], runs, losses: lossesAt?.(category) };
  });
  const rungs = SCALE.map(({ rating, notch }): Rung => {
    return { rating, notch, ...sdrs.byLevel[rating], tier: tiers[TESTED.indexOf(categoryOf(rating))] as Tier };
  });
  const benchmarks = shocked(quality.benchmarks, shock);
  const expenses = atExpenseCap(deal);
  const assumptions = [
    ...expenses.assumptions,
    ...figuresOf({ quality, options, benchmarks }, recoveries),
    options.recoveryLag === undefined
      ? cited(recoveryLag, lag, "years")
      : userSet(recoveryLag.name, "recoveryLag", lag, "years"),
    ...timingAssumptions(collateral, options),
    ...rateAssumptions(deal, options),
    NO_INTEREST,
  ];
  const notes = joined(collateral, { assumptions, warnings: [] }, quality, sdrs, supplementalNotes(quality, options));
  return { deal: expenses.structure, options, quality, benchmarks, holdings, lag, tiers, rungs, ...notes };
}
