import {
  type Deal,
  type Instrument,
  instrumentsOf,
  type Ladder,
  type RateContext,
  type Rating,
  shortfallWarnings,
} from "@clo-ratings/methodology";
import { type Level, RATINGS } from "@clo-ratings/tables-moodys";
import { analyse } from "../analysis.js";
import { assessPassThrough, assessStructured } from "../instruments/assess.js";
import { assessFacility, FACILITY } from "../instruments/facility.js";
import type { Model } from "../model/model.js";
import type { Runs } from "../model/runs.js";
import type { Options } from "../options.js";
import { cite } from "../tables.js";
import { sumOf } from "../totals.js";
import type { Analysis } from "../workings.js";
import { capsOf, lowestCap } from "./caps.js";
import { asksOf, levelsExhibit } from "./exhibits.js";
import { warnOfIdleOptions } from "./idle-options.js";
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
function warnOfUpgrades(ladders: readonly Ladder[], { analysis, collateral }: Model): void {
  const { downgrade, options, workings } = analysis;
  const shorter = collateral.reinvesting && options.wal === undefined;
  const dearer = collateral.pools[0]?.defaulted?.some(({ recovery, carrying }) => recovery > carrying);
  if (!downgrade || !(shorter || dearer)) return;
  const place = (rating = "Aaa"): number => RATINGS.indexOf(rating as Level);
  const rising = ladders.filter(({ levels, currentRating, cap }) =>
    levels.some(
      ({ rating, passes }) => passes && place(rating) < place(currentRating) && place(rating) >= place(cap?.rating),
    ),
  );
  if (rising.length === 0) return;
  const message = `${rising.map(({ name }) => name).join(", ")} would rise on the assumptions for a downgrade, which are the kinder ones. Confirm that with the option expectDowngrade: false.`;
  workings.warn({ code: "upgrade-on-downgrade-assumptions", message });
}

/** Formula 4 sees no loss in a payment that is made late with its coupon, so no ladder would show it. */
function warnOfShortfalls(runs: Runs): void {
  const { engine, scenario } = runs.baseRun();
  runs.model.analysis.workings.warn(...shortfallWarnings(engine.run(scenario).notes));
}

const namesOf = (notes: readonly { readonly name: string }[]): string[] => notes.map(({ name }) => name);

export function rateWith(deal: Deal, options: Options, context: RateContext): Rating {
  const runs = analyse(deal, options, context);
  const { model } = runs;
  const { analysis } = model;
  const caps = capsOf(runs);
  const held = instrumentsOf(deal);
  const levels = levelsWanted(context, namesOf([...deal.tranches, ...held.filter(({ passThrough }) => passThrough)]));
  const ownLevels = (instrument: Instrument) =>
    instrument.passThrough ? [] : levelsWanted(context, namesOf(instrument.notes));
  const facilityLevels = options.rateFacility ? levelsWanted(context, [FACILITY]) : [];
  const steps = levels.length + facilityLevels.length + sumOf(held, (instrument) => ownLevels(instrument).length);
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
    const cap = lowestCap(instrument.holdings.map(({ tranche }) => caps.get(tranche)));
    return own.flatMap((note) => ladderOf(model, note, context, { cap }) ?? []);
  });
  const facility = options.rateFacility && ladderOf(model, assessFacility(runs, facilityLevels, onLevel), context, {});
  if (facility) instruments.push(facility);
  stateHurdles(analysis);
  warnOfUpgrades([...tranches, ...instruments], model);
  warnOfIdleOptions(model);
  if (!context.focus) warnOfShortfalls(runs);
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
