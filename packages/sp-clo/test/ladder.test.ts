import { rateDeal, scenarioGrid } from "@clo-ratings/methodology";
import { checkConformance } from "@clo-ratings/methodology/conformance";
import { LEVELS } from "@clo-ratings/tables-sp";
import { createEngine } from "@clo-ratings/waterfall";
import { describe, expect, test } from "vitest";
import { rate, spClo } from "../src/index.js";
import { BENCHMARKS, codes, dealOf, even, FIVE, interestFree, parsed, TYPICAL } from "./deals.js";

const level = (result, rating, note = 0) => result.tranches[note].levels.find((rung) => rung.rating === rating);
const hurdles = (result) => result.tranches[0].levels.map(({ hurdle }) => hurdle);
const standIns = (result) => result.assumptions.filter(({ basis }) => basis === "stand-in").map(({ name }) => name);
const OWN_SDRS = Object.fromEntries(LEVELS.map((rating, at) => [rating, 0.65 - at / 40]));
const SMALL = dealOf(even(40));

test("conforms", () => {
  const withSdrs = (sdr) => ({ ...dealOf(FIVE), methodologies: { "sp-clo": { sdr } } });
  const deals = [TYPICAL, dealOf(FIVE), withSdrs({ AAA: 0.7, BBB: 0.5 }), withSdrs({ A: 0.65 })];
  expect(checkConformance(spClo, deals)).toEqual([]);
});

test("rates a typical stack within a notch of an independent trial, which ran a life of seven years", () => {
  const result = rate({ ...TYPICAL, covenants: { minWas: 0.035, maxWal: 7 } });
  for (const [at, notch] of [1, 2, 5, 8, 13].entries())
    expect(Math.abs(result.tranches[at].notch - notch)).toBeLessThanOrEqual(1);
  expect(level(result, "AAA").hurdle).toBeCloseTo(0.61, 3);
  // The trial paid half a period's interest on defaults, and found 62.1%.
  expect(level(result, "AAA").value).toBeGreaterThan(0.6);
  expect(level(result, "AAA").value).toBeLessThan(0.621);
  expect(codes(result)).toEqual(["no-supplemental-tests"]);
});

test("breaks even at the closed form, on each category's recovery", () => {
  const result = rate(interestFree(even(200)));
  for (const [rating, recovery] of Object.entries({
    AAA: 0.4,
    "AA+": 0.5,
    "A-": 0.56,
    BBB: 0.63,
    BB: 0.67,
    "B-": 0.69,
  }))
    expect(level(result, rating).value).toBeCloseTo(0.3 / (1 - recovery), 4);
});

describe("the SDR below AAA", () => {
  const sdrs = (options) => hurdles(rate(SMALL, { ...BENCHMARKS, ...options }));

  test("is the formula less the fitted gap", () => {
    const [top, , , , , , , , bbb] = sdrs({});
    expect(top - bbb).toBeCloseTo(0.20966 - 0.07015 * 0.272 - 0.00181 * 4.7 + 0.27447 / 20, 12);
  });

  test("never falls as industries concentrate", () => {
    const byIdm = [60, 30, 25, 21, 20, 15, 10, 1].map((idm) => sdrs({ idm }));
    for (const [at, own] of byIdm.slice(1).entries())
      for (const [rung, sdr] of own.entries()) expect(sdr).toBeGreaterThanOrEqual(byIdm[at][rung] - 1e-12);
  });

  test("passes through the user's levels, in order", () => {
    const own = sdrs({ sdr: { AAA: "70%", A: "40%" } });
    expect([own[0], own[5]]).toEqual([0.7, 0.4]);
    expect(own).toEqual(own.toSorted((a, b) => b - a));
  });

  test("warns outside the range of the fit", () => {
    expect(rate(dealOf(FIVE)).warnings.find(({ code }) => code === "sdr-outside-fit").message).toMatch(
      /IDM 2.5.*ODM 4.4/,
    );
  });
});

test("is indicative until the user gives SDRs, rate paths and the lag", () => {
  const own = { sdr: OWN_SDRS, ratePaths: [["5%", "7%"], [{ date: "2026-01-20", rate: "1%" }]], recoveryLag: 1 };
  expect(rate(TYPICAL, own).indicative).toBe(false);
  for (const key of Object.keys(own)) expect(standIns(rate(TYPICAL, { ...own, [key]: undefined }))).toHaveLength(1);
  expect(rate(TYPICAL, { ...own, sdr: { AAA: 0.6 } }).indicative).toBe(true);
  expect(rate(TYPICAL, { ...own, ratePaths: { AAA: own.ratePaths } }).indicative).toBe(true);
  expect(hurdles(rate({ ...TYPICAL, methodologies: {} }, { ...own, warr: 0.4 }))).toEqual(Object.values(OWN_SDRS));
});

describe("the supplemental tests", () => {
  test("lose what was worked by hand on five loans", () => {
    const { rows } = rate(dealOf(FIVE)).tranches[0].exhibits[1];
    const loss = (category, name) => rows.find((row) => row[0] === category && row[1] === name)[4] / 1e6;
    expect(["AAA", "BB", "B"].map((category) => loss(category, "largest-obligor"))).toEqual([95, 71.25, 52.25]);
    expect(loss("AA", "largest-industry")).toBeCloseTo(45.65, 9);
  });

  // Of 25 obligors rated B, AAA loses ten, AA eight and A six: 38, 30.4 and 22.8 million.
  test.each([
    [61e6, "AAA", undefined],
    [63e6, "AA+", "AA+"],
    [70e6, "A+", "A+"],
    [93e6, null, "CCC+"],
  ])("hold a note of %d to %s", (senior, rating, cap) => {
    const deal = interestFree(even(25), senior);
    const sdr = Object.fromEntries(LEVELS.map((own) => [own, 0.02]));
    const [note] = rate(deal, { sdr }).tranches;
    expect([note.rating, note.cap?.rating]).toEqual([rating, cap]);
    const focus = [{ tranche: "A", notch: 1 }];
    expect(rateDeal(spClo, parsed(deal), { sdr }, { focus }).tranches[0].cap?.rating).toBe(cap);
  });

  // Half of par is in one industry, which loses 41.5 million. Its largest 20 obligors lose 9.5 of 200, and 38 of 50.
  test.each([
    [200, undefined],
    [50, "AA+"],
  ])("let a class that fails on its largest industry pass on that industry's obligors, with %d", (count, cap) => {
    const deal = interestFree(
      even(count, (at) => (at % 2 ? { sp_industry: "Large" } : {})),
      65e6,
    );
    expect(rate(deal, { sdr: { AAA: 0.3 } }).tranches[0].cap?.rating).toBe(cap);
  });
});

describe("a run", () => {
  const run = (deal, choice) => scenarioGrid(spClo, parsed(deal)).pick(choice);
  const shares = (deal, timing) => run(deal, { timing }).scenario.defaults.timing.map(({ share }) => share);
  const dueIn = (year) => dealOf(even(20, () => ({ maturity: `${year}-01-15` })));

  test("has five years of defaults, or three under a WAL of four, and none after the last loan", () => {
    expect(shares(dueIn(2031), "1")).toEqual([0.39, 0.22, 0.16, 0.13, 0.1]);
    expect(shares(dueIn(2029), "2")).toEqual([0.25, 0.5, 0.25]);
    expect(run(dueIn(2028), {}).scenario.defaults.timing.at(-1).to).toBeCloseTo(2, 12);
  });

  test("pays no interest on a loan in the period of its default", () => {
    const { pool, scenario, structure } = run(
      { ...dueIn(2031), methodologies: { "sp-clo": { sdr: { AAA: 0.5 } } } },
      {},
    );
    const { classes } = createEngine({ ...structure, tranches: [{ name: "E", balance: 1, equity: true }] }, pool).flows(
      scenario,
    );
    expect(classes[0].interest[0]).toBeCloseTo((1e8 * (1 - 0.5 * 0.39) * 0.065 * 365) / 360, 2);
  });

  test("that the exhibit names is the one behind the break-even", () => {
    const [, note] = rate(SMALL).tranches;
    const choice = Object.fromEntries(
      /--scenario (.*)/
        .exec(note.exhibits[0].note)[1]
        .split(",")
        .map((pair) => pair.split("=")),
    );
    const { structure, pool, scenario } = run(SMALL, choice);
    const { cumulative } = scenario.defaults;
    expect(cumulative).toBe(note.levels.find(({ rating }) => rating === choice.level).value);
    const wholeAt = (more) =>
      createEngine(structure, pool).run({
        ...scenario,
        defaults: { ...scenario.defaults, cumulative: cumulative + more },
      }).notes[1].whole;
    expect([wholeAt(0), wholeAt(1e-4)]).toEqual([true, false]);
  });

  test("values defaulted and long-dated loans at the level's recovery, or a lower price", () => {
    const changes = [{ defaulted: true, price: 0.45 }, { maturity: "2040-01-15" }];
    const deal = dealOf(even(20, (at) => changes[at]));
    expect(run(deal, { level: "AAA" }).pool).toMatchObject({
      defaulted: [{ recovery: 2e6 }],
      longDatedValue: expect.closeTo(0.4, 12),
    });
    expect(run(deal, { level: "B" }).pool).toMatchObject({
      defaulted: [{ recovery: 2.25e6 }],
      longDatedValue: expect.closeTo(0.69, 12),
    });
  });
});

test("a shock is the deal with that figure changed, with or without a cache", () => {
  const cache = new Map();
  const levels = (options, context) =>
    rateDeal(spClo, parsed(SMALL), { ...BENCHMARKS, warr: 0.4, ...options }, context).tranches[1].levels;
  levels({}, { cache });
  const shocked = levels({}, { cache, shock: { warf: 1.25, diversity: 0.5, recovery: 0.5 } });
  const written = levels({ spwarf: 3400, odm: 100, idm: 10, warr: 0.2 });
  expect(shocked).toEqual(written.map((rung) => ({ ...rung, hurdle: expect.closeTo(rung.hurdle, 12) })));
  expect(levels({ sdr: OWN_SDRS }, { shock: { warf: 1.25 } })[0].hurdle).toBeCloseTo(0.65 + 680 / 9162.65, 12);
});

describe("lacking data", () => {
  test("a summary with only Moody's figures says what to add", () => {
    expect(rate({ ...TYPICAL, methodologies: {} })).toMatchObject({
      status: "missing-data",
      reason: expect.stringContaining("add spwarf, drd, odm, idm, rdm, warr under methodologies.sp-clo"),
    });
  });

  test("a tape with no S&P column is rated on Moody's ratings only when asked", () => {
    const deal = dealOf(
      even(20).map(({ sp_rating, sp_industry, sp_recovery_rating, ...rest }) => ({ ...rest, cfr: "Ba3" })),
    );
    expect(rate(deal)).toMatchObject({ status: "missing-data", reason: expect.stringContaining("add sp_rating") });
    expect(rate(deal, { fromMoodys: true }).assumptions).toContainEqual(
      expect.objectContaining({ name: "WARF (SPWARF)", value: 2859.5 }),
    );
  });

  test("one recovery rate holds at every level, and says so", () => {
    const result = rate(SMALL, { warr: "40%" });
    expect(new Set(result.asks.map(({ recovery }) => recovery))).toEqual(new Set([0.4]));
    expect(codes(result)).toEqual(expect.arrayContaining(["recoveries-by-level", "given-benchmarks"]));
  });
});

test.each([
  [{ monitor: { c0: 0.1 } }, /has no c1 or c2/],
  [{ monitor: { epdr: 0.3 } }, /has no drd/],
  [{ drd: 0.06 }, /points of rating factor/],
  [{ warr: 41 }, /41%/],
  [{ warr: { AA: 0.5 } }, /no rate at AAA/],
  [{ sdr: { AAA: 0.5, AA: 0.6 } }, /higher at AA/],
  [{ countryGroups: { Atlantis: "A" } }, /not a known country/],
  [{ tables: { defaultTiming: { fiveYear: [[0.5, 0.4]] } } }, /add up to 100%/],
])("refuses %j", (options, message) => {
  expect(() => rate(TYPICAL, options)).toThrow(message);
});
