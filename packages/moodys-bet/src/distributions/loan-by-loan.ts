// Sets the loan-by-loan simulation up from a deal's tape.
import { groupBy, type Holding, type Pool as LoanPool, recoveryAt, totalPar } from "@clo-ratings/core-portfolio";
import type { Outcome } from "@clo-ratings/expected-loss";
import { LEVELS } from "@clo-ratings/tables-moodys";
import type { Collateral } from "../model/collateral.js";
import { type Options, STAND_IN_CORRELATIONS } from "../options.js";
import { sumOf } from "../totals.js";
import { type Analysis, ID, optionError } from "../workings.js";
import { type DefaultDistribution, stressedProbability } from "./distribution.js";
import { type SimulatedLoan, type SimulationTerms, simulateDefaults } from "./loan-simulation.js";

/** Loans times trials. */
const MOST_DRAWS = 1e9;

/** Random draws go to obligors in turn, so the turn must not depend on the tape's order or its names. */
function inDrawingOrder(performing: readonly Holding[]): Holding[] {
  const obligors = Array.from(groupBy(performing, ({ obligor }) => obligor).values(), (loans) => {
    const par = totalPar(loans);
    const mean = (of: (loan: Holding) => number): number =>
      Number((sumOf(loans, (loan) => loan.par * of(loan)) / par).toPrecision(10));
    const figures = [
      mean(({ industry = 0 }) => industry),
      par,
      mean(({ credit }) => credit.factor),
      mean(({ life = 0 }) => life),
      mean(({ recovery }) => recovery.rate),
    ];
    return { loans, figures };
  });
  return obligors
    .sort((a, b) => a.figures.map((figure, at) => figure - (b.figures[at] ?? 0)).find(Boolean) ?? 0)
    .flatMap(({ loans }) => loans.toSorted((a, b) => (a.industry ?? 0) - (b.industry ?? 0)));
}

/** Each loan defaults by its own factor and life, under the level's stress. */
function simulatedLoans(
  { performing, settings }: LoanPool,
  collateral: Collateral,
  { tables, shock }: Analysis,
): SimulatedLoan[] {
  const stretch = collateral.wal / (collateral.actual.wal || collateral.wal || 1);
  const lossOf = ({ par, recovery }: Holding, place: number): number =>
    par * Math.max(1e-9, 1 - recoveryAt(recovery, place + 1, settings.tables));
  const totals = LEVELS.map((_, place) => sumOf(performing, (holding) => lossOf(holding, place)));
  return inDrawingOrder(performing).map((holding) => {
    const { obligor, industry, credit, life } = holding;
    const years = life === undefined ? collateral.wal : life * stretch;
    const byLevel = LEVELS.map((level, place) => ({
      probability: stressedProbability(tables, level, credit.factor * (shock.warf ?? 1), years),
      weight: lossOf(holding, place) / (totals[place] ?? 1),
    }));
    return { obligor, industry: String(industry), byLevel };
  });
}

function termsOf(given: NonNullable<Options["loanByLoan"]>, { workings }: Analysis): SimulationTerms {
  const terms = { ...STAND_IN_CORRELATIONS, ...given };
  const value = `loan by loan, over ${terms.trials} trials with the seed ${terms.seed}`;
  workings.state({
    name: "Default distribution",
    value,
    basis: "interpreted",
    source: "Sections 2.3.2.3 and 8.2.2, as a Gaussian copula under each level's stress. It is not CDOROM",
  });
  for (const [key, name] of [
    ["sameIndustry", "Correlation within an industry"],
    ["otherIndustry", "Correlation between industries"],
  ] as const) {
    if (given[key] !== undefined) workings.stateOption(name, "loanByLoan", terms[key], "rate");
    else
      workings.state({
        name,
        value: terms[key],
        unit: "rate",
        basis: "stand-in",
        source: "Moody's publishes none here. This is about what its diversity table implies",
      });
  }
  return terms;
}

/** Undefined unless the options ask for it. */
export function loanByLoan(collateral: Collateral, analysis: Analysis): DefaultDistribution | undefined {
  const { options, shock, cell, cache, workings } = analysis;
  const { loans } = collateral;
  if (!options.loanByLoan) return undefined;
  const fault = (message: string, fix: string): Error => optionError(["loanByLoan"], message, fix);
  if (cell) throw fault("has no WARF or diversity for a matrix to vary", "Remove it.");
  if (!loans || collateral.reinvesting)
    throw fault(
      "needs the loans of a static or amortising deal",
      "Give a tape, or use secondPool for a deal that reinvests.",
    );
  const clash = (["secondPool", "otherAgencyBasket"] as const).find((key) => options[key] !== undefined);
  if (clash) throw fault(`is given beside ${clash}`, "Give one or the other.");
  if (loans.performing.length * options.loanByLoan.trials > MOST_DRAWS) {
    throw fault(
      "would draw over a billion times",
      `Give at most ${Math.floor(MOST_DRAWS / loans.performing.length)} trials, or use the binomial for a pool this large.`,
    );
  }
  if ((shock.diversity ?? 1) !== 1) {
    workings.warn({
      code: "diversity-not-modelled",
      message:
        "The loan-by-loan simulation has no diversity score, so a stress on it changes nothing. Raise its correlations instead.",
    });
  }
  const inputs = [simulatedLoans(loans, collateral, analysis), termsOf(options.loanByLoan, analysis)] as const;
  const key = `${ID} loan by loan ${JSON.stringify(inputs)}`;
  const byLevel = (cache.get(key) as Outcome[][] | undefined) ?? simulateDefaults(...inputs, analysis.onSimulating);
  // Set afresh, since a solver drops the oldest entries first.
  cache.delete(key);
  cache.set(key, byLevel);
  return (level) => byLevel[LEVELS.indexOf(level)] ?? [];
}
