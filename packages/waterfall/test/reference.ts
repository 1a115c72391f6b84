import { readFileSync } from "node:fs";

function casePath(file) {
  return new URL(`../../../examples/cases/deals/${file}`, import.meta.url);
}

function asFraction(_, value) {
  const [, digits, unit] = /^([\d.]+)(%|bp)$/.exec(typeof value === "string" ? value : "") ?? [];
  return unit ? Number(digits) / (unit === "%" ? 100 : 10_000) : value;
}

/** A reference deal, with its rates as fractions. */
export function referenceDeal(name) {
  return JSON.parse(readFileSync(casePath(`${name}.json`), "utf8"), asFraction);
}

export function expectedRows(name, methodology, rating) {
  const rows = readFileSync(casePath(`${name}.expected.csv`), "utf8").split("\n");
  return rows
    .map((row) => row.split(","))
    .filter((row) => row[0] === methodology && row[3] === rating)
    .map((row) => ({ life: Number(row[2]), value: Number(row[4]) }));
}

/** us-reinvesting on its covenants, with no fixed-rate loans. */
export const US_POOL = { par: 500e6, was: 0.0345, wac: 0.07, wal: 7 };
