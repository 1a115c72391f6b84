// Reads each column of a tape by its kind.
import type { AssetClass, Repayment } from "@clo-ratings/core-portfolio";
import { parseDate } from "../table/date-text.js";
import { amounts, dates, plainNumbers, rates, type Table } from "../table/index.js";
import { parseNumber } from "../table/number-text.js";
import { noteUnit, powerOfScale, SCALE_WORDS } from "../table/numbers.js";
import { medianSize, type RateRange } from "../table/rates.js";
import { quoted, textOf, tidy } from "../table/sheet.js";
import { type Column, linesIn } from "../table/table.js";
import { fieldOf } from "./fields.js";
import { names } from "./names.js";
import { tapeWords } from "./vocabularies.js";

/** Takes the index off "S+325" or "3M EURIBOR + 3.75%". A fixed-rate loan may say so in place of a spread. */
const withoutIndex = (cell: string): string =>
  cell.replace(/^(?:\d+ ?m ?)?[a-z€][\w ()€]{0,30}\+ ?|^(?:fixed|fxd)$/i, "");

const MARGIN = { typical: [0.004, 0.2], bp: true } as const;
const SMALL = { typical: [0.001, 0.06], bp: true } as const;
const SHARE = { typical: [0.05, 1.5] } as const;

const RANGES: Readonly<Record<string, Partial<RateRange>>> = {
  spread: { ...MARGIN, prepare: withoutIndex },
  step_down: MARGIN,
  pik_rate: MARGIN,
  coupon: { typical: [0.004, 0.25], bp: true },
  commitment_fee: SMALL,
  floor: SMALL,
  pd: { typical: [0.002, 0.08], wide: true },
  cap_rate: { typical: [0.02, 0.2] },
  recovery: SHARE,
  ltv: SHARE,
  stabilised_ltv: SHARE,
};

/** About this many cells tell a price from an amount. */
const SAMPLE = 2000;

/** "Market Value" is as often a price as an amount. */
function holdsAmounts(table: Table, { field, header }: Column, par: readonly number[]): boolean {
  if (table.unit(field, ["price", "percent", "fraction"])) return false;
  if (table.unit(field, ["amount", ...SCALE_WORDS])) return true;
  // The decimal mark is not settled yet, so a cell may have two readings.
  const cells = table.cells(field);
  const step = Math.ceil(cells.filter((cell) => cell !== "").length / SAMPLE);
  const filled: { sizes: number[]; par: number }[] = [];
  for (let at = 0; step > 0 && at < cells.length; at += step) {
    const number = parseNumber(cells[at] ?? "");
    const sizes = number && number.power === undefined ? [number.point, number.comma].filter(Boolean) : [];
    if (sizes.length > 0) filled.push({ sizes, par: par[at] || 1 });
  }
  if (medianSize(filled.map(({ sizes }) => Math.min(...sizes))) > 200) return true;
  // In thousands or millions the sizes say nothing, but an amount follows par from row to row.
  const unit = 10 ** powerOfScale(table.column("par"));
  const follows = filled.filter((row) => row.sizes.some((size) => Math.abs((size * unit) / row.par - 0.85) < 0.3));
  return /value/i.test(header) && follows.length > 0.6 * filled.length;
}

/** A price of 0.98 among others near 98 may be a slip of unit, or a loan that is all but worthless. */
function quotedPrices(table: Table, { field, header }: Column, max: number): (number | undefined)[] {
  const read = rates(table, field, { max, ...SHARE, wide: true });
  const low = table.rows.filter((_, at) => (read[at] || 1) < 0.012).map(({ line }) => line);
  if (low.length > 0)
    table.warn("low-price", `${quoted(header)} was read as about 1% of par or less on ${linesIn(low)}.`);
  return read;
}

function prices(table: Table, column: Column, par: readonly number[]): (number | undefined)[] {
  const { max = 2 } = fieldOf(column.field);
  if (!holdsAmounts(table, column, par)) return quotedPrices(table, column, max);
  const values = amounts(table, column.field);
  noteUnit(column, `amount ${column.unit?.split(" ")[0]}`);
  const read = values.map((value, at) => (value === undefined || !par[at] ? undefined : tidy(value / par[at])));
  const slip = medianSize(read) < SHARE.typical[0];
  const fix = table.advice("units", column.field, ["price", "amount", "thousands", "millions"]);
  return read.map((price, at) => {
    if (!price || (price <= max && !slip)) return price;
    return table.faultAt(
      column,
      at,
      `${values[at]} as an amount would be a price of ${(price * 100).toPrecision(3)}% of par`,
      fix,
    );
  });
}

const SCHEDULE = /^\d{4}-\d\d-\d\d ?[:=]/;

/** `2027-03-31: 100000; 2028-03-31: 150000` */
function schedule(text: string): Repayment[] | undefined {
  const repayments = text
    .split(/[;|]/)
    .filter((part) => part.trim())
    .map((part) => {
      const [, day = "", amount] = /^ ?(\d{4}-\d\d-\d\d) ?[:=] ?(\d+(?:\.\d\d?)?) ?$/.exec(part) ?? [];
      return parseDate(day) === day ? { date: day, amount: Number(amount) } : undefined;
    });
  return repayments.every((repayment) => repayment !== undefined) ? repayments : undefined;
}

function amortisations(table: Table, column: Column, assetClass: AssetClass | undefined): unknown[] {
  const { rows } = table;
  const cells = table.cells(column.field).map(textOf);
  table.rows = rows.filter((_, at) => !SCHEDULE.test(cells[at] ?? ""));
  const named = tapeWords(table, column, assetClass).values();
  table.rows = rows;
  const fix = "Write it as 2027-03-31: 100000; 2028-03-31: 150000.50.";
  return cells.map((text, at) =>
    SCHEDULE.test(text)
      ? (schedule(text) ?? table.faultAt(column, at, `${quoted(text)} is not a schedule`, fix))
      : named.next().value,
  );
}

export function readColumn(
  table: Table,
  column: Column,
  par: readonly number[],
  assetClass: AssetClass | undefined,
): readonly unknown[] {
  const { field: name } = column;
  const { kind, min = 0, max = 1, integer } = fieldOf(name);
  switch (kind) {
    case "text":
      return names(table, column);
    case "amount":
      return amounts(table, name, { signed: min < 0 });
    case "rate":
      return rates(table, name, { min, max, ...RANGES[name] });
    case "price":
      return prices(table, column, par);
    case "date":
      return dates(table, name);
    case "amortisation":
      return amortisations(table, column, assetClass);
    default:
      if (kind === "number" && name !== "payments_per_year")
        return plainNumbers(table, name, { min, max, whole: integer });
      return tapeWords(table, column, assetClass);
  }
}
