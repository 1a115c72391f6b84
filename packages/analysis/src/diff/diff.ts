// Why ratings moved between two states of a deal.

import { type Deal, isInputError, type Warning } from "@clo-ratings/deal";
import {
  cushionOf,
  type Methodology,
  notesOf,
  type RateContext,
  type Result,
  rateDeal,
  type ScaleLevel,
  type TrancheResult,
} from "@clo-ratings/methodology";
import type { LoanMove } from "./step.js";
import { type Walk, walkBetween } from "./walk.js";

/** A class after one step. */
export interface DiffTranche extends Pick<TrancheResult, "name" | "rating" | "notch" | "balance"> {
  /** Its name in the new deal, under which it is followed through every step. */
  readonly class: string;
  /** Where `value` and `hurdle` are read: its first rating in the walk, or the lowest level if none passed then. */
  readonly level: string | null;
  /** Null for a class that is repaid. */
  readonly value: number | null;
  readonly hurdle: number | null;
  /** From value to hurdle, as a share of the hurdle. Negative once that level fails. */
  readonly cushion: number | null;
}

export interface DiffStep {
  readonly name: string;
  /** In words. Empty when the two deals do not differ in this step's part. */
  readonly changes: readonly string[];
  /** Why the methodology gave no rating here. The next step that has one then shows the move of both. */
  readonly reason?: string;
  readonly tranches: readonly DiffTranche[];
  readonly instruments?: readonly DiffTranche[];
}

/** A loan's part in one step. */
export interface DiffLoan {
  readonly id?: string;
  readonly obligor?: string;
  readonly step: string;
  readonly change: string;
  readonly par: number;
  /** By class, the cushion after the step less what it would be had this loan stayed as it was. Absent if not measured. */
  readonly effects?: readonly { readonly class: string; readonly cushion: number }[];
}

export interface DiffResult
  extends Pick<
    Result,
    "methodology" | "name" | "version" | "measure" | "status" | "reason" | "indicative" | "outOfScope"
  > {
  /** Small moves may then be noise, and no loan is measured. */
  readonly simulated: boolean;
  /** The last level of its scale. */
  readonly lowest: ScaleLevel;
  /** The first is the old deal, and the last is the new. */
  readonly steps: readonly DiffStep[];
  /** The class that lost most notches, or else most cushion. `loans` are in order of their effect on it. */
  readonly worst: string | null;
  readonly loans: readonly DiffLoan[];
  /** Those of the new deal's rating. */
  readonly warnings: readonly Warning[];
}

export interface DealDiff {
  readonly note: string;
  readonly results: readonly DiffResult[];
  readonly warnings: readonly Warning[];
}

export interface DiffSettings extends Pick<RateContext, "cache" | "onProgress"> {
  /** How many loans to name. Each costs one more rating. Default: 10. */
  readonly loans?: number;
  /** Results that the caller already has for the two deals. */
  readonly rated?: { readonly old?: readonly Result[]; readonly next?: readonly Result[] };
}

const NOTE =
  "The order of the steps affects the split: each is measured on top of those before it. The total does not depend on it.";

/** A deal on the way may not fit the old options, as when they name a class that has been renamed. */
function rateBetween(methodology: Methodology, deal: Deal, next: Deal, context: RateContext): Result | string {
  let reason = "";
  for (const { methodologies } of [deal, next]) {
    try {
      return rateDeal(methodology, { ...deal, methodologies }, {}, context);
    } catch (error) {
      if (!isInputError(error)) throw error;
      reason = error.message;
    }
  }
  return reason;
}

const notesIn = ({ tranches, instruments = [] }: DiffStep): DiffTranche[] => [...tranches, ...instruments];

function worstOf(steps: readonly DiffStep[], lowest: number): string | null {
  const [first = [], last = []] = [steps[0], steps.at(-1)].map((step) => step && notesIn(step));
  const slips = last.flatMap((now) => {
    const was = first.find((note) => note.class === now.class);
    if (!was || was.cushion === null || now.cushion === null) return [];
    const notches = (now.notch ?? lowest + 1) - (was.notch ?? lowest + 1);
    return [{ name: now.class, notches, cushion: was.cushion - now.cushion }];
  });
  const falls = slips.some(({ notches, cushion }) => notches > 0 || cushion > 0) ? 1 : -1;
  return slips.sort((a, b) => falls * (b.notches - a.notches || b.cushion - a.cushion))[0]?.name ?? null;
}

function diffUnder(
  methodology: Methodology,
  [old, next]: readonly [Deal, Deal],
  walk: Walk,
  settings: DiffSettings,
): DiffResult {
  const { cache = new Map(), loans: most = 10, onProgress } = settings;
  const { measure, scale } = methodology;
  const end = walk.steps.at(-1)?.deal;
  const deals = new Set(walk.steps.map(({ deal }) => deal));
  const candidates = walk.steps
    .flatMap(({ moves }, at) => moves.flatMap((move) => (move.weight > 0 ? [{ move, at }] : [])))
    .sort((a, b) => b.move.weight - a.move.weight)
    .slice(0, most);
  let done = 0;
  const tick = <T>(result: T): T => {
    onProgress?.(++done / (deals.size + candidates.length));
    return result;
  };
  const rateEnd = (deal: Deal, known: readonly Result[] = []): Result =>
    known.find((result) => result.methodology === methodology.id) ?? rateDeal(methodology, deal, {}, { cache });
  const last = rateEnd(next, settings.rated?.next);
  const rated = new Map(
    Array.from(deals, (deal) => {
      if (deal === end) return [deal, tick<Result | string>(last)];
      return [
        deal,
        tick(deal === old ? rateEnd(old, settings.rated?.old) : rateBetween(methodology, deal, next, { cache })),
      ];
    }),
  );

  const levels = new Map<string, number | undefined>();
  const follow = (note: TrancheResult): DiffTranche => {
    const { name, rating, notch, balance } = note;
    const own = walk.renamed.get(name) ?? name;
    if (levels.get(own) === undefined) levels.set(own, notch ?? note.levels.at(-1)?.notch);
    const level = note.levels.find((rung) => rung.notch === levels.get(own));
    const { value = null, hurdle = null } = level ?? {};
    const cushion = level ? cushionOf(level, measure) : null;
    return { name, rating, notch, value, hurdle, cushion, level: level?.rating ?? null, balance, class: own };
  };
  const steps = walk.steps.map(({ name, deal, changes }): DiffStep => {
    const result = rated.get(deal) as Result | string;
    if (typeof result === "string") return { name, changes, reason: result, tranches: [] };
    const { reason, tranches, instruments } = result;
    return { name, changes, reason, tranches: tranches.map(follow), instruments: instruments?.map(follow) };
  });

  // One loan's effect would be lost in a simulation's noise.
  const simulated =
    last.assumptions.some(({ name }) => /\bseed\b/i.test(name)) ||
    notesOf(last).some((note) => note.levels.some(({ standardError }) => standardError !== undefined));
  const effectsOf = (move: LoanMove, at: number): DiffLoan["effects"] => {
    const [deal, notes] = [walk.steps[at]?.deal as Deal, notesIn(steps[at] as DiffStep).filter(({ level }) => level)];
    if (simulated || notes.length === 0) return undefined;
    const focus = notes.map((note) => ({ tranche: note.name, notch: levels.get(note.class) as number }));
    const without = { ...deal, portfolio: { ...deal.portfolio, ...move.without() } };
    const result = without.portfolio.loans?.length ? rateBetween(methodology, without, next, { cache, focus }) : "";
    if (typeof result === "string" || result.status !== "rated") return undefined;
    return notesOf(result)
      .map(follow)
      .flatMap((other) => {
        const { cushion = null } = notes.find((note) => note.class === other.class) ?? {};
        return cushion === null || other.cushion === null
          ? []
          : { class: other.class, cushion: cushion - other.cushion };
      });
  };
  const lowest = scale.at(-1) as ScaleLevel;
  const worst = worstOf(steps, lowest.notch);
  const effectOn = ({ effects }: DiffLoan): number =>
    Math.abs(effects?.find((one) => one.class === worst)?.cushion ?? 0);
  const loans = candidates
    .map(({ move, at }): DiffLoan => {
      const { loan, par, change } = move;
      const step = steps[at]?.name ?? "";
      return { id: loan.id, obligor: loan.obligor, step, change: change(), par, effects: tick(effectsOf(move, at)) };
    })
    .sort((a, b) => effectOn(b) - effectOn(a));
  const { methodology: id, name, version, status, reason, indicative, outOfScope, warnings } = last;
  return {
    methodology: id,
    name,
    version,
    measure,
    status,
    reason,
    indicative,
    outOfScope,
    simulated,
    lowest,
    steps,
    worst,
    loans,
    warnings,
  };
}

/**
 * Walks from one state of a deal to another, and rates it after each step. Throws an `InputError` if the two differ
 * in asset class or currency, or if either has options that do not fit it.
 */
export function diffDeals(
  old: Deal,
  next: Deal,
  methodologies: readonly Methodology[],
  settings: DiffSettings = {},
): DealDiff {
  const walk = walkBetween(old, next);
  const results = methodologies.map((methodology, at) => {
    const onProgress = (done: number): void => settings.onProgress?.((at + done) / methodologies.length);
    return diffUnder(methodology, [old, next], walk, { ...settings, onProgress });
  });
  return { note: NOTE, results, warnings: walk.warnings };
}
