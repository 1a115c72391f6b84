// The parts of a result that several commands print.

import { formatValue } from "@clo-ratings/deal";
import { filledInText, marksKey, type Report, type Result } from "@clo-ratings/methodology";
import { styled } from "./style.js";
import { type Cell, paragraph } from "./table.js";

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function dealHeading({
  deal,
  currency,
  asOf,
  filledIn,
}: Pick<Report, "deal" | "currency" | "asOf" | "filledIn">): string {
  const title = `${styled(deal, "bold")}  (${currency}, as of ${asOf})`;
  return filledIn ? `${title}\n${paragraph(filledInText(filledIn), "yellow")}` : title;
}

/** The methodology, its document's standing, and anything that limits its ratings. */
export function resultHeading(result: Result): string {
  const { name, methodology, version, document, indicative, outOfScope, reason, status } = result;
  const title = `${styled(name, "bold")}  ${styled(`(${methodology} ${version})`)}`;
  if (status !== "rated") return `${title}\n${paragraph(`${capitalised(status.replace("-", " "))}: ${reason}`)}`;
  return [
    title,
    paragraph(`${document.title}, ${document.edition}. ${document.standing}`, "dim"),
    ...marksKey([{ indicative }]).map((line) => paragraph(line, "yellow")),
    outOfScope && paragraph(`† Outside the text's scope: ${outOfScope}`, "yellow"),
  ]
    .filter(Boolean)
    .join("\n");
}

/** A cushion as a share of the hurdle. A loss can be thousands of times an Aaa hurdle, which no one needs to read. */
export function cushionCell(cushion: number | null): Cell {
  if (cushion === null) return formatValue(null);
  const text = cushion < -9.99 ? "< -999%" : `${(cushion * 100).toFixed(1)}%`;
  return { text, style: cushion < 0 ? "red" : undefined };
}

/** The line that stands for results which are left out, with the way to see them. */
export const asideText = (aside: string): string => paragraph(`${aside} Add --all to see every result.`);
