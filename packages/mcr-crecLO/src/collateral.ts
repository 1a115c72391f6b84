// The loans, and the balance that enhancement is applied to once the deal has ramped up (Step Three).

import { withLotsJoined } from "@clo-ratings/compliance";
import {
  isUnhedged,
  type Loan,
  loanFaults,
  type Pool,
  type Holding as Resolved,
  resolvePool,
} from "@clo-ratings/core-portfolio";
import { type Deal, formatValue, isReinvesting, type Refusal, undrawnOf } from "@clo-ratings/deal";
import { forwardRate, years30E360 } from "@clo-ratings/waterfall";
import { NEW_LOAN_YEARS } from "./figures.js";
import { loansOfSummary } from "./summary.js";
import type { Holding } from "./underwriting.js";
import { someOf, type Workings } from "./workings.js";

export interface Collateral {
  readonly resolved: Pool;
  readonly holdings: readonly Holding[];
  /** The floating index today. */
  readonly index: number;
  /** Performing par, fully ramped. */
  readonly par: number;
  /** With the proceeds of undrawn notes, where they are reinvested. */
  readonly atRisk: number;
  /** At face value: its loss is part of the required enhancement. */
  readonly defaultedPar: number;
  /** Cash that will repay notes, and so bears no loss. */
  readonly cash: number;
  readonly total: number;
  /** The share of `par` that has still to be bought, whether identified or not. */
  readonly rampShare: number;
}

/** Stated balances seldom add up to the cent. */
const ROUNDING = 0.005;

function parOf(holdings: readonly Holding[]): number {
  return holdings.reduce((sum, { par }) => sum + par, 0);
}

function holdingOf(resolved: Resolved, loans: readonly Loan[], defaulted: boolean, { dates }: Deal): Holding {
  const { index, funded: par, life = years30E360(dates.asOf, dates.maturity) } = resolved;
  const years = Math.max(life, isReinvesting(dates) ? NEW_LOAN_YEARS : 0);
  const loan = loans[index] as Loan;
  const label = loan.id ?? loan.obligor ?? `row ${index + 1}`;
  return { loan: { ...loan, fx_rate: par / loan.par }, label, par, years, defaulted };
}

/** The deal's proceeds are spent once, so a default uses up target par unless the cash or the classes cover both. */
function rampedPar(deal: Deal, target: number, inHand: number, defaultedPar: number): number {
  const raised = deal.tranches.reduce((sum, { balance }) => sum + balance, 0);
  const left = Math.max(target, raised) - defaultedPar;
  return left >= target ? target : Math.min(target, Math.max(inHand, left - undrawnOf(deal)));
}

function ramped(deal: Deal, holdings: readonly Holding[], workings: Workings): Omit<Collateral, "resolved" | "index"> {
  const { dates, covenants, portfolio } = deal;
  const performing = holdings.filter(({ defaulted }) => !defaulted);
  const identified = parOf(performing.filter(({ loan }) => loan.ramp_up));
  const [listed, defaultedPar] = [parOf(performing), parOf(holdings.filter(({ defaulted }) => defaulted))];
  const spare = Math.max(0, (portfolio.principalCash ?? 0) - identified);
  const ramping = dates.effective !== undefined && dates.asOf < dates.effective;
  const target = ramping ? covenants.targetPar : undefined;
  const invested = ramping || isReinvesting(dates) ? spare : 0;
  const aim = target === undefined ? listed + invested : rampedPar(deal, target, listed + spare, defaultedPar);
  const funds = listed - identified + (portfolio.principalCash ?? 0) + undrawnOf(deal);
  const short = target !== undefined && portfolio.principalCash !== undefined && aim > funds;
  const par = short ? funds - undrawnOf(deal) : aim;
  if (short && aim > funds * (1 + ROUNDING)) {
    const message = `The pool cannot ramp up to ${formatValue(aim, "amount")}, so it is rated at the ${formatValue(funds, "amount")} that its loans and cash come to. Give all the cash still to be invested as portfolio.principalCash.`;
    workings.warn("target-out-of-reach", message);
  }
  const unpaid = identified - (portfolio.principalCash ?? 0);
  if (target === undefined && unpaid > listed * ROUNDING) {
    const message = `The ramp_up loans count as collateral, but cost ${formatValue(unpaid, "amount")} more than portfolio.principalCash. Give the cash that will buy them, or take them off the tape.`;
    workings.warn("ramp-up-unfunded", message);
  }

  const parts = [
    `${formatValue(listed - identified, "amount")} held`,
    identified > 0 && `${formatValue(identified, "amount")} identified`,
    par > listed && `${formatValue(par - listed, "amount")} not yet identified`,
  ];
  const reach = short
    ? "as far as the cash goes"
    : par === target
      ? "before dates.effective"
      : "less the par in default";
  const source = target === undefined ? "The loans" : `covenants.targetPar, ${reach}`;
  workings.state("Performing par", par, "amount", "user", `${source}: ${parts.filter(Boolean).join(", ")}`);
  if (defaultedPar > 0) workings.state("Defaulted par", defaultedPar, "amount", "user", "The loans, at face value");
  if (spare > invested) workings.state("Principal cash", spare, "amount", "user", "portfolio.principalCash");
  const toBuy = identified + (ramping ? Math.max(0, par - listed) : 0);
  const cash = spare - invested;
  // The engine draws these notes itself, as far as any target par allows.
  const drawn = Math.min(undrawnOf(deal), (target ?? Number.POSITIVE_INFINITY) - par);
  const total = par + defaultedPar + cash + drawn;
  const atRisk = par + (isReinvesting(dates) ? drawn : 0);
  return { holdings, par, atRisk, defaultedPar, cash, total, rampShare: Math.min(1, toBuy / par) };
}

function warnIfShort({ dates, covenants: { targetPar = 0 } }: Deal, total: number, workings: Workings): void {
  if (dates.effective !== undefined || total >= targetPar * (1 - ROUNDING)) return;
  const message = `The collateral of ${formatValue(total, "amount")} is short of covenants.targetPar (${formatValue(targetPar, "amount")}) and is rated as it is. If the deal is still ramping up, give dates.effective.`;
  workings.warn("short-of-target", message);
}

export function collateralOf(deal: Deal, workings: Workings): Collateral | Refusal {
  const { dates, currency, portfolio } = deal;
  const given = portfolio.summary ? loansOfSummary(deal, portfolio.summary, workings) : (portfolio.loans ?? []);
  if ("status" in given) return given;
  const loans = withLotsJoined(given);
  // Future funding sits outside the deal, so only what is funded earns interest and backs the notes.
  const funded = loans.map((loan) => ({ ...loan, unfunded: undefined }));
  const index = forwardRate(deal.rates.forward, dates.asOf);
  const settings = { asOf: dates.asOf, currency, assetClass: "cre", fxRates: portfolio.fxRates, index } as const;
  const [fault] = loanFaults(funded, settings);
  if (fault) return { status: "missing-data", reason: `${fault.message}. ${fault.fix}` };
  const resolved = resolvePool(funded, settings);
  if (!portfolio.summary) workings.warnings.push(...resolved.warnings);
  const holdings = [
    ...resolved.performing.map((holding) => holdingOf(holding, loans, false, deal)),
    ...resolved.defaulted.map((holding) => holdingOf(holding, loans, true, deal)),
  ];
  const sizes = ramped(deal, holdings, workings);
  if (resolved.performing.length === 0 || sizes.par === 0) {
    return { status: "not-applicable", reason: "The pool has no performing par." };
  }
  warnIfShort(deal, sizes.total, workings);
  const foreign = holdings.filter(({ loan }) => isUnhedged(loan, currency));
  if (foreign.length > 0) {
    const message = `Unhedged loans in another currency keep today's exchange rate, since the text has no stress for it: ${someOf(foreign.map(({ label }) => label))}. Allow for that with the option extraPenalty.`;
    workings.warn("currency-not-stressed", message);
  }
  return { ...sizes, resolved, index };
}
