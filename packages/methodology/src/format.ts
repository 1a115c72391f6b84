import type { Json, Result, TrancheResult, Unit } from "./result.js";

function grouped(value: number, decimals: number): string {
  const [whole = "", fraction] = Math.abs(value).toFixed(decimals).split(".");
  const digits = whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
  return value < 0 && /[1-9]/.test(digits) ? `-${digits}` : digits;
}

/** Aaa hurdles start at 0.0000275%, so a loss keeps three figures down to there. */
function loss(value: number): string {
  const percent = Math.abs(value) * 100;
  if (percent === 0) return "0%";
  if (percent < 1e-6) return "<0.000001%";
  return `${grouped(value * 100, Math.min(7, Math.max(2, 2 - Math.floor(Math.log10(percent)))))}%`;
}

const FORMATS: Readonly<Record<Unit, (value: number) => string>> = {
  text: String,
  rate: (value) => `${grouped(value * 100, 2)}%`,
  loss,
  amount: (value) => grouped(value, 0),
  years: (value) => grouped(value, 2),
  factor: (value) => `${grouped(value, 3).replace(/0$/, "")}×`,
  number: (value) => String(Number(value.toFixed(Math.abs(value) < 100 ? 4 : 1))),
};

/** A value as an analyst reads it, the same in every terminal, page and report. */
export function formatValue(value: Json | undefined, unit: Unit = "number"): string {
  if (value === null || value === undefined) return "–";
  if (typeof value === "number") return FORMATS[unit](value);
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "string") return value;
  if (Array.isArray(value)) return value.map((item) => formatValue(item, unit)).join(", ");
  return Object.entries(value)
    .map(([key, item]) => `${key} ${formatValue(item, unit)}`)
    .join("; ");
}

type Marked = Pick<Result, "indicative" | "outOfScope">;

/** `*` for an indicative result, and `†` for one outside its text's scope. */
export const marksOf = ({ indicative, outOfScope }: Marked): string =>
  `${indicative ? "*" : ""}${outOfScope ? "†" : ""}`;

/** What the marks that these results carry mean. */
export const marksKey = (results: readonly Marked[]): string[] => [
  ...(results.some(({ indicative }) => indicative)
    ? ["* Indicative: rests on stand-ins for what the agency does not publish."]
    : []),
  ...(results.some(({ outOfScope }) => outOfScope) ? ["† Outside the text's scope."] : []),
];

/** A rating with its marks, which travel with it when a row is copied. */
export const ratingText = ({ rating, levels, repaid }: TrancheResult, result: Marked): string =>
  repaid ? "repaid" : (rating ?? `below ${levels.at(-1)?.rating}`) + marksOf(result);

/** The subordination to show. A Class X is repaid from interest, so it takes no par from the other classes. */
export const shownSubordination = ({
  subordination,
  subordinationWithoutClassX = subordination,
}: Pick<TrancheResult, "subordination" | "subordinationWithoutClassX">): number | null => subordinationWithoutClassX;

/** A class's balance, or that it has none. */
export const sizeText = ({ balance, interestOnly }: Pick<TrancheResult, "balance" | "interestOnly">): string =>
  interestOnly ? "interest only" : formatValue(balance, "amount");

/** A cushion in brief. A thin one is the one that matters, so it keeps a decimal. */
export function formatCushion(cushion: number | null): string {
  if (cushion === null) return formatValue(null);
  const [sign, size] = [cushion < 0 ? "-" : "+", Math.abs(cushion) * 100];
  return size > 999 ? `${cushion < 0 ? "<" : ">"}${sign}999%` : `${sign}${size.toFixed(size < 9.95 ? 1 : 0)}%`;
}

/** Stands for the results that are not shown because the deal is outside their texts' scope. */
export function outOfScopeLine(names: readonly string[]): string {
  const texts = names.length > 1 ? "their texts" : "its text";
  return `Not shown: ${new Intl.ListFormat("en-GB").format(names)}, since this deal is outside the scope of ${texts}.`;
}
