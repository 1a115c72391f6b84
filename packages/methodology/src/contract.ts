import type { DeclaredColumns } from "@clo-ratings/core-portfolio";
import type { Deal, Refusal, Shock } from "@clo-ratings/deal";
import type { Workings } from "@clo-ratings/formulas";
import type { Pool, Scenario, Structure } from "@clo-ratings/waterfall";
import type * as z from "zod";
import type { LawTerms } from "./law-terms.js";
import type { Findings, PoolSubject } from "./own-tests.js";
import type { AgencyDocument, Measure, Rating } from "./result.js";

export interface ScaleLevel {
  readonly rating: string;
  /** 1 for Aaa or AAA, on the scale that all agencies share. */
  readonly notch: number;
}

/** How one call differs from a plain rating. Only `shock` and `downgrade` may change a number. */
export interface RateContext {
  readonly shock?: Shock;
  /**
   * The caller has lowered the ratings and PDs on the rows of this industry's loans. A methodology lowers any default
   * probability that it finds elsewhere, as in a default history, by as many notches.
   */
  readonly downgrade?: { readonly industry: string; readonly notches: number };
  /**
   * The only rungs that the caller will read, as solvers do. A methodology may then leave out other tranches and
   * levels, `survives`, asks and exhibits. Each notch is on the methodology's scale.
   */
  readonly focus?: readonly { readonly tranche: string; readonly notch: number }[];
  /** Asks for each tranche's `distribution`. */
  readonly detail?: boolean;
  /**
   * Kept by the caller between calls, for work that can be reused. A key starts with the methodology's id and
   * spells out every input of its value. The caller may drop any entry between calls.
   */
  readonly cache?: Map<string, unknown>;
  /** Called during long work with the share done, from 0 to 1. */
  readonly onProgress?: (done: number) => void;
}

/** `outOfScope` says why a deal that can be rated lies outside the text's scope. */
export type Applicability = { readonly status: "applies"; readonly outOfScope?: string } | Refusal;

/** The runs behind a methodology's numbers, so that a validator can open the ledger of any one. */
export interface ScenarioGrid {
  readonly axes: readonly {
    /** One word, as in `--scenario level=Aaa,spike=2`. */
    readonly name: string;
    readonly meaning: string;
    readonly values: readonly string[];
    readonly default: string;
  }[];
  /** The run at one value of every axis. `structure` is given where the methodology runs another than the deal's. */
  pick(choice: Readonly<Record<string, string>>): {
    readonly description: string;
    readonly pool: Pool;
    readonly scenario: Scenario;
    readonly structure?: Structure;
  };
}

/** One way to rate a deal. Its functions are pure and deterministic, and leave their arguments unchanged. */
export interface Methodology<Options = unknown> {
  /** In kebab-case. It is the key of its options under `methodologies` in a deal file. */
  readonly id: string;
  /** Short enough to head a column. */
  readonly name: string;
  readonly document: AgencyDocument;
  readonly version: string;
  /** Versions of the engine and tables that it uses, by package name. */
  readonly components: Readonly<Record<string, string>>;
  /** Best first. */
  readonly scale: readonly ScaleLevel[];
  readonly measure: Measure;
  /** A strict object that accepts `{}`, with a `describe` on each option for `clo methodologies`. */
  readonly options: z.ZodType<Options>;
  /** The parts of a `Shock` that `rate` applies. */
  readonly shocks?: readonly (keyof Shock)[];
  /** Tape columns of its own. The readers read and check them, and their values sit on each loan under these names. */
  readonly columns?: DeclaredColumns;
  /** Measures and tests of its own, on the actual pool. It runs no cash flows, and so answers at once. */
  compliance?(subject: PoolSubject, options: Options): Findings | Refusal;
  /** A quick look at the deal's kind and data. */
  applies(deal: Deal, options: Options): Applicability;
  /** Refuses for data found lacking only on the way; throws an `InputError` for options that do not fit the deal. */
  rate(deal: Deal, options: Options, context: RateContext): Rating | Refusal;
  scenarios?(deal: Deal, options: Options): ScenarioGrid | Refusal;
  /** The rating as tables and formulas, for `clo explain --xlsx`. It is asked only about a deal that it rates. */
  workings?(deal: Deal, options: Options, context: Pick<RateContext, "cache">): Workings | undefined;
  /** Its modes, columns and exceptions, for `checkLaws`. No rating reads them. */
  readonly laws?: LawTerms;
}
