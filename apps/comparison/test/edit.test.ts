import { expect, test } from "vitest";
import { parse } from "yaml";
import { type Edit, edited } from "../src/work/edit.js";
import { withFiles } from "../src/work/source.js";

const YAML = `# Head
covenants: # none yet
portfolio:
  tape: loans.csv # from the trustee
tranches:
  - &senior { name: A, balance: 100, spread: 1% } # senior
  - { name: Sub, balance: 10, equity: true }
`;

const after = (text: string, ...edits: Edit[]) => edits.reduce(edited, text);

test("adds, changes and removes keys, and keeps the comments", () => {
  const text = after(
    YAML,
    { path: ["covenants", "maxObligor"], value: ["2%", "1%"] },
    { path: ["portfolio", "columns", "par"], value: "#7" },
    { path: ["tranches", 1], insert: { name: "B", balance: 20, coupon: "5%" } },
    { path: ["tranches", 0, "balance"], value: 90 },
    { path: ["tranches", 2] },
  );
  expect(parse(text)).toEqual({
    covenants: { maxObligor: ["2%", "1%"] },
    portfolio: { tape: "loans.csv", columns: { par: "#7" } },
    tranches: [
      { name: "A", balance: 90, spread: "1%" },
      { name: "B", balance: 20, coupon: "5%" },
    ],
  });
  for (const comment of ["# Head", "# none yet", "# from the trustee", "# senior"]) expect(text).toContain(comment);
});

test("removes a set of keys with its last key", () => {
  const path = ["reinvestmentTest", "oc"];
  expect(parse(after(YAML, { path, value: "105%" }, { path }))).not.toHaveProperty("reinvestmentTest");
});

test("keeps JSON as JSON", () => {
  const text = after('{"name": "X", "portfolio": {"summary": {}}}', { path: ["portfolio", "tape"], value: "a.csv" });
  expect(JSON.parse(text)).toEqual({ name: "X", portfolio: { summary: {}, tape: "a.csv" } });
});

test("leaves text that is no deal alone", () => {
  for (const text of ["a: [", "- 1", ""]) expect(after(text, { path: ["name"], value: "X" })).toBe(text);
});

const file = (name: string) => ({ name, blob: new Blob([name]) });
const source = { deal: file("one.yaml"), files: [file("data/loans.csv")], edits: [] };
const paths = ["data/loans.csv"];

test("a new deal takes none of the last deal's files", () => {
  expect(withFiles(source, paths, [file("two.yaml")])).toMatchObject({ files: [] });
});

test("a file replaces its namesake, and any other becomes the tape", () => {
  const fresh = file("LOANS.csv");
  const replaced = withFiles(source, paths, [fresh]);
  expect(replaced).toMatchObject({ files: [{ name: "data/loans.csv" }], edits: [] });
  expect(replaced.files[0].blob).toBe(fresh.blob);
  expect(withFiles(source, paths, [file("new.xlsx")]).edits[0][0]).toEqual({
    path: ["portfolio", "tape"],
    value: "new.xlsx",
  });
  expect(withFiles(source, paths, [file("a.csv"), file("b.csv")])).toMatch(/one tape at a time/);
});

test("no file is taken for the tape before the deal's paths are known", () => {
  expect(withFiles(source, undefined, [file("curve.csv")])).toMatch(/has not been read/);
});
