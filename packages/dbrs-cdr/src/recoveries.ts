// Section 2, Recovery: Table 1 by level and lien.
import type { Assumption } from "@clo-ratings/methodology";
import { CATEGORIES, type Level, type Recovery, recoveries } from "@clo-ratings/tables-morningstar";
import type { Options } from "./options.js";
import { citedRows } from "./parameters.js";
import { byNotch } from "./scale.js";

/** `factor` is a stress on every rate. */
export function recoveryAt(level: Level, { tables }: Options, factor: number): Recovery {
  const of = (lien: keyof Recovery): number => {
    const rate = byNotch(level, (row) => tables.recoveries?.[row]?.[lien] ?? recoveries.data[row][lien], "flat");
    return Math.min(1, rate * factor);
  };
  return { firstLien: of("firstLien"), secondLien: of("secondLien") };
}

export function lessPoints({ firstLien, secondLien }: Recovery, cut: number): Recovery {
  return { firstLien: Math.max(0, firstLien - cut), secondLien: Math.max(0, secondLien - cut) };
}

/** The recovery of loans of which `share` is first lien. All the rest counts as second lien. */
export function blend({ firstLien, secondLien }: Recovery, share: number): number {
  return share * firstLien + (1 - share) * secondLien;
}

export function recoveryAssumptions({ tables: { recoveries: own = {} } }: Options, factor: number): Assumption[] {
  const kept = CATEGORIES.flatMap((category) => {
    const cells = (["firstLien", "secondLien"] as const).filter((lien) => own[category]?.[lien] === undefined);
    return cells.length > 0 ? [[category, cells.map((lien) => recoveries.data[category][lien])]] : [];
  });
  const stress: Assumption = {
    name: "Recovery stress",
    value: factor,
    unit: "factor",
    basis: "user",
    source: "A what-if",
  };
  return [
    ...citedRows(recoveries, "recoveries", own, Object.fromEntries(kept)),
    {
      name: "Recovery by notch and lien",
      value: "linear, flat below B",
      basis: "interpreted",
      source: "Table 1 has no notches, and only two liens: all that is not first lien counts as second",
    },
    ...(factor === 1 ? [] : [stress]),
  ];
}
