// What each level asks of the deal: a default distribution, a recovery, and the runs of the waterfall behind them.
import { binomialOutcomes, type Outcome } from "@clo-ratings/expected-loss";
import { defaultRateOfWarf, type Level } from "@clo-ratings/tables-moodys";
import type { Pool, Scenario, Structure } from "@clo-ratings/waterfall";
import { citeWhole } from "../tables.js";
import type { Analysis } from "../workings.js";
import { type Case, scenarioCases, timingsOf } from "./cases.js";
import { type Collateral, collateralOf } from "./collateral.js";
import { recoveryStages } from "./recoveries.js";

/** All that a level's runs depend on, other than the model's structure and cases. Several levels share one. */
export interface Setting {
  readonly pools: readonly Pool[];
  readonly scenario: Scenario;
}

export interface Model {
  readonly analysis: Analysis;
  readonly collateral: Collateral;
  readonly structure: Structure;
  readonly cases: readonly Case[];
  readonly simulatesPaths: boolean;
  settingAt(level: Level): Setting;
  /** The stressed default probability. `warf` replaces the modelled WARF. */
  probabilityAt(level: Level, warf?: number): number;
  outcomesAt(level: Level, warf?: number): Outcome[];
}

/** Only what the engine reads, so that a change to the pool's quality leaves cached runs valid. */
function structureOf({ deal }: Analysis): Structure {
  const { name, portfolio, covenants, methodologies, instruments, ...structure } = deal;
  return { ...structure, covenants: { targetPar: covenants.targetPar } };
}

export function modelOf(analysis: Analysis): Model {
  const { tables, options, workings } = analysis;
  const collateral = collateralOf(analysis);
  const stagesOf = recoveryStages(analysis);
  const cases = scenarioCases(analysis, timingsOf(analysis, collateral.wal));
  workings.state(...[tables.ratingFactors, tables.idealisedDefaultRates, tables.defaultStresses].map(citeWhole));
  const probabilityAt = (level: Level, warf = collateral.warf): number => {
    const unstressed = defaultRateOfWarf(
      warf,
      collateral.wal,
      tables.idealisedDefaultRates.data,
      tables.ratingFactors.data,
    );
    return Math.min(1, unstressed * tables.defaultStresses.data[level]);
  };
  const { ocTests, reinvestmentTest } = options;
  return {
    analysis,
    collateral,
    structure: structureOf(analysis),
    cases,
    simulatesPaths: false,
    settingAt: (level) => ({
      pools: collateral.pools,
      scenario: { recoveries: stagesOf(collateral.recoveryAt(level)), ocTests, reinvestmentTest },
    }),
    probabilityAt,
    outcomesAt: (level, warf) => binomialOutcomes(collateral.diversity, probabilityAt(level, warf)),
  };
}
