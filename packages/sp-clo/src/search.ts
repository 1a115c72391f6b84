// Break-even default rates and supplemental runs over the shared waterfall.
import { breakEvensOfEach, createEngine, type Engine, type NoteOutcome, type Scenario } from "@clo-ratings/waterfall";
import type { Holding } from "./collateral.js";
import type { Model, Run, Tier } from "./model.js";
import type { Loss } from "./supplemental.js";

export function scenariosOf({ lag }: Model, { recovery }: Tier, run: Run): (defaultRate: number) => Scenario {
  const recoveries = [{ rate: recovery, lag }];
  const [timing, { rates }] = [run.timing.spans, run.rates];
  return (cumulative) => ({ defaults: { cumulative, timing }, recoveries, rates, defaultingInterest: 0 });
}

export const scenarioOfLoss = ({ loss }: Loss): Scenario => ({ losses: [{ at: 0, par: loss }] });

/** Each class is known by its position in `names`. */
export interface Search {
  readonly names: readonly string[];
  /** With no defaults, on the forward curve. */
  unstressed(tier: Tier, holding: Holding): NoteOutcome[];
  /** For each of `notes`, its break-even in each of the tier's runs. Several cost little more than one. */
  breakEvens(tier: Tier, notes: readonly number[]): number[][];
  /** For each class, whether it is whole after the loss, whichever pool is held. */
  survives(tier: Tier, loss: Loss): boolean[];
}

/** Break-evens do not depend on the benchmarks, so a caller's cache serves across all of them. */
function keyOf({ deal, lag }: Model): string {
  const { portfolio, methodologies: _, covenants, ...structure } = deal;
  return `sp-clo ${JSON.stringify([structure, portfolio.interestCash, covenants.targetPar, lag])}`;
}

export function searchOf(model: Model, cache: Map<string, unknown> = new Map()): Search {
  const { deal, holdings } = model;
  const names = deal.tranches.filter(({ equity }) => !equity).map(({ name }) => name);
  const engines = new Map<string, Engine>();

  function engineOf({ category }: Tier, { pools }: Holding): Engine {
    const key = JSON.stringify(pools[category]);
    const engine = engines.get(key) ?? createEngine(deal, pools[category]);
    engines.set(key, engine);
    return engine;
  }

  const structure = keyOf(model);

  /** Fills `known`, which goes by note and then by run. */
  function inHolding(tier: Tier, holding: Holding, notes: readonly number[], known: number[][]): void {
    const missing = notes.filter((note) => known[note] === undefined);
    if (missing.length === 0) return;
    const searches = tier.runs.filter((run) => run.holding === holding).map((run) => scenariosOf(model, tier, run));
    const byRun = breakEvensOfEach(engineOf(tier, holding), searches, missing);
    for (const note of missing) known[note] = byRun.map((found) => found[note] ?? 0);
  }

  return {
    names,
    unstressed: (tier, holding) =>
      engineOf(tier, holding)
        .run({})
        .notes.map((note) => ({ ...note })),
    breakEvens(tier, notes) {
      const stresses = tier.runs.map(({ timing, rates }) => [timing.spans, rates.rates]);
      const key = `${structure} ${JSON.stringify([tier.recovery, holdings.map(({ pools }) => pools[tier.category]), stresses])}`;
      if (!cache.has(key))
        cache.set(
          key,
          holdings.map(() => []),
        );
      const known = cache.get(key) as number[][][];
      for (const [at, holding] of holdings.entries()) inHolding(tier, holding, notes, known[at] as number[][]);
      return notes.map((note) => known.flatMap((byNote) => byNote[note] ?? []));
    },
    survives(tier, loss) {
      const whole = holdings.map((holding) =>
        engineOf(tier, holding)
          .run(scenarioOfLoss(loss))
          .notes.map((note) => note.whole),
      );
      return names.map((_, note) => whole.every((notes) => notes[note]));
    },
  };
}
