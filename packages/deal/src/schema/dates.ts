import { isIsoDate, isoDate } from "@clo-ratings/core-portfolio";
import { actualDays, addMonths, paymentDayOf } from "@clo-ratings/waterfall";
import * as z from "zod";
import { type Fault, faultAt } from "../faults.js";
import type { Warning } from "../workings.js";

export const MAX_YEARS = 60;
/** In days. A first period may be a little over a year. */
const LONGEST_PERIOD = 400;

export const datesSchema = z.strictObject({
  asOf: isoDate().describe("The date of the analysis, and the start of the first period"),
  firstPayment: isoDate().describe("The first payment date after asOf"),
  maturity: isoDate().describe("The notes' legal maturity"),
  effective: isoDate().optional().describe("The end of ramp-up"),
  nonCallEnd: isoDate().optional().describe("The first date on which the notes may be called or refinanced"),
  reinvestmentEnd: isoDate().optional().describe("Absent or past: the deal is static"),
  accrualStart: isoDate().optional().describe("The last payment date, from which notes and fees accrue. Default: asOf"),
  paymentDay: z
    .int()
    .min(1)
    .max(31)
    .optional()
    .describe(
      "The day of the month of later payments, with 31 for the last. Default: 31 if firstPayment and maturity are both month-ends, or else the day of firstPayment",
    ),
});

type Dates = z.output<typeof datesSchema>;

export function isReinvesting({ asOf, reinvestmentEnd }: Dates): boolean {
  return reinvestmentEnd !== undefined && reinvestmentEnd > asOf;
}

export function datesInOrder({ dates }: { dates: Dates }): Fault[] {
  const faults: Fault[] = [];
  type Key = Exclude<keyof Dates, "paymentDay">;
  const expect = (key: Key, relation: "after" | "on or before", other: Key): void => {
    const [date, limit] = [dates[key], dates[other]];
    if (!isIsoDate(date) || !isIsoDate(limit) || date > limit === (relation === "after")) return;
    const message = `${date} is out of order with ${other} (${limit})`;
    faults.push(faultAt(["dates", key], message, `Give a date ${relation} ${other}.`));
  };
  expect("firstPayment", "after", "asOf");
  expect("maturity", "after", "asOf");
  expect("accrualStart", "on or before", "asOf");
  if (isIsoDate(dates.accrualStart) && actualDays(dates.accrualStart, dates.asOf) > LONGEST_PERIOD) {
    faults.push(
      faultAt(["dates", "accrualStart"], `is over ${LONGEST_PERIOD} days before asOf`, "Give the last payment date."),
    );
  }
  // A first payment may have been moved a few days, to a business day.
  if (
    isIsoDate(dates.firstPayment) &&
    Math.abs(actualDays(dates.firstPayment, addMonths(dates.firstPayment, 0, paymentDayOf(dates)))) > 7
  ) {
    faults.push(
      faultAt(
        ["dates", "paymentDay"],
        `is over a week from the day of firstPayment (${dates.firstPayment})`,
        "Give firstPayment as scheduled, before any move to a business day.",
      ),
    );
  }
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
  if (days <= LONGEST_PERIOD) return [];
  const message = `dates.firstPayment is ${days} days after asOf, and nothing is tested or paid until then. Check its year.`;
  return [{ code: "long-first-period", message }];
}
