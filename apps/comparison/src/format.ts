// Wording that the page and the report share. Plain figures go through the command line's `formatValue`.
import { type Deal, formatValue, type Warning } from "@clo-ratings/deal";
import { formatCushion, marksOf, notesOf, type Result, type TrancheResult } from "@clo-ratings/methodology";

export const markedName = (result: Pick<Result, "name" | "indicative" | "outOfScope">): string =>
  result.name + marksOf(result);

export const noteIn = (result: Result | undefined, name: string): TrancheResult | undefined =>
  result && notesOf(result).find((note) => note.name === name);

export const baseName = (path: string): string => path.replace(/^.*[\\/]/s, "");

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** A sign on any figure that does not print as zero. */
export const signed = (text: string): string => (/^[\d.,]*[1-9]/.test(text) ? `+${text}` : text.replace("-", "−"));

export const percent = (value: number, decimals = 1): string => `${(value * 100).toFixed(decimals)}%`;

export const rate = (value: number | null | undefined): string => formatValue(value, "rate");

export const amount = (value: number | null | undefined): string => formatValue(value, "amount");

export const basisPoints = (value: number, decimals = 0): string => `${(value * 10_000).toFixed(decimals)}bp`;

export const millions = (value: number): string =>
  Math.abs(value) < 1e5 && value !== 0 ? amount(value) : `${formatValue(value / 1e6, "years")}m`;

export const cushionText = (cushion: number | null): string => formatCushion(cushion).replace("-", "−");

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${amount(count)} ${count === 1 ? one : many}`;

/** For a chart's axis, which cannot wrap. */
export const shortened = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;

export const ASSET_CLASSES: Readonly<Record<Deal["assetClass"], string>> = {
  corporate: "Corporate",
  sme: "SME",
  cre: "CRE",
};

export const dealLine = ({ assetClass, currency, dates }: Omit<Deal, "portfolio">): string =>
  `${ASSET_CLASSES[assetClass]} · ${currency} · as of ${dates.asOf}`;

/** Each warning once, after the methodologies that gave it. One that the pool itself gives needs no names. */
export function mergedWarnings(ofPool: readonly Warning[], results: readonly Result[]): { message: string }[] {
  const messages = new Set([...ofPool, ...results.flatMap(({ warnings }) => warnings)].map(({ message }) => message));
  return Array.from(messages, (message) => {
    const gives = (warnings: readonly Warning[]): boolean => warnings.some((warning) => warning.message === message);
    const givers = results.filter(({ warnings }) => gives(warnings)).map(markedName);
    return { message: gives(ofPool) ? message : `${givers.join(", ")}: ${message}` };
  });
}

/** For sorting: methodologies that cover the deal come before those that it lies outside. */
export const inScopeFirst = (a: { outOfScope?: unknown }, b: { outOfScope?: unknown }): number =>
  Number(Boolean(a.outOfScope)) - Number(Boolean(b.outOfScope));

export const listed = (names: readonly string[]): string => new Intl.ListFormat("en-GB").format(names);
