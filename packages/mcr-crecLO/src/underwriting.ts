// Steps One and Three: which balance and which value each loan is modelled on.

import { asIsLeverage, exposuresOf, futureFunding, stabilisedLeverage } from "@clo-ratings/compliance";
import type { Loan, PropertyType } from "@clo-ratings/core-portfolio";
import { faultAt, formatValue, InputError, type Refusal } from "@clo-ratings/deal";
import type { Options } from "./options.js";
import { someOf, type Workings } from "./workings.js";

export interface Holding {
  readonly loan: Loan;
  /** Its id, or else its name or its place on the tape. */
  readonly label: string;
  /** In the deal's currency. */
  readonly par: number;
  /** Its average life, or the notes' whole term if no loan has a maturity. */
  readonly years: number;
  readonly defaulted: boolean;
}

export interface ModelledLoan extends Holding {
  readonly stabilised: boolean;
  /** The cut-off balance, or the fully funded commitment of a stabilised loan. */
  readonly balance: number;
  /** With any debt that ranks ahead of it. */
  readonly ltv: number;
  /** The share of that debt which ranks ahead: 1 where it is not known. */
  readonly prior: number;
  /** Net cash flow over that debt. */
  readonly debtYield?: number;
  /** Of the whole collateral, even where the pool holds one piece of the loan. */
  readonly value: number;
  readonly types: readonly { readonly type?: PropertyType; readonly share: number }[];
}

/** Rounding and cross-collateralised loans leave a tape's ratio a little under the loan's own. */
const LTV_TOLERANCE = 0.05;

function refuseUnknownIds(holdings: readonly Holding[], ids: readonly string[]): void {
  const labels = new Set(holdings.map(({ label }) => label));
  const fix = `Use the ids on the tape: ${someOf([...labels])}.`;
  const faults = ids.flatMap((id, at) =>
    labels.has(id) ? [] : [faultAt(["methodologies", "mcr-creclo", "stabilise", at], `"${id}" is not a loan`, fix)],
  );
  if (faults.length > 0) throw new InputError(faults);
}

function isElected({ loan, label, defaulted }: Holding, { stabilise = "flagged" }: Options): boolean {
  if (defaulted || stabilise === "none") return false;
  if (stabilise === "all") return stabilisedLeverage(loan) !== undefined;
  return stabilise === "flagged" ? loan.stabilise === true : stabilise.includes(label);
}

/** A junior loan that does not say what is ahead of it. */
function isBlindJunior({ lien = "first lien", prior_charges }: Loan): boolean {
  return lien !== "first lien" && !prior_charges;
}

function cashFlowOf(loan: Loan, stabilised: boolean): number | undefined {
  const parts = loan.properties?.flatMap(({ ncf }) => ncf ?? []) ?? [];
  const asIs = loan.ncf ?? (parts.length > 0 ? parts.reduce((sum, ncf) => sum + ncf, 0) : undefined);
  return (stabilised && loan.stabilised_ncf) || asIs;
}

function modelled(holding: Holding, elected: boolean): ModelledLoan | undefined {
  const { loan, par } = holding;
  const stabilised = elected ? stabilisedLeverage(loan) : undefined;
  const leverage = stabilised ?? asIsLeverage(loan);
  if (!leverage) return undefined;
  const exchange = par / loan.par;
  const ahead = (loan.prior_charges ?? 0) / leverage.value;
  const ltv = Math.max(leverage.ltv + ahead, isBlindJunior(loan) ? 1 : 0);
  const ncf = cashFlowOf(loan, stabilised !== undefined);
  return {
    ...holding,
    stabilised: stabilised !== undefined,
    balance: par + (stabilised ? futureFunding(loan) * exchange : 0),
    ltv,
    prior: isBlindJunior(loan) ? 1 : ahead / ltv,
    debtYield: ncf === undefined ? undefined : Math.max(0, ncf) / (ltv * leverage.value),
    value: leverage.value * exchange,
    types: exposuresOf(loan).map(({ type, par: part }) => ({ type, share: part / par })),
  };
}

function warnOfDoubts(loans: readonly ModelledLoan[], workings: Workings): void {
  const { options } = workings;
  const warnOf = (code: string, doubted: (loan: ModelledLoan) => boolean, message: (names: string) => string): void => {
    const labels = loans.filter(doubted).map(({ label }) => label);
    if (labels.length > 0) workings.warn(code, message(someOf(labels)));
  };
  warnOf(
    "no-stabilised-value",
    (loan) => !loan.stabilised && isElected(loan, options),
    (names) =>
      `Loans chosen for stabilising have no stabilised figures, so they are modelled as-is: ${names}. Give stabilised_value, stabilised_ltv, or stabilised_ncf with cap_rate.`,
  );
  warnOf(
    "not-stabilised",
    ({ loan, defaulted }) =>
      !defaulted && (options.stabilise ?? loan.stabilise) === undefined && stabilisedLeverage(loan) !== undefined,
    (names) =>
      `Loans with stabilised figures are modelled as-is, since nothing says whether to stabilise them: ${names}. Fill the tape's stabilise column, or set the option stabilise.`,
  );
  warnOf(
    "ltv-below-balance",
    ({ balance, value, ltv }) => balance / value > ltv + LTV_TOLERANCE,
    (names) =>
      `The tape's loan-to-value is used, but is well below the loan's own balance over its value: ${names}. Check that column, or leave it out to rate on the values.`,
  );
  warnOf(
    "ltv-out-of-range",
    ({ ltv, defaulted }) => ltv < 0.1 || (ltv > 1.5 && !defaulted),
    (names) =>
      `Loans have a loan-to-value under 10% or over 150%: ${names}. Check the units of their balances and values, and give whole_loan_balance for a piece of a larger loan.`,
  );
  warnOf(
    "negative-cash-flow",
    ({ loan, stabilised }) =>
      (stabilised ? [loan.stabilised_ncf] : [loan, ...(loan.properties ?? [])].map(({ ncf }) => ncf)).some(
        (ncf = 0) => ncf < 0,
      ),
    (names) =>
      `A negative net cash flow gives no value, so the tape's value or loan-to-value is taken as it stands: ${names}. Check that it allows for the loss.`,
  );
  warnOf(
    "stabilised-far-below",
    ({ loan, stabilised, ltv }) => stabilised && ltv < (asIsLeverage(loan)?.ltv ?? 0) / 2,
    (names) =>
      `Stabilising more than halves the loan-to-value of: ${names}. Check the stabilised figures, and give whole_loan_balance for a piece of a larger loan.`,
  );
  warnOf(
    "unused-credit-data",
    ({ loan, defaulted }) => (defaulted ? (loan.recovery ?? loan.price) : (loan.recovery ?? loan.pd)) !== undefined,
    (names) =>
      `Losses come from leverage, coverage and term, so no use is made of a loan's pd or recovery, or of its price in default: ${names}. Put that view in its value or ltv.`,
  );
  warnOf(
    "junior-loan",
    ({ loan }) => isBlindJunior(loan),
    (names) =>
      `Junior loans do not say what ranks ahead of them, so they are taken to be levered to 100% and to recover nothing: ${names}. Give that debt in the tape's prior_charges.`,
  );
}

export function underwrite(holdings: readonly Holding[], workings: Workings): ModelledLoan[] | Refusal {
  const { options } = workings;
  if (Array.isArray(options.stabilise)) refuseUnknownIds(holdings, options.stabilise);
  const attempts = holdings.map((holding) => modelled(holding, isElected(holding, options)));
  const lacking = holdings.filter((_, at) => !attempts[at]).map(({ label }) => label);
  if (lacking.length > 0) {
    const reason = `Some loans have no leverage: ${someOf(lacking)}. Give each an ltv, a value, or a positive ncf with a cap_rate; or set the options baseEnhancement and defaultProbability.`;
    return { status: "missing-data", reason };
  }
  const loans = attempts.filter((loan) => loan !== undefined);
  warnOfDoubts(loans, workings);
  if (options.stabilise === "all" && !loans.some((loan) => loan.stabilised)) {
    workings.warnIfSet(["stabilise"], "no performing loan has stabilised figures");
  }

  const balance = loans.reduce((sum, loan) => sum + loan.balance, 0);
  const ltv = loans.reduce((sum, loan) => sum + loan.ltv * loan.balance, 0) / balance;
  const stabilised = `${loans.filter((loan) => loan.stabilised).length} of ${loans.length}`;
  const chosenBy = options.stabilise === undefined ? "The tape's stabilise column" : "Option stabilise";
  workings.state("Loans stabilised", stabilised, "text", "user", chosenBy);
  const funded = formatValue(balance - loans.reduce((sum, { par }) => sum + par, 0), "amount");
  workings.state(
    "Modelled balance",
    balance,
    "amount",
    "user",
    `The loans, with future funding of ${funded} (Step Three)`,
  );
  workings.state("Modelled loan-to-value", ltv, "rate", "user", "The loans, weighted by modelled balance");
  return loans;
}
