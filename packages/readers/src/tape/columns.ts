// Reads each column of a tape by its kind.
import type { AssetClass, Repayment } from "@clo-ratings/core-portfolio";
import { parseDate } from "../table/date-text.js";
import { amounts, dates, plainNumbers, rates, type Table } from "../table/index.js";
import type { RateRange } from "../table/rates.js";
import { quoted, textOf } from "../table/sheet.js";
import type { Column } from "../table/table.js";
import type { Context } from "./context.js";
import { fieldOf } from "./fields.js";
import { industries } from "./industries.js";
import { names } from "./names.js";
import { prices } from "./prices.js";
import { ownRate } from "./rate-terms.js";
import { tapeWords } from "./vocabularies.js";

const MARGIN = { typical: [0.004, 0.2], bp: true } as const;
const SMALL = { typical: [0.001, 0.06], bp: true } as const;
const SHARE = { typical: [0.05, 1.5] } as const;

const RANGES: Readonly<Record<string, Partial<RateRange>>> = {
  spread: { ...MARGIN, prepare: ownRate("spread") },
  step_down: MARGIN,
  pik_rate: MARGIN,
  coupon: { typical: [0.004, 0.25], bp: true, prepare: ownRate("coupon") },
  commitment_fee: SMALL,
  floor: SMALL,
  pd: { typical: [0.002, 0.08], wide: true },
  cap_rate: { typical: [0.02, 0.2] },
  recovery: SHARE,
  ltv: SHARE,
  stabilised_ltv: SHARE,
};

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

export function readColumn(table: Table, column: Column, context: Context): readonly unknown[] {
  const { assetClass } = context;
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
      return prices(table, column, context);
    case "industry":
      return industries(table, column, assetClass);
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
