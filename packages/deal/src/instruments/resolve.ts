import { type DealWithInstruments, type InstrumentTerms, passesThrough } from "../schema/instruments.js";

export interface Holding {
  readonly tranche: string;
  /** Of the class. */
  readonly share: number;
  readonly face: number;
  readonly equity: boolean;
}

/** What is rated: an instrument's only note, or one of a repack's. */
export interface InstrumentNote {
  readonly name: string;
  readonly balance: number;
  readonly spread?: number;
  readonly coupon?: number;
  readonly deferrable?: boolean;
  readonly promise: "standard" | "non-standard";
  readonly target?: string;
}

/** An instrument with every default filled in. */
export interface Instrument {
  readonly name: string;
  readonly kind: InstrumentTerms["kind"];
  readonly holdings: readonly Holding[];
  /** It has no waterfall: its one note is whole when all of its tranches are. */
  readonly passThrough: boolean;
  readonly excessInterest: "pay-down" | "release";
  /** Most senior first. */
  readonly notes: readonly InstrumentNote[];
}

function holdingsOf({ holds, vertical = 0 }: InstrumentTerms, { tranches }: DealWithInstruments): Holding[] {
  return tranches.flatMap(({ name, balance, equity = false }) => {
    const held = holds?.find(({ tranche }) => tranche === name);
    const face = (held?.amount ?? 0) + ((held?.share ?? 0) + vertical) * balance;
    return face > 0 ? [{ tranche: name, share: face / balance, face, equity }] : [];
  });
}

export function instrumentsOf(deal: DealWithInstruments): Instrument[] {
  return (deal.instruments ?? []).map((terms) => {
    const { name, kind, excessInterest = kind === "combination" ? "pay-down" : "release" } = terms;
    const holdings = holdingsOf(terms, deal);
    const passThrough = passesThrough(terms);
    const face = holdings.reduce((sum, holding) => sum + holding.face, 0);
    const notes = (terms.notes ?? [terms]).map(
      ({ name, balance = face, spread, coupon, deferrable, promise, target }): InstrumentNote => {
        const paysInterest = passThrough || spread !== undefined || Boolean(coupon);
        return {
          name,
          balance,
          spread,
          coupon,
          deferrable,
          target,
          promise: promise ?? (paysInterest ? "standard" : "non-standard"),
        };
      },
    );
    return { name, kind, holdings, passThrough, excessInterest, notes };
  });
}
