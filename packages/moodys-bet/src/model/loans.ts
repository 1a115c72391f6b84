// The deal's loans under Moody's rules for ratings and recoveries.
import {
  type Holding,
  type Loan,
  type Pool as LoanPool,
  measuresOf,
  notchOf,
  poolRecoveryAt,
  totalPar,
} from "@clo-ratings/core-portfolio";
import { type Deal, formatValue, poolOfDeal } from "@clo-ratings/deal";
import { type Level, RATINGS } from "@clo-ratings/tables-moodys";
import { addMonths } from "@clo-ratings/waterfall";
import { mapGrades } from "../adjustments/grade-mapping.js";
import { citeWhole } from "../tables.js";
import { sumOf } from "../totals.js";
import { type Analysis, optionError } from "../workings.js";
import type { Recovery } from "./recoveries.js";

const POOL_TABLES = [
  "ratingFactors",
  "idealisedDefaultRates",
  "firstLienRecoveries",
  "otherSecuredRecoveries",
  "unsecuredRecoveries",
  "industryDiversity",
  "creditEstimateAgeing",
  "riskCalcFactors",
  "riskCalcTerms",
  "liquidationValues",
] as const;

const isStructured = (loan: Loan): boolean => loan.asset_type === "structured finance";

const outlivesNotes = (loan: Loan, { dates }: Deal): boolean =>
  isStructured(loan) && (loan.maturity ?? "") > dates.maturity;

/** Section 8.3.1: a CLO tranche rated A3 or above, and due within two years of the notes, is expected to repay in time. */
function repaidInTime(loan: Loan, deal: Deal): Loan {
  const senior = (notchOf(loan.facility_rating) ?? Number.POSITIVE_INFINITY) <= RATINGS.indexOf("A3") + 1;
  const near = (loan.maturity ?? "") <= addMonths(deal.dates.maturity, 24);
  return outlivesNotes(loan, deal) && senior && near ? { ...loan, maturity: deal.dates.maturity } : loan;
}

/** The holdings that set the WARF and WARR. In monitoring, a CLO tranche that is to be sold does not (section 8.3.1). */
function measured(pool: LoanPool, { deal, options }: Analysis): LoanPool {
  const performing = pool.performing.filter(({ loan }) => options.mode !== "monitoring" || !outlivesNotes(loan, deal));
  return performing.length > 0 && performing.length < pool.performing.length ? { ...pool, performing } : pool;
}

function gradeFactors({ deal, options, tables, workings }: Analysis): Readonly<Record<string, number>> | undefined {
  if (!options.gradeMapping) return undefined;
  const { factors, assumption, exhibit } = mapGrades(options.gradeMapping, tables);
  const grades = (deal.portfolio.loans ?? []).flatMap(({ grade }) => grade ?? []);
  if (grades.length === 0)
    throw optionError(["gradeMapping"], "has no grades to map", "Give the loans a grade column, or remove it.");
  const unknown = grades.find((grade) => !Object.hasOwn(factors, grade));
  if (unknown !== undefined)
    throw optionError(["gradeMapping", "grades"], `lacks the tape's grade "${unknown}"`, "Add it, in its place.");
  workings.state(assumption);
  workings.show(exhibit);
  return factors;
}

function stateTables({ performing }: LoanPool, { options, tables, workings }: Analysis): void {
  const rests = (source: Holding["credit"]["source"]): boolean =>
    performing.some(({ credit }) => credit.source === source);
  const used = [
    tables.industryDiversity,
    ...new Set(performing.flatMap(({ recovery }) => (recovery.table ? tables[recovery.table] : []))),
    ...(rests("credit estimate") ? [tables.creditEstimateAgeing] : []),
    ...(rests("riskcalc") ? [tables.riskCalcFactors, tables.riskCalcTerms] : []),
    // A user's table can matter even where no loan rests on it, as when it disqualifies one.
    ...POOL_TABLES.map((key) => tables[key]).filter(({ replaced }) => replaced !== undefined),
  ];
  workings.state(...used.map(citeWhole));
  if (options.unrated === "other-agencies")
    workings.stateOption("Loans with no Moody's rating", "unrated", "other agencies' ratings, then B3");
}

/** Where a loan's factor is not all that Moody's would make of it. */
function stateLimits({ performing }: LoanPool, { workings }: Analysis): void {
  const shareOf = (source: Holding["credit"]["source"]): number =>
    totalPar(performing.filter(({ credit }) => credit.source === source)) / totalPar(performing);
  const byPd = shareOf("pd");
  if (byPd > 0) {
    const source = "Appendix 18's default rate matching, on the tape's pd. Moody's first reviews the lender's system";
    workings.state({ name: "Par rated from its PD", value: byPd, unit: "rate", basis: "interpreted", source });
  }
  warnOfStresses(shareOf("credit estimate"), shareOf("structured finance"), workings);
}

function warnOfStresses(estimated: number, structured: number, workings: Analysis["workings"]): void {
  for (const [share, what] of [
    [estimated, "rests on credit estimates"],
    [structured, "is structured finance"],
  ] as const) {
    const message = `${formatValue(share, "rate")} of par ${what}, which Moody's stresses further under another methodology (section 2.2.1.4). That stress is not applied here, so allow for it with a stress of your own.`;
    if (share > 0) workings.warn({ code: "stress-not-applied", message });
  }
}

/** Undefined for a deal that has only a summary. */
export function loansOf(analysis: Analysis): LoanPool | undefined {
  const { deal, options, tables } = analysis;
  const loans =
    options.mode === "monitoring"
      ? deal.portfolio.loans?.map((loan) => repaidInTime(loan, deal))
      : deal.portfolio.loans;
  const pool = poolOfDeal(
    { ...deal, portfolio: { ...deal.portfolio, loans } },
    {
      unrated: options.unrated,
      pds: options.pdMapping || undefined,
      factorsByGrade: gradeFactors(analysis),
      tables: Object.fromEntries(POOL_TABLES.map((key) => [key, tables[key].data])),
    },
  );
  if (!pool) {
    warnOfStresses(deal.portfolio.summary?.creditEstimates ?? 0, 0, analysis.workings);
    return undefined;
  }
  stateTables(pool, analysis);
  stateLimits(pool, analysis);
  const counted = measured(pool, analysis);
  if (counted === pool) return pool;
  // Giving the rest the average factor leaves them out of the WARF, and in the par that can default.
  const { warf: factor = 0 } = measuresOf(counted);
  const neutral = (holding: Holding): Holding =>
    outlivesNotes(holding.loan, deal) ? { ...holding, credit: { ...holding.credit, factor } } : holding;
  const value = totalPar(pool.performing) - totalPar(counted.performing);
  analysis.workings.state({
    name: "Long-dated CLO tranches left out of the WARF",
    value,
    unit: "amount",
    basis: "published",
    source: "Section 8.3.1",
  });
  return { ...pool, performing: pool.performing.map(neutral) };
}

/** Each loan's own table and column. In monitoring, structured finance recovers at once (section 8.3.3). */
export function recoveryOfLoans(pool: LoanPool, analysis: Analysis): (level: Level) => Recovery {
  const counted = measured(pool, analysis);
  const atOnce = counted.performing.filter(({ loan }) => analysis.options.mode === "monitoring" && isStructured(loan));
  const immediate = sumOf(atOnce, ({ par, recovery }) => par * recovery.rate) / totalPar(counted.performing);
  if (immediate > 0) {
    analysis.workings.state({
      name: "Recovery received at once, on structured finance",
      value: immediate,
      unit: "rate",
      basis: "published",
      source: "Section 8.3.3",
    });
  }
  const rates = RATINGS.map((_, place) => poolRecoveryAt(counted, place + 1));
  return (level) => ({ rate: rates[RATINGS.indexOf(level)] ?? 0, immediate });
}
