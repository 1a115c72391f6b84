import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as methodology from "@clo-ratings/methodology";
import { checkConformance } from "@clo-ratings/methodology/conformance";
import * as waterfall from "@clo-ratings/waterfall";
import { expect, test } from "vitest";
import * as z from "zod";
import { casePath, clo, root, scratch } from "./clo.js";

const page = readFileSync(join(root, "docs/guides/add-a-methodology.md"), "utf8");
const block = (language: string) => new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "s").exec(page)![1]!;
const blocks = (language: string) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "gs"))].map((found) => found[1]!);
const caseText = (name: string) => readFileSync(casePath(name), "utf8");
const staticDeal = (changes: object = {}) => JSON.stringify({ ...JSON.parse(caseText("us-static")), ...changes });

test("the page's methodology conforms", async () => {
  const file = join(scratch({ "house.mjs": block("js") }), "house.mjs");
  const { default: make } = await import(pathToFileURL(file).href);
  const deals = ["us-static", "us-reinvesting", "european-2021"].map((name) => JSON.parse(caseText(name)));
  expect(checkConformance(make({ z, methodology, waterfall }), deals)).toEqual([]);
});

test("each of the page's commands runs in a folder with nothing installed", () => {
  const folder = scratch({ "house.mjs": block("js"), "deal.yaml": staticDeal() });
  for (const line of block("sh").trim().split("\n")) {
    const { status, stdout, stderr } = clo(line.split(" ").slice(1), folder);
    expect([status, stderr], line).toEqual([0, ""]);
    expect(stdout).toMatch(/house/i);
  }
});

test("a plug-in takes its options from the deal, and loads as an installed package too", () => {
  const folder = scratch({ "deal.json": staticDeal({ methodologies: { house: { lag: 2 } } }) });
  const installed = join(folder, "node_modules/house-policy");
  mkdirSync(installed, { recursive: true });
  writeFileSync(join(installed, "package.json"), JSON.stringify({ name: "house-policy", exports: "./house.mjs" }));
  writeFileSync(join(installed, "house.mjs"), block("js"));
  const [result] = clo(["rate", "deal.json", "--plugin", "house-policy", "-m", "house", "--json"], folder).json()
    .results;
  expect(result.assumptions.at(-1)).toMatchObject({ name: "Recovery lag", value: 2 });
  expect(result.tranches[0].levels[0].hurdle).toBeCloseTo(3 * 0.305 * Math.sqrt(0.34), 12);
});

const graded = (changes = {}) =>
  scratch({
    "house.mjs": block("js"),
    "graded.mjs": blocks("js")[1]!,
    "graded.yaml": block("yaml"),
    "loans.csv": blocks("csv")[0]!,
    "trades.csv": blocks("csv")[1]!,
    ...changes,
  });
const PLUGGED = ["--plugin", "./graded.mjs", "-m", "house"];

test("the page's house grade is read from the tape, and its limit stops the page's trades", () => {
  const folder = graded();
  const [portfolio, trade] = blocks("sh")[1]!
    .trim()
    .split("\n")
    .map((line) => clo(line.split(" ").slice(1), folder));
  expect(portfolio.stdout).toMatch(/Average grade +2\.75 +user/);
  expect(portfolio.stdout).toMatch(/Grades 4 and 5 +15\.0+% +max 20\.0+% +5\.0+% +pass/);
  expect(trade.stdout).toMatch(/House: Grades 4 and 5 +max 20\.0+% +15\.0+% +25\.0+% +FAIL/);
  expect([portfolio.status, trade.status]).toEqual([0, 3]);
  const { house } = clo(["portfolio", "loans.csv", "--json", ...PLUGGED], folder).json().methodologies;
  expect(house).toMatchObject({ measures: { grade: 2.75 }, tests: [{ key: "weak", level: 0.15, passes: true }] });
  expect(clo(["methodologies", "--conformance", "graded.yaml", ...PLUGGED], folder).stdout).toMatch(/conforms/);
});

test("inline grades reach a batch's threads under another methodology, and a slip in their name is refused", () => {
  const loan = { par: 5e8, cfr: "B2", lien: "first lien", industry: "Retail", spread: "4%", maturity: "2030-01-15" };
  const inline = (grade: object) => staticDeal({ portfolio: { loans: [{ ...loan, ...grade }] } });
  const folder = graded({ "good.json": inline({ house_grade: 4 }), "slip.json": inline({ house_grad: 4 }) });
  const flags = ["--plugin", "./graded.mjs", "-m", "dbrs-cdr"];
  const { stdout, stderr } = clo(["batch", "good.json", "slip.json", "--out", "out", ...flags], folder);
  expect(JSON.parse(readFileSync(join(folder, "out/good.json"), "utf8")).results[0].status).toBe("rated");
  expect(stdout + stderr).toMatch(/house_grad: is not a known key\. The nearest is\s+"house_grade"/);
});

const MARKER = 'import { writeFileSync } from "node:fs"; writeFileSync("loaded", "");';

test("the marker shows when its module is loaded", () => {
  const folder = scratch({ "marker.mjs": MARKER, "deal.json": staticDeal() });
  expect(clo(["rate", "deal.json", "--plugin", "./marker.mjs"], folder).status).toBe(2);
  expect(existsSync(join(folder, "loaded"))).toBe(true);
});

test.each([
  { plugin: "./marker.mjs" },
  { plugins: ["./marker.mjs"] },
  { methodologies: { "./marker.mjs": {} } },
  { methodologies: { "dbrs-cdr": { plugin: "./marker.mjs" } } },
  { portfolio: { tape: "./marker.mjs" } },
  { rates: { forward: "./marker.mjs" } },
])("a deal file with %j is refused, and loads no code", (changes) => {
  const folder = scratch({ "marker.mjs": MARKER, "deal.json": staticDeal(changes) });
  expect(clo(["compare", "deal.json"], folder).status).toBe(2);
  expect(existsSync(join(folder, "loaded"))).toBe(false);
});
