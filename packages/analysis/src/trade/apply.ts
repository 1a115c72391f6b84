import type { DeclaredColumns, Loan } from "@clo-ratings/core-portfolio";
import {
  type Deal,
  type Fault,
  faultAt,
  InputError,
  parseDeal,
  poolOfDeal,
  scaledLoan,
  type Warning,
} from "@clo-ratings/deal";
import { DUST, Holdings } from "./holdings.js";

export interface Trade {
  readonly side: "buy" | "sell";
  /** For a sale, only its `id` or `obligor`, its `par` and its `price` are read. */
  readonly loan: Loan;
  /** Where it was written, for messages. */
  readonly file?: string;
  readonly line?: number;
}

/** A trade as it was booked, in the deal's currency. */
export interface Booking {
  readonly side: Trade["side"];
  readonly name: string;
  readonly par: number;
  readonly price: number;
  /** What it adds to principal cash. */
  readonly cash: number;
}

export interface Traded {
  /** Its principal cash is negative when the purchases cost more than there was. */
  readonly deal: Deal;
  readonly bookings: readonly Booking[];
  /** The opening loans and then the purchases, as they were before any sale, and the place there of each booking. */
  readonly lots: { readonly loans: readonly Loan[]; readonly booked: readonly number[] };
  readonly warnings: readonly Warning[];
}

/** Wording a fault may search the whole pool, and the wrong trades file has one on every row. */
const MOST_FAULTS = 25;

const cents = (amount: number): number => Math.round(amount * 100) / 100;
const nameOf = ({ obligor, id }: Loan): string => [obligor, id].filter(Boolean).join(" ");

interface Settings {
  readonly declaredColumns?: DeclaredColumns;
  readonly onProgress?: (done: number) => void;
}

/** Books the trades in order. Throws an `InputError` with those that cannot be made. */
export function applyTrades(
  deal: Deal,
  trades: readonly Trade[],
  { declaredColumns, onProgress }: Settings = {},
): Traded {
  const { loans: opening, principalCash = 0, fxRates } = deal.portfolio;
  if (!opening)
    throw new InputError([faultAt(["portfolio", "summary"], "has no loans to trade", "Give portfolio.tape.")]);
  const holdings = new Holdings(opening);
  const { loans } = holdings;
  const [whole, booked] = [[...opening], [] as number[]];
  let reserve = deal.portfolio.unfundedReserve ?? 0;
  const bookings: Booking[] = [];
  const faults: Fault[] = [];
  let refused = 0;
  const unpriced: string[] = [];
  const book = (side: Trade["side"], at: number, share: number, price: number | undefined): void => {
    const loan = loans[at] as Loan;
    const foreign = loan.currency !== undefined && loan.currency !== deal.currency;
    const fx = foreign ? (loan.fx_rate ?? fxRates?.[loan.currency ?? ""] ?? 1) : 1;
    // The unfunded part of a commitment is reserved for in full, and a discount applies to all of it.
    const par = cents((loan.par + (loan.unfunded ?? 0)) * share * fx);
    const unfunded = cents((loan.unfunded ?? 0) * share * fx);
    // A sale frees no more than the reserve holds.
    const unreserved = side === "sell" ? Math.max(0, unfunded - reserve) : 0;
    reserve = cents(side === "buy" ? reserve + unfunded : reserve - unfunded + unreserved);
    booked.push(at);
    if (price === undefined) unpriced.push(nameOf(loan));
    bookings.push({
      side,
      name: nameOf(loan),
      par,
      price: price ?? 1,
      cash: cents(par * (price ?? 1) - unreserved) * (side === "buy" ? -1 : 1),
    });
  };

  for (const [done, { side, loan, file, line }] of trades.entries()) {
    if (done % 256 === 0) onProgress?.(done / trades.length);
    if (side === "buy") {
      const price = loan.purchase_price ?? loan.price;
      // More of a loan that is already held needs only its id.
      const held = holdings.opening(loan.id);
      const terms = held?.par ? { ...scaledLoan(held, loan.par / held.par), deep_discount: undefined } : {};
      const given = Object.fromEntries(Object.entries(loan).filter(([, value]) => value !== undefined));
      const bought = { ...terms, ...given, par: loan.par, purchase_price: price, ...(held && { id: held.id }) };
      whole.push(bought);
      book(side, holdings.add(bought), 1, price);
      continue;
    }
    const lots = holdings.sold(loan);
    if (!Array.isArray(lots)) {
      if (refused++ < MOST_FAULTS) faults.push({ file, line, ...lots() });
      continue;
    }
    const held = lots.reduce((sum, at) => sum + (loans[at]?.par ?? 0), 0);
    const share = loan.par > held - DUST ? 1 : loan.par / held;
    for (const at of lots) {
      const lot = loans[at] as Loan;
      book(side, at, share, loan.price ?? lot.price);
      loans[at] = { ...scaledLoan(lot, 1 - share), par: cents(lot.par * (1 - share)) };
    }
  }
  if (refused > MOST_FAULTS)
    faults.push({ file: faults[0]?.file, message: `${refused - MOST_FAULTS} more trades cannot be made` });
  if (faults.length > 0) throw new InputError(faults);

  const kept = loans.filter(({ par, unfunded }) => par > 0 || unfunded);
  const checked = parseDeal(
    {
      ...deal,
      portfolio: { ...deal.portfolio, loans: kept, unfundedReserve: reserve || undefined },
    },
    { declaredColumns },
  );
  if (!poolOfDeal(checked)?.performing.length)
    throw new InputError([{ message: "The trades leave no performing loan" }]);
  const cash = cents(bookings.reduce((sum, booking) => sum + booking.cash, principalCash));
  const message = `${unpriced.length} of the trades (such as ${unpriced[0]}) had no price, and went at par. Add a price column.`;
  return {
    deal: { ...checked, portfolio: { ...checked.portfolio, principalCash: cash } },
    bookings,
    lots: { loans: whole, booked },
    warnings: unpriced.length > 0 ? [{ code: "unpriced-trade", message }] : [],
  };
}
