// Finds the largest ranks, top down. Each rank's triggers and coupon touch the others, so it sweeps until they settle.

import { type Shock, targetOf } from "@clo-ratings/deal";
import type { Methodology } from "@clo-ratings/methodology";
import { lastPassing, type Trial } from "../solve/boundary.js";
import { notchFor, trialOf, trimmed } from "../solve/rung.js";
import { rateWhatIf } from "../what-if/what-if.js";
import type { Rank, Stack } from "./stack.js";

const MOST_SWEEPS = 4;
/** Each trial is a new structure, whose runs serve no later one. This is room for what depends on the pool alone. */
const MOST_CACHED = 24;

export interface Solution {
  /** In lots. Undefined for a rank whose target cannot be met; it keeps its balance. */
  readonly sizes: readonly (number | undefined)[];
  /** What stops each rank from growing: a methodology, the rank that it makes room for, or neither (the equity). */
  readonly limits: readonly { readonly methodology?: Methodology; readonly rank?: Rank }[];
}

/** An earlier answer to search from: each rank's size, and the id of the methodology that bound it. */
export interface Start {
  readonly sizes: Solution["sizes"];
  readonly bindings: readonly (string | undefined)[];
}

export interface SolverSettings {
  readonly start?: Start;
  readonly shock?: Shock;
  readonly cache: Map<string, unknown>;
  readonly onProgress?: (done: number) => void;
}

const sum = (values: readonly number[]): number => values.reduce((all, value) => all + value, 0);

class Solver {
  sizes: number[];
  readonly limits: Solution["limits"][number][];
  private readonly impossible = new Set<number>();
  private readonly trials = new Map<string, Trial>();

  constructor(
    private readonly stack: Stack,
    private readonly methodologies: readonly Methodology[],
    private readonly settings: SolverSettings,
  ) {
    this.sizes = stack.ranks.map(({ opening }, at) => settings.start?.sizes[at] ?? opening);
    this.limits = stack.ranks.map(() => ({}));
  }

  solution(sizes: readonly number[] = this.sizes): Solution {
    return { sizes: sizes.map((size, at) => (this.impossible.has(at) ? undefined : size)), limits: this.limits };
  }

  /** The methodologies under which a rank has a target. With none, it keeps the size that it starts with. */
  private judgesOf({ notes }: Rank): Methodology[] {
    return this.methodologies.filter((methodology) => notes.some((note) => targetOf(note, methodology) !== undefined));
  }

  private trial(methodology: Methodology, rank: Rank, sizes: readonly number[]): Trial {
    const placed = this.solution(sizes).sizes;
    const key = `${methodology.id} ${this.stack.ranks.indexOf(rank)} ${placed}`;
    const known = this.trials.get(key);
    if (known) return known;
    const focus = rank.notes.flatMap((note) => {
      const target = targetOf(note, methodology);
      return target === undefined ? [] : { tranche: note.name, notch: notchFor(methodology, target) ?? 0 };
    });
    if (focus.some(({ notch }) => notch === 0)) return { passes: false, margin: Number.NEGATIVE_INFINITY };
    const { shock = {}, cache } = this.settings;
    const result = rateWhatIf(methodology, this.stack.dealAt(placed), shock, {
      focus,
      cache: trimmed(cache, methodology, MOST_CACHED),
    });
    const each = focus.map(({ tranche, notch }) => trialOf(result, tranche, notch));
    const trial = { passes: each.every(({ passes }) => passes), margin: Math.min(...each.map(({ margin }) => margin)) };
    this.trials.set(key, trial);
    return trial;
  }

  /** The size below which rank `other` is not pushed while `at` is solved. Seniors do not give way to a better target than theirs. */
  private floorOf(other: number, at: number): number {
    const { ranks } = this.stack;
    const outranked = other < at && ranks.slice(other, at).some(({ notch }) => notch > (ranks[at] as Rank).notch);
    const held = this.impossible.has(other) || this.judgesOf(ranks[other] as Rank).length === 0;
    return held || outranked ? (this.sizes[other] as number) : (ranks[other] as Rank).least;
  }

  /** The sizes with the bottom of rank `at` moved to `depth`. Its neighbours give or take the difference. */
  private placed(at: number, depth: number): number[] {
    const sizes = [...this.sizes];
    const takeFrom = (order: readonly number[], wanted: number): void => {
      let left = wanted;
      for (const other of order) {
        const taken = Math.min(left, (sizes[other] as number) - this.floorOf(other, at));
        sizes[other] = (sizes[other] as number) - taken;
        left -= taken;
      }
    };
    const indexes = [...sizes.keys()];
    const below = indexes.slice(at + 1).filter((other) => !this.impossible.has(other));
    const growth = depth - sum(sizes.slice(0, at + 1));
    if (growth >= 0) {
      sizes[at] = (sizes[at] as number) + growth;
      takeFrom(below, growth);
    } else {
      takeFrom(indexes.slice(0, at + 1).reverse(), -growth);
      if (below[0] !== undefined) sizes[below[0]] = (sizes[below[0]] as number) - growth;
    }
    return sizes;
  }

  /** Sizes one rank under every methodology at once. With `mayGrow` false it only shrinks a rank that fails. */
  solve(at: number, stride: number, mayGrow: boolean): void {
    const rank = this.stack.ranks[at];
    if (!rank || this.impossible.has(at)) return;
    const judges = this.judgesOf(rank);
    if (judges.length === 0) return;
    const floors = this.sizes.map((_, other) => this.floorOf(other, at));
    const now = sum(this.sizes.slice(0, at + 1));
    const least = sum(floors.slice(0, at + 1));
    const ceiling = Math.max(least, this.stack.room - sum(floors.slice(at + 1)));
    // Searching under the one that binds and only checking the others spares most of the ratings.
    const bound = this.limits[at]?.methodology?.id ?? this.settings.start?.bindings[at];
    let next = judges.find(({ id }) => id === bound) ?? judges[0];
    let [depth, most] = [now, mayGrow ? ceiling : now];
    let binding = mayGrow ? undefined : this.limits[at]?.methodology;
    while (next) {
      const methodology = next;
      const range = { least, most, start: depth, stride };
      const found = lastPassing((tried) => this.trial(methodology, rank, this.placed(at, tried)), range);
      if (found === undefined) {
        this.impossible.add(at);
        this.sizes[at] = rank.opening;
        this.limits[at] = { methodology };
        return;
      }
      if (found < most) binding = methodology;
      depth = most = found;
      const sizes = this.placed(at, found);
      next = judges.find((other) => !this.trial(other, rank, sizes).passes);
    }
    const sizes = this.placed(at, depth);
    if (mayGrow || depth < now) this.limits[at] = { methodology: binding };
    for (let above = 0; above < at; above++) {
      if ((sizes[above] as number) < (this.sizes[above] as number)) this.limits[above] = { methodology: binding, rank };
    }
    this.sizes = sizes;
  }
}

export function solveStack(stack: Stack, methodologies: readonly Methodology[], settings: SolverSettings): Solution {
  const solver = new Solver(stack, methodologies, settings);
  const count = stack.ranks.length;
  /** Returns the most that any rank moved. */
  const sweep = (number: number, mayGrow: boolean): number => {
    const before = [...solver.sizes];
    for (let at = 0; at < count; at++) {
      // A rank that starts at its limit mostly stays there, and one trial a lot further on shows that.
      const settled = number > 0 || methodologies.some(({ id }) => id === settings.start?.bindings[at]);
      solver.solve(at, settled ? 1 : Math.ceil(stack.room / 50), mayGrow);
      settings.onProgress?.(1 - 0.4 ** (number + (at + 1) / count));
    }
    return Math.max(...solver.sizes.map((size, at) => Math.abs(size - (before[at] as number))));
  };
  let number = 0;
  let moved = sweep(number++, true);
  while (moved > 1 && number < MOST_SWEEPS) moved = sweep(number++, true);
  // A sweep that moves nothing has seen every rank pass in one and the same deal.
  while (moved > 0 && number < 10 * MOST_SWEEPS) moved = sweep(number++, false);
  return solver.solution();
}
