// Finds the lots that a trade names, without a pass over the pool for each trade.
import { type Loan, nearest } from "@clo-ratings/core-portfolio";
import { type Fault, formatValue } from "@clo-ratings/deal";

/** Half a cent. */
export const DUST = 0.005;

const fold = (text: string): string => text.trim().replace(/\s+/g, " ").toLowerCase();

type Name = "id" | "obligor";

/** The pool's lots as the trades leave them. A lot keeps its place, even when sold. */
export class Holdings {
  readonly loans: Loan[] = [];
  readonly #places: Readonly<Record<Name, Map<string, number[]>>> = { id: new Map(), obligor: new Map() };
  readonly #opening = new Map<string, Loan>();

  constructor(opening: readonly Loan[]) {
    for (const loan of opening) {
      this.add(loan);
      if (loan.id !== undefined && !this.#opening.has(fold(loan.id))) this.#opening.set(fold(loan.id), loan);
    }
  }

  /** Gives the new lot's place. */
  add(loan: Loan): number {
    const at = this.loans.push(loan) - 1;
    for (const field of ["id", "obligor"] as const) {
      const [name, places] = [loan[field], this.#places[field]];
      if (name !== undefined) places.get(fold(name))?.push(at) ?? places.set(fold(name), [at]);
    }
    return at;
  }

  /** The first lot with this id, as it was before any trade. */
  opening(id: string | undefined): Loan | undefined {
    return id === undefined ? undefined : this.#opening.get(fold(id));
  }

  /** The places of the lots that a sale names, or what is wrong with it. */
  sold(sale: Loan): number[] | (() => Pick<Fault, "message" | "fix">) {
    const { loans } = this;
    const field = sale.id === undefined ? "obligor" : "id";
    const wanted = sale[field];
    if (wanted === undefined) return () => ({ message: "a sale names no loan", fix: "Give its id, or its obligor." });
    const lots = this.#places[field].get(fold(wanted))?.filter((at) => loans[at]?.par || loans[at]?.unfunded);
    if (!lots) {
      return () => {
        const near = nearest(wanted, new Set(loans.flatMap((loan) => loan[field] ?? [])));
        const fix = near ? `The nearest is "${near}".` : "Name it another way.";
        return { message: `the pool holds no loan with the ${field} "${wanted}"`, fix };
      };
    }
    this.#places[field].set(fold(wanted), lots);
    const { size } = new Set(lots.map((at) => loans[at]?.id ?? at));
    if (size > 1)
      return () => ({ message: `the pool holds ${size} loans of "${wanted}"`, fix: "Give the id of the one sold." });
    const held = lots.reduce((sum, at) => sum + (loans[at]?.par ?? 0), 0);
    if (sale.par > 0 && sale.par <= held + DUST && lots.length > 0) return [...lots];
    const message = `${formatValue(sale.par, "amount")} of "${wanted}" cannot be sold`;
    return () => ({ message, fix: `The pool holds ${held.toFixed(2)}.` });
  }
}
