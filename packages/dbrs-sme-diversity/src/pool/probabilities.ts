// Each loan's default curve (Probability of Default).
import { dbrsIndustryOf, groupBy, type Holding, notchOf } from "@clo-ratings/core-portfolio";
import type { Deal, Refusal } from "@clo-ratings/deal";
import type { RateContext } from "@clo-ratings/methodology";
import { LEVELS, type Level } from "@clo-ratings/tables-dbrs";
import { addMonths } from "@clo-ratings/waterfall";
import { ID, type Options, PD_SOURCES, type PdSource } from "../options.js";
import { idealisedRates } from "../tables.js";
import { parOf, sumOf, Workings } from "../workings.js";
import { type Curve, curveOfPd, curveOfRates, downgradedCurve, pdWithin } from "./curve.js";
import { foldName, historicalPds } from "./history.js";
import { byObligor, type Source, type Sourced } from "./obligor-curves.js";
import type { RunOff } from "./run-off.js";

const TITLES: Readonly<Record<Source, string>> = {
  rating: "DBRS rating or credit estimate",
  pd: "The tape's pd",
  grade: "Mapped grade",
  "sub-pool": "Sub-pool",
  pool: "Pool-wide",
  "other-agencies": "Another agency's rating, notch for notch",
  unrated: "None",
};

const folded = <Value>(record: Readonly<Record<string, Value>> = {}): [string, Value][] =>
  Object.entries(record).map(([name, value]) => [foldName(name), value]);

/** Moody's default probability rating, or else the lower of S&P's and Fitch's. */
function otherNotch({ credit, loan }: Holding): number | undefined {
  if (!["pd", "grade", "unrated", "other agency"].includes(credit.source)) return credit.notch;
  return Math.max(notchOf(loan.sp_rating) ?? 0, notchOf(loan.fitch_rating) ?? 0) || undefined;
}

function lookUps(
  rated: readonly Curve[],
  deal: Deal,
  runOff: RunOff,
  options: Options,
  workings: Workings,
): Record<Source, (holding: Holding) => Curve | undefined> {
  const ofNotch = (notch: number | undefined): Curve | undefined =>
    notch === undefined ? undefined : (rated[notch - 1] ?? curveOfPd(1));
  const ofLevel = (level: Level): Curve | undefined => rated[LEVELS.indexOf(level)];
  const cohorts = deal.sme?.defaultHistory;
  const history = Array.isArray(cohorts) ? historicalPds(cohorts, runOff, options, workings) : undefined;
  const selected = (pd: number): Curve => curveOfPd(pd * (options.selection ?? 1));
  // A pool-wide pd that the user gives wins over all of the history.
  const historical = options.pd === undefined ? (history?.subPools ?? []) : [];
  const subPools = new Map([...historical, ...folded(options.subPools)].map(([name, pd]) => [name, selected(pd)]));
  const grades = new Map(
    folded(options.grades).map(([name, to]) => [name, typeof to === "number" ? curveOfPd(to) : ofLevel(to)]),
  );
  const poolPd = options.pd ?? history?.pool;
  const pool = poolPd === undefined ? undefined : selected(poolPd);
  return {
    // A corporate tape's credit estimates are Moody's.
    rating: ({ loan }) =>
      ofNotch(notchOf(loan.dbrs_rating ?? (deal.assetClass === "sme" ? loan.credit_estimate : undefined))),
    pd: ({ loan }) => (loan.pd === undefined ? undefined : curveOfPd(loan.pd)),
    grade: ({ loan }) => (loan.grade === undefined ? undefined : grades.get(foldName(loan.grade))),
    "sub-pool": ({ loan }) => (loan.sub_pool === undefined ? undefined : subPools.get(foldName(loan.sub_pool))),
    pool: () => pool,
    "other-agencies": (holding) => ofNotch(otherNotch(holding)),
    unrated: () => ofLevel(options.unrated ?? "B (low)"),
  };
}

function warnOfUnused(deal: Deal, options: Options, used: (source: Source) => boolean, workings: Workings): void {
  const fromBook = used("pool") || used("sub-pool");
  if (options.selection !== undefined && !fromBook) {
    const message =
      "selection moves only pool-wide and sub-pool probabilities, which no loan uses. Remove it, or set pdSources.";
    workings.warn("unused-selection", message);
  }
  const idle = [
    options.pd !== undefined && !used("pool") && "pd",
    options.subPools && !used("sub-pool") && "subPools",
    options.grades && !used("grade") && "grades",
    !deal.sme?.defaultHistory && (options.historyBasis ?? options.amountOnlyStress) && "a default history",
    deal.sme?.defaultHistory && (!fromBook || options.pd !== undefined) && "sme.defaultHistory",
  ].filter(Boolean);
  if (idle.length === 0) return;
  const fix = "Check the names against the tape, or put that source first in pdSources.";
  workings.warn("unused-pd-source", `No loan takes its default probability from ${idle.join(" or ")}. ${fix}`);
}

function explain(sourced: readonly Sourced[], deal: Deal, options: Options, workings: Workings): void {
  const par = parOf(sourced);
  const bySource = groupBy(sourced, ({ source }) => source);
  const holdings = (keep: (loan: Sourced) => unknown): Holding[] => sourced.filter(keep).map(({ holding }) => holding);
  workings.exhibit(
    "Sources of default probability",
    { Source: "text", Loans: "number", "Share of par": "rate", "One-year probability": "rate" },
    [...bySource].map(([source, some]) => {
      const pd = sumOf(some, (loan) => loan.par * pdWithin(loan.curve, 1)) / parOf(some);
      return [
        source === "pd" && deal.portfolio.summary ? "The summary's pd" : TITLES[source],
        some.length,
        parOf(some) / par,
        pd,
      ];
    }),
  );
  workings.choose("pdSources", options.pdSources, {
    name: "Order of sources of default probability",
    value: [...PD_SOURCES],
    basis: "interpreted",
    source: "The text names its sources without ranking them",
  });
  if (options.pd !== undefined) workings.option("Pool-wide default probability", options.pd, "rate", "pd");
  if (options.subPools) workings.option("Default probability by sub-pool", options.subPools, "rate", "subPools");
  if (options.grades) workings.option("Mapping of grades", options.grades, "rate", "grades");
  if (options.selection !== undefined)
    workings.option("Selection adjustment", options.selection, "factor", "selection");
  if (bySource.has("unrated")) {
    const ours = { name: "Loans with no default probability", value: "B (low)", source: "The text is silent" } as const;
    const level = workings.choose<Level>("unrated", options.unrated, { ...ours, basis: "interpreted" });
    const says = `no default probability, so ${level} is assumed. Add a pd column, or set pd.`;
    workings.warnOf(
      "unrated-loans",
      holdings(({ source }) => source === "unrated"),
      par,
      says,
    );
  }
  if (bySource.has("other-agencies")) {
    const share = parOf(bySource.get("other-agencies") ?? []) / par;
    const source = "Taken notch for notch as DBRS's, which the text does not provide for";
    workings.assume("Par rated by other agencies", share, "rate", "interpreted", source);
  }
  const yearAgo = addMonths(deal.dates.asOf, -12);
  workings.warnOf(
    "expired-credit-estimates",
    holdings(
      ({ source, holding: { loan } }) =>
        source === "rating" && !loan.dbrs_rating && (loan.credit_estimate_date ?? yearAgo) < yearAgo,
    ),
    par,
    "a credit estimate over a year old, by when it has typically expired (footnote 1). It is used as given.",
  );
  const passedOver = (source: PdSource, column: "grade" | "sub_pool"): Holding[] => {
    const order: readonly Source[] = [...(options.pdSources ?? PD_SOURCES), "unrated"];
    if (!bySource.has(source)) return [];
    return holdings((loan) => loan.holding.loan[column] && order.indexOf(loan.source) > order.indexOf(source));
  };
  workings.warnOf(
    "unmapped-grades",
    passedOver("grade", "grade"),
    par,
    "a grade that is not mapped. Add it to grades.",
  );
  const says = "a sub_pool with no probability of its own. Add it to subPools or the history.";
  workings.warnOf("unknown-sub-pools", passedOver("sub-pool", "sub_pool"), par, says);
  warnOfUnused(deal, options, (source) => bySource.has(source), workings);
}

/** The sources that no rating or PD on a loan's own row moves. */
const OFF_THE_TAPE: readonly Source[] = ["grade", "sub-pool", "pool", "unrated"];

function downgraded(
  sourced: readonly Sourced[],
  { industry, notches }: NonNullable<RateContext["downgrade"]>,
  rated: readonly Curve[],
  { assetClass }: Deal,
): Sourced[] {
  const codeOf = (name?: string): number | undefined => dbrsIndustryOf(name, assetClass)?.code;
  const code = codeOf(industry);
  const lowered = new Map<Curve, Curve>();
  return sourced.map((loan) => {
    if (code === undefined || !OFF_THE_TAPE.includes(loan.source) || codeOf(loan.holding.loan.industry) !== code)
      return loan;
    if (!lowered.has(loan.curve)) lowered.set(loan.curve, downgradedCurve(loan.curve, notches, rated));
    return { ...loan, curve: lowered.get(loan.curve) as Curve };
  });
}

/** The curve of each obligor, by its key. */
export interface Curves {
  readonly actual: ReadonlyMap<string, Curve>;
  /** After a stress on one industry. */
  readonly lowered?: ReadonlyMap<string, Curve>;
  /** Each rating's, from AAA down. */
  readonly rated: readonly Curve[];
}

export function curvesOf(
  holdings: readonly Holding[],
  runOff: RunOff,
  deal: Deal,
  options: Options,
  workings: Workings,
  downgrade?: RateContext["downgrade"],
): Curves | Refusal {
  const rated = LEVELS.map((level) => curveOfRates(idealisedRates(options, level)));
  const lookUp = lookUps(rated, deal, runOff, options, workings);
  const order = options.pdSources ?? PD_SOURCES;
  const sourced = holdings.map((holding): Sourced => {
    for (const source of order) {
      const curve = lookUp[source](holding);
      if (curve) return { holding, par: holding.par, source, curve };
    }
    return { holding, par: holding.par, source: "unrated", curve: lookUp.unrated(holding) as Curve };
  });
  if (deal.assetClass === "sme" && !options.unrated && sourced.every(({ source }) => source === "unrated")) {
    const fix = `Add ${deal.portfolio.summary ? "portfolio.summary.pd" : "a pd or dbrs_rating column"} or sme.defaultHistory, or set pd, subPools or grades under methodologies.${ID}.`;
    return { status: "missing-data", reason: `No loan has a default probability. ${fix}` };
  }
  explain(sourced, deal, options, workings);
  return {
    rated,
    actual: byObligor(sourced, options, workings),
    lowered: downgrade && byObligor(downgraded(sourced, downgrade, rated, deal), options, new Workings()),
  };
}
