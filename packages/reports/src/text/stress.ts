import type { Distance, ResultChange, StressOutcome, StressReport } from "@clo-ratings/analysis";
import { formatValue } from "@clo-ratings/deal";
import { notesOf, type Result, ratingText } from "@clo-ratings/methodology";
import { changeCell } from "./changes.js";
import { resultHeading } from "./results.js";
import { type Cell, type Column, paragraph, table } from "./table.js";

/** The figure that a stress is about, by its likeliest names in order. The rest follow from it. */
const LEADS: readonly (readonly [keyof StressOutcome, ...RegExp[]])[] = [
  ["warf", /^WARF|^WARS|default prob|\bPD\b/i],
  ["notches", /^WARF|^WARS|default prob|\bPD\b/i],
  ["diversity", /^Diversity/],
  ["spread", /^WAS|spread/i],
  ["par", /^Par$|balance/i],
  ["defaults", /^Par$/, /^Defaulted par/, /balance/i],
  ["recovery", /^Factor on recoveries/, /recover/i],
];

function modelled(stress: StressOutcome, { affected, moved, status, reason }: ResultChange): string {
  if (status !== "rated") return reason ?? "";
  if (!affected) return "Not used by this methodology";
  const leading = LEADS.filter(([key]) => stress[key]).flatMap(
    ([, ...names]) => names.flatMap((name) => moved.filter((figure) => name.test(figure.name)))[0] ?? [],
  );
  return [...new Set(leading)]
    .map(
      ({ name, unit, before, after }) =>
        `${name} ${before === null ? "" : `${formatValue(before, unit)} to `}${formatValue(after, unit)}`,
    )
    .join("; ");
}

function stressTable(result: Result, stresses: readonly StressOutcome[]): string {
  const notes = notesOf(result).filter(({ repaid }) => !repaid);
  const columns = ["Stress", ...notes.map(({ name }) => name), "Modelled"].map(
    (name): Column => ({ name, align: "left" }),
  );
  const rows = stresses.flatMap((stress): Cell[][] => {
    const change = stress.results.find(({ methodology }) => methodology === result.methodology);
    if (!change) return [];
    const cells = notes.map(({ name }) => {
      const tranche = change.affected && change.tranches.find((note) => note.name === name);
      return tranche ? changeCell(tranche, change) : "–";
    });
    return [[stress.name, ...cells, modelled(stress, change)]];
  });
  return table(columns, [["Unstressed", ...notes.map((note) => ratingText(note, result))], ...rows], 36);
}

function distanceTable(distances: readonly Distance[]): string {
  const row = (name: string, key: "warf" | "spread" | "par", text: (move: number) => string): string[] => [
    name,
    ...distances.map((distance) => (distance[key] === null ? "–" : text(distance[key]))),
  ];
  return table(
    [{ name: "Distance to a downgrade", align: "left" }, ...distances.map(({ tranche }) => ({ name: tranche }))],
    [
      row("WARF, or default probability", "warf", (move) => `+${(move * 100).toFixed(1)}%`),
      row("Spread", "spread", (move) => `-${Math.round(move * 10_000)}bp`),
      row("Par", "par", (move) => `-${formatValue(move, "rate")}`),
    ],
  );
}

export function stressText(results: readonly Result[], { stresses, distances }: StressReport): (string | false)[] {
  const notes = stresses.flatMap(({ name, note, skipped }) => {
    return skipped ? `${name}: not run. ${skipped}` : note ? `${name}: ${note}.` : [];
  });
  const key =
    "In brackets: the change in notches. A distance of –: the class holds its rating up to +300% in WARF, -500bp or -75% of par, or has none to lose.";
  return [
    ...results.flatMap((result) => {
      const own = distances.filter(({ methodology }) => methodology === result.methodology);
      return [
        resultHeading(result),
        result.status === "rated" && stressTable(result, stresses),
        own.length > 0 && distanceTable(own),
      ];
    }),
    [...notes.map((note) => paragraph(note)), paragraph(key, "dim")].join("\n"),
  ];
}
