import { type Deal, type Instrument, instrumentsOf } from "@clo-ratings/deal";
import { type RateContext, type Rating, shortfallWarnings } from "@clo-ratings/methodology";
import type { Level } from "@clo-ratings/tables-moodys";
import { analyse } from "./analysis.js";
import { asksOf, levelsExhibit } from "./exhibits.js";
import { assessPassThrough, assessStructured } from "./instruments/assess.js";
import { assessFacility, FACILITY } from "./instruments/facility.js";
import type { Runs } from "./model/runs.js";
import type { Options } from "./options.js";
import { capsOf, lowestCap } from "./rating/caps.js";
import { warnOfIdleOptions } from "./rating/idle-options.js";
import { ladderOf, levelsWanted } from "./rating/ladder.js";
import { assessNotes, type NoteAssessment } from "./rating/rungs.js";
import { isKinder, upgradeCap, warnOfUpgrades } from "./rating/upgrades.js";
import { cite } from "./tables.js";
import { sumOf } from "./totals.js";
import type { Analysis } from "./workings.js";

function stateHurdles({ options, tables, downgrade, workings }: Analysis): void {
  workings.state(cite(tables.idealisedSeverity, tables.idealisedSeverity.data, "rate"));
  if (options.currentRatings) {
    workings.state(
      {
        name: "Hurdle for outstanding ratings",
        value: "at a note's current rating, the geometric mean of the level's benchmark and the next",
        basis: "published",
        source: "Section 9, Formula 5",
      },
      {
        name: "Hurdle below an outstanding rating",
        value: "the same geometric mean, at each level",
        basis: "interpreted",
        source: "Section 9 defines Formula 5 for the outstanding rating, and does not say where a downgrade stops",
      },
    );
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

/** Formula 4 sees no loss in a payment that is made late with its coupon, so no ladder would show it. */
function warnOfShortfalls(runs: Runs): void {
  const { engine, scenario } = runs.baseRun();
  runs.model.analysis.workings.warn(...shortfallWarnings(engine.run(scenario).notes));
}

const namesOf = (notes: readonly { readonly name: string }[]): string[] => notes.map(({ name }) => name);

/** A note, and the tranches whose caps it shares. */
interface Rated {
  readonly note: NoteAssessment;
  readonly backedBy: readonly string[];
}

/** The tranches, then the notes built on them, then the facility. */
function assessAll(runs: Runs, context: RateContext): Rated[] {
  const { analysis } = runs.model;
  const { deal, options } = analysis;
  const held = instrumentsOf(deal);
  const levels = levelsWanted(context, namesOf([...deal.tranches, ...held.filter(({ passThrough }) => passThrough)]));
  const ownLevels = (instrument: Instrument) =>
    instrument.passThrough ? [] : levelsWanted(context, namesOf(instrument.notes));
  const facilityLevels = options.rateFacility ? levelsWanted(context, [FACILITY]) : [];
  const steps = levels.length + facilityLevels.length + sumOf(held, (instrument) => ownLevels(instrument).length);
  let done = 0;
  const onLevel = (): void => context.onProgress?.(++done / steps);

  const notes = assessNotes(runs, levels, onLevel);
  const built = held.flatMap((instrument) => {
    const own = instrument.passThrough
      ? assessPassThrough(instrument, notes, analysis)
      : assessStructured(instrument, runs, ownLevels(instrument), onLevel);
    return own.map((note) => ({ note, backedBy: instrument.holdings.map(({ tranche }) => tranche) }));
  });
  const facility = options.rateFacility ? [{ note: assessFacility(runs, facilityLevels, onLevel), backedBy: [] }] : [];
  return [...notes.map((note) => ({ note, backedBy: [note.name] })), ...built, ...facility];
}

/** The loan-by-loan simulation's part of the progress that is shown. */
const SIMULATING = 0.9;

export function rateWith(deal: Deal, options: Options, { onProgress, ...context }: RateContext): Rating {
  const first = options.loanByLoan ? SIMULATING : 0;
  const runs = analyse(deal, options, { ...context, onProgress: (done) => onProgress?.(first * done) });
  const { model } = runs;
  const { analysis } = model;
  const caps = capsOf(runs);
  const usual =
    options.expectDowngrade === undefined && isKinder(model)
      ? assessAll(analyse(deal, { ...options, expectDowngrade: false }, context), { focus: context.focus })
      : [];
  const count = deal.tranches.filter(({ equity }) => !equity).length;
  const assessed = assessAll(runs, { ...context, onProgress: (done) => onProgress?.(first + (1 - first) * done) });
  const ladders = assessed.map(({ note, backedBy }, at) => {
    const before = usual[at]?.note;
    const cap = lowestCap([...backedBy.map((name) => caps.get(name)), before && upgradeCap(note, before, options)]);
    const survives = at < count ? (level: Level) => runs.survives(level)[at] : undefined;
    return ladderOf(model, note, context, { cap, survives }) ?? [];
  });
  const [tranches, instruments] = [ladders.slice(0, count).flat(), ladders.slice(count).flat()];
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
