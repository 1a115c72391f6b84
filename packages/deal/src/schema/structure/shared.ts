import { amount, isoDate, nearest } from "@clo-ratings/core-portfolio";
import { ranksOf, type Step, type Structure, waterfallOf } from "@clo-ratings/waterfall";
import * as z from "zod";
import { type Fault, faultAt, type Path } from "../../faults.js";
import { name } from "../fields.js";

export interface WithDates {
  readonly dates: Structure["dates"] & { readonly nonCallEnd?: string };
}

/** The keys that the rules in this folder read. */
export type Liabilities = Omit<Structure, "dates" | "rates"> & WithDates;

export const datedAmounts = z
  .array(
    z.strictObject({
      date: isoDate().describe("A date, earliest first"),
      amount: amount().describe("The amount for that date"),
    }),
  )
  .min(1)
  .max(720);

/** One name or a list, read as a list. */
export const names = z.union([name.transform((one) => [one]), z.array(name).min(1).max(40)]);

export function namesOf(items: readonly { readonly name: string }[] = []): string[] {
  return items.map((item) => item.name);
}

export function noteNames({ tranches }: Liabilities): string[] {
  return namesOf(tranches.filter((tranche) => !tranche.equity));
}

/** The notes whose rank has an OC or IC test. */
export function testedNames({ tranches }: Liabilities): string[] {
  return ranksOf(tranches).flatMap((rank) =>
    rank.some(({ oc, ic }) => (oc ?? ic) !== undefined) ? namesOf(rank) : [],
  );
}

/** Whether any step can buy loans. A deal's own steps may do so outside the reinvestment period. */
export function buysLoans(deal: Liabilities): boolean {
  if ((deal.dates.reinvestmentEnd ?? "") >= deal.dates.firstPayment) return true;
  const steps: readonly Step[] = Object.values(waterfallOf(deal)).flat();
  return steps.some(({ pay, when }) => (pay === "reinvest" || pay === "reinvestmentCure") && !when?.reinvesting);
}

/** A fault if a name is given and is not among those known. `kind` reads as "a note" does. */
export function unknown(path: Path, given: string | undefined, known: readonly string[], kind: string): Fault[] {
  if (given === undefined || known.includes(given)) return [];
  const fix = known.length > 0 ? `The nearest is "${nearest(given, known)}".` : "The deal has none: add it first.";
  return [faultAt(path, `"${given}" is not ${kind}`, fix)];
}

/** Faults for the names in a list that are unknown or given twice. */
export function unknownAmong(
  path: Path,
  given: readonly string[] | undefined,
  known: readonly string[],
  kind: string,
): Fault[] {
  return (given ?? []).flatMap((one, at, all) =>
    all.indexOf(one) < at ? [faultAt(path, `names "${one}" twice`, "Name it once.")] : unknown(path, one, known, kind),
  );
}

export function repeatedNames(
  path: Path,
  items: readonly { name: string }[] = [],
  taken: readonly string[] = [],
): Fault[] {
  return namesOf(items).flatMap((own, at, all) =>
    all.indexOf(own) < at || taken.includes(own)
      ? [faultAt([...path, at, "name"], `"${own}" is already in use`, "Give it a name of its own.")]
      : [],
  );
}

export function inDateOrder(path: Path, entries: readonly { readonly date: string }[]): Fault[] {
  if (entries.every(({ date }, at) => date > (entries[at - 1]?.date ?? ""))) return [];
  return [faultAt(path, "has dates out of order", "List each date once, earliest first.")];
}

export function outsideLife(path: Path, date: string, { asOf, maturity }: WithDates["dates"]): Fault[] {
  if (date > asOf && date <= maturity) return [];
  return [
    faultAt(path, `${date} is outside the deal's remaining life`, `Give a date after ${asOf} and by ${maturity}.`),
  ];
}
