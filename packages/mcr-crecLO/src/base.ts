// Step Three: the base enhancement, from the loans or from the user's own figures.
import type { PropertyType } from "@clo-ratings/core-portfolio";
import { formatValue, type Refusal, type Shock } from "@clo-ratings/deal";
import type { Collateral } from "./collateral.js";
import { FIGURES, OTHER_TYPES_SCALE } from "./figures.js";
import { type Credit, loanCredit, type Sale, type TermRisk, termDefault, valueFall } from "./loan-loss.js";
import { atNotch } from "./scale.js";
import { type ModelledLoan, underwrite } from "./underwriting.js";
import { someOf, type Workings } from "./workings.js";

export interface StressedLoan extends Credit {
  readonly loan: ModelledLoan;
  readonly stressedValue: number;
  /** Before any stress, and nil where it is not known. */
  readonly coverage: number;
  /** What it was stressed by. */
  readonly terms: Readonly<Record<"cut" | "rise" | "scale" | "appraised", number>> & { sale: Sale; risk: TermRisk };
}

export interface BaseLevel {
  readonly performing: Credit;
  /** As a share of the par already in default. */
  readonly defaultedLoss: number;
  /** Empty when the user's figures replace the loan model. */
  readonly loans: readonly StressedLoan[];
  /** The same, even where the loan model gives only one of the figures. */
  readonly modelled: readonly StressedLoan[];
}

export type BaseModel = (notch: number) => BaseLevel;

/** Scaling must leave a property some value. */
export const GREATEST_FALL = 0.99;

const LOAN_MODEL_OPTIONS = [
  "stabilise",
  "cashFlowCut",
  "capRateRise",
  "propertyScales",
  "dispersion",
  "saleProceeds",
  "termDefaults",
  "marketSpread",
  "values",
  "haircut",
] as const;

function severityOf({ defaultProbability, loss }: Credit): number {
  return defaultProbability > 0 ? loss / defaultProbability : 0;
}

function shocked(credit: Credit, { warf = 1, recovery = 1 }: Shock): Credit {
  if (warf === 1 && recovery === 1) return credit;
  const defaultProbability = Math.min(1, credit.defaultProbability * warf);
  return { defaultProbability, loss: defaultProbability * Math.max(0, 1 - (1 - severityOf(credit)) * recovery) };
}

function pooled(loans: readonly StressedLoan[]): Credit {
  const balance = loans.reduce((sum, { loan }) => sum + loan.balance, 0);
  const mean = (key: keyof Credit): number =>
    balance > 0 ? Math.min(1, loans.reduce((sum, one) => sum + one[key] * one.loan.balance, 0) / balance) : 0;
  return { defaultProbability: mean("defaultProbability"), loss: mean("loss") };
}

/** The factor on each loan's fall in value. A property of no stated type takes the highest that any type has. */
function scalesOf(loans: readonly ModelledLoan[], workings: Workings): number[] {
  const all = Object.entries({
    other: OTHER_TYPES_SCALE,
    ...FIGURES.propertyScales.value,
    ...workings.options.propertyScales,
  });
  const worst = all.reduce((most, entry) => ((entry[1] ?? 0) > (most[1] ?? 0) ? entry : most))[0] as PropertyType;
  const scales = new Map(
    [...new Set(loans.flatMap(({ types }) => types.map(({ type = worst }) => type)))].map((type) => [
      type,
      workings.takePart("propertyScales", type, `Scale on the fall in value: ${type}`, "factor", OTHER_TYPES_SCALE),
    ]),
  );
  return loans.map(({ types }) =>
    types.reduce((sum, { type = worst, share }) => sum + share * (scales.get(type) as number), 0),
  );
}

/** The stresses are measured from an appraisal, so an agency's figure has its haircut put back. */
function toAppraisal(workings: Workings): number {
  const { values } = workings.options;
  if (values) workings.state("Values", values, "text", "user", "Option values");
  else workings.state("Values", "appraised", "text", "interpreted", "The more cautious reading (option values)");
  if (values === "underwritten") return 1 / (1 - workings.take("haircut", "Haircut already in the values", "rate"));
  workings.warnIfSet(["haircut"], "values is not underwritten");
  return 1;
}

/** Debt service is at a market rate, since at its own rate a loan would look safer for paying less. */
function coveragesOf(loans: readonly ModelledLoan[], index: number, workings: Workings): number[] {
  const known = loans.filter(({ debtYield, defaulted }) => debtYield !== undefined && !defaulted);
  if (known.length === 0) {
    workings.state(
      "Debt service coverage",
      "none",
      "text",
      "interpreted",
      "No loan has a net cash flow, so none is taken as covered",
    );
    workings.warnIfSet(["marketSpread"], "no performing loan has a net cash flow");
    return loans.map(() => 0);
  }
  const rate = Math.max(0, index) + workings.take("marketSpread", "Spread in debt service", "rate");
  const balance = known.reduce((sum, loan) => sum + loan.balance, 0);
  const mean = known.reduce((sum, { debtYield = 0, balance: own }) => sum + debtYield * own, 0) / balance / rate;
  const source = `${known.length} of ${loans.length} loans, at ${formatValue(rate, "rate")}. Any other is taken as not covered`;
  workings.state("Debt service coverage", mean, "number", "user", source);
  return loans.map(({ debtYield = 0 }) => debtYield / rate);
}

function loanModel(
  loans: readonly ModelledLoan[],
  index: number,
  workings: Workings,
): (notch: number) => StressedLoan[] {
  workings.state("Loan model", "lognormal sale value", "text", "interpreted", "Ours, not the CRE Credit Model");
  const cuts = workings.take("cashFlowCut", "Cut in net cash flow", "rate");
  const rises = workings.take("capRateRise", "Rise in cap rate", "rate");
  const [scales, appraised] = [scalesOf(loans, workings), toAppraisal(workings)];
  const sale = {
    dispersion: workings.take("dispersion", "Dispersion of the sale value", "rate"),
    proceeds: workings.take("saleProceeds", "Sale proceeds", "rate"),
  };
  const risk = {
    plan: workings.takePart("termDefaults", "plan", "Yearly default hazard during the business plan", "rate"),
    planYears: workings.takePart("termDefaults", "planYears", "Length of the business plan", "years"),
    uncovered: workings.takePart("termDefaults", "uncovered", "Yearly default hazard without coverage", "rate"),
  };
  const coverages = coveragesOf(loans, index, workings);
  return (notch) => {
    const [cut, rise] = [atNotch(cuts, notch), atNotch(rises, notch)];
    const fall = valueFall(cut, rise);
    return loans.map((loan, at) => {
      const scale = scales[at] as number;
      const left = appraised * (1 - Math.min(GREATEST_FALL, fall * scale));
      const coverage = coverages[at] as number;
      const inTerm = loan.defaulted ? 1 : termDefault(loan.years, coverage * (1 - cut), risk, sale);
      return {
        loan,
        coverage,
        terms: { cut, rise, scale, appraised, sale, risk },
        stressedValue: loan.value * left,
        ...loanCredit(loan.ltv / left, sale, inTerm, loan.prior),
      };
    });
  };
}

function fromLoans(loans: readonly StressedLoan[]): BaseLevel {
  return {
    performing: pooled(loans.filter(({ loan }) => !loan.defaulted)),
    defaultedLoss: pooled(loans.filter(({ loan }) => loan.defaulted)).loss,
    loans,
    modelled: loans,
  };
}

export function baseModel({ holdings, index }: Collateral, shock: Shock, workings: Workings): BaseModel | Refusal {
  const { baseEnhancement, defaultProbability } = workings.options;
  if (baseEnhancement) workings.state("Base enhancement", baseEnhancement, "rate", "user", "Option baseEnhancement");
  if (defaultProbability) {
    workings.state("Default probability", defaultProbability, "rate", "user", "Option defaultProbability");
  }
  const replaced = baseEnhancement && defaultProbability;
  if (replaced) workings.warnIfSet(LOAN_MODEL_OPTIONS, "your figures by level replace the loan model");
  if (baseEnhancement ?? defaultProbability) workings.warnIfSet(["listLoansAt"], "your figures are not by loan");
  const inDefault = holdings.filter(({ defaulted }) => defaulted).map(({ label }) => label);
  if (replaced && inDefault.length > 0) {
    const message = `Loans in default lose baseEnhancement ÷ defaultProbability, whatever their own values: ${someOf(inDefault)}. Leave out one of the two options to have the loan model value them.`;
    workings.warn("defaulted-at-pool-severity", message);
  }
  const loans = replaced ? [] : underwrite(holdings, workings);
  if ("status" in loans) return loans;
  const stress = loans.length > 0 ? loanModel(loans, index, workings) : () => [];

  return (notch) => {
    const stressed = stress(notch);
    if (!baseEnhancement && !defaultProbability) {
      const shockOf = ({ loan }: StressedLoan): Shock => (loan.defaulted ? { recovery: shock.recovery } : shock);
      return fromLoans(stressed.map((one) => ({ ...one, ...shocked(one, shockOf(one)) })));
    }
    const model = fromLoans(stressed);
    const probability = defaultProbability ? atNotch(defaultProbability, notch) : model.performing.defaultProbability;
    const loss = baseEnhancement ? atNotch(baseEnhancement, notch) : probability * severityOf(model.performing);
    const performing = shocked({ defaultProbability: Math.max(probability, loss), loss }, shock);
    // One table mixed with the model says nothing of severity, and least of all of a given loan's.
    const defaulted = replaced
      ? severityOf(performing)
      : shocked({ defaultProbability: 1, loss: model.defaultedLoss }, { recovery: shock.recovery }).loss;
    return { performing, defaultedLoss: defaulted, loans: [], modelled: stressed };
  };
}
