import { isIsoDate, isoDate } from "@clo-ratings/core-portfolio";
import { actualDays } from "@clo-ratings/waterfall";
import * as z from "zod";
import { type Fault, faultAt } from "../faults.js";
import type { Warning } from "../result.js";

const MAX_YEARS = 60;

export const datesSchema = z.strictObject({
  asOf: isoDate().describe("The date of the analysis, and the start of the first period"),
  firstPayment: isoDate().describe("The first payment date after asOf"),
  maturity: isoDate().describe("The notes' legal maturity"),
  effective: isoDate().optional().describe("The end of ramp-up"),
  nonCallEnd: isoDate().optional().describe("The first date on which the notes may be called or refinanced"),
  reinvestmentEnd: isoDate().optional().describe("Absent or past: the deal is static"),
});

type Dates = z.output<typeof datesSchema>;

export function isReinvesting({ asOf, reinvestmentEnd }: Dates): boolean {
  return reinvestmentEnd !== undefined && reinvestmentEnd > asOf;
}

export function datesInOrder({ dates }: { dates: Dates }): Fault[] {
  const faults: Fault[] = [];
  const expect = (key: keyof Dates, relation: "after" | "on or before", other: keyof Dates): void => {
    const [date, limit] = [dates[key], dates[other]];
    if (!isIsoDate(date) || !isIsoDate(limit) || date > limit === (relation === "after")) return;
    const message = `${date} is out of order with ${other} (${limit})`;
    faults.push(faultAt(["dates", key], message, `Give a date ${relation} ${other}.`));
  };
  expect("firstPayment", "after", "asOf");
  expect("maturity", "after", "asOf");
  if (faults.every((fault) => fault.key !== "dates.maturity")) {
    for (const key of ["firstPayment", "effective", "nonCallEnd", "reinvestmentEnd"] as const) {
      expect(key, "on or before", "maturity");
    }
  }
  if (Number.parseInt(dates.maturity, 10) - Number.parseInt(dates.asOf, 10) > MAX_YEARS) {
    faults.push(faultAt(["dates", "maturity"], `is over ${MAX_YEARS} years after asOf`, "Check the year."));
  }
  return faults;
}

/** A slip in the year would put off every test and payment until then. */
export function firstPeriodWarnings({ asOf, firstPayment }: Dates): Warning[] {
  const days = actualDays(asOf, firstPayment);
  if (days <= 400) return [];
  const message = `dates.firstPayment is ${days} days after asOf, and nothing is tested or paid until then. Check its year.`;
  return [{ code: "long-first-period", message }];
}
