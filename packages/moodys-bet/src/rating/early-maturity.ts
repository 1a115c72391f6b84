// Section 3.3's test of a class that is due before the deal. Formula 4 sees no loss in principal that is paid late
// with its coupon, so without this a class that is sure to miss its maturity could be rated Aaa.
import { batchMeasure, expectedLosses, type LossMeasure } from "@clo-ratings/expected-loss";
import { defaultRateOfRating, type Level } from "@clo-ratings/tables-moodys";
import { years30E360 } from "@clo-ratings/waterfall";
import { hurdleOf } from "../hurdles.js";
import type { PoolGrid, Runs } from "../model/runs.js";
import { currentRatingOf } from "../options.js";

export interface MaturityTest {
  readonly name: string;
  readonly maturity: string;
  /** The probability that it is not repaid on time. `covenant` is a WARF, as in `Model.outcomesAt`. */
  probabilityAt(level: Level, covenant?: number): number;
  /** The idealised default rate up to its maturity. */
  hurdleAt(level: Level): number;
}

/** A smaller loss is rounding. */
const DUST = 1e-12;

function missedMaturities(columns: number): LossMeasure {
  return batchMeasure(columns, ({ loss, missedMaturity }) => {
    // A run can end before the maturity, with nothing left to pay it from.
    return loss.map((lost, at) => (missedMaturity[at] === 1 || lost > DUST ? 1 : 0));
  });
}

/** One for each way of running the pool, with 1 for each note that a run leaves unpaid at its maturity. */
export function maturityGrids(runs: Runs, level: Level): PoolGrid[] {
  const notes = runs.model.structure.tranches.filter(({ equity }) => !equity);
  return runs.grids(level, "missed maturities", missedMaturities(notes.length));
}

export function maturityTests(runs: Runs): MaturityTest[] {
  const { deal, options, tables, workings } = runs.model.analysis;
  const { asOf, maturity: last } = deal.dates;
  const notes = deal.tranches.filter(({ equity }) => !equity);
  const tests = notes.flatMap(({ name, balance, maturity = last }, note): MaturityTest[] => {
    if (maturity >= last || balance === 0) return [];
    const probabilityAt = (level: Level, covenant?: number): number => {
      const outcomes = runs.model.outcomesAt(level, covenant);
      const grids = maturityGrids(runs, level);
      return Math.max(...grids.map(({ grid }) => expectedLosses(grid, outcomes)[note]?.value ?? 0));
    };
    const hurdleAt = (level: Level): number =>
      hurdleOf(
        (rating) => defaultRateOfRating(rating, years30E360(asOf, maturity), tables.idealisedDefaultRates.data),
        level,
        currentRatingOf(options, name),
      );
    return [{ name, maturity, probabilityAt, hurdleAt }];
  });
  if (tests.length === 0) return [];
  const name = "Test of an early maturity";
  if (!options.maturityTest) {
    workings.stateOption(name, "maturityTest", "left out");
    return [];
  }
  workings.state({
    name,
    value: "a class may miss it no more often than a bond of its rating defaults",
    basis: "interpreted",
    source: "Section 3.3 tests for this default, but gives no threshold",
  });
  return tests;
}
