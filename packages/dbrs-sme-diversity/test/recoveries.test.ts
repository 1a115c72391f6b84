import { parseDeal } from "@clo-ratings/deal";
import { describe, expect, test } from "vitest";
import { dbrsSmeDiversity } from "../src/index.js";
import { grossProceeds, netProceeds } from "../src/recovery/security.js";
import { ask, assumption, codes, dealOf, equalLoans, modelFor, monthsOn, quickly, stated } from "./pools.js";

const FIGURE_1 = { par: 120_000, property_type: "commercial", property_value: 200_000, peak_value: 300_000 };
const [AAA, AA, AA_LOW, BBB, CCC] = [0, 2, 3, 8, 17];

const levelsOf = (loans, options = {}, deal = {}) => modelFor(dealOf(loans, deal), options).levels;
const recovery = (fields, level, options = {}) => levelsOf(equalLoans(1, fields), options)[level].rate;

describe("the text's examples", () => {
  test("Figure 1: a commercial property at AA gives 70,000 gross, 55,400 net and 46.2%", () => {
    const security = {
      kind: "commercial",
      value: 200_000,
      peakValue: 300_000,
      priorCharges: 0,
      mortgage: Infinity,
      balance: 120_000,
    };
    const sale = {
      commercial: { fromPeak: 0.75, floor: 0.65 },
      fixedCosts: 5000,
      variableCosts: 0.08,
      costsOn: "balance",
    };
    expect(grossProceeds(security, sale)).toBeCloseTo(70_000, 6);
    expect(netProceeds(security, sale)).toBeCloseTo(55_400, 6);
    expect(recovery(FIGURE_1, AA)).toBeCloseTo(0.462, 3);
  });

  test("Recovery Delay: 13.5% comes after one year and 26.5% after four", () => {
    // At AAA the property brings 30% of 176,666.67, less 13,000 of costs: 40% of the loan.
    const loans = equalLoans(1, { property_type: "commercial", property_value: 530_000 / 3, peak_value: 1e6 });
    const deal = parseDeal(dealOf(loans));
    const { scenario } = dbrsSmeDiversity.scenarios(deal, {}).pick({ level: "AAA", defaults: "A" });
    expect(scenario.recoveries).toEqual([
      { rate: expect.closeTo(0.135, 9), lag: 1 },
      { rate: expect.closeTo(0.265, 9), lag: 4 },
    ]);
  });
});

test.each([
  ["unsecured at AAA", {}, AAA, 0.135],
  ["unsecured at BBB", {}, BBB, (0.135 * 36.3) / 30],
  ["unsecured at CCC", {}, CCC, 0.18],
  ["subordinated", { lien: "subordinated" }, AAA, 0.0675],
  ["a notch, on its category's declines", FIGURE_1, AA_LOW, 55.4 / 120],
  ["a fall from the peak that binds", { ...FIGURE_1, peak_value: 240_000 }, AA, (60 - 14.6) / 120],
  ["no peak, so no credit for a fall", { ...FIGURE_1, peak_value: undefined }, AA, (50 - 14.6) / 120],
  ["a home", { ...FIGURE_1, property_type: "residential" }, AA, (100 - 14.6) / 120],
  ["development land", { ...FIGURE_1, property_type: "land" }, AA, 0.135],
  ["collateral that may not be real estate", { ...FIGURE_1, property_type: undefined }, AA, 0.135],
  ["prior charges", { ...FIGURE_1, lien: "second lien", prior_charges: 20_000 }, AA, 35.4 / 120],
  ["unknown prior charges", { ...FIGURE_1, lien: "second lien" }, AA, 0.135],
  ["the unsecured floor", { ...FIGURE_1, prior_charges: 65_000 }, AA, 0.135],
  ["a mortgage inscription", { ...FIGURE_1, mortgage_amount: 48_000 }, AA, 0.4],
  ["more property than debt", { ...FIGURE_1, property_value: 5e6, peak_value: 5e6 }, AA, 1],
  [
    "another currency",
    { ...FIGURE_1, par: 240_000, property_value: 4e5, peak_value: 6e5, currency: "CHF", fx_rate: 0.5 },
    AA,
    55.4 / 120,
  ],
])("%s", (_, fields, level, expected) => {
  expect(recovery(fields, level)).toBeCloseTo(expected, 9);
});

test("an all-sums security is sold once and shared pro rata, with defaulted loans too", () => {
  const shared = { ...FIGURE_1, collateral_id: "P1" };
  const [first, second] = equalLoans(2, shared);
  const level = levelsOf([
    { ...first, par: 90_000 },
    { ...second, par: 30_000, defaulted: true },
  ])[AA];
  expect(level.rate).toBeCloseTo(55.4 / 120, 9);
  expect(level.held).toEqual([
    { recovery: expect.closeTo(30_000 * 0.135, 6), lag: 1 },
    { recovery: expect.closeTo(55_400 / 4 - 30_000 * 0.135, 6), lag: 4 },
  ]);
});

describe("a first and a second lien on one property", () => {
  // At AA it sells for 70,000. Costs are 5,000 and 8% of 40,000 for the first lien alone, or of 80,000 for both.
  const recovered = (second) => {
    const [one, two] = equalLoans(2, { ...FIGURE_1, par: 40_000, collateral_id: "P1" });
    return (
      80_000 *
      levelsOf([
        { ...one, lien: "first lien" },
        { ...two, lien: "second lien", ...second },
      ])[AA].rate
    );
  };

  test.each([
    ["the first is paid once, and then the second", { prior_charges: 40_000 }, 70_000 - 11_400],
    ["the first counts as a prior charge even if it is left out", { prior_charges: 1000 }, 70_000 - 11_400],
    ["another lender's charge may come between", { prior_charges: 50_000 }, 70_000 - 11_400 - 10_000],
    ["with no prior charges stated, the second is unsecured", {}, 40_000 * 1.135],
  ])("%s", (_, second, expected) => {
    expect(recovered(second)).toBeCloseTo(expected, 6);
  });
});

test("costs may follow the sale price, and a home may sell at a further discount", () => {
  const recoveries = {
    costsOn: "sale",
    variableCosts: "10%",
    fixedCosts: 0,
    residentialDeclines: "40%",
    distressedSaleDiscount: "25%",
  };
  expect(recovery({ ...FIGURE_1, property_type: "residential" }, AAA, { recoveries })).toBeCloseTo(
    (200 * 0.6 * 0.75 * 0.9) / 120,
    9,
  );
});

test("a country's terms win, and each delay is a stage", () => {
  const loans = equalLoans(2).map((loan, at) => ({ ...loan, country: ["FR", "IT"][at] }));
  const unsecured = { AAA: "20%", AA: "22%", "AA (low)": "23%", A: "24%", BBB: "26%", BB: "28%", B: "30%" };
  const options = { countries: { Italy: { unsecured, unsecuredDelay: 2.5 }, PT: { unsecured: "9%" } } };
  expect(levelsOf(loans, options)[AA_LOW].stages).toEqual([
    { rate: expect.closeTo((0.135 * 31) / 30 / 2, 9), lag: 1 },
    { rate: expect.closeTo(0.115, 9), lag: 2.5 },
  ]);
  const result = quickly(dealOf(loans), options);
  expect(ask(result, "CCC").recovery).toBeCloseTo((0.18 + 0.3) / 2, 9);
  expect(assumption(result, "Unsecured recovery, IT").basis).toBe("user");
  expect(assumption(result, "Unsecured recovery").basis).toBe("stand-in");
  expect(codes(result)).toContain("unused-country");
});

test("a revolving pool keeps only the secured share that it must", () => {
  const deal = { dates: { reinvestmentEnd: monthsOn(12) }, sme: { revolving: { minSecured: "25%" } } };
  expect(levelsOf(equalLoans(4, FIGURE_1), {}, deal)[AA].rate).toBeCloseTo(0.25 * (55.4 / 120) + 0.75 * 0.135, 9);
  expect(stated(quickly(dealOf(equalLoans(4, FIGURE_1), deal)), "Par secured on property")).toBe(0.25);
});

test.each([
  ["no-property-value", { property_type: "office" }],
  ["no-property-type", { property_value: 200_000 }],
  ["unknown-prior-charges", { ...FIGURE_1, lien: "second lien", prior_charges: 0 }],
  ["unsecured-with-property", { ...FIGURE_1, lien: "senior unsecured" }],
])("warns of %s", (code, fields) => {
  expect(codes(modelFor(dealOf(equalLoans(2, fields))).workings)).toEqual([code]);
});
