// A deal resolved once into what every level is computed from.
import { concentrationOf } from "@clo-ratings/compliance";
import { type Deal, type Exhibit, type Refusal, type Shock, summaryState } from "@clo-ratings/deal";
import { type BaseLevel, baseModel } from "./base.js";
import { type CashFlowTerms, cashFlowTerms, runsUnder, type Stress } from "./cash-flows.js";
import { type Collateral, collateralOf } from "./collateral.js";
import { diversityOf, extraFactor } from "./diversity.js";
import { managerFactor, migrationFactor } from "./migration.js";
import type { Options } from "./options.js";
import type { Trial } from "./solver.js";
import { Workings } from "./workings.js";

export const ADJUSTMENTS = ["Diversity", "Extra", "Manager", "Migration"] as const;

export interface ModelLevel extends BaseLevel {
  /** The base enhancement, then what it has become after each of `ADJUSTMENTS`, as shares of the collateral. */
  readonly walk: readonly number[];
  /** The last of the walk: the enhancement before the benefit of the structure. */
  readonly enhancement: number;
  readonly stress: Stress;
  /** Absent when the benefit of the structure is turned off. */
  readonly trial?: Trial;
}

export interface Model {
  readonly collateral: Collateral;
  readonly terms?: CashFlowTerms;
  readonly diversity: Exhibit;
  /** One for each of `ADJUSTMENTS`. */
  readonly factors: readonly number[];
  /** Of par in default, where a summary says what it is carried at. */
  readonly statedLoss: number;
  readonly workings: Workings;
  at(notch: number): ModelLevel;
}

/** Severity cannot pass 100%, so a loss above the default probability raises that instead of being dropped. */
function stressOf({ performing, defaultedLoss }: BaseLevel, factor: number): Stress {
  const loss = Math.min(1, performing.loss * factor);
  const defaultProbability = Math.max(performing.defaultProbability, loss);
  const severity = defaultProbability > 0 ? loss / defaultProbability : 0;
  return { defaultProbability, severity, defaultedLoss: Math.min(1, defaultedLoss * factor) };
}

function stateShock(shock: Shock, workings: Workings): void {
  const names = { warf: "default probability", diversity: "the diversity score", recovery: "recovery" } as const;
  for (const key of Object.keys(names) as (keyof Shock)[]) {
    const factor = shock[key] ?? 1;
    if (factor !== 1) workings.state(`Shock to ${names[key]}`, factor, "factor", "user", "The stress applied");
  }
}

export function modelOf(deal: Deal, options: Options, shock: Shock = {}): Model | Refusal {
  const workings = new Workings(options);
  stateShock(shock, workings);
  const collateral = collateralOf(deal, workings);
  if ("status" in collateral) return collateral;
  const base = baseModel(collateral, shock, workings);
  if ("status" in base) return base;

  // With the defaulted loans, or the default of a large one would lift the penalty that it had earned.
  const pool = concentrationOf(
    deal.portfolio.summary
      ? collateral.holdings.flatMap(({ loan, defaulted }) => (defaulted ? [] : loan))
      : collateral.holdings.map(({ loan }) => ({ ...loan, sponsor: loan.sponsor ?? loan.group ?? loan.obligor })),
  );
  const diversity = diversityOf(deal, pool, shock.diversity ?? 1, workings);
  const factors = [
    diversity.factor,
    extraFactor(pool, workings),
    managerFactor(workings),
    migrationFactor(deal, pool, collateral.rampShare, workings),
  ];
  const compounded = [1];
  for (const factor of factors) compounded.push((compounded.at(-1) as number) * factor);

  const solves = options.structuralBenefit ?? true;
  if (!solves) {
    workings.state("Benefit of the structure", false, "text", "user", "Option structuralBenefit");
    workings.warnIfSet(["spreadPenalty", "rateStresses", "recoveryLag", "prepayAfter"], "structuralBenefit is false");
  }
  const terms = solves ? cashFlowTerms(deal, collateral, workings) : undefined;
  if (terms && "status" in terms) return terms;
  // Whatever else the deal holds is no input of the waterfall, and would only spoil a cache's keys.
  const { name: _name, portfolio, methodologies: _methodologies, cre: _cre, ...liabilities } = deal;
  const structure = { ...liabilities, portfolio: { interestCash: portfolio.interestCash } };
  const { atRisk, defaultedPar, total } = collateral;
  const statedLoss =
    portfolio.summary && defaultedPar > 0 ? 1 - summaryState(portfolio.summary).carried / defaultedPar : 0;

  const levelAt = (notch: number): ModelLevel => {
    const own = base(notch);
    const level = { ...own, defaultedLoss: Math.max(own.defaultedLoss, statedLoss) };
    const stresses = compounded.map((factor) => stressOf(level, factor));
    const walk = stresses.map(
      ({ defaultProbability, severity, defaultedLoss }) =>
        (atRisk * defaultProbability * severity + defaultedPar * defaultedLoss) / total,
    );
    const stress = stresses.at(-1) as Stress;
    const trial = terms && {
      structure,
      collateral: total,
      tested: total - defaultedPar * stress.defaultedLoss,
      ...runsUnder(terms, defaultedPar, stress),
      early: terms.early && runsUnder(terms.early, defaultedPar, stress),
    };
    return { ...level, walk, enhancement: walk.at(-1) as number, stress, trial };
  };
  const levels = new Map<number, ModelLevel>();
  const at = (notch: number): ModelLevel => {
    const level = levels.get(notch) ?? levelAt(notch);
    levels.set(notch, level);
    return level;
  };
  return { collateral, terms, diversity: diversity.exhibit, factors, statedLoss, workings, at };
}
