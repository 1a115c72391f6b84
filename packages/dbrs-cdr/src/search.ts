// Break-even CDRs over the shared waterfall.

import { totalPar } from "@clo-ratings/core-portfolio";
import { type Instrument, instrumentPayer, instrumentsOf } from "@clo-ratings/deal";
import type { Recovery } from "@clo-ratings/tables-morningstar";
import {
  breakEvensOfEach,
  createEngine,
  type Engine,
  type NoteOutcome,
  type Pool,
  type Scenario,
} from "@clo-ratings/waterfall";
import type { Parcel } from "./collateral.js";
import { cdrsOf } from "./curves.js";
import type { Model, Run } from "./model.js";
import { blend } from "./recoveries.js";

function worth(parcels: readonly Parcel[], { firstLien, secondLien }: Recovery): number {
  return parcels.reduce(
    (sum, { par, firstLien: share, price = 1 }) =>
      sum + par * blend({ firstLien: Math.min(price, firstLien), secondLien: Math.min(price, secondLien) }, share),
    0,
  );
}

/** A loan's price says nothing of its recovery, but caps what a sale brings. */
function longDatedValue(parcels: readonly Parcel[], { marketValue, recoveries }: Run): number {
  const priceOf = ({ firstLien, price = 1 }: Parcel): number =>
    marketValue === undefined ? blend(recoveries, firstLien) : Math.min(price, marketValue);
  return parcels.reduce((sum, parcel) => sum + parcel.par * priceOf(parcel), 0) / totalPar(parcels);
}

export function poolOf({ collateral, lag }: Model, run: Run): Pool {
  const { pools, defaulted } = collateral;
  const basket = run.full ? collateral.basket : undefined;
  const longDated = basket?.parcels ?? collateral.longDated;
  const pool = pools[run.pool] as Pool;
  const cut = (spread: number): number => Math.max(0, spread - (run.spreadCut ?? 0));
  const recovery = worth(defaulted, run.recoveries);
  return {
    ...pool,
    was: typeof pool.was === "number" ? cut(pool.was) : pool.was.map(cut),
    ...(pool.haircut && { haircut: run.haircut }),
    ...(basket && { longDatedShare: basket.share }),
    ...(longDated.length > 0 && { longDatedValue: longDatedValue(longDated, run) }),
    ...(defaulted.length > 0 && { defaulted: [{ carrying: recovery, recovery, lag }] }),
  };
}

export function scenariosOf({ collateral, lag }: Model, run: Run): (cdr: number) => Scenario {
  const recoveries = [{ rate: blend(run.recoveries, collateral.firstLien), lag }];
  const rates = { shift: run.shift };
  return (cdr) => ({ defaults: { cdr: cdrsOf(run.curve, cdr) }, recoveries, rates, cpr: run.prepayments });
}

/** An engine whose notes are the instruments', so that one search serves both. */
function overInstruments(engine: Engine, instruments: readonly Instrument[], { refinancedAt }: Run): Engine {
  const payers = instruments.map((instrument) => instrumentPayer(instrument, engine.periods));
  return {
    ...engine,
    run(scenario) {
      const flows = engine.flows(scenario);
      const outcomes = payers.flatMap((pay) => pay(flows, { refinancedAt }));
      return {
        notes: outcomes.map(
          (note): NoteOutcome => ({ ...note, missedInterest: !note.whole && note.loss === 0, missedMaturity: false }),
        ),
      };
    },
  };
}

/** The deal's tranches, or the notes of its instruments. Each is known by its position in `names`. */
export interface Search {
  readonly names: readonly string[];
  /** With no defaults. */
  unstressed(run: Run): NoteOutcome[];
  /** For each of `notes`, its break-even CDR in each run. Searching several at once costs little more than one. */
  breakEvens(runs: readonly Run[], notes: readonly number[]): number[][];
}

/** Break-evens do not depend on WARF, diversity or any adjustment, so a caller's cache serves across all of them. */
function knownFor({ deal, collateral, lag }: Model, kind: string, cache?: Map<string, unknown>): Map<string, number[]> {
  if (!cache) return new Map();
  const { portfolio, methodologies: _, covenants, ...structure } = deal;
  const { pools, firstLien, longDated, basket, defaulted } = collateral;
  const key = `dbrs-cdr ${JSON.stringify([kind, structure, portfolio.interestCash, covenants.targetPar, pools, firstLien, longDated, basket, defaulted, lag])}`;
  if (!cache.has(key)) cache.set(key, new Map());
  return cache.get(key) as Map<string, number[]>;
}

export function searchOf(model: Model, kind: "tranches" | "instruments", cache?: Map<string, unknown>): Search {
  const { deal, collateral } = model;
  const instruments = kind === "instruments" ? instrumentsOf(deal) : undefined;
  const notes = instruments?.flatMap((instrument) => instrument.notes) ?? deal.tranches.filter(({ equity }) => !equity);
  const known = knownFor(model, kind, cache);
  const valuedByLevel = collateral.longDated.length + collateral.defaulted.length > 0;
  const engines = new Map<string, Engine>();

  function engineOf(run: Run): Engine {
    const key = JSON.stringify([
      run.pool,
      run.full,
      run.haircut,
      run.spreadCut,
      (valuedByLevel || run.full) && [run.recoveries, run.marketValue],
    ]);
    const engine = engines.get(key) ?? createEngine(deal, poolOf(model, run));
    engines.set(key, engine);
    return instruments ? overInstruments(engine, instruments, run) : engine;
  }

  /** Each run's break-evens so far, once those that are `wanted` are among them. Runs on one engine share batches. */
  function inRuns(runs: readonly Run[], wanted: readonly number[]): number[][] {
    const open = new Map<Engine, { run: Run; found: number[] }[]>();
    const all = runs.map((run) => {
      const key = JSON.stringify(run);
      const found = known.get(key) ?? [];
      known.set(key, found);
      if (wanted.every((note) => found[note] !== undefined)) return found;
      const engine = engineOf(run);
      const searches = open.get(engine) ?? [];
      if (!searches.some((other) => other.found === found)) open.set(engine, [...searches, { run, found }]);
      return found;
    });
    for (const [engine, searches] of open) {
      const missing = wanted.filter((note) => searches.some(({ found }) => found[note] === undefined));
      const scenarios = searches.map(({ run }) => scenariosOf(model, run));
      const fresh = breakEvensOfEach(engine, scenarios, missing);
      for (const [at, { found }] of searches.entries())
        for (const note of missing) found[note] = fresh[at]?.[note] ?? 0;
    }
    return all;
  }

  return {
    names: notes.map(({ name }) => name),
    unstressed: (run) =>
      engineOf(run)
        .run(scenariosOf(model, run)(0))
        .notes.map((note) => ({ ...note })),
    breakEvens(runs, wanted) {
      const byRun = inRuns(runs, wanted);
      return wanted.map((note) => byRun.map((found) => found[note] ?? 0));
    },
  };
}
