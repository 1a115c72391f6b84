// A column of prices, or of market values that give them.
import { currencyIn, headerKey } from "../table/header-names.js";
import { amounts, rates, type Table } from "../table/index.js";
import { parseNumber } from "../table/number-text.js";
import { noteUnit, powerOfScale, SCALE_WORDS } from "../table/numbers.js";
import { medianSize } from "../table/rates.js";
import { quoted, tidy } from "../table/sheet.js";
import { type Column, linesIn } from "../table/table.js";
import type { Context } from "./context.js";
import { fieldOf } from "./fields.js";

const SHARE = { typical: [0.05, 1.5] } as const;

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
  return /val/i.test(header) && follows.length > 0.6 * filled.length;
}

/** A price of 0.98 among others near 98 may be a slip of unit, or a loan that is all but worthless. */
function quotedPrices(table: Table, { field, header }: Column, max: number): (number | undefined)[] {
  const read = rates(table, field, { max, ...SHARE, wide: true });
  const low = table.rows.filter((_, at) => (read[at] || 1) < 0.012).map(({ line }) => line);
  if (low.length > 0)
    table.warn("low-price", `${quoted(header)} was read as about 1% of par or less on ${linesIn(low)}.`);
  return read;
}

/** A fund values every holding in its own currency, and gives par in the loan's. */
function currencyOfValues({ header }: Column, { currency, values }: Context): string | undefined {
  const key = headerKey(header);
  const stated = /^(valusd|currencyvalue)$/.test(key) ? "USD" : currencyIn(header);
  if (stated && stated !== "$") return stated;
  if (!stated && !/^(fair)?value$/.test(key)) return undefined;
  const shown = new Set(values.get("currency"));
  return currency ?? (stated || shown.has("USD") || shown.has(undefined) ? "USD" : ([...shown][0] as string));
}

/** Each par in the currency of the column's values, or zero where no exchange rate is known. */
function parsLike(table: Table, column: Column, context: Context): readonly number[] {
  const { par, values, fxRates } = context;
  const target = currencyOfValues(column, context);
  if (!target || currencyIn(table.column("par")?.header ?? "")) return par;
  const rateOf = (code: string, own?: unknown): number | undefined =>
    code === (context.currency ?? target) ? 1 : ((own as number | undefined) ?? fxRates?.[code]);
  const lost: number[] = [];
  const converted = table.rows.map(({ line }, at) => {
    const code = (values.get("currency")?.[at] as string | undefined) ?? target;
    if (code === target) return par[at] ?? 0;
    const [from, to] = [rateOf(code, values.get("fx_rate")?.[at]), rateOf(target)];
    if (from && to) return ((par[at] ?? 0) * from) / to;
    lost.push(line);
    return 0;
  });
  if (lost.length > 0) {
    const message = `${quoted(column.header)} is in ${target} and the par is not, so with no exchange rate it gives no price on`;
    table.warn("foreign-value", `${message} ${linesIn(lost)}.`);
  }
  return converted;
}

export function prices(table: Table, column: Column, context: Context): (number | undefined)[] {
  const { max = 2 } = fieldOf(column.field);
  if (!holdsAmounts(table, column, context.par)) return quotedPrices(table, column, max);
  const par = parsLike(table, column, context);
  // A commitment that is little drawn may be valued below zero, which is no price.
  const signed = /^(fairvalue|valusd|currencyvalue)$/.test(headerKey(column.header));
  const values = amounts(table, column.field, { signed }).map((value) => (value && value < 0 ? undefined : value));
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
