// A comparison as the terminal shows it.

import type { ComparedMethodology, ComparedTranche, Comparison, LevelTest } from "@clo-ratings/analysis";
import { formatValue } from "@clo-ratings/deal";
import {
  formatCushion,
  marksOf,
  notesOf,
  type Report,
  type Result,
  ratingText,
  shownSubordination,
  sizeText,
  standingOf,
} from "@clo-ratings/methodology";
import { asideText, capitalised, dealHeading } from "./results.js";
import { styled } from "./style.js";
import { type Cell, type Column, PAGE_WIDTH, paragraph, table } from "./table.js";

type RowColumn = Column & { cell(row: ComparedTranche): Cell };

const marked = (methodology: ComparedMethodology): string => methodology.name + marksOf(methodology);

/** The notch, rating and cushion share a cell, so that they read as one and line up down the page. */
function methodologyColumn(methodology: ComparedMethodology, result: Result): RowColumn {
  const cells = notesOf(result).map((note) => {
    const { gap, cushion } = standingOf(note, result.measure);
    const rating = ratingText(note, result) + (gap ? ` !${gap.split(" ")[0]}` : "");
    return {
      name: note.name,
      notch: note.notch ?? "",
      rating,
      cushion: note.repaid ? "" : formatCushion(cushion),
      gap,
    };
  });
  const widest = (key: "rating" | "cushion"): number => Math.max(...cells.map((cell) => cell[key].length));
  return {
    name: marked(methodology),
    cell(row) {
      const cell = cells.find(({ name }) => name === row.name);
      if (!cell) return formatValue(null);
      const text = `${cell.notch} ${cell.rating.padEnd(widest("rating"))} ${cell.cushion.padStart(widest("cushion"))}`;
      return { text, style: methodology.counted ? (cell.gap ? "red" : undefined) : "dim" };
    },
  };
}

function ratingsTable(
  rated: readonly ComparedMethodology[],
  rows: readonly ComparedTranche[],
  results: readonly Result[],
): string {
  const resultOf = (id: string): Result => results.find(({ methodology }) => methodology === id) as Result;
  const targetsOf = ({ name }: ComparedTranche): string => {
    const targets = results.flatMap((result) => notesOf(result).find((note) => note.name === name)?.target ?? []);
    return [...new Set(targets)].join("/");
  };
  const draw = (terms: readonly RowColumn[]): string => {
    const columns: RowColumn[] = [
      { name: "Class", align: "left", cell: ({ name }) => name },
      ...terms,
      ...(rows.some(targetsOf) ? [{ name: "Target", align: "left", cell: targetsOf } satisfies RowColumn] : []),
      ...rated.map((methodology) => methodologyColumn(methodology, resultOf(methodology.methodology))),
      { name: "Lowest", align: "left", cell: ({ lowest }) => ({ text: lowest.label, style: "bold" }) },
      { name: "Spread", cell: ({ spread, spreadIsMinimum }) => `${spreadIsMinimum ? "≥" : ""}${formatValue(spread)}` },
    ];
    return table(
      columns,
      rows.map((row) => columns.map(({ cell }) => cell(row))),
      28,
    );
  };
  const size: RowColumn = { name: "Size", cell: sizeText };
  const below: RowColumn = { name: "Subord.", cell: (row) => formatValue(shownSubordination(row), "rate") };
  // The rule under the header is as wide as the table. The class's terms give way first.
  const fits = (drawn: string): boolean => (/^[- ]+$/m.exec(drawn)?.[0].length ?? 0) <= PAGE_WIDTH;
  return [draw([size, below]), draw([below])].find(fits) ?? draw([]);
}

function verdictCell(test: LevelTest | null): Cell {
  if (!test) return "off its scale";
  if (!test.passes) return { text: "fail", style: "red" };
  return test.cappedAt ? `pass, cap ${test.cappedAt}` : "pass";
}

function differencesTable(rated: readonly ComparedMethodology[], rows: readonly ComparedTranche[]): string {
  const left = (name: string): Column => ({ name, align: "left" });
  const figures = ["Recovery", "Asked", "Survives", "Margin", "Loss asked"].map((name) => ({ name }));
  const lines = rows.flatMap(({ name, level, opinions }) =>
    opinions.map(({ methodology, atLevel: test }, at): Cell[] => {
      const margin = typeof test?.survives === "number" && test.asked !== null ? test.survives - test.asked : null;
      return [
        at === 0 ? name : "",
        at === 0 ? level.rating : "",
        marked(rated.find((one) => one.methodology === methodology) as ComparedMethodology),
        ...[test?.recovery, test?.asked, test?.survives, margin, test?.lossAsked].map((rate) =>
          formatValue(rate, "rate"),
        ),
        verdictCell(test),
      ];
    }),
  );
  return table([left("Class"), left("Level"), left("Methodology"), ...figures, left("Own test")], lines, 28);
}

/** The standing of each text that gave a rating, and the reason of each that did not. */
function methodologyNotes({ results }: Report, { methodologies }: Comparison): string {
  return methodologies
    .map((one, at) => {
      const head = `${marked(one)} (${one.methodology}):`;
      if (one.status !== "rated")
        return paragraph(`${head} ${one.status.replace("-", " ")}. ${capitalised(one.reason ?? "")}`);
      const { title, edition, standing } = results[at]?.document ?? {};
      const limits = [
        one.indicative && "* Indicative: it rests on stand-ins for what the agency does not publish.",
        one.outOfScope && `† Out of scope. ${one.outOfScope}`,
        !one.counted && "Not counted without --count-all.",
      ];
      return paragraph([head, `${title}, ${edition}.`, standing, ...limits].filter(Boolean).join(" "));
    })
    .join("\n");
}

export function comparisonText(report: Report, comparison: Comparison, aside?: string): string[] {
  const rated = comparison.methodologies.filter(({ status }) => status === "rated");
  const rows = [...comparison.tranches, ...comparison.instruments];
  const missed = rows.some(({ opinions }) => opinions.some(({ meetsTarget }) => meetsTarget === false));
  const ratingsKey = `Each cell: notch (1 is AAA), rating, and cushion as a share of its own hurdle.${missed ? " !2 is two notches short of the target, and the cushion is then that at the target." : ""}`;
  const differencesKey =
    "Asked and Survives are lifetime default rates at that recovery; Loss asked is Asked × (1 − Recovery). " +
    "An expected-loss test can pass with a negative margin, or fail with a positive one.";
  const tables = (): string[] => [
    `${ratingsTable(rated, rows, report.results)}\n${paragraph(ratingsKey, "dim")}`,
    [
      styled("Why they differ, at each class's target or else its highest rating", "bold"),
      differencesTable(
        rated,
        rows.filter(({ repaid }) => !repaid),
      ),
      paragraph(differencesKey, "dim"),
    ].join("\n"),
  ];
  return [
    dealHeading(report),
    ...(rows.length > 0 ? tables() : ["No methodology rates this deal."]),
    methodologyNotes(report, comparison),
    ...(aside ? [asideText(aside)] : []),
    paragraph(report.notice, "dim"),
  ];
}
