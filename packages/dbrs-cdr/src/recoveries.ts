// Section 2, Recovery: Table 1 by level and lien.
import type { Assumption, Warning } from "@clo-ratings/deal";
import { CATEGORIES, type Category, type Level, type Recovery, recoveries } from "@clo-ratings/tables-morningstar";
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

/** A row of the user's among the agency's can leave a higher level the easier to pass. */
export function recoveryWarnings(options: Options): Warning[] {
  const rows = CATEGORIES.map((category) => recoveryAt(category, options, 1));
  const at = rows.findIndex((row, index) => {
    const below = rows[index + 1] ?? row;
    return row.secondLien > row.firstLien || row.firstLien > below.firstLien || row.secondLien > below.secondLien;
  });
  const message = `${CATEGORIES[at]} recovers more than the category below it, or more on a second lien than on a first, so the worse can rate better. Check tables.recoveries: a figure that you leave out is Table 1's.`;
  return at < 0 ? [] : [{ code: "table-out-of-order", message }];
}

export function recoveryAssumptions({ tables: { recoveries: own = {} } }: Options, factor: number): Assumption[] {
  const byLien = (lien: keyof Recovery, name: string): Assumption[] => {
    const given = CATEGORIES.filter((category) => own[category]?.[lien] !== undefined);
    const kept = CATEGORIES.filter((category) => !given.includes(category));
    const column = (rows: readonly Category[]): Record<string, number> =>
      Object.fromEntries(rows.map((row) => [row, own[row]?.[lien] ?? recoveries.data[row][lien]]));
    return citedRows({ ...recoveries, name }, "recoveries", column(given), column(kept));
  };
  const stress: Assumption = {
    name: "Recovery stress",
    value: factor,
    unit: "factor",
    basis: "user",
    source: "A what-if",
  };
  return [
    ...byLien("firstLien", "First-lien recoveries"),
    ...byLien("secondLien", "Second-lien recoveries"),
    {
      name: "Recovery by notch and lien",
      value: "linear, flat below B",
      basis: "interpreted",
      source: "Table 1 has no notches, and only two liens: all that is not first lien counts as second",
    },
    ...(factor === 1 ? [] : [stress]),
  ];
}
