import type { ReserveAccount } from "../features/accounts.js";
import { HALF_CENT } from "../payments/note.js";
import { atLeastZero, type Money, money, sum, text } from "./money.js";
import type { LedgerLine, LedgerPayment } from "./types.js";

export interface Payment extends Omit<LedgerPayment, "amount"> {
  amount: Money;
}

/** A reserve's cash in cents, so that its top-ups, draws and releases add up to its balance. */
export class ReserveLedger {
  private held: Money;

  constructor(private readonly account: ReserveAccount) {
    this.held = money(account.terms.balance);
  }

  /** Sets the date's release, if there is one, to what leaves the balance that the engine keeps. */
  open(sources: readonly { readonly name: string; amount: Money }[]): void {
    const release = sources.find(({ name }) => name === `Released from ${this.account.name}`);
    if (!release) return;
    release.amount = atLeastZero(this.held.minus(money(this.account.available())));
    this.held = this.held.minus(release.amount);
  }

  /** A draw that empties the reserve takes the cents that rounding has left in it, or gives them back. */
  close(payments: readonly Payment[]): LedgerLine {
    const { name } = this.account;
    const draws = payments.filter(({ source }) => source === name);
    const topUps = payments.filter(({ payee, reason }) => payee === name && reason === "reserve top-up");
    const funds = this.held.plus(sum(topUps));
    const left = funds.minus(sum(draws));
    // A note's principal has to add up to its balance, so another draw is moved if there is one.
    const last = draws.findLast(({ of }) => of !== "principal") ?? draws.at(-1);
    if (last && (left.isNegative() || this.account.available() < HALF_CENT))
      last.amount = atLeastZero(last.amount.plus(left));
    this.held = atLeastZero(funds.minus(sum(draws)));
    return { name, amount: text(this.held) };
  }
}
