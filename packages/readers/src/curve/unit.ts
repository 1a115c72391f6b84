// 0.07 is 7% as a fraction, and was also SOFR in percent through 2021.
import { unitIn } from "../table/header-names.js";
import { parseNumber } from "../table/number-text.js";
import { RATE_UNITS, type RateRange, rates } from "../table/rates.js";
import { quoted, textOf, tidy } from "../table/sheet.js";
import type { Table } from "../table/table.js";

const RANGE: RateRange = { min: -0.05, max: 0.3, typical: [0.0025, 0.1], bp: true, wide: true };

/** The years in which the dollar's, the euro's and sterling's short rates all stayed under 3%. */
const LOW_YEARS = { from: "2009-01-01", to: "2022-08-31", ceiling: 0.03 } as const;

/** Below this, bare numbers are not basis points. */
const LEAST_BP = 7;

/** FRED's, the ECB's and the New York Fed's downloads are in percent, and the Bundesbank's say so above the rates. */
const isPublished = ({ headers, title, sample }: Table): boolean =>
  [...title.map(({ cells }) => cells), headers, ...sample.slice(0, 20)].some((cells) =>
    /^(unit|einheit) (%|percent|prozent)/i.test(cells.join(" ")),
  ) ||
  headers.some((header) => /^(observation_date|OBS_VALUE|TIME[ _]PERIOD|Rate Type)$/.test(header)) ||
  (headers[0] === "DATE" && /^[A-Z\d]+$/.test(headers[1] ?? "") && headers[1] !== "RATE");

export interface Levels {
  readonly levels: readonly (number | undefined)[];
  /** The unit of the bare numbers, if neither the header nor the user gave it. */
  readonly unitTaken?: string;
}

/** The rate on each row, as a fraction. `days` are the rows' dates. */
export function levelsOf(table: Table, days: readonly (string | undefined)[]): Levels {
  const column = table.column("rate");
  const cells = table.cells("rate");
  const bare = cells.flatMap((cell, at) => {
    const number = parseNumber(cell);
    const value = number && number.power === undefined ? [number.point, number.comma].find(Number.isFinite) : undefined;
    return value ? { at, value, day: days[at] ?? "" } : [];
  });
  const first = bare.reduce((earliest, each) => (each.day < (earliest?.day ?? "") ? each : earliest), bare[0]);
  if (!column || !first || table.unit("rate", RATE_UNITS)) return { levels: rates(table, "rate", RANGE) };
  const stated = RATE_UNITS.find((unit) => unit === unitIn(column.header));
  const hasPlaces = (most: number): boolean => bare.every(({ value }) => Number(value.toFixed(most)) === value);
  const isSmall = bare.every(({ value }) => Math.abs(value) <= RANGE.max);
  const inLowYears = first.day >= LOW_YEARS.from && first.day <= LOW_YEARS.to;
  // As fractions these would be rates that no index has had, or had then.
  const isUnlikely =
    (inLowYears && first.value > LOW_YEARS.ceiling) || bare.some(({ value }) => value < -0.01 || value > 0.1);
  // A download that someone has since divided by 100 keeps its headers, and has more places.
  const isPercent = stated ? stated === "percent" : isPublished(table);
  const fitsPercent = bare.every(({ value }) => Math.abs(value) <= 100 * RANGE.max);
  if (isPercent && fitsPercent && (!isSmall || isUnlikely || hasPlaces(inLowYears ? 3 : 2))) {
    return { levels: rates(table, "rate", { ...RANGE, unit: "percent" }), ...(!stated && { unitTaken: "percent" }) };
  }
  const levels = rates(table, "rate", { ...RANGE, bp: bare.some(({ value }) => Math.abs(value) > LEAST_BP) });
  const unit = RATE_UNITS.find((each) => column.unit?.includes(each));
  if (unit === "fraction" && (isUnlikely || hasPlaces(isPercent ? 3 : 2))) {
    const [written, asFraction] = [quoted(cells[first.at]), `${tidy(first.value * 100)}%`];
    const fix = table.advice("units", "rate", ["percent", "fraction"], "Write each rate with %");
    const asPercent = `${textOf(first.value)}%`;
    if (isUnlikely && hasPlaces(3))
      table.faultAt(column, first.at, `${written} could be ${asPercent} or ${asFraction}`, fix);
    else table.warn("curve-unit", `${written} was read as ${asFraction}, and could be ${asPercent}. ${fix}`);
  }
  return { levels, ...(unit !== stated && { unitTaken: unit }) };
}
