import { parseDeal } from "@clo-ratings/deal";
import { optionsOf, rateDeal } from "@clo-ratings/methodology";
import { createEngine } from "@clo-ratings/waterfall";
import { describe, expect, test } from "vitest";
import { moodysBet, rate } from "../src/index.js";
import {
  assumed,
  codes,
  figures,
  levelRow,
  loansOf,
  noteOf,
  reinvestingDeal,
  rung,
  runOf,
  smallDeal,
} from "./deals.js";

const GROSS_UP = 1.0175 ** 6;

describe("a one-year deal on two assets, by hand", () => {
  // One default leaves 50 + 22.5 for a note of 80; two leave 45. Nothing earns interest, and what is left sells at par.
  const deal = smallDeal(
    {
      dates: { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2027-01-15" },
      rates: { forward: 0 },
      tranches: [
        { name: "A", balance: 80, coupon: 0 },
        { name: "Equity", balance: 20, equity: true },
      ],
    },
    { par: 100, diversity: 2, was: 0, wal: 1 },
  );
  const p = 0.0716 * 1.95;
  const result = rateDeal(
    moodysBet,
    parseDeal(deal),
    { tables: { liquidationValues: [{ upToYears: null, bond: 1, loan: 1 }] } },
    { detail: true },
  );

  test("has Formula 3's expected loss against 55% of the idealised default rate", () => {
    const { value, hurdle, survives } = rung(result, "A", "Aaa");
    expect(value).toBeCloseTo(2 * p * (1 - p) * (7.5 / 80) + p ** 2 * (35 / 80), 12);
    expect(hurdle).toBeCloseTo(0.55 * 0.0000005, 15);
    expect(survives).toBeCloseTo(20 / 55, 3);
  });

  test("asks for both defaults at Aaa, and for one at B2", () => {
    expect(result.asks[0]).toEqual({
      rating: "Aaa",
      defaultRate: 1,
      recovery: expect.closeTo(0.45 * GROSS_UP, 12),
      basis: "interpreted",
    });
    expect(result.asks.find(({ rating }) => rating === "B2").defaultRate).toBe(0.5);
  });

  test("gives the distribution at its rating, and warns that the pool is small", () => {
    const { rating, distribution } = noteOf(result, "A");
    expect(distribution.points.map(({ defaultRate }) => defaultRate)).toEqual([0, 0.5, 1]);
    expect(distribution.points.reduce((sum, { probability, loss }) => sum + probability * loss, 0)).toBeCloseTo(
      rung(result, "A", rating).value,
      14,
    );
    expect(codes(result)).toEqual(["binomial-unsuitable"]);
  });
});

test("section 2.2.1.1's pool defaults with a probability of 22.65%, times each level's stress", () => {
  const result = rate(smallDeal({}, { wal: 6 }));
  expect(levelRow(result, "B1")["Default probability"]).toBeCloseTo(0.2265, 12);
  expect(levelRow(result, "Aaa")["Default probability"]).toBeCloseTo(0.2265 * 1.95, 12);
  expect(result.warnings).toEqual([]);
});

test.each([
  ["a tenth that is not first lien", { warr: "47.5%", firstLien: "90%" }, 0.1 * 0.275 + 0.9 * 0.55],
  ["no first lien", { warr: "30%", firstLien: 0 }, 0.3],
  ["first liens beyond Table 1", { warr: "45%", firstLien: "20%" }, 0.8 * 0.275 + 0.2 * 1.3],
])("Appendix 2's recovery at A2, with %s", (_, summary, recovery) => {
  expect(levelRow(rate(smallDeal({}, summary)), "A2").Recovery).toBeCloseTo(recovery, 12);
});

test.each([
  [0, 1],
  [1, 1.0175 ** 4],
  [2, GROSS_UP],
])("a recovery lag of %d years is grossed up by %d", (lag, grossUp) => {
  expect(runOf(smallDeal(), { recoveryLag: lag }).scenario.recoveries).toEqual([
    { rate: expect.closeTo(0.45 * grossUp, 12), lag, carrying: 0.45 },
  ]);
});

describe("a static tape", () => {
  const loans = loansOf(
    20,
    (at) =>
      [
        { facility_rating: "B1", watch: "down" },
        { lien: "second lien", facility_rating: "Caa1" },
        { recovery: "47.5%" },
        {},
      ][at % 4],
  );
  const deal = smallDeal({ portfolio: { loans } });

  test("recovers by each loan's own table and column, whatever its review", () => {
    const result = rate(deal);
    expect(levelRow(result, "A2").Recovery).toBeCloseTo((0.55 + 0.165 + 0.525 + 0.5) / 4, 12);
    expect(assumed(result, "WARF").value).toBeCloseTo((3490 + 3 * 2720) / 4, 8);
  });

  test("needs no lien where it gives every recovery", () => {
    const loans = loansOf(20, () => ({ lien: undefined, recovery: "45%" }));
    expect(levelRow(rate(smallDeal({ portfolio: { loans } })), "Aaa").Recovery).toBeCloseTo(0.45, 12);
  });

  test("repays on its own schedule", () => {
    expect(rate(deal).tranches.map(({ wal }) => wal)).toEqual([4, 4, 4].map((life) => expect.closeTo(life, 10)));
  });

  test("counts a loan that Moody's does not rate as Caa3, unless asked to map it", () => {
    const unrated = smallDeal({
      portfolio: { loans: loansOf(20, () => ({ cfr: undefined, facility_rating: undefined, sp_rating: "B+" })) },
    });
    expect(assumed(rate(unrated), "WARF").value).toBe(8070);
    expect(codes(rate(unrated))).toContain("unrated-loans");
    expect(assumed(rate(unrated, { unrated: "other-agencies" }), "WARF").value).toBe(2220);
  });

  test("takes a bank's grades from the mapping, and refuses one that it lacks", () => {
    const graded = smallDeal({
      portfolio: { loans: loansOf(20, (at) => ({ cfr: undefined, facility_rating: undefined, grade: 1 + (at % 2) })) },
    });
    const grades = [
      { grade: 1, pd: "1.56%" },
      { grade: 2, pd: "7.16%" },
    ];
    expect(assumed(rate(graded, { gradeMapping: { grades } }), "WARF").value).toBeCloseTo((1350 + 2720) / 2, 6);
    expect(() => rate(graded, { gradeMapping: { grades: grades.slice(1) } })).toThrow(/lacks the tape's grade "1"/);
  });
});

test("the named scenarios are the runs behind the expected loss", () => {
  const deal = parseDeal(
    reinvestingDeal({ covenants: { ...reinvestingDeal().covenants, maxFixedRate: "30%", minWac: "2%" } }),
  );
  const grid = moodysBet.scenarios(deal, optionsOf(moodysBet, deal));
  expect(grid.axes.map(({ name, values }) => `${name} ${values.length}`)).toEqual([
    "level 19",
    "defaults 21",
    "spike 6",
    "rates 5",
    "fixed 2",
  ]);
  const { rating, distribution } = noteOf(rateDeal(moodysBet, deal, {}, { detail: true }), "C");
  let loss = 0;
  for (const [spike, byTiming] of [0.2, 0.2, 0.2, 0.2, 0.1, 0.1].entries()) {
    for (const [rates, byCurve] of Object.entries({ "-2": 0.05, "-1": 0.2, 0: 0.5, "+1": 0.2, "+2": 0.05 })) {
      const { structure, pool, scenario } = grid.pick({
        level: rating,
        defaults: "9",
        spike: `${spike + 1}`,
        rates,
        fixed: "30%",
      });
      loss += byTiming * byCurve * createEngine(structure, pool).run(scenario).notes[2].loss;
    }
  }
  expect(loss).toBeGreaterThan(0);
  expect(distribution.points[9].loss).toBeCloseTo(loss, 12);
});

test("a shock moves the modelled figure, and no cached run is mistaken for another", () => {
  const cache = new Map();
  const shocked = (shock, deal = smallDeal()) => figures(rateDeal(moodysBet, parseDeal(deal), {}, { shock, cache }));
  expect(shocked({})).toEqual(figures(rate(smallDeal())));
  const runs = cache.size;
  expect(shocked({ warf: 1.25, diversity: 1.5 })).toEqual(figures(rate(smallDeal({}, { warf: 3400, diversity: 30 }))));
  expect(cache.size).toBe(runs);
  expect(shocked({}, smallDeal({}, { was: "3%" }))).toEqual(figures(rate(smallDeal({}, { was: "3%" }))));
  expect(shocked({ recovery: 0.8 })[1][0]).toEqual(figures(rate(smallDeal({}, { warr: "36%" })))[1][0]);
});

test("a table is replaced entry by entry, and is then the user's", () => {
  const result = rate(smallDeal({}, { wal: 6 }), {
    tables: { defaultStresses: { Aaa: 2.5 }, idealisedSeverity: "60%" },
  });
  expect(levelRow(result, "Aaa")["Default probability"]).toBeCloseTo(0.2265 * 2.5, 12);
  expect(levelRow(result, "Aa1").Stress).toBe(1.8);
  expect(rung(result, "A", "A2").hurdle / rung(rate(smallDeal({}, { wal: 6 })), "A", "A2").hurdle).toBeCloseTo(
    60 / 55,
    12,
  );
  expect(assumed(result, "Default probability stresses")).toMatchObject({ basis: "user", value: { Aaa: 2.5 } });
});

test.each([
  [{ tables: { ratingFactors: { B2: 4000 } } }, /do not rise/],
  [{ tables: { defaultTiming: { weights: [0.5, 0.4] } } }, /do not sum to 100%/],
  [{ tables: { idealisedDefaultRates: { B2: [0.2, 0.1] } } }, /not a cumulative rate/],
  [{ tables: { firstLienRecoveries: { Aaa: [0.4, 0.4, 0.4, 0.4, 0.4, 0.4] } } }, /does not rise/],
  [{ recoverylag: 1 }, /nearest is "recoveryLag"/],
])("%j is refused", (options, message) => {
  expect(() => rate(smallDeal(), options)).toThrow(message);
});

test("it says why it does not rate a deal, or rates it out of scope", () => {
  expect(rate(smallDeal({}, { warf: undefined }))).toMatchObject({
    status: "missing-data",
    reason: expect.stringMatching(/WARF/),
  });
  expect(moodysBet.applies({ assetClass: "cre" }, {}).status).toBe("not-applicable");
  expect(rate(smallDeal({ assetClass: "sme" })).outOfScope).toMatch(/SME/);
});
