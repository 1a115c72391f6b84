// An originator's defaults by cohort: a row for each cohort, a row for each cohort and period, or a triangle.
import { type Cohort, cohortFaults, type Warning } from "@clo-ratings/deal";
import { amounts, openTable, plainNumbers, type Table, texts } from "./table/index.js";
import { figures } from "./table/numbers.js";
import type { Column } from "./table/table.js";

export interface DefaultHistory {
  readonly cohorts: Cohort[];
  readonly warnings: readonly Warning[];
}

const FIELDS = {
  cohort: ["Vintage", "Origination Period", "Origination Year", "Origination Quarter", "Origination Date"],
  sub_pool: ["Segment", "Borrower Size", "Category", "Loan Type"],
  years: ["Years Observed", "Years Since Origination", "Age (years)"],
  quarters: ["Quarters Observed", "Quarters Since Origination", "Age (quarters)"],
  months: ["Months Observed", "Months Since Origination", "Months On Book", "Age (months)"],
  loans: ["Number of Loans", "No. of Loans", "Loan Count", "Loans Originated", "Loans Outstanding"],
  defaults: ["Number of Defaults", "No. of Defaults", "Default Count", "Defaulted Loans", "New Defaults"],
  cumulative_defaults: ["Cumulative Number of Defaults", "Cum. Defaults"],
  repaid: ["Repaid Loans", "Loans Repaid", "Number Repaid"],
  amount: ["Originated Amount", "Amount Originated", "Original Balance", "Outstanding Balance", "Balance", "Par"],
  defaulted_amount: ["Default Amount", "Amount Defaulted", "Defaulted Balance", "Defaulted Par"],
  cumulative_defaulted_amount: ["Cumulative Default Amount", "Cumulative Defaulted Balance", "Cum. Defaulted Amount"],
  repaid_amount: ["Amount Repaid", "Repayments"],
};

/** Each measure's columns, and the keys of a cohort that they fill. */
const MEASURES = [
  { columns: ["loans", "defaults", "repaid"], keys: ["loans", "defaults", "repaid"] },
  { columns: ["amount", "defaulted_amount", "repaid_amount"], keys: ["amount", "defaultedAmount", "repaidAmount"] },
] as const;

type Measure = (typeof MEASURES)[number];
type Figures = readonly (number | undefined)[];

const PER_YEAR = { years: 1, quarters: 4, months: 12 } as const;
const MOST_ROWS = 20_000;
const MOST_YEARS = 40;
const TOTAL = /^((grand|sub) ?-?)?totals?$|^all$/i;
/** A series this long that never falls, in every cohort, is a running total. */
const RUNNING_STEPS = 6;

/** A cohort as it is being filled in, with its place among the table's rows. */
interface Entry {
  readonly at: number;
  readonly cohort: Cohort;
}

function figuresOf(table: Table, { keys }: Measure, name: string): Figures {
  const column = table.column(name);
  if (keys[0] === "amount" || !column) return amounts(table, name);
  // A count has no decimals, so 1.450 and 1,450 are both thousands.
  const prepare = (cell: string): string => (/^\d{1,3}([.,]\d{3})+$/.test(cell) ? cell.replace(/[.,]/g, "") : cell);
  return figures(table, column, table.cells(name), { prepare }).map((figure, at) => {
    if (!figure || (Number.isSafeInteger(figure.value) && figure.value >= 0)) return figure?.value;
    return table.faultAt(column, at, `${figure.value} is not a count`, "Give a whole number of loans.");
  });
}

/** One entry for each row that holds figures. A cohort's name may stand on its first row alone, as merged cells do. */
function entriesOf(table: Table, ages: Figures): Entry[] {
  const [names, subPools] = [texts(table, "cohort"), texts(table, "sub_pool")];
  let [name, subPool]: (string | undefined)[] = [];
  return table.rows.flatMap(({ line, cells }, at) => {
    const isNote = cells.filter((cell) => cell !== "").length === 1 && ages[at] === undefined;
    if (isNote || TOTAL.test(names[at] ?? "")) {
      table.warn(
        "skipped-row",
        `Line ${line} of the default history is a ${isNote ? "note" : "total"}, and is left out.`,
      );
      return [];
    }
    subPool = subPools[at] ?? (names[at] === undefined ? subPool : undefined);
    name = names[at] ?? name;
    const years = ages[at];
    if (name === undefined || !years) {
      table.fault(undefined, line, `has no ${name ? "time observed" : "cohort"}`, "Fill it in, or remove the row.");
      return [];
    }
    return { at, cohort: { cohort: name, ...(subPool && !TOTAL.test(subPool) && { subPool }), years } };
  });
}

/** The rows of each cohort, youngest first. */
function seriesOf(table: Table, entries: readonly Entry[]): Entry[][] {
  const series = new Map<string, Entry[]>();
  for (const entry of entries.toSorted((a, b) => a.cohort.years - b.cohort.years)) {
    const key = JSON.stringify([entry.cohort.cohort, entry.cohort.subPool]);
    const rows = series.get(key) ?? [];
    if (rows.at(-1)?.cohort.years === entry.cohort.years) {
      const message = `repeats cohort ${entry.cohort.cohort} at the same age`;
      table.fault(
        undefined,
        table.rows[entry.at]?.line,
        message,
        "Keep one row, or tell them apart in a sub_pool column.",
      );
    }
    series.set(key, [...rows, entry]);
  }
  return [...series.values()];
}

function refuseRunningTotal(table: Table, name: string, values: Figures, series: readonly Entry[][]): void {
  const steps = series.flatMap((rows) =>
    rows.slice(1).map(({ at }, step) => (values[at] ?? 0) - (values[rows[step]?.at ?? 0] ?? 0)),
  );
  if (steps.filter((step) => step > 0).length < RUNNING_STEPS || steps.some((step) => step < 0)) return;
  const fix = `Give each period's own, or head the column cumulative_${name}.`;
  table.fault(
    table.column(name)?.header,
    undefined,
    "never falls within a cohort, so it looks like a running total",
    fix,
  );
}

/**
 * Gives each row the period's own defaults and what was at risk at its start. A start that changes from row to row is
 * what was outstanding; one that is repeated or blank is what was lent, from which earlier exits are taken.
 */
function fillPeriods(table: Table, measure: Measure, series: readonly Entry[][]): void {
  const [start, defaulted, repaid] = measure.keys;
  const running = table.column(`cumulative_${measure.columns[1]}`);
  const names = measure.columns.map((name, place) => (place === 1 && running ? running.field : name));
  const [starts = [], losses = [], exits = []] = names.map((name) => figuresOf(table, measure, name));
  if (!running) refuseRunningTotal(table, measure.columns[1], losses, series);
  for (const rows of series) {
    const lent = starts[rows[0]?.at ?? 0];
    const outstanding = rows.some(({ at }) => (starts[at] ?? lent) !== lent);
    let [lost, left] = [0, 0];
    for (const { at, cohort } of rows) {
      const loss = losses[at] === undefined ? undefined : losses[at] - (running ? lost : 0);
      if (running && (loss ?? 0) < 0) table.faultAt(running, at, "is below the period before", "Give a running total.");
      const atRisk = outstanding || lent === undefined ? starts[at] : Math.max(0, lent - lost - left);
      const figures = { [start]: atRisk, [defaulted]: loss, [repaid]: exits[at] };
      Object.assign(cohort, Object.fromEntries(Object.entries(figures).filter(([, value]) => value !== undefined)));
      lost += loss ?? 0;
      left += exits[at] ?? 0;
    }
  }
}

function readPeriods(table: Table, unit: keyof typeof PER_YEAR): Entry[] {
  const ages = plainNumbers(table, unit, { max: MOST_YEARS * PER_YEAR[unit] }).map(
    (age) => age && age / PER_YEAR[unit],
  );
  table.stopOnFaults();
  const entries = entriesOf(table, ages);
  const series = seriesOf(table, entries);
  for (const measure of MEASURES) fillPeriods(table, measure, series);
  for (const rows of series) {
    const ends = rows.map(({ cohort }) => cohort.years);
    for (const [place, { cohort }] of rows.entries()) cohort.years -= ends[place - 1] ?? 0;
  }
  return entries;
}

/** The columns headed Q1, Year 2 or 36M, youngest first. */
function ageColumns(table: Table): { column: Column; years: number }[] {
  const found = table.headers.flatMap((header, index) => {
    const [, before, age, after] =
      /^(y|q|m|year|quarter|month)?\s*(\d{1,3})\s*(y|q|m|years?|quarters?|months?)?$/i.exec(header) ?? [];
    const unit = Object.entries(PER_YEAR).find(([name]) => name[0] === (before ?? after)?.[0]?.toLowerCase());
    const years = Number(age) / (unit?.[1] ?? Number.NaN);
    return years > 0 && years <= MOST_YEARS ? { column: table.column(index) as Column, years } : [];
  });
  return found.sort((a, b) => a.years - b.years);
}

/** Each cell is the share of the row's loans, or of its amount, that had defaulted by that age. */
function readTriangle(table: Table, columns: ReturnType<typeof ageColumns>): Entry[] {
  const latest: { years: number; share: number }[] = [];
  for (const { column, years } of columns) {
    for (const [at, figure] of figures(table, column, table.cells(column.index)).entries()) {
      if (!figure) continue;
      if (!figure.explicit && figure.value !== 0) {
        table.faultAt(column, at, `${figure.value} has no unit`, "Give the share that had defaulted, such as 1.2%.");
      } else if (figure.value < (latest[at]?.share ?? 0)) {
        table.faultAt(column, at, "is below the period before", "Give cumulative default rates.");
      } else latest[at] = { years, share: figure.value };
    }
  }
  const starts = MEASURES.map((measure) => figuresOf(table, measure, measure.columns[0]));
  table.stopOnFaults();
  const entries = entriesOf(
    table,
    Array.from(latest, (cell) => cell?.years),
  );
  for (const { at, cohort } of entries) {
    const [given, other] = MEASURES.flatMap(({ keys }, place): Partial<Cohort>[] => {
      const start = starts[place]?.[at];
      return start === undefined ? [] : [{ [keys[0]]: start, [keys[1]]: start * (latest[at]?.share ?? 0) }];
    });
    Object.assign(cohort, given);
    const fix = "Give rates by number and by amount on separate rows, each with only its own total.";
    if (other) table.fault(undefined, table.rows[at]?.line, "has both a number of loans and an amount", fix);
  }
  return entries;
}

/** Reads CSV, TSV or XLSX. Throws a `TapeError` with every fault. */
export async function readDefaultHistory(
  bytes: Uint8Array,
  { file }: { readonly file: string },
): Promise<DefaultHistory> {
  const table = await openTable(bytes, { file, fields: FIELDS, required: ["cohort"] });
  const unit = (["years", "quarters", "months"] as const).find((name) => table.columns.has(name));
  const triangle = unit ? [] : ageColumns(table);
  if (!unit && triangle.length === 0) {
    const fix = "Add a years, quarters or months column, or head a triangle's columns Y1, Q1 or M3 and so on.";
    table.fault(undefined, table.origin.headerLine, "does not say how long each cohort was observed", fix);
  }
  if (table.rows.length > MOST_ROWS)
    table.fault(undefined, undefined, "has over 20,000 rows", "Give cohorts, not loans.");
  table.stopOnFaults();
  const entries = unit ? readPeriods(table, unit) : readTriangle(table, triangle);
  if (table.faults.length === 0 && entries.length === 0)
    table.fault(undefined, undefined, "has no cohorts", "Give one on each row.");
  table.stopOnFaults();
  for (const { at, cohort } of entries) {
    for (const { key, message, fix } of cohortFaults(cohort)) {
      const name = key.replace("Amount", "_amount");
      table.fault(
        table.column(name)?.header ?? name,
        table.rows[at]?.line,
        message,
        fix.replaceAll("Amount", "_amount"),
      );
    }
  }
  table.stopOnFaults();
  return { cohorts: entries.map(({ cohort }) => cohort), warnings: table.warnings };
}
