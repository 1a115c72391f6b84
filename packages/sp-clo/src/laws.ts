// What the laws' tests need to know of this methodology.
import { type Loan, notchOf, type Pool, ratingAt } from "@clo-ratings/core-portfolio";
import { type Deal, isReinvesting, poolOfDeal, scaledLoan } from "@clo-ratings/deal";
import type { Draw, LawException, LawMode, LawTerms, Result, Worsening } from "@clo-ratings/methodology";
import { alternativeIndustryCounts, LEVELS, sdrFormula2014, sdrFormulaAa } from "@clo-ratings/tables-sp";
import { extended } from "@clo-ratings/waterfall";
import { NAMES } from "./benchmarks.js";
import type { SpLoan } from "./loans/found.js";
import { LOWEST } from "./loans/ratings.js";

const optionsIn = (deal: Deal): Readonly<Record<string, unknown>> => deal.methodologies["sp-clo"] ?? {};

const withOptions = (deal: Deal, options: object): Deal => ({
  ...deal,
  methodologies: { ...deal.methodologies, "sp-clo": { ...optionsIn(deal), ...options } },
});

/** Most loans have S&P's columns, and a few lack each one. */
function loan(plain: Loan, draw: Draw): SpLoan {
  const rating = ratingAt(Math.min(LOWEST, (notchOf(plain.cfr) ?? 15) + draw.whole(-1, 0)), "sp");
  const ratings = [{ sp_credit_estimate: rating }, { sp_issue_rating: rating }, {}];
  return {
    ...(draw.chance(0.85) ? { sp_rating: rating } : draw.pick(ratings)),
    ...(draw.chance(0.05) && { sp_watch: draw.pick(["up", "down"] as const) }),
    ...(draw.chance(0.8) && { sp_recovery_rating: draw.pick(["1(90%)", "2(75%)", "3(65%)", "3(55%)", "3", "4(40%)"]) }),
    ...plain,
  };
}

/** A tape that was made for Moody's alone. */
function withoutSpColumns(deal: Deal): Deal {
  const bare = (one: Loan): Loan => ({
    ...Object.fromEntries(Object.entries(one).filter(([key]) => !key.startsWith("sp_"))),
    par: one.par,
  });
  return { ...deal, portfolio: { ...deal.portfolio, loans: deal.portfolio.loans?.map(bare) } };
}

function withSummaryFigures(deal: Deal, draw: Draw): Deal {
  return withOptions(deal, {
    spwarf: draw.between(2400, 3400),
    drd: draw.between(400, 900),
    odm: draw.between(60, 250),
    idm: draw.between(8, 30),
    rdm: draw.between(1, 1.6),
    warr: { AAA: 0.4, AA: 0.5, A: 0.56, BBB: 0.63, BB: 0.67, B: 0.69 },
  });
}

const COEFFICIENTS = { c0: 0.09, c1: 4.2, c2: 1.05 };

const MODES: Readonly<Record<string, LawMode>> = {
  monitor: () => ({ monitor: { ...COEFFICIENTS, level: "AA", sdrFormula: sdrFormulaAa.data } }),
  "monitor of 2014": () => ({
    monitor: { ...COEFFICIENTS, epdr: 0.27, drd: 0.06, sdrFormula2014: sdrFormula2014.data },
  }),
  "own SDRs and curves": () => ({
    sdr: Object.fromEntries(LEVELS.map((level, at) => [level, 0.64 - 0.026 * at])),
    ratePaths: [
      [0.04, 0.06, 0.08],
      [0.02, 0.01],
    ],
    recoveryLag: 1.5,
  }),
  "some SDRs": () => ({ sdr: { AAA: 0.65, A: 0.5, BB: 0.36 }, countryGroups: { DE: "C" } }),
  "dated curves": () => ({
    ratePaths: [
      [
        { date: "2026-07-15", rate: 0.03 },
        { date: "2029-01-15", rate: 0.08 },
      ],
    ],
  }),
  "from Moody's": ({ portfolio: { loans = [] } }) =>
    loans.length > 0 && loans.every((one) => !one.sp_rating) ? { fromMoodys: true } : undefined,
  "own tables": () => ({
    tables: {
      ratingFactors: { B: 2900 },
      recoveriesByRating: { 65: { AAA: 0.44 } },
      recoveriesByAssetType: { firstLien: { A: { AAA: 0.48 } } },
      regions: { Everywhere: ["US", "DE"] },
      sdrFormula: { ...sdrFormulaAa.data, constant: 0.22 },
      sdrGaps: { AA: { constant: 0.09, spwarf: -0.06, wal: 0, idm: 0.1 } },
      defaultTiming: { fiveYear: [[0.4, 0.2, 0.2, 0.1, 0.1]], threeYear: [[0.5, 0.3, 0.2]] },
      largestObligorCounts: { "B+": { AAA: 12 } },
      alternativeIndustryCounts: Object.fromEntries(
        Object.keys(alternativeIndustryCounts.data).map((row) => [row, { AAA: 1, AA: 1 }]),
      ),
    },
  }),
};

function ofLoans(change: (loan: SpLoan) => Partial<SpLoan>, figure: string, factor: number): Worsening {
  return (deal, draw) => {
    const { loans } = deal.portfolio;
    const value = optionsIn(deal)[figure];
    if (!loans)
      return typeof value === "number" ? withOptions(deal, { [figure]: Math.max(1, value * factor) }) : undefined;
    const changed = loans.map((one) => (draw.chance(0.3) ? { ...one, ...change(one) } : one));
    return { ...deal, portfolio: { ...deal.portfolio, loans: changed } };
  };
}

const WORSENINGS: Readonly<Record<string, Worsening>> = {
  "watch for downgrade": ofLoans(() => ({ sp_watch: "down" }), "spwarf", 1.15),
  "lower recovery rating": ofLoans(({ sp_recovery_rating: own }) => ({ sp_recovery_rating: own && "5" }), "idm", 0.4),
};

/** The worse deal with the first one's mix of performing loans, shrunk to its own par. */
function onSameMix(before: Deal, after: Deal): [Deal, Deal] {
  const [was, now] = [before, after].map((deal) => poolOfDeal(deal, { unrated: "other-agencies" }));
  if (!was || !now) return [before, after];
  const funded = ({ performing }: Pool): number => performing.reduce((sum, holding) => sum + holding.funded, 0);
  const kept = was.performing.map((holding) => scaledLoan(holding.loan, funded(now) / funded(was)));
  const failed = now.defaulted.map(({ loan: own, index }) => {
    return { ...own, id: `Defaulted ${index}`, obligor: `Defaulted ${index}`, defaulted: true };
  });
  return [before, { ...after, portfolio: { ...after.portfolio, loans: [...kept, ...failed] } }];
}

function onSameLife(before: Deal, after: Deal): [Deal, Deal] {
  const dates = { ...after.dates, reinvestmentEnd: before.dates.reinvestmentEnd };
  return [before, { ...after, dates, covenants: { ...after.covenants, maxWal: before.covenants.maxWal } }];
}

function onShortTiming(deal: Deal): Deal {
  return withOptions(deal, { tables: { ...(optionsIn(deal).tables as object), threeYearWal: 40 } });
}

function withoutIssueRatings(deal: Deal): Deal {
  const loans = deal.portfolio.loans?.map(({ sp_issue_rating: _, ...rest }: SpLoan) => rest);
  return { ...deal, portfolio: { ...deal.portfolio, loans } };
}

const byFormula = (deal: Deal): Deal => withOptions(deal, { sdr: undefined });

const EXCEPTIONS: readonly LawException[] = [
  {
    name: "Given SDRs",
    section: "The option sdr",
    cause: (before, after) => [byFormula(before), byFormula(after)],
    changes: ["later maturity", "blank cell"],
  },
  {
    name: "Issue ratings",
    section: "A loan's rating",
    cause: (before, after) => [withoutIssueRatings(before), withoutIssueRatings(after)],
    changes: ["lost lien"],
  },
  {
    name: "Better average",
    section: "The benchmarks",
    cause: onSameMix,
    changes: ["default", "past due", "lower price", "lost par", "unfunded commitment"],
  },
  {
    name: "Trapped interest",
    section: "The break-even default rate",
    cause: "diverted-interest",
    changes: ["lost par", "default", "past due", "lower price", "later maturity", "longer reinvestment"],
  },
  {
    name: "Covenanted life",
    section: "The cash flows of a reinvesting deal",
    cause: onSameLife,
    changes: ["looser covenant", "longer reinvestment"],
  },
  {
    name: "Slower defaults",
    section: "The three- and five-year patterns",
    cause: (before, after) => [onShortTiming(before), onShortTiming(after)],
    changes: ["later maturity", "blank cell"],
  },
];

/** A reinvesting deal's SDR is the actual pool's, which the Monitor test then holds as the pool is traded. */
function defaultLife({ assumptions }: Result, deal: Deal): number | undefined {
  if (isReinvesting(extended(deal).dates) || optionsIn(deal).wal !== undefined) return undefined;
  return assumptions.find(({ name }) => name === NAMES.wal)?.value as number | undefined;
}

export const laws: LawTerms = {
  loan,
  deal: (deal, draw) =>
    deal.portfolio.summary ? withSummaryFigures(deal, draw) : draw.chance(0.15) ? withoutSpColumns(deal) : deal,
  modes: MODES,
  worsenings: WORSENINGS,
  defaultLife,
  exceptions: EXCEPTIONS,
};
