// What users have saved in format version 1 must keep working. These tests hold the format, not the ratings.
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { clo, scratch } from "../../apps/runner/test/clo.js";
import { compare } from "../../packages/analysis/src/index.js";
import { readDeal } from "../../packages/readers/src/index.js";

const folder = join(import.meta.dirname, "fixtures/v1");

/** `pnpm fixtures` saves what is missing, and never replaces what is there. */
const toBeSaved = (path: string) => process.env.npm_lifecycle_event === "fixtures" && !existsSync(path);

function saved(name: string, now: () => unknown) {
  const file = join(folder, "saved", `${name}.json`);
  if (toBeSaved(file)) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `${JSON.stringify(now(), null, 1)}\n`);
  }
  return JSON.parse(readFileSync(file, "utf8"));
}

function printed(command: string, ...more: string[]) {
  const { status, stderr, json } = clo([...command.split(" "), ...more, "--json"], folder);
  expect(status, stderr).toBe(0);
  return json();
}

/** These hold whatever suits each methodology, so their contents are no part of the format. */
const FREE_FORM = /(assumptions\[\]\.value|\.rows|\.components|\.options)$/;

/** The path of each field, and `path: type` too where it holds a plain value. */
function fieldsOf(value: unknown, path = ""): string[] {
  if (value === null || FREE_FORM.test(path)) return [path];
  if (Array.isArray(value)) return [path, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (typeof value !== "object") return [path, `${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => fieldsOf(inner, `${path}.${key}`));
}

function goneFrom(output: unknown, fields: string[]): string[] {
  const now = new Set(fieldsOf(output));
  return [...new Set(fields)].filter((field) => !now.has(field));
}

function expectSavedFields(name: string, output: unknown): void {
  const fullest = (field: string, _, all: string[]) => !all.some((other) => other.startsWith(`${field}: `));
  const fields = saved(`${name}.fields`, () => [...new Set(fieldsOf(output))].filter(fullest));
  expect(goneFrom(output, fields)).toEqual([]);
}

test("a field that is dropped or changes its type is noticed, and a new one is let be", () => {
  const before = fieldsOf({ a: [{ b: 1, c: "x", d: null }] });
  expect(goneFrom({ a: [{ b: "1", c: "y", e: 2 }] }, before)).toEqual([".a[].b: number", ".a[].d"]);
});

test.each(["corporate", "sme", "cre", "summary"])("the %s deal opens whole, with the same meaning", async (name) => {
  const load = async (file: string) => ({ file, bytes: readFileSync(join(folder, file)) });
  const { file, bytes } = await load(`${name}.deal.yaml`);
  const { deal } = await readDeal(bytes, { file, load });
  expect(deal).toMatchObject(saved(`${name}.deal`, () => deal));
});

test.each(["summary", "cre"])("the saved %s result opens, and none of its fields has gone", (name) => {
  const report = printed(`rate ${name}.deal.yaml`);
  const old = saved(`${name}.result`, () => report);
  expect(goneFrom(report, fieldsOf(old))).toEqual([]);
  const rated = old.results.filter(({ status }) => status === "rated");
  const opinions = compare(old.results).tranches.map((tranche) => tranche.opinions.map(({ rating }) => rating));
  expect(opinions).toEqual(rated[0].tranches.map((_, at) => rated.map(({ tranches }) => tranches[at].rating)));
});

test.each([
  ["rate-corporate", "rate corporate.deal.yaml -m moodys-bet -m dbrs-cdr -m ejr"],
  ["rate-sme", "rate sme.deal.yaml"],
  ["explain", "explain summary.deal.yaml A"],
  ["compare", "compare summary.deal.yaml"],
  ["portfolio", "portfolio corporate.deal.yaml"],
  ["cashflows", "cashflows corporate.deal.yaml --cdr 5% --recovery 50%"],
  ["waterfall", "waterfall sme.deal.yaml"],
  ["matrix", "matrix summary.deal.yaml --was 3.8% --diversity 30"],
  ["size", "size summary.deal.yaml -m dbrs-cdr"],
  ["stress", "stress summary.deal.yaml -m dbrs-cdr --stress warf=+50%"],
  ["trade", "trade corporate.deal.yaml trades.csv -m dbrs-cdr"],
  ["methodologies", "methodologies -m dbrs-cdr"],
])("no field has gone from %s", (name, command) => {
  expectSavedFields(name, printed(command));
});

test("a saved batch can still be compared with a new one", () => {
  if (toBeSaved(join(folder, "saved/batch"))) {
    printed("batch summary.deal.yaml -m dbrs-cdr --out saved/batch");
    rmSync(join(folder, "saved/batch/summary.xlsx"));
  }
  const out = scratch();
  const output = printed("batch summary.deal.yaml -m ejr --since saved/batch --out", out);
  const dropped = output.changes.filter(({ change }) => change === "no-longer-rated");
  expect(dropped.map(({ methodology, tranche }) => `${methodology} ${tranche}`).sort()).toEqual([
    "dbrs-cdr A",
    "dbrs-cdr X",
  ]);
  expectSavedFields("batch", output);
  const columnsIn = (run: string) => readFileSync(join(run, "summary.csv"), "utf8").split(/\r?\n/)[0]!.split(",");
  expect(columnsIn(out)).toEqual(expect.arrayContaining(columnsIn(join(folder, "saved/batch"))));
});

test("a folder written by version 0.1.0 is rated afresh, and its changes are put down to the methodology", () => {
  const copy = scratch();
  cpSync(folder, copy, { recursive: true });
  const batch = (...flags) => clo(["batch", "summary.deal.yaml", "-m", "dbrs-cdr", "--json", ...flags], copy).json();
  const { changes } = batch("--out", "later", "--since", "saved/batch");
  expect(changes).not.toEqual([]);
  for (const change of changes) expect(change).toMatchObject({ inputsChanged: false, methodologyChanged: true });
  expect(batch("--out", "saved/batch").counts).toEqual({ rated: 1, unchanged: 0, failed: 0 });
});
