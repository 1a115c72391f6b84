import { type Assumption, collateralIn, type Warning } from "@clo-ratings/deal";
import {
  type Ask,
  type Ladder,
  type Level,
  type RateContext,
  type Rating,
  shortfallWarnings,
} from "@clo-ratings/methodology";
import { type NoteOutcome, type Pool, periodsOf, repaymentShares } from "@clo-ratings/waterfall";
import { runsExhibit, type Span, sensitivityExhibit, spanExhibit, targetsExhibit } from "./exhibits.js";
import { instrumentAssumptions, instrumentWarnings, withInstrumentStresses } from "./instruments.js";
import type { Model, Run, Rung } from "./model.js";
import { type Search, searchOf } from "./search.js";

const LIFETIME_RATES: Assumption = {
  name: "Default rates asked and survived",
  value: "for comparison only",
  basis: "interpreted",
  source: "The share of today's loans that would default before they are due, at the target and the break-even CDR",
};

/** The share of today's loans that default before they are due, at a constant CDR: the rate that other agencies state. */
function lifetimeRates({ deal, collateral }: Model): (cdr: number) => number {
  const periods = periodsOf(deal);
  const shares = Array.from(repaymentShares(collateral.pools[0] as Pool, periods));
  return (cdr) => shares.reduce((sum, share, at) => sum + share * (1 - (1 - cdr) ** (periods.times[at] ?? 0)), 0);
}

function levelOf({ rating, hurdle }: Rung, values: readonly number[]): Level {
  const [min, max] = [Math.min(...values), Math.max(...values)];
  return { rating, value: min, hurdle, passes: min >= hurdle, ...(values.length > 1 && { range: { min, max } }) };
}

function focusedLadders({ rungs }: Model, search: Search, focus: NonNullable<RateContext["focus"]>): Ladder[] {
  return search.names.flatMap((name, note) => {
    const wanted = rungs.filter(({ notch }) => focus.some((rung) => rung.tranche === name && rung.notch === notch));
    const levels = wanted.map((rung) => levelOf(rung, search.breakEvens(rung.runs, [note]).flat()));
    return levels.length > 0 ? [{ name, levels }] : [];
  });
}

function wholeLadders(model: Model, search: Search): Ladder[] {
  const { rungs, targets } = model;
  if (search.names.length === 0) return [];
  const lifetime = lifetimeRates(model);
  const byRung = rungs.map((rung) => search.breakEvens(rung.runs, [...search.names.keys()]));
  const unstressed = search.unstressed(rungs[0]?.runs[0] as Run);
  return search.names.map((name, note) => {
    const levels = rungs
      .map((rung, at) => levelOf(rung, byRung[at]?.[note] ?? []))
      .map((level) => ({ ...level, survives: lifetime(level.value) }));
    const highestAt = (target: "bottom" | "base" | "top"): Rung | undefined =>
      rungs.find((rung, at) => (levels[at]?.value ?? 0) >= targets.adjusted(rung[target]));
    const rated = highestAt("base");
    const own = rated ?? (rungs.at(-1) as Rung);
    const span: Span = { highest: highestAt("bottom")?.rating ?? null, lowest: highestAt("top")?.rating ?? null };
    const exhibits = [
      spanExhibit(model, span, rated?.rating),
      ...(own.runs.length > 1 ? [runsExhibit(model, search, note, own)] : []),
      sensitivityExhibit(model, search, note, own),
    ];
    return { name, wal: unstressed[note]?.life, levels, span, exhibits };
  });
}

function asksOf(model: Model): Ask[] {
  const lifetime = lifetimeRates(model);
  return model.rungs.map(({ rating, hurdle, recovery }) => {
    return { rating, defaultRate: lifetime(hurdle), recovery, basis: "interpreted" };
  });
}

/** Of the notes that break even at zero even at the lowest level. */
function shortfallsOf(model: Model, kind: "tranches" | "instruments"): NoteOutcome[] {
  const search = searchOf(model, kind);
  const byRun = (model.rungs.at(-1) as Rung).runs.map((run) => search.unstressed(run));
  return search.names.flatMap((_, note) => byRun.find((notes) => !notes[note]?.whole)?.[note] ?? []);
}

export function ratingOf(model: Model, { focus, cache }: RateContext): Rating {
  const laddersOf = (tested: Model, kind: "tranches" | "instruments"): Ladder[] => {
    const search = searchOf(tested, kind, cache);
    return focus ? focusedLadders(tested, search, focus) : wholeLadders(tested, search);
  };
  const stressed = model.deal.instruments?.length ? withInstrumentStresses(model) : undefined;
  const shortfalls: Warning[] = focus
    ? []
    : shortfallWarnings([
        ...shortfallsOf(model, "tranches"),
        ...(stressed ? shortfallsOf(stressed, "instruments") : []),
      ]);
  return {
    tranches: laddersOf(model, "tranches"),
    collateral: collateralIn(model.deal, model.collateral.pools[0] as Pool),
    instruments: stressed ? laddersOf(stressed, "instruments") : [],
    assumptions: [...model.assumptions, ...instrumentAssumptions(model), LIFETIME_RATES],
    warnings: [...model.warnings, ...shortfalls, ...instrumentWarnings(model)],
    ...(!focus && { asks: asksOf(model), exhibits: [targetsExhibit(model)] }),
  };
}
