import { liquidationValueOf } from "@clo-ratings/tables-moodys";
import type { PoolTables } from "./types.js";

/** Exhibit 3's average value of loans that fall due evenly between two times, in years after the notes' maturity. */
export function liquidationValueOver(from: number, to: number, table?: PoolTables["liquidationValues"]): number {
  let value = 0;
  for (let month = Math.floor(from * 12); month < to * 12; month++) {
    const years = Math.min(to, (month + 1) / 12) - Math.max(from, month / 12);
    value += years * liquidationValueOf("loan", (month + 1) / 12, table);
  }
  return value / (to - from);
}
