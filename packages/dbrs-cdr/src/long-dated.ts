// Section 2, Credit Quality: loans that outlive the notes default at maturity, or take a market-value haircut.
import type { Assumption, Warning } from "@clo-ratings/deal";
import type { Level } from "@clo-ratings/tables-morningstar";
import type { Collateral } from "./collateral.js";
import type { Options } from "./options.js";
import { userSet } from "./parameters.js";
import { categoryOf } from "./scale.js";

/** The share of par that a sale brings at a level. Undefined: the loans bring their recovery rate. */
export function marketValueAt(level: Level, { longDatedHaircut: own }: Options): number | undefined {
  const haircut = typeof own === "object" ? own[categoryOf(level)] : own;
  return haircut === undefined ? undefined : 1 - haircut;
}

const AT_RECOVERY: Assumption = {
  name: "Value of long-dated loans",
  value: "their recovery rate",
  basis: "interpreted",
  source: "Section 2, Credit Quality, offers this or a market-value haircut; see the option longDatedHaircut",
};

const hasAny = ({ longDated, basket }: Collateral): boolean => longDated.length > 0 || basket !== undefined;

export function longDatedAssumptions(collateral: Collateral, options: Options): Assumption[] {
  if (!hasAny(collateral)) return [];
  const { longDatedHaircut: own } = options;
  return own === undefined ? [AT_RECOVERY] : [userSet("Haircut on long-dated loans", "longDatedHaircut", own, "rate")];
}

export function longDatedWarnings(collateral: Collateral, { longDatedHaircut }: Options): Warning[] {
  const message = "longDatedHaircut has no effect, since no loan outlives the notes and no covenant allows one to.";
  return longDatedHaircut === undefined || hasAny(collateral) ? [] : [{ code: "no-long-dated", message }];
}
