// One date as written. Which of day and month comes first is left to the column.
import type { Cell } from "./sheet.js";

/** A date in ISO form, or the two readings of one such as 02/11/2033. A reading that is no date is undefined. */
export type WrittenDate =
  string | { readonly dayFirst: string | undefined; readonly monthFirst: string | undefined; readonly dotted: boolean };

/** How each month's name starts in English, German, French, Spanish, Italian, Dutch and Portuguese. */
const MONTHS = [
  /^(jan|ene|gen)/,
  /^fe[bv]/,
  /^(mar|mrz|mrt|maa|maer)/,
  /^a[pvb]r/,
  /^(ma[yig]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|aou|ago)/,
  /^se[pt]/,
  /^o[cktu]t/,
  /^nov/,
  /^(de[cz]|dic)/,
];

const DAY = 86_400_000;
const TIME = /[T ,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|gmt|[+-]\d\d(:?\d\d)?)?$/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;

/** With no day, the last of the month. A year of two digits falls in 1980 to 2079. */
function iso(yearText: string, month: number, dayText?: string): string | undefined {
  const written = Number(yearText);
  const year = yearText.length === 2 ? written + (written < 80 ? 2000 : 1900) : written;
  if (!(year >= 1950 && year < 2200 && month >= 1 && month <= 12)) return undefined;
  const last = new Date(Date.UTC(year, month, 0)).getUTCDate();
  const day = dayText === undefined ? last : Number(dayText);
  if (!(day >= 1 && day <= last)) return undefined;
  return `${year}-${String(month).padStart(2, "0")}-${String(day).padStart(2, "0")}`;
}

/** A spreadsheet's count of days, from 1954 to 2173: a smaller number is more likely a year or a term. */
export function dateOfSerial(serial: number, from1904 = false): string | undefined {
  if (!(serial >= 20_000 && serial < 100_000)) return undefined;
  return new Date((Math.floor(serial + 1e-6) - (from1904 ? 24_107 : 25_569)) * DAY).toISOString().slice(0, 10);
}

function withMonthName(text: string): string | undefined {
  const plain = text.normalize("NFD").replace(/\p{M}/gu, "").replace(WEEKDAY, "");
  const parts: string[] = plain.replace(/(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b/g, "").match(/\d+|[a-z]+/g) ?? [];
  const [word = "", ...otherWords] = parts.filter((part) => part >= "a");
  const month = MONTHS.findIndex((name) => name.test(word)) + 1;
  const [first = "", second, ...others] = parts.filter((part) => part < "a");
  if (otherWords.length > 0 || others.length > 0) return undefined;
  // Jun-31 is a month, but 14-Mar is a day that has lost its year.
  if (second === undefined) return first.length === 4 || parts[0] === word ? iso(first, month) : undefined;
  return first.length === 4 ? iso(first, month, second) : iso(second, month, first);
}

function inDigits(text: string, from1904: boolean): WrittenDate | undefined {
  if (/^\d{5}([.,]\d+)?$/.test(text)) return dateOfSerial(Number(text.replace(",", ".")), from1904);
  const yearFirst =
    /^(\d{4})[-/. ](\d\d?)(?:[-/. ](\d\d?))?$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)?(?:\.0)?$/.exec(text);
  if (yearFirst) return iso(yearFirst[1] ?? "", Number(yearFirst[2]), yearFirst[3]);
  const [, month, year] = /^(\d\d?)[-/.](\d{4})$/.exec(text) ?? [];
  if (year) return iso(year, Number(month));
  const [, one, mark, two, last] = /^(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d\d|\d{4})$/.exec(text) ?? [];
  if (!last) return undefined;
  const [dayFirst, monthFirst] = [iso(last, Number(two), one), iso(last, Number(one), two)];
  return dayFirst === monthFirst ? dayFirst : { dayFirst, monthFirst, dotted: mark === "." };
}

export function parseDate(cell: Cell, from1904 = false): WrittenDate | undefined {
  if (typeof cell === "object" || String(cell).length > 60) return undefined;
  const text = String(cell).replace(TIME, "").toLowerCase();
  return /[a-z]/.test(text) ? withMonthName(text) : inDigits(text, from1904);
}

/** What spreadsheets and databases print for a date that was left empty. */
export function isNullDate(cell: Cell): boolean {
  return /^(0|0+[-/.]0+[-/.]0+|0{8}|0?[01][-/.]0?[01][-/.]1900|1900-01-0[01]|1899-12-3[01]|12\/3[01]\/1899|9999-?12-?31|12\/31\/9999|31[/.]12[/.]9999)$/.test(
    String(cell).slice(0, 60).replace(TIME, ""),
  );
}
