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
} from "@clo-ratings/formulas";
import { tabNames } from "../files/xlsx/archive.js";
import type { Format, Look } from "../files/xlsx/styles.js";
import { letters, type Tab, type TabCell, type TabRow } from "../files/xlsx/worksheet.js";
import {
  type Block,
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

const [WIDEST_TEXT, LEAST_PAGE, LINE] = [64, 110, 15];

const isText = (unit: CellUnit): boolean => unit === "text" || unit === "scenario";
const formatOf = (unit: CellUnit): Format => (isText(unit) || unit === "number" ? "general" : (unit as Format));
const holdsValues = (table: Table): boolean => table.byLoan === true && rowCount(table) > MOST_LOANS_AS_FORMULAS;

function noteOf(table: Table): string {
  const limit = `With over ${formatValue(MOST_LOANS_AS_FORMULAS, "amount")} rows, it holds values in place of formulas.`;
  return [table.note, holdsValues(table) && limit].filter(Boolean).join(" ");
}

const headRows = (table: Table): number => (noteOf(table) ? 3 : 2);
const heightOf = (block: Block): number =>
  1 + (isTable(block) ? headRows(block) + rowCount(block) : block.lines.length + Number(Boolean(block.title)));

export interface Setting {
  readonly values: Calculator;
  /** The command that opens a run. */
  commandOf(scenario: string): string;
}

function widthsOf(blocks: readonly Block[], { commandOf }: Setting): number[] {
  const widths: number[] = [];
  for (const { columns } of blocks.filter(isTable)) {
    for (const [at, { name, unit, cells = [] }] of columns.entries()) {
      const longest = cells.reduce<number>(
        (most, cell) => Math.max(most, typeof cell === "string" ? cell.length : 0),
        0,
      );
      const word = Math.max(...name.split(" ").map(({ length }) => length));
      const width =
        unit === "scenario"
          ? commandOf("").length + longest
          : Math.min(WIDEST_TEXT, Math.max(word, longest, unit === "text" ? 9 : 12));
      widths[at] = Math.max(widths[at] ?? 0, width + 3);
    }
  }
  // Notes run across the sheet, so a narrow one gets an empty column for them.
  const total = widths.reduce((sum, width) => sum + width, 0);
  return total < LEAST_PAGE ? [...widths, LEAST_PAGE - total] : widths;
}

/** A merged row does not grow to fit its text, so it is given a height. */
function across(cell: TabCell, widths: readonly number[], term?: TabCell, length = String(cell.value).length): TabRow {
  const first = term ? 1 : 0;
  let [last, room] = [first, widths[first] ?? 0];
  while (room < LEAST_PAGE && last + 1 < widths.length) room += widths[++last] ?? 0;
  const height = cell.look === "title" ? 26 : Math.min(409, 2 + LINE * Math.max(1, Math.ceil((1.02 * length) / room)));
  return { cells: term ? [term, cell] : [cell], height, ...(last > first && { merged: [first, last] }) };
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
    yield { cells: [{ value: table.title, look: "heading" }] };
    if (note) yield across({ value: note, look: "note" }, widths);
    yield {
      cells: table.columns.map(({ name, unit }) => ({
        value: name,
        look: unit === "text" || unit === "scenario" ? "textHead" : "numberHead",
      })),
    };
    for (let row = 0; row < count; row++) {
      const cells = table.columns.map((column): TabCell => {
        const [cell, unit, value] = [cellAt(column, row), unitAt(column, row), values.at(table, column, row)];
        if (unit === "scenario") return { value: commandOf(String(value)), look: "line" };
        const plain: Look = column.unit === "text" ? "text" : "number";
        const look = column.look ?? (isFormula(cell) ? plain : (column.role ?? plain));
        const formula = isFormula(cell) && !frozen ? written(cell.formula, table.sheet, { table, row }) : undefined;
        return { value, formula, look, format: column.format ?? formatOf(unit) };
      });
      yield { cells };
    }
  }

  function* proseRows({ sheet, title, lines }: Prose, widths: readonly number[]): Generator<TabRow> {
    if (title) yield { cells: [{ value: title, look: "heading" }] };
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
    const widths = widthsOf(own, setting);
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
