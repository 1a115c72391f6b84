// A comparison as tables for CSV and XLSX.
import type { ComparedMethodology, ComparedTranche, Comparison, Opinion } from "@clo-ratings/analysis";
import { formatValue, type Unit } from "@clo-ratings/deal";
import { type Report, shownSubordination } from "@clo-ratings/methodology";
import type { Sheet } from "./sheet.js";

type Value = string | number | boolean | null | undefined;
type Field<Row> = readonly [name: string, unit: Unit, value: (row: Row) => Value];

function sheetOf<Row>(title: string, rows: readonly Row[], fields: readonly Field<Row>[], note?: string): Sheet {
  const cell = (value: Value): string | number | null =>
    typeof value === "boolean" ? formatValue(value) : (value ?? null);
  return {
    title,
    columns: fields.map(([name, unit]) => ({ name, unit })),
    rows: rows.map((row) => fields.map(([, , value]) => cell(value(row)))),
    note,
  };
}

const opinionIn = ({ opinions }: ComparedTranche, { methodology }: ComparedMethodology): Opinion | undefined =>
  opinions.find((opinion) => opinion.methodology === methodology);

/** A row for each class and methodology, so that the columns are the same for every deal. */
export function comparisonSheet({ methodologies, tranches, instruments }: Comparison): Sheet {
  type Row = { by: ComparedMethodology; tranche?: ComparedTranche; opinion?: Opinion };
  const rows: Row[] = [
    ...[...tranches, ...instruments].flatMap((tranche) =>
      methodologies.map((by) => ({ by, tranche, opinion: opinionIn(tranche, by) })).filter(({ opinion }) => opinion),
    ),
    ...methodologies.filter(({ status }) => status !== "rated").map((by) => ({ by })),
  ];
  return sheetOf("Why they differ", rows, [
    ["Class", "text", ({ tranche }) => tranche?.name],
    ["Methodology", "text", ({ by }) => by.methodology],
    ["Rating", "text", ({ opinion }) => opinion?.label],
    ["Notch", "number", ({ opinion }) => opinion?.notch],
    ["Cushion", "rate", ({ opinion }) => opinion?.cushion],
    ["Target", "text", ({ tranche }) => tranche?.target],
    ["Meets target", "text", ({ opinion }) => opinion?.meetsTarget],
    ["Lowest", "text", ({ tranche }) => tranche?.lowest.label],
    ["Spread", "number", ({ tranche }) => tranche?.spread],
    ["Level", "text", ({ opinion }) => opinion?.atLevel?.rating],
    ["Passes level", "text", ({ opinion }) => opinion?.atLevel?.passes],
    ["Recovery", "rate", ({ opinion }) => opinion?.atLevel?.recovery],
    ["Asked", "rate", ({ opinion }) => opinion?.atLevel?.asked],
    ["Survives", "rate", ({ opinion }) => opinion?.atLevel?.survives],
    ["Loss asked", "rate", ({ opinion }) => opinion?.atLevel?.lossAsked],
    ["Status", "text", ({ by }) => by.status],
    ["Indicative", "text", ({ by }) => by.indicative],
    ["Counted", "text", ({ by }) => by.counted],
    ["Reason", "text", ({ by }) => by.reason ?? by.outOfScope],
  ]);
}

function ratingsSheet(
  { deal, currency, asOf, notice }: Report,
  { methodologies, tranches, instruments }: Comparison,
): Sheet {
  const rated = methodologies.filter(({ status }) => status === "rated");
  const fields: Field<ComparedTranche>[] = [
    ["Class", "text", ({ name }) => name],
    ["Size", "amount", ({ balance }) => balance],
    ["Subordination", "rate", shownSubordination],
    ["Target", "text", ({ target }) => target],
    ...rated.map((by): Field<ComparedTranche> => [by.name, "text", (row) => opinionIn(row, by)?.label]),
    ["Lowest", "text", ({ lowest }) => lowest.label],
    ["Spread", "number", ({ spread }) => spread],
    ...rated.map((by): Field<ComparedTranche> => [`${by.name} notch`, "number", (row) => opinionIn(row, by)?.notch]),
    ...rated.map((by): Field<ComparedTranche> => [`${by.name} cushion`, "rate", (row) => opinionIn(row, by)?.cushion]),
  ];
  const note = `${deal} (${currency}, as of ${asOf}). * Indicative. † Out of scope. ${notice}`;
  return sheetOf("Ratings", [...tranches, ...instruments], fields, note);
}

export function comparisonWorkbook(report: Report, comparison: Comparison): Sheet[] {
  const { results } = report;
  const rungs = results.flatMap(({ methodology, measure, tranches, instruments = [] }) =>
    [...tranches, ...instruments].flatMap(({ name, levels }) =>
      levels.map((level) => ({ methodology, measure, name, ...level })),
    ),
  );
  const assumptions = results.flatMap(({ methodology, assumptions }) =>
    assumptions.map((one) => ({ methodology, ...one })),
  );
  const warnings = results.flatMap(({ methodology, warnings }) => warnings.map((one) => ({ methodology, ...one })));
  const id: Field<{ methodology: string }> = ["Methodology", "text", ({ methodology }) => methodology];
  return [
    ratingsSheet(report, comparison),
    comparisonSheet(comparison),
    sheetOf("Ladders", rungs, [
      id,
      ["Class", "text", ({ name }) => name],
      ["Level", "text", ({ rating }) => rating],
      ["Notch", "number", ({ notch }) => notch],
      ["Measure", "text", ({ measure }) => measure.value],
      ["Value", "number", ({ value }) => value],
      ["Hurdle", "number", ({ hurdle }) => hurdle],
      ["Passes", "text", ({ passes }) => passes],
      ["Survives", "rate", ({ survives }) => survives],
    ]),
    sheetOf("Assumptions", assumptions, [
      id,
      ["Assumption", "text", ({ name }) => name],
      ["Value", "text", ({ value, unit }) => (typeof value === "number" ? value : formatValue(value, unit))],
      ["Basis", "text", ({ basis }) => basis],
      ["Source", "text", ({ source }) => source],
    ]),
    sheetOf("Methodologies", results, [
      id,
      ["Version", "text", ({ version }) => version],
      ["Document", "text", ({ document }) => `${document.title}, ${document.edition}`],
      ["Standing", "text", ({ document }) => document.standing],
      ["Status", "text", ({ status }) => status],
      ["Reason", "text", ({ reason, outOfScope }) => reason ?? outOfScope],
    ]),
    sheetOf("Warnings", warnings, [
      id,
      ["Code", "text", ({ code }) => code],
      ["Message", "text", ({ message }) => message],
    ]),
  ];
}
