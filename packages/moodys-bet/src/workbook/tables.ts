// Moody's tables as the workbook shows them.
import { type Column, cited, type Table, textColumn, type YearTable, yearTable } from "@clo-ratings/formulas";
import { LEVELS, type Rating, RECOVERY_COLUMNS } from "@clo-ratings/tables-moodys";
import type { Tables } from "../tables.js";

/** The levels, and then the rating of what has defaulted. */
export const TO_DEFAULT: readonly Rating[] = [...LEVELS, "Ca"];

const sheet = "Tables";

export function idealisedTable({ idealisedDefaultRates: rates }: Tables): YearTable {
  const rows = LEVELS.map((level) => rates.data[level]);
  return yearTable({ id: "idealised", sheet, title: rates.name, note: cited(rates) }, LEVELS, rows);
}

export function otherTables(tables: Tables): Table[] {
  const byRating = (
    id: string,
    table: Tables[keyof Tables],
    ratings: readonly Rating[],
    columns: readonly Column[],
  ): Table => ({
    id,
    sheet,
    title: table.name,
    note: cited(table),
    columns: [textColumn("rating", "Rating", ratings), ...columns],
  });
  const { ratingFactors, defaultStresses } = tables;
  const factors = TO_DEFAULT.map((rating) => ratingFactors.data[rating]);
  const stresses = LEVELS.map((level) => defaultStresses.data[level]);
  const recoveries = (["firstLienRecoveries", "otherSecuredRecoveries", "unsecuredRecoveries"] as const).map((key) => {
    const columns = RECOVERY_COLUMNS.map((notches, at): Column => {
      const cells = LEVELS.map((level) => tables[key].data[level][at] ?? null);
      return { key: `n${at}`, name: `${notches > 0 ? "+" : ""}${notches} notches`, unit: "rate", role: "fixed", cells };
    });
    return byRating(key, tables[key], LEVELS, columns);
  });
  return [
    byRating("stresses", defaultStresses, LEVELS, [
      { key: "stress", name: "Stress", unit: "factor", role: "input", cells: stresses },
    ]),
    // Loans and baskets are measured on the factors too, which no formula follows.
    byRating("factors", ratingFactors, TO_DEFAULT, [
      { key: "factor", name: "Factor", unit: "number", role: "fixed", cells: factors },
    ]),
    ...recoveries,
  ];
}
