import { parseDeal } from "@clo-ratings/deal";
import { checkConformance } from "@clo-ratings/methodology/conformance";
import { expect, test } from "vitest";
import { walkBetween } from "../src/diff/walk.js";
import { applyWhatIf, tradeDeal } from "../src/index.js";
import { loansOf, withIndustryDowngraded } from "../src/stress/loans.js";
import { dealWith, first, linear, loans } from "./linear.js";

const columns = {
  own_grade: { kind: "rating", scale: ["a", "b", "c"], description: "A grade" },
  own_issue: { kind: "rating", agency: "sp", description: "An issue rating" },
  own_gives: { kind: "number", description: "Adds to the level" },
  own_asks: { kind: "number", description: "Adds to the limit" },
};

/** Its level and its limit are both averages over the pool. */
const own = linear(
  "own",
  { AAA: 0.4 },
  {
    columns,
    compliance({ pool }) {
      if (!pool?.performing.every(({ loan }) => "own_gives" in loan))
        return { status: "missing-data", reason: "Add own_gives." };
      const mean = (name) => pool.performing.reduce((sum, { par, loan }) => sum + (par / 100e6) * loan[name], 0);
      return {
        tests: [
          { key: "t", name: "T", kind: "min", unit: "number", level: mean("own_gives"), limit: mean("own_asks") },
        ],
      };
    },
  },
);

const dealOf = (values) =>
  parseDeal(
    { ...dealWith(), portfolio: { loans: loans.map((loan, at) => ({ ...loan, ...values(at) })) } },
    { declaredColumns: columns },
  );
const failing = dealOf(() => ({ own_gives: 50, own_asks: 60 }));
const swap = (values) => [
  { side: "sell", loan: { id: "L4", par: 10e6, price: 1 } },
  { side: "buy", loan: { ...dealWith({ portfolio: { loans } }).portfolio.loans[3], id: "N", price: 1, ...values } },
];

test.each([
  // The level rises by 1 and the limit by 2, and then the level falls by 1 and the limit by 2.
  [{ own_gives: 60, own_asks: 80 }, { outcome: "fail", after: 51, limit: 62, limitBefore: 60 }, false],
  [{ own_gives: 40, own_asks: 40 }, { outcome: "maintained", after: 49, limit: 58 }, true],
  [{}, { outcome: "fail", after: null, note: "Add own_gives." }, false],
])("a failing test whose limit moves is judged by its cushion: %j", (values, expected, allowed) => {
  const report = tradeDeal(failing, swap(values), [own]);
  expect(report.tests.find(({ key }) => key === "own.t")).toMatchObject({
    methodology: "own",
    before: 50,
    ...expected,
  });
  expect(report.allowed).toBe(allowed);
});

test("a deal trades under another methodology, and a purchase may bring a column that the pool lacked", () => {
  expect(tradeDeal(failing, swap({ own_gives: 1 }), [first]).allowed).toBe(true);
  const report = tradeDeal(
    dealOf(() => ({})),
    swap({ own_grade: "a" }),
    [own],
  );
  expect(report).toMatchObject({ allowed: true, methodologies: { own: { status: "missing-data" } } });
});

test("a methodology in reserve rates only if no other does, and its tests count either way", () => {
  const report = tradeDeal(failing, swap({ own_gives: 0, own_asks: 60 }), [first, own], { inReserve: ["own"] });
  expect([report.results.length, report.allowed]).toEqual([1, false]);
  expect(tradeDeal(failing, swap({}), [own], { inReserve: ["own"] }).results).toHaveLength(1);
});

test("an industry's downgrade lowers declared ratings, and a what-if keeps them", () => {
  const deal = dealOf((at) => ({ own_grade: at === 1 ? "a" : "b", own_issue: "B", own_gives: 5 }));
  const lowered = withIndustryDowngraded(deal, loansOf(deal), 2, "Automotive").deal;
  const ratings = ({ portfolio }) =>
    portfolio.loans.map((loan) => `${loan.own_grade} ${loan.own_issue} ${loan.own_gives}`);
  expect(ratings(lowered)).toEqual(["b B 5", "c CCC+ 5", "c CCC+ 5", "b B 5"]);
  expect(ratings(parseDeal(applyWhatIf(deal, { par: 0.5, spread: 0.01 }).deal))).toEqual(ratings(deal));
});

test("a diff counts a declared rating as a re-rating, even when the other tape has none", () => {
  const [graded, plain] = [dealOf((at) => (at ? {} : { own_grade: "a" })), dealOf(() => ({}))];
  for (const [old, next] of [
    [graded, plain],
    [plain, graded],
  ]) {
    const steps = walkBetween(old, next).steps.filter(({ changes }) => changes.length > 0);
    expect(steps).toMatchObject([{ name: "loans re-rated", changes: ["1 loan, par 40,000,000"] }]);
  }
});

test("the conformance suite checks columns, measures and tests", () => {
  const failures = (changes) => checkConformance({ ...own, ...changes }, [failing]).join("\n");
  expect(failures({})).toBe("");
  expect(failures({ columns: { ...columns, a_b: { kind: "flag" } } })).toMatch(/a_b has no description/);
  expect(failures({ columns: { a_b: { kind: "colour" } } })).toMatch(/a_b needs a kind/);
  const measure = { key: "m", name: "M", unit: "rate", value: 1 };
  expect(failures({ compliance: () => ({ measures: [measure, measure] }) })).toMatch(/share a key/);
  expect(failures({ compliance: () => ({ measures: [{ ...measure, value: Number.NaN }] }) })).toMatch(
    /no finite figure for m/,
  );
  expect(failures({ compliance: ({ deal }) => ({ measures: [{ ...measure, name: deal.name }] }) })).toMatch(
    /it throws/,
  );
});
