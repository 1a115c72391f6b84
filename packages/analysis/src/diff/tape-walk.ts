// From one tape to another. Cash stands between loans that leave and loans that arrive, so that a trade does not
// show as a loss of par and then a gain.
import { type DeclaredColumns, type Holding, type Loan, loanFaults, notchOf } from "@clo-ratings/core-portfolio";
import { type Deal, formatValue, poolOfDeal, scaledLoan, type Warning } from "@clo-ratings/deal";
import { among, differences, same, taking } from "./keys.js";
import { type Position, pairLoans } from "./positions.js";
import { DEFAULTED, type Interval, type LoanMove, type PoolStep, type PoolWalk, RATES, TIME } from "./step.js";

type Lots = readonly Loan[];

const SIZE = among("par", "unfunded", "future_funding", "whole_loan_balance", "ramp_up");
const OF_A_LOT = among("purchase_price", "deep_discount");
const PRICING = among(
  ...["price", "purchase_price", "deep_discount", "rate_type", "spread", "coupon", "floor", "step_down"],
  ...["commitment_fee", "pik", "pik_rate", "pik_since"],
);
const PROPERTY_FIGURES = [
  "ncf",
  "value",
  "ltv",
  "cap_rate",
  "stabilised_ncf",
  "stabilised_value",
  "stabilised_ltv",
  "property_value",
] as const;
const OTHER_CREDIT = among(
  ...["cfr", "watch", "credit_estimate", "credit_estimate_date", "riskcalc_date", "debt_to_ebitda", "total_assets"],
  ...[
    "pd",
    "grade",
    "recovery",
    "country_ceiling",
    "days_past_due",
    "current_pay",
    "peak_value",
    "properties",
    "stabilise",
  ],
  ...PROPERTY_FIGURES,
);
const CREDIT = (key: string): boolean => key.endsWith("_rating") || OTHER_CREDIT(key);

/** A corporate bullet loan repays about 1% a year. A holding that falls by more than this was sold or prepaid. */
const MOST_AMORTISED = 0.05;
const DUST = 0.005;

const sum = <T>(items: readonly T[], of: (item: T) => number): number => items.reduce((all, item) => all + of(item), 0);
const sizeOf = (lots: Lots): number => sum(lots, ({ par, unfunded = 0 }) => par + unfunded);

/** A position, with how each deal measures it. */
interface Held extends Position {
  readonly was?: Holding & { readonly carryingRate?: number };
  readonly now?: Holding & { readonly carryingRate?: number };
  /** The value of one unit of its currency. */
  readonly fx: number;
}

function heldOf(old: Deal, next: Deal): Held[] {
  const positions = pairLoans(old.portfolio.loans ?? [], next.portfolio.loans ?? []);
  const [were, are] = (
    [
      [old, "before"],
      [next, "after"],
    ] as const
  ).map(([deal, side]) => {
    const loans = positions.flatMap((position) => position[side]);
    const { performing = [], defaulted = [] } = poolOfDeal({ ...deal, portfolio: { ...deal.portfolio, loans } }) ?? {};
    return new Map([...performing, ...defaulted].map((holding) => [loans[holding.index], holding]));
  });
  return positions.map((position) => {
    const [was, now] = [were?.get(position.before[0]), are?.get(position.after[0])];
    const { funded = 0, loan } = now ?? was ?? {};
    return { ...position, was, now, fx: loan?.par ? funded / loan.par : 1 };
  });
}

const inDefault = (holding: Held["was"]): boolean => holding?.carryingRate !== undefined;
const lossOf = (holding: Held["was"]): number =>
  holding ? 1 - (holding.carryingRate ?? 1 - (holding.credit.factor / 10_000) * (1 - holding.recovery.rate)) : 0;
const saleOf = ({ was }: Held): number => was?.loan.price ?? was?.carryingRate ?? 1;
const costOf = ({ now }: Held): number => now?.loan.purchase_price ?? now?.loan.price ?? now?.carryingRate ?? 1;
const gap = (a = 0, b = 0): number => Math.abs(a - b);

function creditMove({ was, now }: Held): number {
  const figures = PROPERTY_FIGURES.map(
    (key) => gap(was?.loan[key], now?.loan[key]) / Math.abs(was?.loan[key] || Infinity),
  );
  return Math.max(gap(lossOf(was), lossOf(now)), ...figures.map((share) => Math.min(1, share) / 2));
}

/** The most notches by which a declared rating moved. One that came or went counts as one, and so does a watch. */
function declaredMove({ was, now }: Held, declared: DeclaredColumns): number {
  const moves = Object.entries(declared).map(([name, { kind, scale }]) => {
    const [from, to] = [was, now].map((holding) => holding?.loan[name as keyof Loan] as string | undefined);
    if (from === to) return 0;
    const place = (rating: string): number | undefined => scale?.indexOf(rating) ?? notchOf(rating);
    return kind === "rating" && from && to ? gap(place(from), place(to)) : 1;
  });
  return Math.max(0, ...moves);
}

/** Roughly the expected loss that one notch adds to a B-rated loan. */
const NOTCH_LOSS = 0.03;

/** A price counts in full only where the OC tests may carry the loan at it. */
function priceMove({ was, now }: Held): number {
  const carried = inDefault(now) || (now?.credit.factor ?? 0) >= 4770;
  return (
    gap(was?.margin, now?.margin) * (now?.life ?? 1) + gap(was?.loan.price, now?.loan.price) * (carried ? 0.5 : 0.01)
  );
}

/** The lots, with the chosen fields as the new tape has them. */
function updated(lots: Lots, { after }: Position, chosen: (key: string) => boolean): Lots {
  if (after.length === 0) return lots;
  const paired = lots.length === after.length;
  const own = (key: string): boolean => chosen(key) && key !== "id" && !SIZE(key) && (paired || !OF_A_LOT(key));
  return lots.map((lot, at) => {
    const from = after[paired ? at : 0] as Loan;
    // A schedule is in amounts, so it goes with the size.
    const scheduled = Array.isArray(lot.amortisation ?? from.amortisation) && lot.par !== from.par;
    return taking(lot, from, (key) => own(key) && !(scheduled && key === "amortisation"));
  });
}

function resized(lots: Lots, { after }: Position): Lots {
  if (lots.length === after.length) {
    const sized = (lot: Loan) => (key: string) =>
      SIZE(key) || (key === "amortisation" && Array.isArray(lot.amortisation));
    return lots.map((lot, at) => taking(lot, after[at] as Loan, sized(lot)));
  }
  if (gap(sizeOf(lots), sizeOf(after)) < DUST) return lots;
  return after.length === 0 ? [] : lots.map((lot) => scaledLoan(lot, sizeOf(after) / sizeOf(lots)));
}

function matchWarnings(held: readonly Held[]): Warning[] {
  const par = (list: readonly Held[]): number => sum(list, ({ before, fx }) => sizeOf(before) * fx);
  const share = par(held.filter(({ after }) => after.length > 0)) / par(held);
  if (share >= 0.5 || held.every(({ before }) => before.length > 0)) return [];
  const message = `Only ${formatValue(share, "rate")} of the old tape's par is found on the new one, so the rest shows as sold and bought. Check that the tapes are of one deal, and give both the same ids or obligor names.`;
  return [{ code: "few-loans-matched", message }];
}

export function tapeWalk(old: Deal, next: Deal, { years, paid }: Interval): PoolWalk {
  const held = heldOf(old, next);
  const [from, to] = [old.portfolio, next.portfolio];
  const [opening, closing] = [from.principalCash ?? 0, to.principalCash ?? 0];
  // A step holds loans of both tapes.
  const declaredColumns = (from.declaredColumns ?? to.declaredColumns) && {
    ...from.declaredColumns,
    ...to.declaredColumns,
  };
  const ratings = Object.fromEntries(
    Object.entries(declaredColumns ?? {}).filter(
      ([name, { kind }]) => kind === "rating" || kind === "watch" || CREDIT(name),
    ),
  );
  const steps: PoolStep[] = [];
  let lots = held.map(({ before }) => before);
  let cash = opening;
  let fxRates = (from.fxRates ?? to.fxRates) && { ...to.fxRates, ...from.fxRates };

  /** `weigh` gives a loan's rough effect, for each unit of par. `settle` gives the cash, from the par that left. */
  const step = (
    name: string,
    move: (own: Lots, position: Held) => Lots,
    weigh: (position: Held) => number,
    settle = (): number => cash,
  ): void => {
    const [before, cashBefore] = [lots, cash];
    const context = { asOf: next.dates.asOf, currency: next.currency, fxRates };
    const after = held.map((position, at) => {
      const [own, moved] = [before[at] as Lots, move(before[at] as Lots, position)];
      if (same(own, moved)) return own;
      // Fields that cannot stand apart, such as a maturity and a schedule, arrive together.
      return position.after.length > 0 && loanFaults(moved, context).length > 0 ? position.after : moved;
    });
    lots = after;
    cash = Math.round(settle() * 100) / 100;
    const cashAfter = cash;
    const traded = (at: number): number =>
      gap(sizeOf(before[at] as Lots), sizeOf(after[at] as Lots)) * (held[at] as Held).fx;
    const turnover = sum([...held.keys()], traded);
    const moves = held.flatMap((position, at): LoanMove[] => {
      const [was, now] = [before[at] as Lots, after[at] as Lots];
      if (was === now) return [];
      const par = traded(at) > DUST ? traded(at) : sizeOf(now) * position.fx;
      const change = (): string => {
        if (was[0] && now[0])
          return [...new Set(was.flatMap((lot, own) => differences(lot, now[own] ?? lot)))].join(", ");
        return now[0] ? "not on the old tape" : "not on the new tape";
      };
      const without = () => ({
        loans: after.with(at, was).flat(),
        principalCash: Math.max(0, cashAfter - (turnover > 0 ? ((cashAfter - cashBefore) * traded(at)) / turnover : 0)),
      });
      return [{ loan: (now[0] ?? was[0]) as Loan, par, change, weight: par * weigh(position), without }];
    });
    const principalCash = cash === closing ? to.principalCash : cash === opening ? from.principalCash : cash;
    steps.push({ name, portfolio: { ...to, declaredColumns, fxRates, principalCash, loans: after.flat() }, moves });
  };
  const leaving = (own: Lots, { after }: Held): number => Math.max(0, sizeOf(own) - sizeOf(after));
  const arriving = (own: Lots, { after }: Held): number => Math.max(0, sizeOf(after) - sizeOf(own));
  const total = (amount: (own: Lots, position: Held) => number): number =>
    sum([...held.entries()], ([at, position]) => amount(lots[at] as Lots, position) * position.fx);

  const amortised = (own: Lots, position: Held): boolean => {
    const { was, after } = position;
    if (years <= 0 || inDefault(was) || arriving(own, position) > DUST) return false;
    if (after.length === 0) return (own[0]?.maturity ?? "9") <= next.dates.asOf;
    const bullet = next.assetClass === "corporate" && (own[0]?.amortisation ?? "bullet") === "bullet";
    return !bullet || leaving(own, position) <= MOST_AMORTISED * Math.max(1, years) * sizeOf(own);
  };
  const scheduled = total((own, position) => (amortised(own, position) ? leaving(own, position) : 0));
  const mayPrepay = (own: Lots, position: Held): boolean => !amortised(own, position) && !inDefault(position.was);
  const departed = total((own, position) => (mayPrepay(own, position) ? leaving(own, position) : 0));
  // No tape says why a loan left. As much as the notes were paid is taken as prepaid, pro rata.
  const needed = paid - scheduled - Math.max(0, opening - closing);
  const prepaid = departed > 0 && needed > DUST ? Math.min(1, needed / departed) : 0;
  const cost = total((own, position) => arriving(own, position) * costOf(position));
  const buys = total(arriving) > DUST;
  const trades = (): boolean => buys || total(leaving) > DUST;
  step(
    TIME,
    (own, position) => {
      const share = amortised(own, position)
        ? 1
        : mayPrepay(own, position) && leaving(own, position) > DUST
          ? prepaid
          : 0;
      if (share === 0 || share === 1) return share === 1 ? resized(own, position) : own;
      return own.map((lot) => scaledLoan(lot, 1 - (share * leaving(own, position)) / sizeOf(own)));
    },
    () => 0,
    () => (trades() ? Math.max(0, opening + scheduled + prepaid * departed - paid) : closing),
  );
  fxRates &&= { ...from.fxRates, ...to.fxRates };
  // A floating loan's all-in coupon moves with the index.
  const indexed = ({ was, now }: Held): boolean =>
    was?.fixed === false &&
    now?.fixed === false &&
    was.loan.spread !== undefined &&
    was.loan.spread === now.loan.spread;
  step(
    RATES,
    (own, position) => updated(own, position, (key) => key === "fx_rate" || (key === "coupon" && indexed(position))),
    () => 0,
  );
  // A default brings the loan's new rating and price with it, and so does a cure.
  const turned = ({ was, now }: Held): boolean => inDefault(was) !== inDefault(now);
  step(
    DEFAULTED,
    (own, position) => updated(own, position, turned(position) ? () => true : among("defaulted", "default_date")),
    ({ was, now }) => gap(lossOf(was), lossOf(now)),
  );
  step(
    "loans re-rated",
    (own, position) => updated(own, position, (key) => CREDIT(key) || key in ratings),
    (position) => Math.max(creditMove(position), NOTCH_LOSS * declaredMove(position, ratings)),
  );
  step("loans repriced", (own, position) => updated(own, position, PRICING), priceMove);
  step(
    "loans amended",
    (own, position) => {
      const amended = updated(own, position, () => true);
      return gap(sizeOf(own), sizeOf(position.after)) < DUST ? resized(amended, position) : amended;
    },
    ({ was, now }) =>
      0.01 + gap(lossOf(was), lossOf(now)) + 0.02 * Math.max(0, (now?.life ?? 0) - (was?.life ?? 0) + years),
  );
  const amendment = steps.length - 1;
  const proceeds = total((own, position) => leaving(own, position) * saleOf(position));
  const sells = total(leaving) > DUST;
  step(
    "loans sold",
    (own, position) => (leaving(own, position) > DUST ? resized(own, position) : own),
    (position) => lossOf(position.was) + gap(1, saleOf(position)),
    () => (!buys ? closing : sells ? Math.min(cash + proceeds, closing + cost) : cash),
  );
  step(
    "loans bought",
    (own, position) => (arriving(own, position) > DUST ? position.after : own),
    (position) => lossOf(position.now) + gap(1, costOf(position)),
    () => closing,
  );

  // The new tape's own order and lots come in with the last step that moves a loan.
  const last = steps.findLastIndex(({ moves }) => moves?.length);
  const settled = last < 0 ? amendment : last;
  const first = steps.findIndex(({ moves }) => moves?.length);
  return {
    steps: steps.map((each, at) => {
      const loans = at >= settled ? to.loans : first < 0 || at < first ? from.loans : each.portfolio.loans;
      return { ...each, portfolio: at === steps.length - 1 ? to : { ...each.portfolio, loans } };
    }),
    warnings: matchWarnings(held),
  };
}
