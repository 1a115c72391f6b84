// Judges a column by what it holds: whether a vague header means our field, and whether an unread column matters.
import { type AssetClass, LOAN_FIELDS, moodysIndustryOf, parseRating, readWord } from "@clo-ratings/core-portfolio";
import type { Fits } from "../table/choose-columns.js";
import { headerKey } from "../table/header-names.js";
import { parseNumber } from "../table/number-text.js";
import { medianSize } from "../table/rates.js";
import { isBlank, quoted, textOf } from "../table/sheet.js";
import type { Table } from "../table/table.js";
import { isVague } from "./headers.js";
import { instrumentIn } from "./instruments.js";
import { withoutMarks } from "./printed.js";
import { namesIndex, rateTerms } from "./rate-terms.js";
import { ratingPair } from "./rating-pairs.js";
import { isEcbTape } from "./templates.js";
import { statusOf } from "./vocabularies.js";

type Test = (text: string) => unknown;

const shareOf = (values: readonly string[], test: Test): number => values.filter(test).length / (values.length || 1);
const most = (values: readonly string[], test: Test): boolean => shareOf(values, test) > 0.5;
const all = (values: readonly string[], test: Test): boolean => shareOf(values, test) === 1;

const isWord = (text: string): boolean => /\p{L}{2}/u.test(text);
const isDefault: Test = (text) => text.length > 2 && text.length < 40 && statusOf(text) === true;
const isRateType: Test = (text) => namesIndex(text, true) || readWord(LOAN_FIELDS.rate_type, text).known;
const isMoodys: Test = (text) => parseRating(text, "moodys") ?? ratingPair(text);
const isRate: Test = (text) => parseNumber(text) && !/^[01]$/.test(text);
const isDebt: Test = (text) => instrumentIn(text)?.kind === "debt";

/** Values near par are a fund's marks. A property is worth far more than its loan. */
function followsPar(table: Table, index: number): boolean {
  const par = table.column("par")?.index ?? -1;
  const size = (cell: unknown): number => parseNumber(textOf(cell as string))?.point ?? Number.NaN;
  const ratio = medianSize(table.sample.map((cells) => size(cells[index]) / size(cells[par])));
  return ratio > 0.5 && ratio < 1.05 && !table.headers.some((header) => /propert|ltv|ncf|cap.?rate/i.test(header));
}

/** What the different values under a vague header must be, for it to be the field. */
const FITS: Readonly<Record<string, (values: readonly string[], table: Table, index: number) => boolean>> = {
  obligor: (values, { rows, headers }, index) =>
    values.length > Math.min(rows.length, MOST_VALUES) * (/descr/i.test(headers[index] ?? "") ? 0.6 : 0.25) &&
    most(values, (text) => isWord(text) && !/^(first|second|senior|sub|term|revolv|unsec|1st|2nd)/i.test(text)),
  par: (_, { sample }, index) => sample.filter((cells) => !isBlank(cells[index])).length > sample.length / 2,
  instrument: (values) => values.some(isDebt) && shareOf(values, instrumentIn) >= 0.5,
  quantity_unit: (values) =>
    all(values, (text) => /^(PA|NS|NC|OU|principal amount|number of \w+|other units)$/i.test(text)),
  defaulted: (values) =>
    values.some(isDefault) ||
    (values.some((text) => statusOf(text) === false) && all(values, (text) => statusOf(text) !== undefined)),
  rate_type: (values) => all(values, (text) => isRateType(text) && !rateTerms(text)),
  spread: (values) => values.some((text) => rateTerms(text)?.spread ?? (text.endsWith("+") && namesIndex(text, true))),
  coupon: (values) => most(values, (text) => rateTerms(text) ?? (parseNumber(text)?.point ?? Number.NaN) < 40),
  pik: (values) => !values.some(isRate),
  pik_rate: (values) => values.some(isRate),
  // The ECB asks for a PD under this name. Elsewhere it is a grade.
  pd: (values, table) => isEcbTape(table) && all(values, parseNumber) && values.some((text) => /[.,%]/.test(text)),
  cfr: (values) => most(values, isMoodys),
  country: (values) => all(values, (text) => /^[A-Z]{2}[\dA-Z]{0,3}$/.test(text)),
  price: (_, table, index) => followsPar(table, index),
  value: (_, table, index) => table.column("price")?.index !== index,
};

const MOST_VALUES = 400;

export const fitsField: Fits = (table, field, index, name) => {
  const fits = FITS[field];
  if (!fits || !isVague(field, name)) return true;
  const values = new Set<string>();
  for (const { cells } of table.rows) {
    if (values.size === MOST_VALUES) break;
    if (cells[index] !== "") values.add(textOf(cells[index]));
  }
  const filled = [...values].filter((text) => !isBlank(text)).map((text) => withoutMarks(text).text);
  return fits(filled, table, index);
};

interface Sign {
  /** The field that it would be, and the others that leave no need for it. */
  readonly fields: readonly string[];
  readonly header?: RegExp;
  readonly values?: (values: readonly string[]) => boolean;
  /** Whether it bears on a CRE pool. */
  readonly always?: boolean;
}

const IN_TROUBLE = /^(delinquent|past due|(in )?workout|distressed|impaired|special(ly)? servic\w+)\b/i;
const MOODYS = ["cfr", "facility_rating", "default_probability_rating", "credit_estimate"];
/** A, B and C alone are as likely to be classes or a lender's grades. */
const isLetterScale = (values: readonly string[]): boolean =>
  most(values, (text) => parseRating(text, "sp") ?? parseRating(text, "dbrs")) &&
  values.some((text) => /^(AA|BB|CCC|[AB][-+ ])/.test(text));

const SIGNS: readonly Sign[] = [
  { fields: ["obligor", "property_name"], header: /obligor|issuer$|borrower/i, always: true },
  { fields: ["maturity"], header: /matur/i, always: true },
  {
    fields: ["spread"],
    header: /spread|margin/i,
    values: (values) => most(values, (text) => rateTerms(text)?.spread),
    always: true,
  },
  {
    fields: ["rate_type", "spread"],
    values: (values) =>
      most(values, isRateType) &&
      values.some((text) => namesIndex(text) || /^float/i.test(text)) &&
      !values.some((text) => rateTerms(text)),
    always: true,
  },
  {
    fields: ["industry"],
    header: /industr|(?<![a-z])(nace|naics|gics|sic)(?![a-z])/i,
    values: (values) =>
      values.length > 1 &&
      most(
        values,
        (text) =>
          isWord(text) &&
          moodysIndustryOf(text, "corporate")?.byWord === undefined &&
          moodysIndustryOf(text, "corporate"),
      ),
  },
  {
    fields: ["lien", "lien_priority"],
    header: /lien|senior/i,
    values: (values) =>
      most(
        values,
        (text) =>
          /^[12]L$/.test(text) ||
          (text.length > 4 && readWord(LOAN_FIELDS.lien, text).known) ||
          (instrumentIn(text) as { lien?: string } | undefined)?.lien,
      ),
  },
  {
    fields: MOODYS,
    header: /mood|mdy/i,
    values: (values) => most(values, isMoodys) && values.some((text) => /[aB][1-3]/.test(text) && isMoodys(text)),
  },
  { fields: ["sp_rating", "fitch_rating", "dbrs_rating", ...MOODYS], values: isLetterScale },
  {
    fields: ["defaulted", "default_date"],
    header: /^(?!.*(grace|probab)).*default|non.?accru/i,
    values: (values) => values.some((text) => isDefault(text) || IN_TROUBLE.test(text)),
    always: true,
  },
  {
    fields: ["currency"],
    header: /currenc|ccy/i,
    values: (values) => most(values, (text) => /^[a-z]{3}$/i.test(text) && readWord(LOAN_FIELDS.currency, text).known),
    always: true,
  },
];

/** Warns of each field that has no column while an unread one looks like it. */
export function warnOfUnread(table: Table, assetClass: AssetClass | undefined): void {
  const taken = new Set([...table.columns.values()].map(({ index }) => index));
  const unread = [...table.distinct.entries()]
    .filter(([index]) => !taken.has(index))
    .map(([index, cells]) => {
      const header = table.headers[index] ?? "";
      const values = [...cells].map(textOf).filter((text) => !isBlank(text) && headerKey(text) !== headerKey(header));
      return { header, index, values };
    });
  const settled = Object.keys(table.request.columns ?? {});
  for (const { fields, header, values, always } of SIGNS) {
    if (fields.some((field) => table.columns.has(field) || settled.includes(field))) continue;
    const byValues =
      values && (always || assetClass !== "cre") ? unread.find((each) => values(each.values)) : undefined;
    const found = byValues ?? unread.find((each) => header?.test(each.header));
    if (!found) continue;
    const agency = fields[0] === "sp_rating" ? /fitch|dbrs/i.exec(found.header)?.[0].toLowerCase() : undefined;
    const field = agency ? `${agency}_rating` : (fields[0] ?? "");
    const isUnique = found.header && table.headers.filter((each) => each === found.header).length === 1;
    const name = isUnique ? quoted(found.header) : `"#${found.index + 1}"`;
    const example = found.values.find((text) => values?.([text])) ?? found.values[0];
    const holds = byValues ? `, which holds values such as ${quoted(example)},` : "";
    const advice = table.advice("columns", field, [name]);
    table.warn(
      "unread-column",
      `No column was taken for ${field}, and ${name}${holds} was not read. If it is the one: ${advice}`,
    );
  }
}
