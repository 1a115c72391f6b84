import type { Assumption, Deal, Exhibit, Json, Path, Refusal, Shock, Unit, Warning } from "@clo-ratings/deal";
import { faultAt, InputError } from "@clo-ratings/deal";
import type { RateContext } from "@clo-ratings/methodology";
import type { Options } from "./options.js";
import type { Tables } from "./tables.js";

export const ID = "moodys-bet";

/** What a rating says about itself, gathered as the model is built. */
export class Workings {
  private readonly stated = new Map<string, Assumption>();
  private readonly warned = new Map<string, Warning>();
  private readonly shown = new Map<string, Exhibit>();

  /** An assumption replaces an earlier one of the same name. */
  state(...assumptions: readonly Assumption[]): void {
    for (const assumption of assumptions) this.stated.set(assumption.name, assumption);
  }

  /** States a figure that comes from one of the options. */
  stateOption(name: string, option: keyof Options, value: Json, unit?: Unit): void {
    this.state({ name, value, ...(unit && { unit }), basis: "user", source: `The option ${option}` });
  }

  warn(...warnings: readonly Warning[]): void {
    for (const warning of warnings) this.warned.set(warning.message, warning);
  }

  /** An exhibit replaces an earlier one of the same title. */
  show(exhibit: Exhibit): void {
    this.shown.set(exhibit.title, exhibit);
  }

  /** Takes back the warnings with a code, once a later rule has made them untrue. */
  withdraw(code: string): void {
    for (const [message, warning] of this.warned) if (warning.code === code) this.warned.delete(message);
  }

  get exhibits(): Exhibit[] {
    return [...this.shown.values()];
  }

  get assumptions(): Assumption[] {
    return [...this.stated.values()];
  }

  get warnings(): Warning[] {
    return [...this.warned.values()];
  }
}

/** The inputs of one analysis. */
export interface Analysis {
  readonly deal: Deal;
  readonly options: Options;
  readonly tables: Tables;
  readonly shock: Shock;
  /** The industry that a stress has downgraded. */
  readonly lowered?: RateContext["downgrade"];
  /** Section 8 has other assumptions for a deal in which a downgrade is expected. */
  readonly downgrade: boolean;
  /** A cell of the matrix, whose figures replace both the covenants and the pool's own. */
  readonly cell?: { readonly was: number; readonly diversity: number };
  readonly cache: Map<string, unknown>;
  /** Hears the share of a loan-by-loan simulation that is done. */
  readonly onSimulating?: RateContext["onProgress"];
  readonly workings: Workings;
}

/** Carries a refusal out of the steps that build a model. It never leaves this package. */
export class Refused extends Error {
  constructor(readonly refusal: Refusal) {
    super(refusal.reason);
  }
}

export function lacking(reason: string): Refused {
  return new Refused({ status: "missing-data", reason });
}

export function orRefusal<T>(work: () => T): T | Refusal {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refused) return error.refusal;
    throw error;
  }
}

/** For an option that does not fit the deal. */
export function optionError(path: Path, message: string, fix: string): InputError {
  return new InputError([faultAt(["methodologies", ID, ...path], message, fix)]);
}
