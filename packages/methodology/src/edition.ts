import type { Deal, Warning } from "@clo-ratings/deal";
import type { AgencyDocument } from "./result.js";

/** An edition often gives only its year, so a gap of one may be a matter of days. */
const YEARS = 2;

/** The agency rated such a deal, on that date, under rules that we do not have. */
export function editionWarnings({ edition }: AgencyDocument, { dates: { asOf } }: Deal): Warning[] {
  const gap = Number(/\b(?:19|20)\d\d\b/.exec(edition)?.[0]) - Number(asOf.slice(0, 4));
  if (!(gap >= YEARS)) return [];
  const message = `dates.asOf (${asOf}) is about ${gap} years before the edition that is built here (${edition}). Any rating of that time followed other rules, so expect it to differ.`;
  return [{ code: "before-edition", message }];
}
