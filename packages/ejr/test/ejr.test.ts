import { readFileSync } from "node:fs";
import { parseDeal } from "@clo-ratings/deal";
import { optionsOf, type Result, rateDeal } from "@clo-ratings/methodology";
import { checkConformance } from "@clo-ratings/methodology/conformance";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ejr, rate } from "../src/index.js";

const reference = (file: string) =>
  readFileSync(new URL(`../../../examples/cases/deals/${file}`, import.meta.url), "utf8");
const figure = (result: Result, name: string) => result.assumptions.find((one) => one.name === name)!.value;
const codes = (result: Result) => result.warnings.map(({ code }) => code);
const standIns = (result: Result) =>
  result.assumptions.filter(({ basis }) => basis === "stand-in").map(({ name }) => name);
const everyLevel = (row: (notch: number) => unknown) =>
  Object.fromEntries(ejr.scale.map(({ rating, notch }) => [rating, row(notch)]));

/** Two independent B-rated assets of 500 behind a note of 800, all due in a year, with no interest. */
const pair = (
  portfolio: object = { summary: { par: 1000, warf: 2720, diversity: 2, was: 0, wal: 1, firstLien: 1 } },
  changes: object = {},
) => ({
  formatVersion: 1 as const,
  name: "A pair",
  assetClass: "corporate" as const,
  currency: "USD",
  dates: { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2027-01-15" },
  paymentsPerYear: 1 as const,
  rates: { forward: 0 },
  tranches: [
    { name: "A", balance: 800, coupon: 0 },
    { name: "Equity", balance: 200, equity: true },
  ],
  portfolio,
  ...changes,
});

const tape = (...rows: object[]) => ({
  loans: rows.map((row, at) => ({
    obligor: `O${at}`,
    industry: `${at + 1}`,
    par: 1000 / rows.length,
    spread: 0,
    maturity: "2027-01-15",
    sp_rating: "B",
    lien: "first lien",
    ...row,
  })),
});

/** Invented tables, in which notch n defaults at n × 0.4% a year: a score of 400 n. */
const own = {
  defaultRates: everyLevel((notch) => Array.from({ length: 10 }, (_, year) => 0.004 * notch * (year + 1))),
  lossRates: everyLevel((notch) => [0.001 * notch]),
  defaultStresses: everyLevel(() => 2),
  recoveries: everyLevel(() => ({ firstLien: "40%", secondLien: "20%", subordinated: "10%" })),
  recoveryLag: 0,
  timingWeights: [1],
  // Half of a summary's profile around one year outlives the notes.
  liquidationValues: [{ upToYears: null, loan: "100%", bond: "100%" }],
};

test.each(["us-static", "us-reinvesting", "us-thin-spread"])("agrees with %s at every level", (name) => {
  const { tranches, indicative } = rate(JSON.parse(reference(`${name}.json`)));
  const rows = [...reference(`${name}.expected.csv`).matchAll(/^ejr,(.*?)\r?$/gm)].map((match) => match[1]!.split(","));
  expect(indicative).toBe(true);
  expect(rows).toHaveLength(tranches.length * 19);
  for (const [tranche, life, rating, value, hurdle, passes] of rows) {
    const { wal, levels } = tranches.find((one) => one.name === tranche)!;
    const rung = levels.find((one) => one.rating === rating)!;
    expect(Math.abs(rung.value - Number(value)), `${tranche} ${rating}`).toBeLessThan(
      Math.max(1e-9, 1e-3 * Number(value)),
    );
    expect(rung.hurdle / Number(hurdle)).toBeCloseTo(1, 4);
    expect(wal).toBeCloseTo(Number(life), 3);
    expect(String(rung.passes)).toBe(passes);
  }
});

describe("two assets, by hand", () => {
  test("weights each scenario's loss by the binomial, and steps down to the first level that passes", () => {
    // p = 2 × 6%. One default leaves 700 of 800, and two leave 400. The loss of 3.36% is over even CCC-'s 1.9%.
    const failing = rate(pair(), { tables: own }).tranches[0]!;
    expect(failing.levels[0]!.value).toBeCloseTo(2 * 0.12 * 0.88 * 0.125 + 0.12 ** 2 * 0.5, 12);
    expect(failing.rating).toBeNull();
    // At a score of 800, p = 1.6% and the loss is 0.4064%: over AA-'s 0.4% and under A+'s 0.5%.
    const passing = rate(pair(), { tables: own, wars: 800 }).tranches[0]!;
    expect(passing.rating).toBe("A+");
    expect(passing.exhibits![0]!.rows.map((row) => row[3])).toEqual([...Array(4).fill("step down"), "stop"]);
  });

  test("discounts at the risk-free rate, and counts a gain as no loss", () => {
    const rates = { forward: "4%" };
    const lossAt = (coupon: string) => {
      const tranches = [
        { name: "A", balance: 100, coupon },
        { name: "Equity", balance: 900, equity: true },
      ];
      return rate(pair(undefined, { rates, tranches }), { tables: own }).tranches[0]!.levels[0]!.value;
    };
    expect(lossAt("1%")).toBeCloseTo(1 - 1.01 / (1 + (0.04 * 365) / 360), 12);
    expect(lossAt("9%")).toBe(0);
  });

  test("warns of a loss that comes from the coupon alone, and of a missed payment that leaves no loss", () => {
    const dates = { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2028-01-15" };
    const warningsOf = (terms: object) => {
      const loans = tape({ maturity: "2028-01-15" }, { maturity: "2028-01-15" });
      const tranches = [{ name: "A", balance: 500, ...terms }];
      return rate(pair(loans, { dates, rates: { forward: "3.6%" }, tranches })).warnings;
    };
    // 1 − 1 ÷ 1.0365² is 6.919%.
    expect(warningsOf({ coupon: 0 })).toEqual([
      { code: "coupon-below-index", message: expect.stringContaining("6.92%") },
    ]);
    expect(warningsOf({ spread: 0 })).toEqual([]);
    expect(warningsOf({ spread: "1%", maturity: "2027-01-15" })).toMatchObject([{ code: "short-without-defaults" }]);
  });

  test("gives the distribution, and the default rates asked and survived", () => {
    const { tranches, asks } = rateDeal(ejr, parseDeal(pair()), { tables: own }, { detail: true });
    const near = (values: number[]) => values.map((value) => expect.closeTo(value, 9));
    const { points } = tranches[0]!.distribution!;
    expect(points.map(({ probability }) => probability)).toEqual(near([0.7744, 0.2112, 0.0144]));
    expect(points.map(({ loss }) => loss)).toEqual(near([0, 0.125, 0.5]));
    // Both default with a chance of 1.44%: more often than AA (1.2%) defaults, and less often than AA- (1.6%).
    expect(asks!.slice(2, 4).map(({ defaultRate }) => defaultRate)).toEqual([1, 0.5]);
    expect(tranches[0]!.levels[0]!.survives).toBeCloseTo(0.2 / 0.6, 4);
  });

  test("a shock moves the WARS and the recovery, with or without a cache", () => {
    const cache = new Map();
    rateDeal(ejr, parseDeal(pair()), { tables: own }, { cache });
    const result = rateDeal(
      ejr,
      parseDeal(pair(tape({}, {}))),
      { tables: own },
      { cache, shock: { warf: 1.1, recovery: 0.5 } },
    );
    expect(figure(result, "WARS")).toBeCloseTo(6600, 6);
    expect(figure(result, "WARR")).toBeCloseTo(0.2, 12);
    const summary = rateDeal(ejr, parseDeal(pair()), { tables: own }, { cache, shock: { recovery: 0.5 } });
    expect(summary.tranches[0]!.levels[0]!.value).toBeCloseTo(0.2112 * 0.25 + 0.0144 * 0.75, 12);
  });

  test("gives a run's losses at the risk-free rate, which its ledger does not hold", () => {
    // With no defaults A is paid in full: 1 - 1 / (1 + 4% x 365/360) = 3.90%.
    const deal = parseDeal(pair(undefined, { rates: { forward: "4%" } }));
    const grid = ejr.scenarios!(deal, optionsOf(ejr, deal, { tables: own }));
    if ("status" in grid) throw new Error(grid.reason);
    expect(grid.pick({ defaults: "0" }).description).toContain("not at each coupon: A 3.90%.");
  });

  test("names the run behind each scenario", () => {
    const deal = parseDeal(pair());
    const grid = ejr.scenarios!(deal, optionsOf(ejr, deal, { tables: own }));
    if ("status" in grid) throw new Error(grid.reason);
    expect(grid.pick({ level: "A", defaults: "1", spike: "1" })).toMatchObject({
      description: expect.stringContaining("21.12%"),
      scenario: { defaults: { cumulative: 0.5, timing: [1] }, recoveries: [{ rate: 0.4, lag: 0 }] },
    });
  });
});

describe("the WARS", () => {
  const mixed = pair(tape({ sp_rating: "BB" }, { sp_rating: "CCC-" }));

  test("is weighted loan by loan, on the stand-ins or on the user's ten-year rates", () => {
    expect(figure(rate(mixed), "WARS")).toBeCloseTo((1350 + 8070) / 2, 6);
    expect(figure(rate(mixed, { tables: own }), "WARS")).toBeCloseTo((4800 + 7600) / 2, 6);
  });

  test("carries a summary's WARF to the user's scores, so that a B pool stays a B pool", () => {
    expect(figure(rate(pair(), { tables: own }), "WARS")).toBeCloseTo(6000, 6);
  });

  test("keeps a loan's own one-year PD on the user's table", () => {
    // Notch 5 defaults at 2% a year.
    const byPd = { sp_rating: undefined, pd: "2%" };
    expect(figure(rate(pair(tape(byPd, byPd)), { tables: own }), "WARS")).toBeCloseTo(2000, 6);
  });

  test("takes ratings at face value", () => {
    const structured = { asset_type: "structured finance", facility_rating: "B2", recovery: "10%" };
    expect(figure(rate(pair(tape({ cfr: "B2", watch: "up" }, structured))), "WARS")).toBeCloseTo(2720, 6);
  });

  test("moves by a shock's factor, for a summary as for a tape", () => {
    for (const deal of [pair(), pair(tape({}, {}))]) {
      const result = rateDeal(ejr, parseDeal(deal), { tables: own }, { shock: { warf: 1.3 } });
      expect(figure(result, "WARS")).toBeCloseTo(6000 * 1.3, 6);
    }
  });

  test("as an option, warns when it hides the deal's own, and is refused with a thousands separator", () => {
    expect(codes(rate(pair(), { wars: 38 }))).toEqual(["own-wars", "wars-without-tables"]);
    expect(codes(rate(pair(tape({}, {})), { wars: 3800 }))).toEqual(["own-wars", "wars-without-tables"]);
    expect(codes(rate(pair(), { wars: 3800 }))).toEqual(["wars-without-tables"]);
    expect(() => rate(pair(), { wars: 3.8 })).toThrow(/thousands separator/);
  });

  test("falls a notch on every loan under the stress", () => {
    expect(figure(rate(mixed, { oneNotchStress: true }), "WARS")).toBeCloseTo((1766 + 10_000) / 2, 6);
    expect(figure(rate(pair(), { oneNotchStress: true }), "WARS")).toBeCloseTo(3490, 6);
    expect(figure(rate(pair(), { oneNotchStress: true, wars: 800, tables: own }), "WARS")).toBeCloseTo(1200, 6);
  });
});

describe("recovery", () => {
  test("goes by three seniorities", () => {
    const liens = ["first lien", "other secured", "second lien", "senior unsecured", "subordinated"];
    expect(figure(rate(pair(tape(...liens.map((lien) => ({ lien })))), { tables: own }), "WARR")).toBeCloseTo(0.26, 12);
  });

  test("goes by the tape's AAA rate only where the seniority is not given", () => {
    const placed = rate(pair(tape({ lien: undefined, recovery: "37.5%" }, { lien: undefined, recovery: "37.5%" })));
    // Halfway from the second lien's 30% to the first lien's 45%, and at B halfway from 40% to 60%.
    const { rows } = placed.exhibits![0]!;
    expect([rows[0]![7], rows[14]![7]]).toEqual([expect.closeTo(0.375, 12), expect.closeTo(0.5, 12)]);
    expect(placed.warnings).toEqual([]);
    expect(figure(rate(pair(tape({ recovery: "10%" }, { recovery: "10%" }))), "WARR")).toBeCloseTo(0.45, 12);
  });

  test("of a loan placed beyond the seniorities stays between 0% and 100%", () => {
    const atB = (recovery: string) =>
      rate(pair(tape({ lien: undefined, recovery }, { lien: "second lien" }))).exhibits![0]!.rows[14]![7];
    // 89% loses a fifth of what a first lien does (55% at AAA, 40% at B). 3% gets a fifth of subordinated debt's 15% and 20%.
    expect(atB("89%")).toBeCloseTo((0.92 + 0.4) / 2, 12);
    expect(atB("3%")).toBeCloseTo((0.04 + 0.4) / 2, 12);
  });

  test("of structured finance is its own rate, whatever its lien", () => {
    const structured = { asset_type: "structured finance", recovery: "10%" };
    expect(figure(rate(pair(tape({}, structured))), "WARR")).toBeCloseTo((0.45 + 0.1) / 2, 12);
  });

  test("follows a cap on second liens, and warns where nothing sets the first-lien share", () => {
    const dates = { ...pair().dates, reinvestmentEnd: "2028-01-15", maturity: "2032-01-15" };
    const quality = { maxWarf: 2720, minDiversity: 2, minWas: 0, maxWal: 3 };
    const managed = (limits: object) => rate(pair(tape({}, {}), { dates, covenants: { ...quality, ...limits } }));
    expect(figure(managed({ maxSecondLien: "40%" }), "WARR")).toBeCloseTo(0.6 * 0.45 + 0.4 * 0.3, 12);
    expect(codes(managed({}))).toEqual(["no-covenant"]);
    const summary = { par: 1000, warf: 2720, diversity: 2, was: 0, wal: 1, warr: "20%" };
    expect(codes(rate(pair({ summary })))).toEqual(["all-first-lien"]);
  });

  test("and the WARS follow the covenants of a reinvesting deal", () => {
    const dates = {
      asOf: "2026-01-15",
      firstPayment: "2027-01-15",
      reinvestmentEnd: "2028-01-15",
      maturity: "2032-01-15",
    };
    const result = rate(pair(tape({}, {}), { dates, covenants: { minFirstLien: "90%", maxWarf: 3490 } }), {
      tables: own,
    });
    expect(figure(result, "WARR")).toBeCloseTo(0.38, 12);
    expect(figure(result, "WARS")).toBeCloseTo(6400, 6);
  });

  test("of a loan already in default is its seniority's", () => {
    // 800 performs and 200 brings 20%, so the note of 800 is whole until 40 is lost.
    const { tranches } = rate(pair(tape({}, {}, {}, {}, { defaulted: true, lien: "second lien" })), { tables: own });
    expect(tranches[0]!.levels[0]!.survives).toBeCloseTo(40 / (800 * 0.6), 4);
  });
});

test("a reinvesting deal fills its long-dated basket, at the lowest liquidation value", () => {
  const dates = { asOf: "2026-01-15", firstPayment: "2026-07-15", maturity: "2027-01-15" };
  const managed = { dates: { ...dates, reinvestmentEnd: "2026-07-15" }, paymentsPerYear: 2 };
  const covenants = { maxLongDated: "20%" };
  const liquidationValues = [
    { upToYears: 1, loan: "90%", bond: "80%" },
    { upToYears: null, loan: "40%", bond: "30%" },
  ];
  const soldAt = (portfolio: object | undefined, changes: object) => {
    const deal = parseDeal(pair(portfolio, { covenants, ...changes }));
    const grid = ejr.scenarios!(deal, optionsOf(ejr, deal, { tables: { liquidationValues } }));
    if ("status" in grid) throw new Error(grid.reason);
    const { longDatedShare, longDatedValue } = grid.pick({}).pool;
    return [longDatedShare, longDatedValue];
  };
  expect(soldAt(tape({}, {}), managed)).toEqual([0.2, expect.closeTo(0.4, 12)]);
  // Loans that are held would fetch 90%. They keep that only beyond the basket, and keep a lower price anywhere.
  const held = (par: number, price?: number) => tape({ par: 1000 - par }, { par, price, maturity: "2027-06-15" });
  expect(soldAt(held(100), managed)).toEqual([0.2, expect.closeTo(0.4, 12)]);
  expect(soldAt(held(400), managed)).toEqual([0.4, expect.closeTo(0.65, 12)]);
  expect(soldAt(held(100, 0.2), managed)).toEqual([0.2, expect.closeTo(0.3, 12)]);
  expect(soldAt(tape({}, {}), {})).toEqual([undefined, undefined]);
  expect(
    standIns(rate(pair(undefined, { covenants, ...managed }), { tables: { ...own, liquidationValues: undefined } })),
  ).toEqual(["Value of long-dated loans"]);
});

test("a long-dated basket neither lengthens the life that sets the hurdle, nor hides a shortfall", () => {
  const dates = { ...pair().dates, reinvestmentEnd: "2027-01-15", maturity: "2036-01-15" };
  const loans = tape({ maturity: "2028-12-15" }, { maturity: "2028-12-15" });
  const result = rate(pair(loans, { dates, covenants: { maxWal: 3, maxLongDated: "60%" } }));
  // As it stands the pool repays 30%, 40% and 30% in years 2, 3 and 4, so A gets 300, 400 and 100.
  expect(result.tranches[0]!.wal).toBeCloseTo((300 * 2 + 400 * 3 + 100 * 4) / 800, 9);
  expect(codes(result)).toContain("short-without-defaults");
});

describe("the user's tables", () => {
  test.each([
    [{ lossRates: { AAA: ["5%"] } }],
    [{ defaultStresses: { AAA: 0.5 } }],
    [{ recoveries: { AAA: { firstLien: "90%", secondLien: "20%", subordinated: "10%" } } }],
    [{ defaultRates: { B: [...Array(9).fill("0.1%"), "27.2%"] } }],
  ])("warn that %j lets the worse rate better", (tables) => {
    expect(codes(rate(pair(), { tables }))).toEqual(["table-out-of-order"]);
  });

  test("each move a ladder from the deal file", () => {
    const dates = { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2031-01-15" };
    const loans = tape({ spread: "4%", maturity: "2030-01-15" }, { spread: "4%", maturity: "2031-06-15" });
    const ladders = (tables: object) =>
      rate(pair(loans, { dates, rates: { forward: "3%" }, methodologies: { ejr: { tables } } })).tranches[0]!.levels;
    const more = {
      recoveryGrossUp: "120%",
      timingSpike: "90%",
      industryDiversity: [{ units: 1, score: 3 }],
      liquidationValues: [{ upToYears: null, loan: "10%", bond: "10%" }],
    };
    for (const [key, table] of Object.entries({ ...own, ...more }))
      expect(ladders({ [key]: table }), key).not.toEqual(ladders({}));
  });

  test("end the indicative mark once all are supplied, and not before", () => {
    expect(rate(pair(), { tables: own }).indicative).toBe(false);
    for (const key of Object.keys(own))
      expect(rate(pair(), { tables: { ...own, [key]: undefined } }).indicative, key).toBe(true);
    expect(standIns(rate(pair(), { tables: { ...own, defaultStresses: { AAA: 2 } } }))).toEqual([
      "Default probability stresses",
    ]);
  });

  test("include, for a tape, the diversity table and the value of any long-dated loan", () => {
    const deal = pair(tape({}, { maturity: "2029-01-15" }));
    expect(standIns(rate(deal, { tables: { ...own, liquidationValues: undefined } }))).toEqual([
      "Industry diversity scores",
      "Value of long-dated loans",
    ]);
    const more = {
      industryDiversity: [{ units: 1, score: 3 }],
      liquidationValues: [{ upToYears: null, loan: "50%", bond: "40%" }],
    };
    const result = rate(deal, { tables: { ...own, ...more } });
    expect(result.indicative).toBe(false);
    expect(figure(result, "Diversity score")).toBe(6);
    // 500 + 250 is short of 800 before any default.
    expect(result.tranches[0]!.levels[0]!.survives).toBe(0);
  });

  test("are refused when they cannot be right", () => {
    expect(() => rate(pair(), { tables: { defaultRates: { B: Array(10).fill("50%") } } })).toThrow(
      /gives B- a ten-year rate no higher/,
    );
    expect(() => rate(pair(), { tables: { lossRates: { B: ["2%", "1%"] } } })).toThrow(/not a cumulative rate/);
    expect(() => rate(pair(), { tables: { timingWeights: ["50%"] } })).toThrow(/sum to 100%/);
    const closed = [{ upToYears: 1, loan: "90%", bond: "80%" }];
    expect(() => rate(pair(), { tables: { liquidationValues: closed } })).toThrow(/upToYears: null on the last/);
  });
});

test("conforms, marks an SME deal out of scope, and turns down a CRE deal", () => {
  const deals = [pair(), pair(tape({}, {}), { assetClass: "sme" }), pair(undefined, { assetClass: "cre" })];
  expect(checkConformance(ejr, [...deals, JSON.parse(reference("us-static.json"))])).toEqual([]);
  expect(deals.map((deal) => rate(deal)).map(({ status, outOfScope }) => [status, Boolean(outOfScope)])).toEqual([
    ["rated", false],
    ["rated", true],
    ["not-applicable", false],
  ]);
});

test("a shared cache gives what a fresh call gives, whatever changed in between", () => {
  const cache = new Map();
  const dates = { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2031-01-15" };
  const either = <T>(one: T) => fc.constantFrom(undefined, one);
  const changes = fc.record({
    dates: fc.constantFrom(dates, { ...dates, reinvestmentEnd: "2028-01-15" }),
    covenants: fc.record({ maxLongDated: either("20%"), minWas: either("1%"), maxWarf: either(4000) }),
    fees: either({ seniorExpenses: 30 }),
    rates: fc.record({ forward: fc.constantFrom(0, "5%") }),
  });
  const tables = fc.record({ recoveryLag: either(0), timingSpike: either("90%"), recoveryGrossUp: either("100%") });
  fc.assert(
    fc.property(changes, tables, either(0.5), (changes, tables, recovery) => {
      const deal = parseDeal(pair({ summary: { par: 1000, warf: 2720, diversity: 3, was: "3%", wal: 3 } }, changes));
      const context = { shock: { recovery }, focus: [{ tranche: "A", notch: 1 }] };
      expect(rateDeal(ejr, deal, { tables }, { ...context, cache })).toEqual(rateDeal(ejr, deal, { tables }, context));
    }),
    { seed: 4, numRuns: 80 },
  );
});
