// The agency's tables, with the user's rows on top.
import * as dbrs from "@clo-ratings/tables-dbrs";
import { categoryOf } from "./levels.js";
import type { Options } from "./options.js";
import type { Correlation } from "./simulation/plan.js";

export function idealisedRates(options: Options, level: dbrs.Level): readonly number[] {
  return options.idealisedDefaultRates?.[level] ?? dbrs.idealisedDefaultRates.data[level];
}

/** Table 3's last row is for BB and below, so B follows a replaced BB unless it is given too. */
export function correlationAt({ correlations: own }: Options, level: dbrs.Level): Correlation {
  const category = categoryOf(level);
  return own?.[category] ?? (category === "B" ? own?.BB : undefined) ?? dbrs.correlations.data[category];
}

export function commercialDeclineAt(options: Options, level: dbrs.Level): { fromPeak: number; floor: number } {
  return options.commercialDeclines?.[categoryOf(level)] ?? dbrs.commercialDeclines.data[categoryOf(level)];
}
