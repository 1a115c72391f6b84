import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loanSchema, measuresOf, resolvePool } from "../src/index.js";

const read = (name) => readFileSync(new URL(`../../../examples/cases/tapes/${name}`, import.meta.url), "utf8");

function caseLoans() {
  const [header, ...rows] = read("clean.csv")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(/,(?! )/));
  const cells = (row) => row.map((cell, at) => [header[at], cell.replaceAll('"', "")]).filter(([, cell]) => cell);
  return rows.map((row) => loanSchema.parse(Object.fromEntries(cells(row))));
}

test.each([true, undefined])("the reference pool gives its measures when the Ca loan's flag is %s", (flag) => {
  const { asOf, measures } = JSON.parse(read("expected.json"));
  const loans = caseLoans().map((loan) => ({ ...loan, defaulted: loan.defaulted && flag }));
  const measured = measuresOf(resolvePool(loans, { asOf }));
  for (const [name, value] of Object.entries(measures)) expect(measured[name], name).toBeCloseTo(value, 5);
});
