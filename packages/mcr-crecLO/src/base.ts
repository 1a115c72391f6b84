// Step Three: the base enhancement, from the loans or from the user's own figures.
import type { Refusal, Shock } from "@clo-ratings/deal";
import { OTHER_TYPES_SCALE } from "./figures.js";
import { type Credit, defaultedCredit, loanCredit, valueFall } from "./loan-loss.js";
import { atNotch } from "./scale.js";
import { type Holding, type ModelledLoan, underwrite } from "./underwriting.js";
import { someOf, type Workings } from "./workings.js";

export interface StressedLoan extends Credit {
  readonly loan: ModelledLoan;
  readonly stressedValue: number;
}

export interface BaseLevel {
  readonly performing: Credit;
  /** As a share of the par already in default. */
  readonly defaultedLoss: number;
  /** Empty when the user's figures replace the loan model. */
  readonly loans: readonly StressedLoan[];
}

export type BaseModel = (notch: number) => BaseLevel;

/** Scaling must leave a property some value. */
const GREATEST_FALL = 0.99;

const LOAN_MODEL_OPTIONS = [
  "stabilise",
  "cashFlowCut",
  "capRateRise",
  "propertyScales",
  "dispersion",
  "saleProceeds",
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

function loanModel(loans: readonly ModelledLoan[], workings: Workings): (notch: number) => StressedLoan[] {
  workings.state("Loan model", "lognormal sale value", "text", "interpreted", "Ours, not the CRE Credit Model");
  const cuts = workings.take("cashFlowCut", "Cut in net cash flow", "rate");
  const rises = workings.take("capRateRise", "Rise in cap rate", "rate");
  const scales = new Map(
    [...new Set(loans.flatMap(({ types }) => types.map(({ type }) => type)))].map((type) => [
      type,
      workings.takePart("propertyScales", type, `Scale on the fall in value: ${type}`, "factor", OTHER_TYPES_SCALE),
    ]),
  );
  const sale = {
    dispersion: workings.take("dispersion", "Dispersion of the sale value", "rate"),
    proceeds: workings.take("saleProceeds", "Sale proceeds", "rate"),
  };
  return (notch) => {
    const fall = valueFall(atNotch(cuts, notch), atNotch(rises, notch));
    return loans.map((loan) => {
      const scale = loan.types.reduce((sum, { type, share }) => sum + share * (scales.get(type) as number), 0);
      const left = 1 - Math.min(GREATEST_FALL, fall * scale);
      const credit = (loan.defaulted ? defaultedCredit : loanCredit)(loan.ltv / left, sale);
      return { loan, stressedValue: loan.value * left, ...credit };
    });
  };
}

function fromLoans(loans: readonly StressedLoan[]): BaseLevel {
  return {
    performing: pooled(loans.filter(({ loan }) => !loan.defaulted)),
    defaultedLoss: pooled(loans.filter(({ loan }) => loan.defaulted)).loss,
    loans,
  };
}

export function baseModel(holdings: readonly Holding[], shock: Shock, workings: Workings): BaseModel | Refusal {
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
  const stress = loans.length > 0 ? loanModel(loans, workings) : () => [];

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
    return { performing, defaultedLoss: defaulted, loans: [] };
  };
}
