import { formatValue } from "@clo-ratings/deal";
import type { Cashflows } from "@clo-ratings/methodology";
import type { LedgerPeriod } from "@clo-ratings/waterfall";
import { balancesOf, classSheet, eventSheet, paymentSheet, poolSheet, testSheet } from "../sheets/ledger.js";
import type { Sheet } from "../sheets/sheet.js";
import { styled } from "./style.js";
import { type Cell, paragraph, table } from "./table.js";

function grouped(amount: string): string {
  return amount.replace(/\B(?=(\d{3})+\.)/g, ",");
}

function cell(value: string | number | null, unit: Sheet["columns"][number]["unit"], name: string): Cell {
  if (value === null) return "";
  if (name === "Result" && (value === "fail" || value === "hit")) return { text: value, style: "red" };
  return unit === "cents" ? grouped(String(value)) : formatValue(value, unit);
}

/** A sheet without the columns that are empty, or that `omit` names. */
function sheetTable({ columns, rows }: Sheet, omit?: string): string {
  const kept = [...columns.entries()].filter(([at, { name }]) => name !== omit && rows.some((row) => row[at] !== null));
  return table(
    kept.map(([, { name, unit }]) => ({ name, align: unit === "text" ? "left" : "right" })),
    rows.map((row) => kept.map(([at, { unit, name }]) => cell(row[at] ?? null, unit, name))),
    80,
  );
}

function titled(sheet: Sheet): string | false {
  const parts = [styled(sheet.title, "bold"), sheetTable(sheet), sheet.note && paragraph(sheet.note, "dim")];
  return sheet.rows.length > 0 && parts.filter(Boolean).join("\n");
}

function total(lines: readonly { readonly amount: string }[]): string {
  const cents = lines.reduce((sum, { amount }) => sum + BigInt(amount.replace(".", "")), 0n);
  return cents.toString().padStart(3, "0").replace(/\d\d$/, ".$&");
}

function dateBlocks(period: LedgerPeriod): (string | false)[] {
  const tests = testSheet([period]);
  const payments = paymentSheet([period]);
  const totals = [null, null, "Total", null, total(period.sources), total(period.uses), null];
  const balances = balancesOf(period).map(([name, amount]) => `${name} ${grouped(amount)}`);
  return [
    styled(`${period.date}${period.reinvesting ? " (reinvesting)" : ""}`, "bold"),
    ...period.events.map((event) => paragraph(`${event}.`, "yellow")),
    tests.rows.length > 0 && sheetTable(tests, "Date"),
    sheetTable({ ...payments, rows: [...payments.rows, totals] }, "Date"),
    paragraph(`After payments: ${balances.join("; ")}.`, "dim"),
  ];
}

/** The blocks to print: the classes and the pool, then the tests and payments of each of `dates`. */
export function ledgerText(run: Cashflows, dates: readonly LedgerPeriod[]): (string | false)[] {
  const choice = Object.entries(run.choice ?? {}).map(([axis, value]) => `${axis}=${value}`);
  const heading = [
    styled(`${run.deal} (${run.currency}, as of ${run.asOf})`, "bold"),
    run.choice && paragraph(`${run.methodology}: ${choice.join(",")}`),
    paragraph(run.description),
  ];
  return [
    heading.filter(Boolean).join("\n"),
    titled(classSheet(run)),
    titled(eventSheet(run)),
    titled(poolSheet(run)),
    ...dates.flatMap(dateBlocks),
  ];
}
