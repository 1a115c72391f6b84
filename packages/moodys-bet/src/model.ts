// What each level asks of the deal: a default distribution, a recovery, and the runs of the waterfall behind them.

import { formatValue } from "@clo-ratings/deal";
import { likelyOutcomes, type Outcome } from "@clo-ratings/expected-loss";
import type { Level } from "@clo-ratings/tables-moodys";
import type { Pool, Scenario, Structure } from "@clo-ratings/waterfall";
import { adjustLongDated, adjustOcHaircuts, adjustOtherAgencyBasket, adjustUnhedged } from "./adjustments/baskets.js";
import { countryHaircuts } from "./adjustments/country-ceilings.js";
import { adjustDefaulted } from "./adjustments/defaulted.js";
import { withExpenseCap, withPremiums } from "./adjustments/expenses.js";
import { adjustSpread } from "./adjustments/spread.js";
import { binomial } from "./distributions/distribution.js";
import { type Split, splitOf } from "./distributions/double-binomial.js";
import { loanByLoan } from "./distributions/loan-by-loan.js";
import { casesOf, type SecondMarket } from "./distributions/path-cases.js";
import { type Case, timingsOf } from "./model/cases.js";
import { type Adjustment, type Collateral, collateralOf, cutBy } from "./model/collateral.js";
import { recoveryStages } from "./model/recoveries.js";
import { citeWhole } from "./tables.js";
import { type Analysis, optionError } from "./workings.js";

/** All that a level's runs depend on, other than the model's structure and cases. Several levels share one. */
export interface Setting {
  readonly pools: readonly Pool[];
  readonly scenario: Scenario;
}

export interface Model {
  readonly analysis: Analysis;
  readonly collateral: Collateral;
  readonly structure: Structure;
  readonly cases: readonly Case[];
  readonly simulatesPaths: boolean;
  readonly split?: Split;
  /** With no level: the pool before any level's haircut, which sets the notes' lives. */
  settingAt(level?: Level): Setting;
  /** `covenant` replaces both the WARF covenant and the pool's own WARF. */
  outcomesAt(level: Level, covenant?: number): Outcome[];
}

const ADJUSTMENTS: readonly Adjustment[] = [
  adjustSpread,
  adjustOtherAgencyBasket,
  adjustLongDated,
  adjustUnhedged,
  adjustDefaulted,
  adjustOcHaircuts,
];

/** Only what the engine reads, so that a change to the pool's quality leaves cached runs valid. */
function structureOf(analysis: Analysis): Structure {
  const { name, portfolio, covenants, methodologies, instruments, ...liabilities } = analysis.deal;
  const structure: Structure = {
    ...liabilities,
    portfolio: { interestCash: portfolio.interestCash },
  };
  return withPremiums(withExpenseCap(structure, analysis), analysis);
}

function testsOf({ options: { ocTests, reinvestmentTest }, workings }: Analysis): Scenario {
  if (ocTests !== "always")
    workings.stateOption("OC tests", "ocTests", ocTests === "never" ? "left out" : "left out while reinvesting");
  if (!reinvestmentTest) workings.stateOption("Reinvestment test", "reinvestmentTest", "left out");
  return { ocTests, reinvestmentTest };
}

function secondMarketOf({ deal, options }: Analysis): SecondMarket {
  const { currency, forward } = options.secondPool ?? {};
  return { currency: currency === deal.currency ? undefined : currency, forward };
}

/** Paths times default scenarios, which one grid holds in memory. */
const MOST_RUNS = 4_000_000;

function checkSize(paths: number, scenarios: number): void {
  if (paths * scenarios <= MOST_RUNS) return;
  const message = `${paths} paths over ${scenarios} default scenarios is more than the limit of ${formatValue(MOST_RUNS, "amount")} runs a level`;
  throw optionError(["paths", "count"], message, `Give at most ${Math.floor(MOST_RUNS / scenarios / 30) * 30}.`);
}

export function modelOf(analysis: Analysis): Model {
  const { tables, workings } = analysis;
  const collateral = ADJUSTMENTS.reduce((adjusted, adjust) => adjust(adjusted, analysis), collateralOf(analysis));
  workings.state(...[tables.ratingFactors, tables.idealisedDefaultRates, tables.defaultStresses].map(citeWhole));
  const haircutAt = countryHaircuts(collateral, analysis);
  const split = splitOf(collateral, analysis);
  const distribution = loanByLoan(collateral, analysis) ?? split?.distribution ?? binomial(collateral, analysis);
  const stagesOf = recoveryStages(analysis);
  const cases = casesOf(analysis, timingsOf(analysis, collateral), split ? secondMarketOf(analysis) : {});
  const tests = testsOf(analysis);
  const simulatesPaths = cases.some(({ path }) => path !== undefined);
  if (simulatesPaths) checkSize(cases.length, likelyOutcomes(distribution("Aaa", collateral.warf)).length);

  function settingAt(level?: Level): Setting {
    const haircut = level ? haircutAt(level) : 0;
    const pools = collateral.pools
      .map((pool) => ({ ...pool, ...cutBy(haircut, pool, collateral.reinvesting) }))
      .map((pool) => split?.divide(pool) ?? pool);
    if (!level) return { pools, scenario: tests };
    const [first, second] = split?.recoveriesAt(level) ?? [collateral.recoveryAt(level)];
    return {
      pools,
      scenario: { ...tests, recoveries: stagesOf(first), second: second && { recoveries: stagesOf(second) } },
    };
  }

  return {
    analysis,
    collateral,
    structure: structureOf(analysis),
    cases,
    simulatesPaths,
    split,
    settingAt,
    outcomesAt: (level, covenant) =>
      distribution(level, covenant === undefined ? collateral.warf : collateral.warfUnder(covenant)),
  };
}
