import type { Assets } from "../pool/assets.js";
import { type Money, money, text } from "./money.js";
import type { RollForward } from "./types.js";

const OUTFLOWS = ["defaults", "writtenOff", "scheduled", "prepaid", "sold"] as const;

type Outflows = Record<(typeof OUTFLOWS)[number], Money>;

/** The pool's par in cents, so that each date's movements add up and the last date closes at nothing. */
export class ParLedger {
  private opening: Money;
  private revalued = money(0);
  private left = money(0);

  constructor(private readonly assets: Assets) {
    this.opening = money(assets.openingPar);
  }

  /** The date's outflows, read before anything is bought. */
  open(): Outflows {
    const { assets } = this;
    const exact = {
      defaults: assets.total((book) => book.defaults),
      writtenOff: assets.parWrittenOff,
      scheduled: assets.total((book) => book.scheduled),
      prepaid: assets.total((book) => book.prepaid),
      sold: assets.parSold,
    };
    const outflows = Object.fromEntries(OUTFLOWS.map((key) => [key, money(exact[key])])) as Outflows;
    const gone = OUTFLOWS.reduce((total, key) => total + exact[key], 0);
    this.revalued = money(assets.second === null ? 0 : assets.performing + gone - assets.opening);
    this.left = OUTFLOWS.reduce((rest, key) => rest.minus(outflows[key]), this.opening.plus(this.revalued));
    const drift = this.left.minus(money(assets.performing));
    const largest = OUTFLOWS.reduce((a, b) => (exact[b] > exact[a] ? b : a));
    // The outflow that empties the pool takes the cents that rounding has left in it.
    if (assets.performing < 1 && outflows[largest].plus(drift).gte(0)) {
      outflows[largest] = outflows[largest].plus(drift);
      this.left = this.left.minus(drift);
    }
    return outflows;
  }

  /** Adds a sale made after the date's payments. */
  sell(outflows: Outflows, par: number): void {
    outflows.sold = outflows.sold.plus(money(par));
    this.left = this.left.minus(money(par));
  }

  close(outflows: Outflows, spent: Money): RollForward {
    const { opening, assets } = this;
    const purchased = spent.div(assets.price).toDecimalPlaces(2);
    this.opening = this.left.plus(purchased);
    return {
      opening: text(opening),
      defaults: text(outflows.defaults),
      writtenOff: text(outflows.writtenOff),
      scheduled: text(outflows.scheduled),
      prepaid: text(outflows.prepaid),
      sold: text(outflows.sold),
      purchased: text(purchased),
      revalued: text(this.revalued),
      closing: text(this.opening),
      carried: text(assets.carried),
    };
  }
}
