import {
  type Deal,
  type Instrument,
  instrumentsOf,
  type Ladder,
  type RateContext,
  type Rating,
} from "@clo-ratings/methodology";
import { LEVELS } from "@clo-ratings/tables-moodys";
import { analyse } from "../analysis.js";
import { assessPassThrough, assessStructured } from "../instruments/assess.js";
import type { Options } from "../options.js";
import { cite } from "../tables.js";
import { sumOf } from "../totals.js";
import type { Analysis } from "../workings.js";
import { type Cap, capsOf } from "./caps.js";
import { asksOf, levelsExhibit } from "./exhibits.js";
import { ladderOf, levelsWanted } from "./ladders.js";
import { assessNotes } from "./rungs.js";

function stateHurdles({ options, tables, downgrade, workings }: Analysis): void {
  workings.state(cite(tables.idealisedSeverity, tables.idealisedSeverity.data, "rate"));
  if (options.currentRatings) {
    const value = "at a note's current rating and below, the geometric mean of the level's benchmark and the next";
    workings.state({
      name: "Hurdle for outstanding ratings",
      value,
      basis: "published",
      source: "Section 9, Formula 5",
    });
  }
  if (options.expectDowngrade !== undefined) workings.stateOption("Downgrade expected", "expectDowngrade", downgrade);
  else if (options.mode === "monitoring") {
    const source = "Section 8: whether a tranche fails at its current rating on the usual assumptions";
    workings.state({ name: "Downgrade expected", value: downgrade, basis: "interpreted", source });
  }
  workings.state({
    name: "Default rates asked and survived",
    value: "for comparison only",
    basis: "interpreted",
    source:
      "Asked: the quantile at the level's idealised default rate. Survived: the break-even with the spike in year 1, on the forward curve",
  });
}

/** Section 8's assumptions for a downgrade are the kinder ones, so they are no ground for an upgrade. */
function warnOfUpgrades(ladders: readonly Ladder[], { downgrade, workings }: Analysis): void {
  const rising = ladders.filter(({ levels, currentRating }) =>
    levels
      .slice(
        0,
        Math.max(
          0,
          levels.findIndex(({ rating }) => rating === currentRating),
        ),
      )
      .some(({ passes }) => passes),
  );
  if (!downgrade || rising.length === 0) return;
  const message = `${rising.map(({ name }) => name).join(", ")} would rise on the assumptions for a downgrade, which are the kinder ones. Confirm that with the option expectDowngrade: false.`;
  workings.warn({ code: "upgrade-on-downgrade-assumptions", message });
}

/** An instrument is held to the lowest cap of the tranches that it holds. */
function capOf({ holdings }: Instrument, caps: ReadonlyMap<string, Cap>): Cap | undefined {
  const held = holdings.flatMap(({ tranche }) => caps.get(tranche) ?? []);
  return held.sort((a, b) => LEVELS.indexOf(b.rating) - LEVELS.indexOf(a.rating))[0];
}

const namesOf = (notes: readonly { readonly name: string }[]): string[] => notes.map(({ name }) => name);

export function rateWith(deal: Deal, options: Options, context: RateContext): Rating {
  const runs = analyse(deal, options, context);
  const { model } = runs;
  const { analysis } = model;
  const caps = capsOf(model);
  const held = instrumentsOf(deal);
  const levels = levelsWanted(context, namesOf([...deal.tranches, ...held.filter(({ passThrough }) => passThrough)]));
  const ownLevels = (instrument: Instrument) =>
    instrument.passThrough ? [] : levelsWanted(context, namesOf(instrument.notes));
  const steps = levels.length + sumOf(held, (instrument) => ownLevels(instrument).length);
  let done = 0;
  const onLevel = (): void => context.onProgress?.(++done / steps);

  const notes = assessNotes(runs, levels, onLevel);
  const tranches = notes.flatMap(
    (note, at) =>
      ladderOf(model, note, context, { cap: caps.get(note.name), survives: (level) => runs.survives(level)[at] }) ?? [],
  );
  const instruments = held.flatMap((instrument) => {
    const own = instrument.passThrough
      ? assessPassThrough(instrument, notes, analysis)
      : assessStructured(instrument, runs, ownLevels(instrument), onLevel);
    return own.flatMap((note) => ladderOf(model, note, context, { cap: capOf(instrument, caps) }) ?? []);
  });
  stateHurdles(analysis);
  warnOfUpgrades([...tranches, ...instruments], analysis);
  const { assumptions, warnings, exhibits } = analysis.workings;
  return {
    tranches,
    instruments,
    assumptions,
    warnings,
    ...(deal.tranches.every(({ undrawn }) => !undrawn) && { collateral: model.collateral.par }),
    ...(!context.focus && { asks: asksOf(model), exhibits: [levelsExhibit(model), ...exhibits] }),
  };
}
