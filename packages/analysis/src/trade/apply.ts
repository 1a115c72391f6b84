import { type Loan, nearest } from "@clo-ratings/core-portfolio";
import {
  type Deal,
  type Fault,
  faultAt,
  formatValue,
  InputError,
  parseDeal,
  poolOfDeal,
  scaledLoan,
  type Warning,
} from "@clo-ratings/deal";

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

/** Half a cent. */
const DUST = 0.005;

const cents = (amount: number): number => Math.round(amount * 100) / 100;
const fold = (text = ""): string => text.trim().replace(/\s+/g, " ").toLowerCase();
const nameOf = ({ obligor, id }: Loan): string => [obligor, id].filter(Boolean).join(" ");

/** The positions of the lots that a sale names, or what is wrong with it. */
function lotsSold(loans: readonly Loan[], sale: Loan): number[] | Pick<Fault, "message" | "fix"> {
  const field = sale.id === undefined ? "obligor" : "id";
  const wanted = sale[field];
  if (wanted === undefined) return { message: "a sale names no loan", fix: "Give its id, or its obligor." };
  const lots = loans.flatMap((loan, at) => (fold(loan[field]) === fold(wanted) ? at : []));
  const ids = new Set(lots.map((at) => loans[at]?.id ?? at));
  const held = lots.reduce((sum, at) => sum + (loans[at]?.par ?? 0), 0);
  if (lots.length === 0) {
    const near = nearest(
      wanted,
      loans.flatMap((loan) => loan[field] ?? []),
    );
    return {
      message: `the pool holds no loan with the ${field} "${wanted}"`,
      fix: near ? `The nearest is "${near}".` : "Name it another way.",
    };
  }
  if (ids.size > 1)
    return { message: `the pool holds ${ids.size} loans of "${wanted}"`, fix: "Give the id of the one sold." };
  if (sale.par > 0 && sale.par <= held + DUST) return lots;
  return {
    message: `${formatValue(sale.par, "amount")} of "${wanted}" cannot be sold`,
    fix: `The pool holds ${held.toFixed(2)}.`,
  };
}

/** Books the trades in order. Throws an `InputError` with every one that cannot be made. */
export function applyTrades(deal: Deal, trades: readonly Trade[]): Traded {
  const { loans: opening, principalCash = 0, fxRates } = deal.portfolio;
  if (!opening)
    throw new InputError([faultAt(["portfolio", "summary"], "has no loans to trade", "Give portfolio.tape.")]);
  const loans = [...opening];
  const [whole, booked] = [[...opening], [] as number[]];
  let reserve = deal.portfolio.unfundedReserve ?? 0;
  const bookings: Booking[] = [];
  const faults: Fault[] = [];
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

  for (const { side, loan, file, line } of trades) {
    if (side === "buy") {
      const price = loan.purchase_price ?? loan.price;
      // More of a loan that is already held needs only its id.
      const held = loan.id === undefined ? undefined : opening.find(({ id }) => fold(id) === fold(loan.id));
      const terms = held?.par ? { ...scaledLoan(held, loan.par / held.par), deep_discount: undefined } : {};
      const given = Object.fromEntries(Object.entries(loan).filter(([, value]) => value !== undefined));
      const bought = { ...terms, ...given, par: loan.par, purchase_price: price, ...(held && { id: held.id }) };
      loans.push(bought);
      whole.push(bought);
      book(side, loans.length - 1, 1, price);
      continue;
    }
    const lots = lotsSold(loans, loan);
    if (!Array.isArray(lots)) {
      faults.push({ file, line, ...lots });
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
  if (faults.length > 0) throw new InputError(faults);

  const kept = loans.filter(({ par, unfunded }) => par > 0 || unfunded);
  const checked = parseDeal({
    ...deal,
    portfolio: { ...deal.portfolio, loans: kept, unfundedReserve: reserve || undefined },
  });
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
