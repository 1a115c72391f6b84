import type { Deal } from "@clo-ratings/deal";
import { type CashflowRequest, type Cashflows, cashflows, type Methodology } from "@clo-ratings/methodology";
import { equityIrr, forwardRate } from "@clo-ratings/waterfall";

/** What a capital stack costs and earns. */
export interface Economics {
  readonly debt: number;
  readonly equity: number;
  /** The notes' average spread over the index at `asOf`, weighted by balance. A fixed coupon counts less that index. */
  readonly costOfDebt: number;
  /** In the base case, bought at par. Null for a deal with no equity. */
  readonly equityIrr: number | null;
}

/** The run on which equity IRR is quoted. The defaults are a market convention, not any agency's. */
export function baseCaseOf(
  deal: Deal,
  methodologies: readonly Methodology[],
  request: CashflowRequest = {},
): Cashflows {
  const { cdr = 0.02, recovery = 0.7, ...rest } = request;
  // A plug-in need not open its runs, and then the shared modelled pool serves.
  return cashflows(
    deal,
    { ...rest, cdr, recovery },
    methodologies.filter(({ scenarios }) => scenarios),
  );
}

export function economicsOf(deal: Deal, baseCase: Pick<Cashflows, "pool" | "scenario"> | undefined): Economics {
  const index = Math.max(0, forwardRate(deal.rates.forward, deal.dates.asOf));
  let [debt, equity, cost] = [0, 0, 0];
  for (const { balance, spread, coupon = 0, equity: isEquity } of deal.tranches) {
    if (isEquity) equity += balance;
    else [debt, cost] = [debt + balance, cost + balance * (spread ?? coupon - index)];
  }
  const irr = baseCase ? equityIrr(deal, baseCase.pool, baseCase.scenario) : null;
  return { debt, equity, costOfDebt: cost / debt, equityIrr: irr };
}
