import { parseDeal } from "@clo-ratings/deal";
import { rateDeal } from "@clo-ratings/methodology";
import { checkConformance } from "@clo-ratings/methodology/conformance";
import { createEngine } from "@clo-ratings/waterfall";
import { describe, expect, test } from "vitest";
import methodology, { rate } from "../src/index.js";
import {
  ask,
  assumption,
  codes,
  dealOf,
  equalLoans,
  lumpyLoans,
  modelFor,
  monthsOn,
  QUICK,
  quickly,
  stated,
} from "./pools.js";

const breakEven = (result, note = 0, level = 0) => result.tranches[note].levels[level].value;
const simulations = (cache) =>
  [...cache.keys()].filter((key) => key.startsWith('dbrs-sme-diversity:["simulation"')).length;

describe("break-evens by hand, with no interest on either side", () => {
  // 1,000,000 of loans that recover 13.5% at AAA, against a note of 600,000.
  const tranches = [
    { name: "A", balance: 600_000, coupon: 0 },
    { name: "Junior", balance: 400_000, equity: true },
  ];
  const rated = (terms = {}, fields = {}, options = {}) =>
    quickly(dealOf(equalLoans(10, { spread: undefined, coupon: 0, ...fields }), { tranches, ...terms }), options);
  const reserves = [{ name: "Reserve", balance: 50_000 }];

  test.each([
    ["subordination over severity", {}, {}, 400],
    ["an undrawn credit line adds nothing", {}, { unfunded: 50_000 }, 400],
    ["a cash reserve adds to it", { reserves }, {}, 450],
    ["set-off, net of its mitigant", { sme: { setOff: { amount: 80_000, mitigant: 30_000 } } }, {}, 350],
    [
      "set-off of unprotected deposits and derivatives",
      { sme: { setOff: { depositProtection: 100_000 } } },
      { deposits: 104_000, derivative_exposure: 2000 },
      340,
    ],
    [
      "commingling, from the reserve and then from par",
      { reserves, sme: { commingling: { amount: 90_000, mitigant: 10_000 } } },
      {},
      370,
    ],
    [
      "a mitigant above the exposure adds nothing",
      { sme: { commingling: { amount: 5000, mitigant: 90_000 } } },
      {},
      400,
    ],
  ])("%s", (_, terms, fields, cushion) => {
    expect(breakEven(rated(terms, fields))).toBeCloseTo(cushion / 1000 / 0.865, 4);
  });

  test("set-off may vary by level, and a borrower sets off no more than it owes", () => {
    const setOffShare = { AAA: "30%", AA: "10%", A: 0, BBB: 0, BB: 0, B: 0 };
    const result = rated({ sme: { setOff: {} } }, { deposits: 5e6 }, { setOffShare });
    expect(stated(result, "Set-off exposure")).toBe(1e6);
    expect([breakEven(result), breakEven(result, 0, 2)]).toEqual([
      expect.closeTo(0.1 / 0.865, 4),
      expect.closeTo(0.3 / 0.865, 4),
    ]);
  });

  test("loans that outlive the notes are sold", () => {
    const result = rated({ dates: { maturity: monthsOn(36) } }, {}, { longDatedValue: "80%" });
    // 0.8 (1 - x) + 0.135 x = 0.6.
    expect(breakEven(result)).toBeCloseTo(0.2 / 0.665, 4);
    expect(codes(result)).toContain("long-dated");
  });
});

test("undrawn amounts count where a revolving note funds them", () => {
  const deal = dealOf(equalLoans(10, { unfunded: 50_000 }));
  const note = { name: "R", balance: 500_000, undrawn: 500_000, revolving: true, spread: 0.01 };
  expect([modelFor(deal).par, modelFor({ ...deal, tranches: [note, ...deal.tranches] }).par]).toEqual([1e6, 1.5e6]);
});

test("months of commingling are months of the first year's collections", () => {
  const loans = equalLoans(10, { amortisation: "linear" });
  const { workings } = modelFor(dealOf(loans, { sme: { commingling: { months: 2 } } }));
  expect(stated(workings, "Commingling exposure")).toBeCloseTo((1e6 * (0.25 + 0.05)) / 6, 6);
});

test("a cumulative-default trigger that defers junior interest helps the senior note", () => {
  const triggers = [{ name: "Deferral", cumulativeDefaults: "5%", defers: "B" }];
  const [without, withTrigger] = [{}, { triggers }].map((terms) => breakEven(quickly(dealOf(equalLoans(50), terms))));
  expect(withTrigger).toBeGreaterThan(without + 0.01);
});

test("a note that is not whole with no defaults passes nothing, even in a riskless pool", () => {
  const tranches = [{ name: "A", balance: 1.5e6, spread: 0.05 }];
  expect(quickly(dealOf(equalLoans(10, { pd: 0 }), { tranches })).tranches[0].rating).toBeNull();
});

test("it conforms", () => {
  const methodologies = { [methodology.id]: { maxTrials: 400 } };
  const revolving = { dates: { reinvestmentEnd: monthsOn(24) }, covenants: { maxWal: 5, maxObligor: "3%" } };
  const deals = [{}, revolving, { assetClass: "corporate" }, { portfolio: { summary: { par: 1e7 } } }];
  expect(
    checkConformance(
      methodology,
      deals.map((terms) => dealOf(lumpyLoans(60), { methodologies, ...terms })),
    ),
  ).toEqual([]);
});

test("it says where it does not belong", () => {
  const loans = equalLoans(20, { pd: undefined, cfr: "B2", industry: "Retail" });
  const corporate = quickly(dealOf(loans, { assetClass: "corporate" }));
  expect(corporate).toMatchObject({ status: "rated", outOfScope: expect.stringMatching(/European SMEs/) });
  expect(stated(corporate, "One-year default probability")).toBeCloseTo(0.048503, 9);
  expect(quickly(dealOf(loans, { assetClass: "cre" })).status).toBe("not-applicable");
  expect(quickly(dealOf(loans, { portfolio: { summary: { par: 1e6 } } })).status).toBe("missing-data");
  expect(quickly(dealOf(equalLoans(2, { defaulted: true }))).reason).toMatch(/No loan is performing/);
  expect(quickly(dealOf(equalLoans(2, { maturity: undefined }))).reason).toMatch(/No loan matures/);
});

test("it is indicative until the last stand-in that it uses is replaced", () => {
  const deal = dealOf([...lumpyLoans(30), ...equalLoans(1, { property_type: "residential", property_value: 2e5 })]);
  const recoveries = { unsecured: "20%", unsecuredDelay: 2, securedDelay: 3, fixedCosts: 0, variableCosts: "5%" };
  const nearly = quickly(deal, { recoveries, defaultHorizon: 1 });
  expect(nearly.assumptions.filter(({ basis }) => basis === "stand-in").map(({ name }) => name)).toEqual([
    "Residential value declines",
  ]);
  const firm = quickly(deal, { recoveries: { ...recoveries, residentialDeclines: "40%" }, defaultHorizon: 1 });
  expect([nearly.indicative, firm.indicative, firm.asks[0].basis]).toEqual([true, false, "user"]);
});

test("the agency's tables can be replaced by row", () => {
  const deal = dealOf(equalLoans(300, { property_type: "commercial", property_value: 1e5 }));
  const options = {
    correlations: { AAA: { inter: "5.125%", intra: "12.813%" } },
    idealisedDefaultRates: { AAA: [0.013627, 0.030573, 0.049001, 0.067721] },
    commercialDeclines: { AAA: { fromPeak: "37%", floor: "37%" } },
  };
  const result = quickly(deal, options);
  expect(ask(result, "AAA")).toMatchObject({
    defaultRate: ask(result, "BB").defaultRate,
    recovery: expect.closeTo(0.5, 9),
  });
  expect(assumption(result, "Correlations, replaced")).toMatchObject({ basis: "user" });
  expect(Object.keys(stated(result, "Correlations"))).not.toContain("AAA");
});

test.each([
  [{ pd: 2 }, /pd: 2 would mean 200%/],
  [{ grades: { 1: "Good" } }, /grades.1: "Good" is not a/],
  [{ correlations: { AAA: { inter: "30%", intra: "10%" } } }, /has intra below inter/],
  [{ recoveries: { unsecured: {} } }, /gives no level/],
  [{ countries: { Narnia: {} } }, /"Narnia" is not a country/],
  [{ defaultTimings: [["50%", "40%"]] }, /does not add up to 100%/],
  [{ idealisedDefaultRates: { AAA: ["2%", "1%"] } }, /falls from one year to the next/],
])("it refuses %j", (options, message) => {
  expect(() => rate(dealOf(equalLoans(2)), options)).toThrow(message);
});

describe("the context", () => {
  const deal = parseDeal(dealOf(lumpyLoans(120)));
  const run = (context, changes = {}) => rateDeal(methodology, { ...deal, ...changes }, QUICK, context);
  const plain = run({});

  test("a cache keeps the simulation while the pool's risk is unchanged", () => {
    const cache = new Map();
    run({ cache, focus: [{ tranche: "A", notch: 1 }] });
    expect(simulations(cache)).toBe(1);
    run({ cache });
    const tranches = deal.tranches.map((tranche) => ({ ...tranche, balance: tranche.balance * 0.9 }));
    expect(run({ cache }, { tranches })).toEqual(run({}, { tranches }));
    run({ cache, shock: { recovery: 0.8 } });
    run({ cache }, { rates: { forward: 0.04, volatility: 0.2 } });
    expect(simulations(cache)).toBe(5);
    const loans = deal.portfolio.loans.with(3, { ...deal.portfolio.loans[3], maturity: monthsOn(130) });
    expect(run({ cache }, { portfolio: { loans } })).toEqual(run({}, { portfolio: { loans } }));
    expect(simulations(cache)).toBe(10);
    // Beside the simulations it holds one model, since each has a copy of the pool.
    expect(cache.size).toBe(11);
  });

  test("shocks multiply default probabilities and recoveries", () => {
    const shocked = run({ shock: { warf: 1.2, recovery: 0.5 } });
    const name = "One-year default probability";
    expect(stated(shocked, name)).toBeCloseTo(1.2 * stated(plain, name), 9);
    expect(ask(shocked, "A").recovery).toBeCloseTo(ask(plain, "A").recovery / 2, 9);
    expect(ask(shocked, "A").defaultRate).toBeGreaterThan(ask(plain, "A").defaultRate);
  });

  test("progress rises to 1", () => {
    const steps = [];
    run({ onProgress: (done) => steps.push(done) });
    expect(steps).toEqual(steps.toSorted((a, b) => a - b));
    expect([steps[0] < 0.05, steps.at(-1)]).toEqual([true, 1]);
  });

  test("the distribution shows losses only beyond the break-even", () => {
    const { distribution, levels } = run({ detail: true }).tranches[1];
    const { survives } = levels.find(({ rating }) => rating === distribution.rating);
    expect(distribution.points.reduce((sum, { probability }) => sum + probability, 0)).toBeCloseTo(1, 9);
    expect(distribution.points.map(({ loss }) => loss > 0)).toEqual(
      distribution.points.map(({ defaultRate }) => defaultRate > survives),
    );
  });

  test("a named scenario is the run behind the figure", () => {
    const grid = methodology.scenarios(deal, QUICK);
    expect(grid.pick({ level: "A" }).scenario.defaults.cumulative).toBe(ask(plain, "A").defaultRate);
    const { structure, pool, scenario } = grid.pick({ level: "A", defaults: "B" });
    const whole = (cumulative) =>
      createEngine(structure, pool).run({ ...scenario, defaults: { ...scenario.defaults, cumulative } }).notes[1].whole;
    const value = breakEven(plain, 1, 5);
    expect([scenario.defaults.cumulative, whole(value), whole(value + 0.0001)]).toEqual([value, true, false]);
  });

  test("a rating within the simulation's error is flagged", () => {
    const warned = (offset) => {
      const { defaultRate, recovery } = ask(plain, "AAA");
      const loans = deal.portfolio.loans;
      const par = loans.reduce((sum, loan) => sum + loan.par, 0);
      // With no interest to pay and all excess spread released, the break-even is subordination over severity.
      const tranches = [{ name: "A", balance: par * (1 - (defaultRate + offset) * (1 - recovery)), coupon: 0 }];
      return codes(run({}, { tranches })).includes("within-simulation-error");
    };
    expect([warned(0), warned(0.2)]).toEqual([true, false]);
  });
});
