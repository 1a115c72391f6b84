// Gives each table its place on a sheet, and each formula its addresses.
import { formatValue } from "@clo-ratings/deal";
import {
  areaFinder,
  type Calculator,
  type CellUnit,
  cellAt,
  isFormula,
  type Place,
  rowCount,
  type Table,
  unitAt,
  type Value,
} from "@clo-ratings/formulas";
import { tabNames } from "../files/xlsx/archive.js";
import type { Format, Look } from "../files/xlsx/styles.js";
import { letters, type Tab, type TabCell, type TabRow } from "../files/xlsx/worksheet.js";
import { across, fitted, widthsOf } from "./fit.js";
import {
  type Block,
  holdsValues,
  isTable,
  MOST_LOANS_AS_FORMULAS,
  type Name,
  NOT_VALID,
  type Prose,
  RERUN,
  type ShownTable,
} from "./parts.js";

const WORDS = {
  pass: "good",
  agrees: "good",
  fail: "bad",
  differs: "bad",
  [RERUN]: "bad",
  [NOT_VALID]: "bad",
} as const;

const isText = (unit: CellUnit): boolean => unit === "text" || unit === "scenario";

function formatOf(unit: CellUnit, value: Value): Format {
  if (unit !== "number") return isText(unit) ? "general" : (unit as Format);
  return typeof value === "number" && Math.abs(value) > 0.01 && /\.\d{7}/.test(`${value}`) ? "decimal" : "general";
}

function noteOf(table: Table): string {
  const limit = `With over ${formatValue(MOST_LOANS_AS_FORMULAS, "amount")} rows, it holds values in place of formulas.`;
  return [table.note, holdsValues(table) && limit].filter(Boolean).join(" ");
}

const headRows = (table: Table): number => (noteOf(table) ? 3 : 2);
const heightOf = (block: Block): number =>
  1 + (isTable(block) ? headRows(block) + rowCount(block) : block.lines.length + Number(Boolean(block.title)));

const heading = (value: string): TabRow => ({ cells: [{ value, look: "heading" }], height: 19 });

export interface Setting {
  readonly values: Calculator;
  /** The command that opens a run. */
  commandOf(scenario: string): string;
}

export function laidOut(
  blocks: readonly Block[],
  names: readonly Name[],
  setting: Setting,
): { tabs: Tab[]; addresses: Map<string, string> } {
  const { values, commandOf } = setting;
  const sheets = [...new Set(blocks.map(({ sheet }) => sheet))];
  const titles = tabNames(sheets.map((title) => ({ title })));
  const tops = new Map<Table, number>();
  const bySheet = sheets.map((sheet) => blocks.filter((block) => block.sheet === sheet));
  for (const own of bySheet) {
    let used = 0;
    for (const block of own) {
      if (isTable(block)) tops.set(block, used + headRows(block) + 1);
      used += heightOf(block);
    }
  }
  const areaOf = areaFinder([...tops.keys()]);

  function addressOf(reference: string, sheet?: string, place?: Place): string {
    const { table, columns, rows, relative } = areaOf(reference, place);
    const corner = (end: 0 | 1): string =>
      `$${letters(columns[end])}${relative ? "" : "$"}${(tops.get(table) ?? 0) + rows[end]}`;
    const cells = corner(0) === corner(1) ? corner(0) : `${corner(0)}:${corner(1)}`;
    return table.sheet === sheet ? cells : `'${titles[sheets.indexOf(table.sheet)]}'!${cells}`;
  }
  const written = (formula: string, sheet?: string, place?: Place): string =>
    formula.replace(/"[^"]*"|\{([^{}]*)\}/g, (text, reference) =>
      reference ? addressOf(reference, sheet, place) : text,
    );

  function* tableRows(table: ShownTable, widths: readonly number[]): Generator<TabRow> {
    const [note, count, frozen] = [noteOf(table), rowCount(table), holdsValues(table)];
    yield heading(table.title);
    if (note) yield across({ value: note, look: "note" }, widths);
    const heads = table.columns.map(({ name, unit }): TabCell => {
      return { value: name, look: unit === "text" || unit === "scenario" ? "textHead" : "numberHead" };
    });
    yield fitted(heads, widths);
    for (let row = 0; row < count; row++) {
      const cells = table.columns.map((column): TabCell => {
        const [cell, unit, value] = [cellAt(column, row), unitAt(column, row), values.at(table, column, row)];
        if (unit === "scenario") return { value: commandOf(String(value)), look: "line" };
        const plain: Look = column.unit === "text" ? "text" : "number";
        const look = column.look ?? (isFormula(cell) || typeof cell === "string" ? plain : (column.role ?? plain));
        const formula = isFormula(cell) && !frozen ? written(cell.formula, table.sheet, { table, row }) : undefined;
        return { value, formula, look, format: column.format ?? formatOf(unit, value) };
      });
      yield fitted(cells, widths);
    }
  }

  function* proseRows({ sheet, title, lines }: Prose, widths: readonly number[]): Generator<TabRow> {
    if (title) yield heading(title);
    for (const { text, look = "prose", term } of lines) {
      const cell = {
        value: values.of(text),
        look,
        formula: isFormula(text) ? written(text.formula, sheet) : undefined,
      };
      yield across(cell, widths, term && { value: term.text, look: term.look });
    }
  }

  const tabs = bySheet.map((own, at): Tab => {
    const widths = widthsOf(own, commandOf("").length);
    const tables = own.filter(isTable);
    const ranges = tables.flatMap((table) =>
      table.columns
        .filter((column) => column.unit === "text" && (column.formula || column.cells?.some(isFormula)))
        .map(({ key }) => addressOf(`${table.id}.${key}`, table.sheet).replaceAll("$", "")),
    );
    function* rows(): Generator<TabRow> {
      for (const block of own) {
        yield* isTable(block) ? tableRows(block, widths) : proseRows(block, widths);
        yield { cells: [] };
      }
    }
    const frozenRows = own.length === 1 && tables[0] ? headRows(tables[0]) : 0;
    return {
      title: titles[at] as string,
      widths,
      frozenRows,
      rows: rows(),
      page: true,
      toned: { ranges, words: WORDS },
    };
  });
  return { tabs, addresses: new Map(names.map(({ name, value }) => [name, written(value.formula)])) };
}
