// What a methodology tells the laws' tests, since no generator can know it.
import type { Loan } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import type { Result } from "./result.js";

/** Seeded random choices. */
export interface Draw {
  between(least: number, most: number): number;
  /** Both ends are included. */
  whole(least: number, most: number): number;
  chance(probability: number): boolean;
  pick<T>(items: readonly T[]): T;
}

/** Options, as a deal file would write them, that suit this deal. Undefined if the mode has no use in it. */
export type LawMode = (deal: Deal, draw: Draw) => object | undefined;

/** The deal with one thing made worse. Undefined if the deal has no such thing. */
export type Worsening = (deal: Deal, draw: Draw) => Deal | undefined;

/**
 * A way in which the agency's own formula lets a worse deal rate better. It excuses a case only if the gain is gone
 * once the cause is taken away.
 */
export interface LawException {
  readonly name: string;
  /** Where the agency's text has the formula. */
  readonly section: string;
  /** The names of the changes for the worse that it may excuse. Default: any. */
  readonly changes?: readonly string[];
  /** The best rating that it may excuse. Default: any. */
  readonly upTo?: string;
  /**
   * How the cause is taken away.
   * - `longer-life`: a class that now lives longer is held to its old hurdle.
   * - `diverted-interest`: both deals lose every term that turns interest into principal.
   * - `warf`, `diversity`: a shock puts that figure back where it was.
   * - A function gives the two deals without the cause.
   */
  readonly cause:
    | "longer-life"
    | "diverted-interest"
    | "warf"
    | "diversity"
    | ((before: Deal, after: Deal) => readonly [before: Deal, after: Deal]);
}

export interface LawTerms {
  /** Options for every generated deal, such as fewer trials. */
  readonly options?: object;
  /**
   * For a simulation: options under which a gain is tried again, and the standard error that they leave in a hurdle,
   * as a share of it. A gain within three standard errors of value and hurdle is noise.
   */
  readonly precise?: { readonly options: object; readonly hurdleError?: number };
  /** By name. Each is taken in turn, and between them they give every option something to act on. */
  readonly modes?: Readonly<Record<string, LawMode>>;
  /** Adds the methodology's own columns to a generated loan. */
  readonly loan?: (loan: Loan, draw: Draw) => Loan;
  /** Adds what else it needs to a generated deal, such as figures of its own in a summary. */
  readonly deal?: (deal: Deal, draw: Draw) => Deal;
  /** More changes for the worse, by name. */
  readonly worsenings?: Readonly<Record<string, Worsening>>;
  /** The years behind its default probability. Undefined where the user has set them, or it has none. */
  readonly defaultLife?: (result: Result, deal: Deal) => number | undefined;
  readonly exceptions?: readonly LawException[];
}
