// The loans, and the balance that enhancement is applied to once the deal has ramped up (Step Three).
import { loanFaults, type Pool, type Holding as Resolved, resolvePool } from "@clo-ratings/core-portfolio";
import { type Deal, formatValue, isReinvesting, type Refusal } from "@clo-ratings/methodology";
import { forwardRate } from "@clo-ratings/waterfall";
import type { Holding } from "./underwriting.js";
import type { Workings } from "./workings.js";

export interface Collateral {
  readonly resolved: Pool;
  readonly holdings: readonly Holding[];
  /** Performing par, fully ramped. */
  readonly par: number;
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

function holdingOf({ index, funded: par }: Resolved, deal: Deal, defaulted: boolean): Holding {
  const loan = deal.portfolio.loans?.[index] as Holding["loan"];
  const label = loan.id ?? loan.obligor ?? `row ${index + 1}`;
  return { loan: { ...loan, fx_rate: par / loan.par }, label, par, defaulted };
}

function ramped(deal: Deal, holdings: readonly Holding[], workings: Workings): Omit<Collateral, "resolved" | "total"> {
  const { dates, covenants, portfolio } = deal;
  const performing = holdings.filter(({ defaulted }) => !defaulted);
  const identified = parOf(performing.filter(({ loan }) => loan.ramp_up));
  const [listed, defaultedPar] = [parOf(performing), parOf(holdings.filter(({ defaulted }) => defaulted))];
  const spare = Math.max(0, (portfolio.principalCash ?? 0) - identified);
  const ramping = dates.effective !== undefined && dates.asOf < dates.effective;
  const target = ramping ? covenants.targetPar : undefined;
  const invested = ramping || isReinvesting(dates) ? spare : 0;
  const par = target === undefined ? listed + invested : Math.max(0, target - defaultedPar);

  const parts = [
    `${formatValue(listed - identified, "amount")} held`,
    identified > 0 && `${formatValue(identified, "amount")} identified`,
    par > listed && `${formatValue(par - listed, "amount")} not yet identified`,
  ];
  const source = target === undefined ? "The loans" : "covenants.targetPar, before dates.effective";
  workings.state("Performing par", par, "amount", "user", `${source}: ${parts.filter(Boolean).join(", ")}`);
  if (defaultedPar > 0) workings.state("Defaulted par", defaultedPar, "amount", "user", "The loans, at face value");
  if (spare > invested) workings.state("Principal cash", spare, "amount", "user", "portfolio.principalCash");
  const toBuy = identified + (ramping ? Math.max(0, par - listed) : 0);
  return { holdings, par, defaultedPar, cash: spare - invested, rampShare: Math.min(1, toBuy / par) };
}

function warnOfMismatch(deal: Deal, total: number, workings: Workings): void {
  const classes = deal.tranches.reduce((sum, { balance }) => sum + balance, 0);
  const { effective } = deal.dates;
  const [have, want] = [total, deal.covenants.targetPar ?? classes].map((amount) => formatValue(amount, "amount"));
  if (effective === undefined && total < (deal.covenants.targetPar ?? 0) * (1 - ROUNDING)) {
    const message = `The collateral of ${have} is short of covenants.targetPar (${want}) and is rated as it is. If the deal is still ramping up, give dates.effective.`;
    workings.warn("short-of-target", message);
  } else if (total > classes * 1.5 || total < classes / 1.5) {
    const message = `The collateral of ${have} is far from the classes' total of ${formatValue(classes, "amount")}. Check the tape's units, and that the tranches are this pool's.`;
    workings.warn("collateral-mismatch", message);
  }
}

export function collateralOf(deal: Deal, workings: Workings): Collateral | Refusal {
  const { dates, currency, portfolio } = deal;
  // Future funding sits outside the deal, so only what is funded earns interest and backs the notes.
  const funded = (portfolio.loans ?? []).map((loan) => ({ ...loan, unfunded: undefined }));
  const index = forwardRate(deal.rates.forward, dates.asOf);
  const settings = { asOf: dates.asOf, currency, assetClass: "cre", fxRates: portfolio.fxRates, index } as const;
  const [fault] = loanFaults(funded, settings);
  if (fault) return { status: "missing-data", reason: `${fault.message}. ${fault.fix}` };
  const resolved = resolvePool(funded, settings);
  workings.warnings.push(...resolved.warnings);
  const holdings = [
    ...resolved.performing.map((holding) => holdingOf(holding, deal, false)),
    ...resolved.defaulted.map((holding) => holdingOf(holding, deal, true)),
  ];
  const sizes = ramped(deal, holdings, workings);
  if (resolved.performing.length === 0 || sizes.par === 0) {
    return { status: "not-applicable", reason: "The pool has no performing par." };
  }
  const total = sizes.par + sizes.defaultedPar + sizes.cash;
  warnOfMismatch(deal, total, workings);
  return { ...sizes, resolved, total };
}
