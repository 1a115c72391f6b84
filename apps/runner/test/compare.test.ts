import { readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { casePath, changedCase, clo, scratch } from "./clo.js";

/** The highest level that the reference file passes. */
function expectedRating(methodology: string, tranche: string): string | undefined {
  const rows = readFileSync(casePath("us-reinvesting").replace(".json", ".expected.csv"), "utf8").split("\n");
  return rows.find((row) => row.startsWith(`${methodology},${tranche},`) && row.includes("true"))?.split(",")[3];
}

test("--json holds the results of clo rate, and the comparison of the reference ratings", () => {
  const { comparison, results, ...head } = clo(["compare", casePath("us-reinvesting"), "--json"]).json();
  const applying = results.filter(({ status }) => status !== "not-applicable");
  expect({ ...head, results: applying }).toEqual(clo(["rate", casePath("us-reinvesting"), "--json"]).json());
  for (const { name, opinions } of comparison.tranches) {
    const expected = ["moodys-bet", "dbrs-cdr", "ejr"].map((id) => expectedRating(id, name));
    expect(opinions.map(({ rating }) => rating)).toEqual(expected);
  }
  // D is Ba1 and BBB, and the indicative rating does not count.
  expect(comparison.tranches[3]).toMatchObject({ lowest: { rating: "Ba1", notch: 11 }, spread: 2 });
});

test("the table fits the page, marks what is indicative and says why a methodology does not apply", () => {
  const file = changedCase("us-reinvesting", (deal) => {
    deal.tranches[0].name = "Class A-1-R Senior Secured Floating Rate Notes";
  });
  const { stdout, status } = clo(["compare", file]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^D .* 11 Ba1 !1 +-\d+% .* 9 BBB .* 11 BB\+\* !1 .* Ba1 +2$/m);
  expect(stdout).toMatch(/\(mcr-creclo\): not applicable\. It/);
  expect(Math.max(...stdout.split("\n").map((line) => line.length))).toBeLessThanOrEqual(110);
});

test("one that lacks data says so, and the others still run", () => {
  const file = changedCase("us-static", (deal) => {
    deal.portfolio.summary.warr = undefined;
  });
  const { stdout, status } = clo(["compare", file]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/\(moodys-bet\): missing data\. .*WARR/);
  expect(stdout).toMatch(/^A .* 1 AAA /m);
});

test("--check holds the deal to the counted methodologies", () => {
  const file = changedCase("us-static", (deal) => {
    deal.tranches[1].target = "AA";
    deal.methodologies = { ejr: { wars: 8000 } };
  });
  expect(clo(["compare", file, "--check"]).status).toBe(0);
  const { status, stderr } = clo(["compare", file, "--check", "--count-all"]);
  expect(status).toBe(3);
  expect(stderr).toMatch(/ejr: B is .* below its target of AA/);
});

test("in CSV and XLSX a class's name stays text, and a rating keeps its mark", () => {
  const file = changedCase("us-static", (deal) => {
    deal.tranches[0].name = "=1+1";
  });
  const folder = scratch();
  expect(clo(["compare", file, "--csv", "out.csv", "--xlsx", "out.xlsx"], folder).status).toBe(0);
  const csv = readFileSync(join(folder, "out.csv"), "utf8");
  expect(csv).toMatch(/^'=1\+1,dbrs-cdr,AAA,1,0\.509/m);
  expect(csv).toMatch(/^'=1\+1,ejr,AAA\*,1,/m);
  expect(csv).toMatch(/^,mcr-creclo,.*not-applicable/m);
  const parts = Object.entries(unzipSync(readFileSync(join(folder, "out.xlsx"))));
  const tabs = parts.filter(([name]) => /worksheets\/sheet\d+\.xml$/.test(name)).map(([, bytes]) => strFromU8(bytes));
  expect(tabs).toHaveLength(6);
  expect(tabs.join("")).not.toContain("<f>");
});

test.each(["--csv", "--xlsx"])("%s does not replace the deal's tape", (flag) => {
  const folder = scratch();
  clo(["init", "corporate"], folder);
  const tape = readFileSync(join(folder, "loans.csv"), "utf8");
  const { status, stderr } = clo(["compare", "deal.yaml", "-m", "dbrs-cdr", flag, "./loans.csv"], folder);
  expect(status).toBe(2);
  expect(stderr).toMatch(/loans.csv: is one of the deal's own files/);
  expect(readFileSync(join(folder, "loans.csv"), "utf8")).toBe(tape);
});
