// What a rating says. Everything here is plain JSON: rates are fractions, amounts currency units, lives years.
import type { Assumption, Basis, Exhibit, Refusal, Unit, Warning } from "@clo-ratings/deal";

/** One rung of a tranche's ladder. */
export interface Level {
  readonly rating: string;
  readonly value: number;
  readonly hurdle: number;
  readonly passes: boolean;
  /** Of `value`, where it is simulated. */
  readonly standardError?: number;
  /** Least and greatest of the results behind `value`, where it sums up several scenarios. */
  readonly range?: { readonly min: number; readonly max: number };
  /** The lifetime default rate that leaves the tranche whole at this level's recovery. */
  readonly survives?: number;
}

/** The lifetime default rate and recovery that a level asks a tranche to survive. */
export interface Ask {
  readonly rating: string;
  readonly defaultRate: number;
  readonly recovery: number;
  readonly basis: Basis;
}

/** The pool's default distribution at one level, with a tranche's loss at each point. */
export interface Distribution {
  readonly rating: string;
  readonly points: readonly { readonly defaultRate: number; readonly probability: number; readonly loss: number }[];
}

/** What a methodology works out for one tranche or instrument. */
export interface Ladder {
  readonly name: string;
  /** Its life with no defaults. */
  readonly wal?: number;
  /** Best first. */
  readonly levels: readonly Level[];
  /** A ceiling on the rating, whatever passes above it. */
  readonly cap?: { readonly rating: string; readonly reason: string };
  /** Where the text gives only a range for the hurdle: the ratings at its two ends. Null: no level passes. */
  readonly span?: { readonly highest: string | null; readonly lowest: string | null };
  /** In monitoring, the rating that it has now; the result then says which way it moves. */
  readonly currentRating?: string;
  readonly exhibits?: readonly Exhibit[];
  /** Given when the context asks for `detail`. */
  readonly distribution?: Distribution;
}

/** What `Methodology.rate` returns. */
export interface Rating {
  /** Every tranche but the equity, most senior first. */
  readonly tranches: readonly Ladder[];
  /** Notes built on tranches, such as combination notes. */
  readonly instruments?: readonly Ladder[];
  /** Any with the basis `stand-in` makes the result indicative. */
  readonly assumptions: readonly Assumption[];
  readonly warnings: readonly Warning[];
  /** The collateral par that it modelled, for subordination. Default: performing par and principal cash. */
  readonly collateral?: number;
  readonly asks?: readonly Ask[];
  /** Workings that all tranches share. */
  readonly exhibits?: readonly Exhibit[];
}

export interface AgencyDocument {
  readonly title: string;
  readonly edition: string;
  /** Whether the text is current, withdrawn or a proposal. */
  readonly standing: string;
}

/** What a level's value and hurdle are. */
export interface Measure {
  readonly value: string;
  readonly hurdle: string;
  readonly unit: Unit;
  /** A level passes when its value is `below` the hurdle, or `at-least` the hurdle. */
  readonly passes: "below" | "at-least";
}

export interface TrancheResult extends Omit<Ladder, "wal" | "levels"> {
  /** It is owed nothing, so it has no rating and no levels. */
  readonly repaid?: boolean;
  /** It earns on a notional, and its balance is zero. */
  readonly interestOnly?: boolean;
  /** Owed on top of `balance`. */
  readonly deferredInterest?: number;
  /** The highest level that passes, held to any cap; null when none passes, or it is repaid. */
  readonly rating: string | null;
  /** 1 for Aaa or AAA, on the scale that all agencies share. */
  readonly notch: number | null;
  readonly wal: number | null;
  readonly balance: number | null;
  /** The share of collateral par that ranks below it. Null for an instrument. */
  readonly subordination: number | null;
  /** In a deal with a Class X: the same without it, since interest repays it. Null for the Class X. */
  readonly subordinationWithoutClassX?: number | null;
  /** Distance from value to hurdle, as a share of the hurdle, at its rating (the lowest level, if it has none). */
  readonly cushion: number | null;
  readonly target?: string;
  readonly meetsTarget?: boolean;
  readonly action?: "upgrade" | "hold" | "downgrade";
  readonly levels: readonly (Level & { readonly notch: number })[];
}

/** One methodology's view of one deal. */
export interface Result extends Omit<Rating, "tranches" | "instruments"> {
  readonly methodology: string;
  readonly name: string;
  readonly version: string;
  /** Versions of the engine and tables, by package name. */
  readonly components: Readonly<Record<string, string>>;
  readonly document: AgencyDocument;
  readonly measure: Measure;
  readonly status: "rated" | Refusal["status"];
  readonly reason?: string;
  /** The rating rests on a stand-in, and is no second opinion. */
  readonly indicative: boolean;
  /** Why the deal lies outside the text's scope, when it was rated all the same. */
  readonly outOfScope?: string;
  readonly tranches: readonly TrancheResult[];
  readonly instruments?: readonly TrancheResult[];
}

/** How much of the ratings rests on data that the user did not give. */
export interface FilledIn {
  /**
   * The share of performing par for which each was assumed; for `price`, of performing and defaulted par. `rating` is
   * the greatest in `ratingByMethodology`.
   */
  readonly shareOfPar: Readonly<Record<"rating" | "spread" | "lien" | "industry" | "maturity" | "price", number>>;
  /** By id. Results out of scope are here only if there are no others. */
  readonly ratingByMethodology: Readonly<Record<string, number>>;
  /** The tape's rows that may have held par and are not in the pool. Totals and notes are not among them. */
  readonly rowsLeftOut: readonly { readonly line: number; readonly reason: string }[];
  /** `percent`, `fraction` or `bp`, if the curve's file did not say which. */
  readonly curveUnit?: string;
}

/** What `clo rate --json` prints. */
export interface Report {
  readonly formatVersion: 1;
  readonly deal: string;
  readonly currency: string;
  readonly asOf: string;
  readonly notice: string;
  /** Absent when nothing was. */
  readonly filledIn?: FilledIn;
  readonly results: readonly Result[];
}
