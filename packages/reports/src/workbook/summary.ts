// The first sheet: what was rated, how it stands, and how to read the rest.
import { filledInText, type Report, type Result } from "@clo-ratings/methodology";
import type { Block, Prose, ShownTable } from "./parts.js";

const sheet = "Summary";

const STATES = [
  ["InputsNotValid>0", "An input is not valid, so there are no ratings. See the Inputs and Steps sheets."],
  ["NeedsEngine>0", "An input that needs the engine was changed, so there are no ratings. Undo that, or rerun clo."],
  ["InputsChanged>0", "An input was changed. These ratings follow it, and are not those of the deal as rated."],
  ["Differences>0", "Some formulas differ from the product's own figures. See the Check sheet."],
] as const;

const STATE = STATES.reduceRight<string>(
  (otherwise, [test, text]) => `IF(${test},"${text}",${otherwise})`,
  '"The inputs are as rated, and every formula on the Check sheet agrees with the product."',
);

const KEY: Prose["lines"] = [
  { term: { text: "Input", look: "input" }, text: "Type over it, and the ratings follow." },
  {
    term: { text: "Fixed input", look: "fixed" },
    text: "It cannot move a rating without the engine. Change it in the deal.",
  },
  {
    term: { text: "Engine", look: "engine" },
    text: "A value from the waterfall or a simulation, which no formula rebuilds.",
  },
  { term: { text: "Formula", look: "worked" }, text: "Worked out in this workbook. Every cell holds full precision." },
];

const NO_WORKINGS =
  "This methodology gives no formulas, so its values and hurdles are the product's own. Only the verdicts and ratings are worked out here.";

/** `notes` is undefined for a methodology that gives no workings. */
export function summaryOf(
  report: Report,
  result: Result,
  ratings: readonly ShownTable[],
  notes: readonly string[] | undefined,
  others: readonly Block[],
): Block[] {
  const { name, methodology, version, components, document, indicative, outOfScope, warnings } = result;
  const versions = Object.entries({ [methodology]: version, ...components }).map((pair) => pair.join(" "));
  const prose = (title: string, texts: readonly (string | false | undefined)[]): Prose[] => {
    const lines = texts.flatMap((text) => (text ? { text } : []));
    return lines.length > 0 ? [{ sheet, title, lines }] : [];
  };
  const contents = [...new Set(others.map((block) => block.sheet))].map((tab) => {
    const titles = others.flatMap((block) => (block.sheet === tab && block.title) || []);
    const text = `${titles.slice(0, 4).join("; ")}${titles.length > 4 ? "; and more" : ""}`;
    return { term: { text: tab, look: "term" }, text } as const;
  });
  const marks = [indicative && "indicative", outOfScope && "out of scope"].filter(Boolean).join(", ");
  const head: Prose["lines"] = [
    { text: report.deal, look: "title" },
    { text: `${name}${marks && ` (${marks})`}, as of ${report.asOf}, in ${report.currency}`, look: "bold" },
    { text: `${document.title}, ${document.edition}. ${document.standing}`, look: "note" },
    { text: report.notice, look: "note" },
    { text: { formula: STATE }, look: "bold" },
  ];
  return [
    { sheet, lines: head },
    ...ratings,
    ...prose("Read this first", [
      indicative && "These ratings are indicative: they rest on stand-ins for what the agency does not publish.",
      outOfScope && `The deal is outside the text's scope. ${outOfScope}`,
      report.filledIn && filledInText(report.filledIn),
      ...(notes ?? [NO_WORKINGS]),
    ]),
    ...prose(
      "Warnings on the deal as rated",
      warnings.map(({ message }) => message),
    ),
    { sheet, title: "Key", lines: KEY },
    { sheet, title: "Sheets", lines: contents },
    { sheet, lines: [{ text: versions.join(", "), look: "note" }] },
  ];
}
