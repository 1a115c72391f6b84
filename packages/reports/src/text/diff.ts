// What `clo diff` prints.
import { type Bridge, bridgesOf, type DealDiff, type DiffResult, type DiffStep } from "@clo-ratings/analysis";
import { formatValue } from "@clo-ratings/deal";
import { marksOf, type Result } from "@clo-ratings/methodology";
import { capitalised, cushionCell, resultHeading } from "./results.js";
import { type Cell, type Column, paragraph, table } from "./table.js";

const MOST_CHANGES = 8;

const KEY =
  "Each class's value, hurdle and cushion are read at its old rating, so a cushion below zero has lost it. A loan's effect is the cushion after its step, less what it would be had that loan alone stayed as it was.";

const left = (...names: string[]): Column[] => names.map((name) => ({ name, align: "left" }));
const right = (...names: string[]): Column[] => names.map((name) => ({ name }));

/** A change of cushion, in percentage points. */
function points(move: number | null | undefined): Cell {
  if (move === null || move === undefined) return "";
  const size = Math.abs(move * 100);
  if (size < 0.05) return "0.0";
  return { text: `${move < 0 ? "-" : "+"}${size > 999 ? "999+" : size.toFixed(1)}`, style: move < 0 ? "red" : "green" };
}

function stepsTable(steps: readonly DiffStep[]): string {
  const moved = steps.filter(({ changes }) => changes.length > 0);
  if (moved.length === 0) return "The two deals do not differ in anything that is rated.";
  const rows = moved.map(({ name, changes }) => {
    const more = changes.length - MOST_CHANGES;
    return [capitalised(name), changes.slice(0, MOST_CHANGES).join("; ") + (more > 0 ? `; and ${more} more` : "")];
  });
  return table(left("Step", "What changed"), rows, 88);
}

function classRows({ name, spans }: Bridge, result: DiffResult): Cell[][] {
  // A class that is repaid, or not yet issued, needs one row to say so.
  const shown = spans.filter(({ tranche, standing }, at) => tranche?.level || standing !== spans[at - 1]?.standing);
  return shown.map(({ step, tranche, standing, notches, move }, at) => [
    at === 0 ? { text: name, style: "bold" } : "",
    capitalised(step),
    {
      text: `${standing}${tranche?.level ? marksOf(result) : ""}${notches ? ` (${notches > 0 ? "+" : ""}${notches})` : ""}`,
      style: notches < 0 ? "red" : notches > 0 ? "green" : undefined,
    },
    formatValue(tranche?.value, result.measure.unit),
    formatValue(tranche?.hurdle, result.measure.unit),
    cushionCell(tranche?.cushion ?? null),
    points(move),
  ]);
}

function loansTable({ loans, worst }: DiffResult): string {
  const measured = worst !== null && loans.some(({ effects }) => effects);
  const rows = loans.map(({ id, obligor, step, change, par, effects }) => [
    [obligor, id].filter(Boolean).join(" ") || "unnamed",
    capitalised(step.replace("loans ", "")),
    change,
    formatValue(par, "amount"),
    points(effects?.find((effect) => effect.class === worst)?.cushion),
  ]);
  const columns = [...left("Loans that mattered most", "Step", "Change"), ...right("Par")];
  return table(measured ? [...columns, ...right(`Effect on ${worst}`)] : columns, rows, 34);
}

function resultText(result: DiffResult): (string | false)[] {
  const bridges = bridgesOf(result);
  const columns = [
    ...left("Class", "Step", "Rating"),
    ...right(capitalised(result.measure.value), "Hurdle", "Cushion", "Points"),
  ];
  const unrated = result.steps.filter(({ reason, changes }, at) => reason && (at === 0 || changes.length > 0));
  return [
    bridges.flatMap(({ verdict }) => (verdict ? paragraph(verdict) : [])).join("\n") || "No rating moved.",
    table(
      columns,
      bridges.flatMap((bridge) => classRows(bridge, result)),
    ),
    unrated.map(({ name, reason }) => paragraph(`No rating at "${name}": ${reason}`, "yellow")).join("\n"),
    result.simulated &&
      paragraph("It is simulated, so a move of a point or two may be noise, and loans are ranked by estimate.", "dim"),
    result.loans.length > 0 && loansTable(result),
  ];
}

/** `rated` holds the new deal's own results, for their headings. */
export function diffText({ results, note }: DealDiff, rated: readonly Result[]): (string | false)[] {
  return [
    stepsTable(results[0]?.steps ?? []),
    ...results.flatMap((result) => [
      resultHeading(rated.find(({ methodology }) => methodology === result.methodology) as Result),
      ...(result.steps.some(({ reason }) => !reason) ? resultText(result) : []),
    ]),
    paragraph(`${note} ${KEY}`, "dim"),
  ];
}
