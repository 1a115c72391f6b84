import { formatValue } from "@clo-ratings/deal";
import type { Result, TrancheResult } from "./result.js";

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
