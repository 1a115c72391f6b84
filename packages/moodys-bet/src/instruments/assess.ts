// Instruments that are backed by the deal's tranches (sections 3.4 to 3.6 and Appendix 14).
import type { Exhibit, Instrument, InstrumentNote } from "@clo-ratings/deal";
import { defaultRateOfRating, type Level } from "@clo-ratings/tables-moodys";
import { actualDays, addMonths, forwardRate, periodsOf } from "@clo-ratings/waterfall";
import { type Benchmarks, idealisedLosses } from "../hurdles.js";
import { expectationsOf, type Runs, type Worst } from "../model/runs.js";
import { type Assessment, assess, type NoteAssessment } from "../rating/rungs.js";
import { categoryOf } from "../scale.js";
import { cite } from "../tables.js";
import { sumOf } from "../totals.js";
import type { Analysis } from "../workings.js";
import { benchmarkLoss } from "./benchmark-bond.js";
import { instrumentMeasure } from "./measure.js";
import { type Refinancing, refinancingOf } from "./refinancing.js";

/** Section 3.5: the tranches' expected losses and lives, weighted by the par held. */
export function assessPassThrough(
  { holdings, notes }: Instrument,
  tranches: readonly NoteAssessment[],
  analysis: Analysis,
): NoteAssessment[] {
  const face = sumOf(holdings, (holding) => holding.face);
  const parts = holdings.map((holding) => ({
    ...holding,
    levels: tranches.find(({ name }) => name === holding.tranche)?.levels ?? [],
  }));
  const blend = (at: number, of: (level: Assessment) => number | undefined): number =>
    sumOf(parts, (part) => (part.face / face) * (of(part.levels[at] as Assessment) ?? 0));
  const rungs = (parts[0]?.levels ?? []).map(({ rating, worst: first }, at) => {
    const worst: Worst = {
      value: blend(at, (level) => level.worst.value),
      byCase: first.byCase.map((_, row) => blend(at, (level) => level.worst.byCase[row])),
      points: first.points.map(({ outcome }, point) => ({
        outcome,
        loss: blend(at, (level) => level.worst.points[point]?.loss),
      })),
    };
    return { rating, worst, life: blend(at, ({ life }) => life) };
  });
  const held: Exhibit = {
    title: "Tranches passed through",
    columns: [
      { name: "Tranche", unit: "text" },
      { name: "Par held", unit: "amount" },
      { name: "Weight", unit: "rate" },
      { name: "Life", unit: "years" },
    ],
    rows: parts.map((part) => [part.tranche, part.face, part.face / face, part.levels[0]?.life ?? null]),
    note: "Its expected loss and life are those of its tranches, at these weights (section 3.5).",
  };
  const { tables, options } = analysis;
  return notes.map(({ name, target }) => ({
    name,
    target,
    exhibits: [held],
    levels: rungs.map((rung) => assess(name, rung, idealisedLosses(tables, rung.life), options)),
  }));
}

/** Step 6: par bonds of this duration, on the forward curve and the deal's payment frequency. */
function bondBenchmarks({ deal, tables }: Analysis, duration: number): Benchmarks {
  const { dates, paymentsPerYear, rates } = deal;
  const dateOf = (period: number): string => addMonths(dates.asOf, (12 * period) / paymentsPerYear);
  const riskFree = (period: number): number =>
    (forwardRate(rates.forward, dateOf(period)) * actualDays(dateOf(period), dateOf(period + 1))) / 360;
  const recovery = 1 - tables.idealisedSeverity.data;
  return (rating) => {
    const cumulativeDefaults = (years: number): number =>
      defaultRateOfRating(rating, years, tables.idealisedDefaultRates.data);
    return benchmarkLoss({ paymentsPerYear, riskFree, cumulativeDefaults, recovery }, duration);
  };
}

function termsExhibit(
  { promise }: InstrumentNote,
  levels: readonly Assessment[],
  haircutAt: (level: Level) => number,
): Exhibit {
  const standard = promise === "standard";
  return {
    title: standard ? "A standard promise, level by level" : "A non-standard promise, level by level",
    columns: [
      { name: "Level", unit: "text" },
      { name: "Equity haircut", unit: "rate" },
      { name: standard ? "Life" : "Expected duration", unit: "years" },
    ],
    rows: levels.map(({ rating, life }) => [rating, haircutAt(rating), life]),
    note: standard
      ? "Loss is discounted at the note's own coupon, and the hurdle is the idealised loss at its life with no defaults."
      : "Loss is discounted at the risk-free rate, and the hurdle is the loss of a par bond with the same duration (Appendix 14).",
  };
}

function stateTerms({ holdings, notes }: Instrument, { deal, tables, workings }: Analysis): void {
  const index = forwardRate(deal.rates.forward, deal.dates.asOf);
  for (const { name } of notes.filter(({ promise, coupon = index }) => promise === "standard" && coupon < index)) {
    const message = `${name} pays less than the index, but is rated as a standard promise. Moody's treats an off-market coupon as non-standard (footnote 47): give it promise: non-standard.`;
    workings.warn({ code: "off-market-coupon", message });
  }
  if (holdings.some(({ equity }) => equity))
    workings.state(cite(tables.equityHaircuts, tables.equityHaircuts.data, "rate"));
  if (notes.every(({ promise }) => promise === "standard")) return;
  const source = "Formula 14-5 names none: it is what the idealised loss severity leaves";
  workings.state({
    name: "Recovery of the benchmark bond",
    value: 1 - tables.idealisedSeverity.data,
    unit: "rate",
    basis: "interpreted",
    source,
  });
}

const nearerToFailing = (a: Assessment, b: Assessment): Assessment =>
  a.worst.value * b.hurdle >= b.worst.value * a.hurdle ? a : b;

/** The notes of an instrument that has its own waterfall. */
export function assessStructured(
  instrument: Instrument,
  runs: Runs,
  levels: readonly Level[],
  onLevel: () => void,
): NoteAssessment[] {
  const { analysis } = runs.model;
  const { deal, tables, options } = analysis;
  stateTerms(instrument, analysis);
  const periods = periodsOf(deal);
  const scenario = refinancingOf(instrument, analysis);
  const holdsEquity = instrument.holdings.some(({ equity }) => equity);
  const haircutAt = (level: Level): number => (holdsEquity ? tables.equityHaircuts.data[categoryOf(level)] : 0);
  const base = runs.baseRun();

  const assessAt = (rating: Level, refinancing?: Refinancing): Assessment[] => {
    const measure = instrumentMeasure(instrument, periods, haircutAt(rating), refinancing);
    const outcomes = runs.model.outcomesAt(rating);
    const grids = runs.grids(rating, JSON.stringify([instrument, haircutAt(rating), refinancing]), measure);
    const byPool = grids.map((grid) => expectationsOf(grid, outcomes));
    const noDefaults = new Float64Array(measure.columns);
    measure.read(base.engine, base.scenario, noDefaults, 0);
    return instrument.notes.map(({ name, promise }, note) => {
      const [worst, duration] = byPool
        .map((columns) => columns.slice(2 * note, 2 * note + 2) as [Worst, Worst])
        .reduce((most, next) => (next[0].value > most[0].value ? next : most));
      const life = promise === "standard" ? (noDefaults[2 * note + 1] ?? 0) : duration.value;
      const benchmarks = promise === "standard" ? idealisedLosses(tables, life) : bondBenchmarks(analysis, life);
      return assess(name, { rating, life, worst }, benchmarks, options);
    });
  };
  const byLevel = levels.map((rating) => {
    const blended = assessAt(rating, scenario);
    // The text blends only where equity is held. Elsewhere, repaying an impaired tranche at par must earn no credit.
    const plain = scenario && !holdsEquity ? assessAt(rating) : blended;
    onLevel();
    return blended.map((one, note) => nearerToFailing(one, plain[note] ?? one));
  });
  return instrument.notes.map((note, at) => {
    const own = byLevel.flatMap((notes) => notes[at] ?? []);
    return { name: note.name, target: note.target, levels: own, exhibits: [termsExhibit(note, own, haircutAt)] };
  });
}
