import { describe, expect, it } from "vitest";
import { breakEvens, createEngine, noteLives, resizeTranches } from "../src/index.js";
import { expectedRows, referenceDeal, US_POOL } from "./reference.js";
import { A, B, DEAL, defaults, EQUITY, POOL } from "./small-deal.js";

describe("break-evens", () => {
  const engine = createEngine(DEAL, POOL);

  it("are where par no longer covers each note", () => {
    const [a, b] = breakEvens(engine, (level) => defaults(level, [0, 0, 1], 0.25));
    expect(Math.abs(a - 0.4 / 0.75)).toBeLessThan(2e-5);
    expect(Math.abs(b - 0.2 / 0.75)).toBeLessThan(2e-5);
  });

  it("never pass 100%, and are zero for a note that is not whole with no defaults", () => {
    const asked = [];
    const scenarioAt = (level) => {
      asked.push(level);
      return defaults(level, [0, 0, 1], 1);
    };
    expect(breakEvens(createEngine(DEAL, { ...POOL, par: 700 }), scenarioAt)).toEqual([1, 0]);
    expect(Math.max(...asked)).toBe(1);
  });

  it("are the first level that breaks a note, though a higher one may not", () => {
    const scenarioAt = (level) => defaults(level > 0.105 && level < 0.2 ? 1 : 0, [1]);
    expect(breakEvens(engine, scenarioAt, [1])).toEqual([0, expect.closeTo(0.105, 4)]);
  });
});

it("gives the lives and AAA break-even CDRs of us-reinvesting", () => {
  const engineOf = (changes) => createEngine(referenceDeal("us-reinvesting"), { ...US_POOL, ...changes });
  // Morningstar takes the whole WAL covenant, and Moody's a year less.
  const engines = [0, 0.05].map((fixedRate) => engineOf({ fixedRate, wal: 8 }));
  const recoveries = [{ rate: 0.925 * 0.5 + 0.075 * 0.37, lag: 1.5 }];
  const found = engines.map((engine) => breakEvens(engine, (cdr) => ({ defaults: { cdr }, recoveries })));
  const lives = expectedRows("us-reinvesting", "moodys-bet", "Aaa").map(({ life }) => expect.closeTo(life, 3));
  expect(noteLives(engineOf({}))).toEqual(lives);
  for (const [at, { value }] of expectedRows("us-reinvesting", "dbrs-cdr", "AAA").entries()) {
    expect(Math.abs(Math.min(found[0][at], found[1][at]) - value)).toBeLessThan(2e-5);
  }
});

describe("resizing", () => {
  const deal = {
    ...DEAL,
    tranches: [{ ...A, oc: 1.5 }, { ...B, oc: 1.2 }, EQUITY],
    reinvestmentTest: { oc: 1.22, divert: 0.5 },
  };

  it("moves par to the equity, and keeps each trigger's cushion", () => {
    const resized = resizeTranches(deal, new Map([["B", 25]]), 1000);
    expect(resized.tranches).toMatchObject([
      { oc: 1.5 },
      { balance: 25, oc: expect.closeTo(1.6 - 0.05, 12) },
      { balance: 375 },
    ]);
    expect(resized.reinvestmentTest.oc).toBeCloseTo(1.6 - 0.03, 12);
    expect(deal.tranches[1].balance).toBe(200);
  });

  it("keeps the cushion below 100% if asked", () => {
    expect(resizeTranches(deal, new Map([["B", 400]]), 1000, 0).tranches[1].oc).toBeCloseTo(0.95, 12);
  });

  it("keeps the equity at zero or more, and triggers above 100%", () => {
    expect(resizeTranches(deal, new Map([["B", 450]]), 1000).tranches).toMatchObject([
      {},
      { oc: 1.0001 },
      { balance: 0 },
    ]);
  });
});

it("a Class X that is resized keeps the dates and proportions of its schedule", () => {
  const schedule = [
    { date: "2027-01-15", amount: 3 },
    { date: "2028-01-15", amount: 1 },
  ];
  const { tranches } = resizeTranches(
    { tranches: [{ name: "X", balance: 4, spread: 0.01, schedule }] },
    new Map([["X", 2]]),
    100,
  );
  expect(tranches[0].schedule.map(({ amount }) => amount)).toEqual([1.5, 0.5]);
});
