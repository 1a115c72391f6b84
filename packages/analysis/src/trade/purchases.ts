// Limits on what a manager may buy: Moody's 4.2.1 on discount substitutions, and 4.2.3.3 on defaulted loans.

import type { ComplianceTest } from "@clo-ratings/compliance";
import { type Holding, isDeepDiscount, type Lien, totalPar } from "@clo-ratings/core-portfolio";
import { type Deal, poolOfDeal } from "@clo-ratings/deal";
import type { Booking, Traded } from "./apply.js";

/** A test of the trades themselves. It has no level before them, so it cannot be maintained. */
export interface PurchaseTest extends Pick<ComplianceTest, "key" | "name" | "kind" | "unit" | "limit"> {
  readonly level: number | null;
}

interface Lot extends Booking {
  readonly holding: Holding;
  readonly defaulted: boolean;
}

/** The text's figures. Of its 2.5% to 5% for defaulted purchases held, the stricter. */
const TYPICAL = { substituted: 0.1, defaultedHeld: 0.025, defaultedInAll: 0.1 };

const LIENS: readonly Lien[] = [
  "first lien",
  "other secured",
  "first lien last out",
  "second lien",
  "senior unsecured",
  "subordinated",
];

const sum = (lots: readonly Lot[], of: (lot: Lot) => number): number => lots.reduce((all, lot) => all + of(lot), 0);
const parOf = (lots: readonly Lot[]): number => sum(lots, ({ par }) => par);
/** By the factor, which has any review in it. Ca and C share one, so the notch breaks a tie. */
const weakness = ({ holding: { credit } }: Lot): number => credit.factor + credit.notch / 1000;
const fold = (id = ""): string => id.trim().toLowerCase();

/**
 * The cost of purchases that no sale can pay for, where a sale pays only for a loan rated as well and no worse by
 * `badness`. The worst-rated purchase has the fewest sales to draw on, so it goes first and takes the closest.
 */
function unmatched(bought: readonly Lot[], sold: readonly Lot[], badness: (lot: Lot) => number): number {
  const waiting = sold.toSorted((a, b) => weakness(a) - weakness(b));
  /** The sales that are weak enough for the purchase in hand, and not yet spent, by badness. */
  const funds: { badness: number; left: number }[] = [];
  const firstFrom = (least: number): number => {
    let [low, high] = [0, funds.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((funds[middle]?.badness ?? least) < least) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  let short = 0;
  for (const lot of bought.toSorted((a, b) => weakness(b) - weakness(a))) {
    for (let sale = waiting.at(-1); sale && weakness(sale) >= weakness(lot); sale = waiting.at(-1)) {
      funds.splice(firstFrom(badness(sale)), 0, { badness: badness(sale), left: sale.cash });
      waiting.pop();
    }
    let cost = -lot.cash;
    const at = firstFrom(badness(lot));
    for (let fund = funds[at]; fund && cost > 0; fund = funds[at]) {
      const paid = Math.min(cost, fund.left);
      fund.left -= paid;
      cost -= paid;
      if (fund.left <= 0) funds.splice(at, 1);
    }
    short += cost;
  }
  return Math.round(short * 100) / 100;
}

function lotsOf(deal: Deal, { bookings, lots }: Traded): Lot[] {
  const { performing = [], defaulted = [] } =
    poolOfDeal({ ...deal, portfolio: { ...deal.portfolio, loans: [...lots.loans] } }) ?? {};
  const holdings = new Map([...performing, ...defaulted].map((holding) => [holding.index, holding]));
  const failed = new Set(defaulted.map(({ index }) => index));
  return bookings.flatMap((booking, at) => {
    const holding = holdings.get(lots.booked[at] ?? -1);
    return holding ? { ...booking, holding, defaulted: failed.has(holding.index) } : [];
  });
}

/** A purchase claims to be a substitution by saying that it is no deep discount, at a price that would make it one. */
function substitutionTests({ covenants }: Deal, lots: readonly Lot[], par: number): PurchaseTest[] {
  const isCheap = ({ holding, price }: Lot): boolean =>
    isDeepDiscount({ ...holding, loan: { ...holding.loan, deep_discount: undefined, price } }, covenants);
  const sound = lots.filter(({ defaulted }) => !defaulted);
  const bought = sound.filter((lot) => lot.side === "buy" && lot.holding.loan.deep_discount === false && isCheap(lot));
  if (bought.length === 0) return [];
  const sold = sound.filter(({ side, holding }) => side === "sell" && !isDeepDiscount(holding, covenants));
  const { maxInAll = TYPICAL.substituted, minPrice, boughtSoFar = 0 } = covenants.discountSubstitutions ?? {};
  const key = "covenants.discountSubstitutions";
  return [
    {
      ...{ key, name: "Substitutions with no matching sale", kind: "max", unit: "amount", limit: 0 },
      level: unmatched(bought, sold, ({ price }) => -price),
    },
    {
      ...{ key: `${key}.minPrice`, name: "Lowest price of a substitution", kind: "min", unit: "rate" },
      limit: minPrice ?? 0,
      // The text asks for a floor but gives no figure.
      level: minPrice === undefined ? null : bought.reduce((least, { price }) => Math.min(least, price), 1),
    },
    {
      ...{ key: `${key}.maxInAll`, name: "Substitutions since closing", kind: "max", unit: "rate", limit: maxInAll },
      level: (boughtSoFar + parOf(bought)) / par,
    },
  ];
}

function defaultedTests(
  { covenants }: Deal,
  lots: readonly Lot[],
  { deal: traded }: Traded,
  tests: readonly ComplianceTest[],
  par: number,
): PurchaseTest[] {
  const bought = lots.filter(({ side, defaulted }) => side === "buy" && defaulted);
  if (bought.length === 0) return [];
  const terms = covenants.defaultedPurchases ?? {};
  const { maxHeld = TYPICAL.defaultedHeld, maxInAll = TYPICAL.defaultedInAll, boughtSoFar = 0 } = terms;
  const earlier = new Set(terms.held?.map(fold));
  const boughtNow = new Set(bought.map(({ holding }) => holding));
  const wasBought = ({ holding }: Lot): boolean => earlier.has(fold(holding.loan.id)) || boughtNow.has(holding);
  const sales = lots.filter(({ side, defaulted }) => side === "sell" && defaulted);
  const { performing = [], defaulted = [] } = poolOfDeal(traded) ?? {};
  const kept = totalPar(defaulted.filter(({ loan }) => earlier.has(fold(loan.id))));
  const fresh = (lot: Lot): boolean => !earlier.has(fold(lot.holding.loan.id));
  const held = kept + parOf(bought.filter(fresh)) - parOf(sales.filter(wasBought).filter(fresh));
  const portfolio = totalPar([...performing, ...defaulted]) + Math.max(0, traded.portfolio.principalCash ?? 0);
  const needed = tests.filter(({ key }) => key === "covenants.maxWarf" || /^tranches\[\d+\]\./.test(key));
  const key = "covenants.defaultedPurchases";
  const none = { kind: "max", limit: 0 } as const;
  return [
    {
      ...{ key, name: "Defaulted purchases with no matching sale", unit: "amount", ...none },
      level: unmatched(
        bought,
        sales.filter((lot) => !wasBought(lot)),
        ({ holding }) => LIENS.indexOf(holding.lien),
      ),
    },
    {
      ...{ key: `${key}.tests`, name: "OC, IC and WARF tests that bar them", unit: "number", ...none },
      level: needed.filter(({ passes }) => passes === false).length,
    },
    {
      ...{ key: `${key}.restrictedTrading`, name: "Restricted trading condition", unit: "number", ...none },
      level: terms.restrictedTrading === undefined ? null : Number(terms.restrictedTrading),
    },
    {
      ...{ key: `${key}.maxHeld`, name: "Defaulted purchases held", kind: "max", unit: "rate", limit: maxHeld },
      level: held / portfolio,
    },
    {
      ...{ key: `${key}.maxInAll`, name: "Defaulted purchases since closing", kind: "max", unit: "rate" },
      limit: maxInAll,
      level: (boughtSoFar + parOf(bought)) / par,
    },
  ];
}

/** `tests` are the deal's own after the trades. Nothing is tested unless such a loan is bought for a corporate pool. */
export function purchaseTests(deal: Deal, traded: Traded, tests: readonly ComplianceTest[]): PurchaseTest[] {
  if (deal.assetClass !== "corporate" || traded.bookings.every(({ side }) => side === "sell")) return [];
  const lots = lotsOf(deal, traded);
  const { performing = [], defaulted = [] } = poolOfDeal(deal) ?? {};
  const par = deal.covenants.targetPar || totalPar([...performing, ...defaulted]) + (deal.portfolio.principalCash ?? 0);
  return [...substitutionTests(deal, lots, par), ...defaultedTests(deal, lots, traded, tests, par)];
}
