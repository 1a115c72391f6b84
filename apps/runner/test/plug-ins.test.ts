import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as methodology from "@clo-ratings/methodology";
import { checkConformance } from "@clo-ratings/methodology/conformance";
import * as waterfall from "@clo-ratings/waterfall";
import { expect, test } from "vitest";
import * as z from "zod";
import { casePath, clo, root, scratch } from "./clo.js";

const page = readFileSync(join(root, "docs/plug-ins.md"), "utf8");
const block = (language: string) => new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "s").exec(page)![1]!;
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
