// A column of rates, with one unit for all the cells that give none: 3.25, 0.0325 or 325.
import { unitIn } from "./header-names.js";
import { type Figure, figures, noteUnit, scaled } from "./numbers.js";
import { memoised, quoted, textOf, tidy } from "./sheet.js";
import type { Column, ColumnName, Table } from "./table.js";

const POWERS = { percent: -2, fraction: 0, bp: -4 } as const;
type Unit = keyof typeof POWERS;
export const RATE_UNITS: readonly Unit[] = ["percent", "fraction", "bp"];

/** All as fractions. */
export interface RateRange {
  readonly min?: number;
  readonly max: number;
  /** Where the middle value of a real column lies. Under a hundredfold wide, it admits one unit at most. */
  readonly typical?: readonly [low: number, high: number];
  /** Whether real values differ a hundredfold, as default probabilities do. Then a small one is no sign of a slip. */
  readonly wide?: boolean;
  /** Whether the rate is ever quoted in basis points. */
  readonly bp?: boolean;
  /** The unit, where the caller knows it from the layout. The user's own still wins. */
  readonly unit?: Unit;
  readonly prepare?: (cell: string) => string;
}

const percent = (fraction: number): string => `${tidy(fraction * 100)}%`;
const within = (value: number, [low, high]: readonly [number, number]): boolean => value >= low && value <= high;

/** The middle size of the values that are not zero, from an even sample of a long column. */
export function medianSize(values: readonly (number | undefined)[]): number {
  let count = 0;
  for (const value of values) if (value) count++;
  const step = Math.ceil(count / 5000);
  const sizes: number[] = [];
  let seen = 0;
  for (const value of values) if (value && seen++ % step === 0) sizes.push(Math.abs(value));
  return new Float64Array(sizes).sort()[sizes.length >> 1] ?? 0;
}

/** The one unit that the header and the sizes allow, or else all those left to choose from. */
function likelyUnits(
  stated: Unit | undefined,
  bare: readonly number[],
  median: number,
  range: RateRange,
): readonly Unit[] {
  const { min = 0, max, typical, wide, bp } = range;
  if (median === 0) return [stated ?? "percent"];
  const units = RATE_UNITS.filter((unit) => unit !== "bp" || bp || stated === "bp");
  const usual = units.find((unit) => typical && within(scaled(median, POWERS[unit]), typical));
  const extremes = [bare.reduce((a, b) => Math.min(a, b)), bare.reduce((a, b) => Math.max(a, b))];
  const possible = units.filter((unit) => extremes.every((value) => within(scaled(value, POWERS[unit]), [min, max])));
  if (stated && (!usual || usual === stated || (!possible.includes(usual) && wide))) return [stated];
  // A sheet saved without its formats has fractions under a header that says %.
  if (stated) return stated === "percent" && usual === "fraction" && !wide ? [usual] : [stated, usual ?? stated];
  if (usual && (possible.includes(usual) || !wide)) return [usual];
  return possible.length === 0 ? ["percent"] : possible;
}

function chooseUnit(
  table: Table,
  column: Column,
  bare: readonly number[],
  median: number,
  range: RateRange,
): readonly Unit[] {
  const set = table.unit(column.field, RATE_UNITS) ?? range.unit;
  if (set) return [set];
  const stated = RATE_UNITS.find((unit) => unit === unitIn(column.header));
  const units = likelyUnits(stated, bare, median, range);
  if (stated && !units.includes(stated)) {
    table.warn("unit", `${quoted(column.header)} holds values such as ${median}, so it was read as fractions.`);
  }
  return units;
}

/** Rates as fractions. */
export function rates(table: Table, name: ColumnName, range: RateRange): (number | undefined)[] {
  const column = table.column(name);
  if (!column) return table.rows.map(() => undefined);
  const { min = 0, max, typical, wide, prepare } = range;
  const cells = table.cells(name);
  const read = figures(table, column, cells, { prepare });
  const bare: number[] = [];
  for (const figure of read) if (figure?.value && !figure.explicit) bare.push(figure.value);
  const median = medianSize(bare);
  const units = chooseUnit(table, column, bare, median, range);
  const [unit = "percent"] = units;
  const setUnit = (choices: readonly Unit[]): string =>
    table.advice("units", column.field, choices, "Write each rate with % or bp");
  if (units.length > 1) {
    const at = read.findIndex((figure) => figure && !figure.explicit && Math.abs(figure.value) === median);
    const readings = units.map((each) => percent(scaled(median, POWERS[each]))).join(" or ");
    table.faultAt(
      column,
      at,
      `${quoted(cells[at])} could be ${readings}, and the column does not settle it`,
      setUnit(units),
    );
    return read.map(() => undefined);
  }
  const inBp = (): boolean => cells.some((cell) => /bps?$/i.test(textOf(cell)));
  noteUnit(column, bare.length > 0 ? unit : inBp() ? "bp" : "percent");
  const inUnit = memoised(({ value, explicit }: Figure) => (explicit ? value : scaled(value, POWERS[unit])));
  const values = read.map((figure) => figure && inUnit(figure));
  const middle = wide ? 0 : medianSize(values);
  const trusted = wide || table.unit(column.field, RATE_UNITS) !== undefined;
  return values.map((value, at) => {
    if (value === undefined) return undefined;
    const isBare = !read[at]?.explicit;
    // 0.0325 among values such as 3.25 is in range, but far more likely in another unit.
    const stray = isBare && !trusted && typical && value < middle / 30 && within(value * 100, typical);
    if (value >= min && value <= max && !stray) return value;
    const why = stray
      ? `far below the column's usual ${percent(middle)}`
      : `outside ${percent(min)} to ${percent(max)}`;
    const reading = isBare ? `is ${percent(value)} in a column read as ${unit},` : "is";
    const fix = isBare ? setUnit(RATE_UNITS) : "Correct it.";
    return table.faultAt(column, at, `${quoted(cells[at])} ${reading} ${why}`, fix);
  });
}
