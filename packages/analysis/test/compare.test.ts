import { type Result, scaleOf, type TrancheResult } from "@clo-ratings/methodology";
import { expect, test } from "vitest";
import { compare } from "../src/index.js";

const LETTERS = scaleOf(["AAA", "AA+", "AA", "AA-", "A+"]);
const MOODYS = scaleOf(["Aaa", "Aa1", "Aa2", "Aa3", "A1", "A2", "A3"]);

/** A tranche that passes from `notch` down. Its value is 0.5 against a hurdle of 0.4 or 0.625. */
function tranche(name: string, notch: number | null, scale = LETTERS, target?: string): TrancheResult {
  const levels = scale.map((level) => {
    const passes = notch !== null && level.notch >= notch;
    return { ...level, value: 0.5, hurdle: passes ? 0.4 : 0.625, passes, survives: 0.3 + level.notch / 100 };
  });
  const rating = scale.find((level) => level.notch === notch)?.rating ?? null;
  return {
    name,
    rating,
    notch,
    wal: 5,
    balance: 100,
    subordination: 0.2,
    cushion: 0.25,
    levels,
    ...(target && { target }),
  };
}

const result = (methodology: string, tranches: TrancheResult[], changes: Partial<Result> = {}): Result => ({
  methodology,
  name: methodology,
  version: "1.0.0",
  components: {},
  document: { title: "", edition: "", standing: "" },
  measure: { value: "v", hurdle: "h", unit: "rate", passes: "at-least" },
  status: "rated",
  indicative: false,
  tranches,
  assumptions: [],
  warnings: [],
  ...changes,
});

const first = result("first", [tranche("A", 2, MOODYS)]);
const second = result("second", [tranche("A", 4)]);
const echo = result("echo", [tranche("A", 5)], { indicative: true });

test("finds the lowest rating and the spread across two scales", () => {
  const [row] = compare([first, second]).tranches;
  expect(row).toMatchObject({
    lowest: { methodology: "second", rating: "AA-", notch: 4 },
    spread: 2,
    spreadIsMinimum: false,
  });
  expect(row!.opinions.map(({ label }) => label)).toEqual(["Aa1", "AA-"]);
});

test("shows an indicative rating, marked, and counts it only when asked or alone", () => {
  const plain = compare([first, second, echo]);
  expect(plain.methodologies.map(({ counted }) => counted)).toEqual([true, true, false]);
  expect(plain.tranches[0]).toMatchObject({ lowest: { label: "AA-" }, spread: 2 });
  expect(plain.tranches[0]!.opinions[2]!.label).toBe("A+*");
  expect(compare([first, second, echo], { countAll: true }).tranches[0]).toMatchObject({
    lowest: { label: "A+*" },
    spread: 3,
  });
  expect(compare([echo]).tranches[0]).toMatchObject({ lowest: { label: "A+*" }, spread: null });
});

test("prefers an indicative rating in scope to a firm one out of scope", () => {
  const [row] = compare([{ ...first, outOfScope: "SME loans" }, echo]).tranches;
  expect(row).toMatchObject({ lowest: { methodology: "echo" }, spread: null });
  expect(row!.opinions[0]!.label).toBe("Aa1†");
});

test("keeps the reason of a methodology that gave no rating", () => {
  const refused = result("refused", [], { status: "missing-data", reason: "No WARF." });
  const { methodologies, tranches } = compare([refused, first], { countAll: true });
  expect(methodologies[0]).toMatchObject({ status: "missing-data", reason: "No WARF.", counted: false });
  expect(tranches[0]!.opinions).toHaveLength(1);
  expect(compare([refused])).toMatchObject({ tranches: [], instruments: [] });
});

test.each([
  // The letter scale ends at notch 5, so a tranche that fails it is at notch 6 or lower.
  [2, "below A+", 4],
  [6, "below A+", 0],
  [7, "A3", 0],
  [null, "below A3", 0],
])(
  "against notch %s, a tranche that passes no level gives a lowest of %s and a spread of at least %i",
  (notch, label, spread) => {
    const [row] = compare([
      result("first", [tranche("A", notch, MOODYS)]),
      result("second", [tranche("A", null)]),
    ]).tranches;
    expect(row).toMatchObject({ lowest: { label }, spread, spreadIsMinimum: true });
  },
);

test("tests every methodology at the highest rating, in shared units", () => {
  const asks = [{ rating: "AA+", defaultRate: 0.6, recovery: 0.45, basis: "interpreted" as const }];
  const [row] = compare([first, { ...second, asks }]).tranches;
  expect(row!.level).toEqual({ rating: "Aa1", notch: 2 });
  expect(row!.opinions[0]!.atLevel).toMatchObject({ rating: "Aa1", passes: true, asked: null, lossAsked: null });
  expect(row!.opinions[1]!.atLevel).toEqual({
    rating: "AA+",
    passes: false,
    cushion: expect.closeTo(-0.2, 12),
    recovery: 0.45,
    asked: 0.6,
    askedBasis: "interpreted",
    lossAsked: expect.closeTo(0.33, 12),
    survives: expect.closeTo(0.32, 12),
  });
});

test("tests at the target where there is one, on the scales that reach it", () => {
  const results = [
    result("first", [tranche("A", 2, MOODYS, "A (low)")]),
    result("second", [tranche("A", 4, LETTERS, "A (low)")]),
  ];
  const [row] = compare(results).tranches;
  expect(row!.level).toEqual({ rating: "A (low)", notch: 7 });
  expect(row!.opinions.map(({ atLevel }) => atLevel?.rating)).toEqual(["A3", undefined]);
});

test("says when a ceiling, not the test, keeps a rating below the level", () => {
  const capped = result("capped", [{ ...tranche("A", 1), rating: "AA", notch: 3, cap: { rating: "AA", reason: "" } }]);
  expect(compare([first, capped]).tranches[0]!.opinions[1]!.atLevel).toMatchObject({ passes: true, cappedAt: "AA" });
  expect(compare([second, capped]).tranches[0]!.opinions[1]!.atLevel).not.toHaveProperty("cappedAt");
});

test("compares an instrument among those that rate it, and gives plain JSON", () => {
  const comparison = compare([first, { ...echo, instruments: [tranche("Combo", 3)] }]);
  expect(comparison.instruments).toMatchObject([{ name: "Combo", lowest: { label: "AA*" }, spread: null }]);
  expect(JSON.parse(JSON.stringify(comparison))).toStrictEqual(comparison);
});
