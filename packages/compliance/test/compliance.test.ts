import { parseDeal, poolOfDeal } from "@clo-ratings/deal";
import { expect, test } from "vitest";
import { complianceOf, figuresOf, stratificationsOf } from "../src/index.js";

const loan = (obligor, par, rest = {}) => ({
  obligor,
  par,
  cfr: "B2",
  facility_rating: "B2",
  lien: "first lien",
  industry: "Retail",
  country: "US",
  spread: "4%",
  maturity: "2030-01-15",
  ...rest,
});

const LOANS = [
  loan("Big", 500),
  loan("Middle", 300, { industry: "Automotive", country: "Canada" }),
  loan("Weak", 160, { cfr: "Caa1", facility_rating: "Caa1", lien: "second lien", price: 0.5 }),
  loan("Gone", 100, { defaulted: true, price: 0.3 }),
];

// The first period has 90 days on either day count.
const dealOf = (rest = {}) =>
  parseDeal({
    formatVersion: 1,
    name: "Test",
    assetClass: "corporate",
    currency: "USD",
    dates: { asOf: "2026-01-15", firstPayment: "2026-04-15", maturity: "2036-01-15" },
    paymentsPerYear: 4,
    rates: { forward: "4%" },
    portfolio: { loans: LOANS, principalCash: 40 },
    fees: { seniorExpenses: 4, seniorManagement: "0.5%" },
    tranches: [
      { name: "A-1", balance: 500, spread: "1%" },
      { name: "A-2", balance: 200, coupon: "6%", pariPassuWith: "A-1", oc: "130%", ic: "120%" },
      { name: "B", balance: 250, spread: "4%", deferrable: true, oc: "105%", ic: "120%" },
      { name: "Equity", balance: 100, equity: true },
    ],
    ...rest,
  });

const testsOf = (rest) => Object.fromEntries(complianceOf(dealOf(rest)).tests.map((each) => [each.name, each]));
const near = (value) => expect.closeTo(value, 10);

test("OC counts cash and defaulted loans, less the excess Caa haircut", () => {
  // 160 is Caa against 7.5% of 1,000, so 85 is carried at half.
  const total = 960 + 40 + 30 - 42.5;
  expect(complianceOf(dealOf()).collateral).toMatchObject({ defaulted: 30, excessCaa: 42.5, total });
  const tests = testsOf({ reinvestmentTest: { oc: "103%", divert: "50%" }, eventOfDefault: { oc: "102.5%" } });
  expect(tests["A-1/A-2 OC"]).toMatchObject({
    level: total / 700,
    limit: 1.3,
    cushion: near(total / 700 - 1.3),
    passes: true,
  });
  expect(tests["B OC"]).toMatchObject({ level: total / 950, passes: false });
  expect(tests["Reinvestment OC"]).toMatchObject({ level: total / 950, passes: true });
  expect(tests["Event of default OC"].level).toBe(total / 700);
});

test("IC is a period's interest less senior fees, over the interest due", () => {
  const income = 960 * 0.08 - 4 - 4.8;
  expect(testsOf()["A-1/A-2 IC"]).toMatchObject({ level: near(income / 37), passes: true });
  expect(testsOf()["B IC"]).toMatchObject({ level: near(income / 57), passes: false });
  const hedges = [{ name: "Swap", type: "swap", notional: 100, rate: "3%", pays: "fixed" }];
  expect(testsOf({ hedges })["B IC"].level).toEqual(near((income + 1) / 57));
});

test("quality tests use the performing loans, and a level on its limit passes", () => {
  const tests = testsOf({ covenants: { maxWarf: 3000, minWas: "4%", minWac: "6%" } });
  expect(tests.WARF).toMatchObject({ level: near((800 * 2720 + 160 * 4770) / 960), passes: false });
  expect(tests.WAS).toMatchObject({ cushion: 0, passes: true });
  expect(tests.WAC).toMatchObject({ level: null, passes: null, note: "The pool has no such loans." });
});

test("concentrations are shares of performing par and cash", () => {
  const covenants = {
    maxObligor: ["50%", "25%"],
    maxIndustry: "70%",
    maxByIndustry: { automotive: "20%" },
    minByCountry: { USA: "75%" },
    maxByCountry: { CA: "30%" },
    minFirstLien: "85%",
    maxSecondLien: "20%",
    maxCaa: "16%",
    maxCovLite: "60%",
  };
  const { tests, collateral } = complianceOf(dealOf({ covenants }));
  const rows = tests
    .filter(({ group }) => group === "concentration")
    .map(({ name, level, passes }) => [name, level, passes]);
  expect(rows).toEqual([
    ["First lien", near(0.84), false],
    ["Caa", 0.16, true],
    ["Second lien", 0.16, true],
    ["Covenant-lite", null, null],
    ["Largest obligor", 0.5, true],
    ["2nd largest obligor", 0.3, false],
    ["Largest industry", 0.66, true],
    ["Automotive", 0.3, false],
    ["Canada", 0.3, true],
    ["United States", 0.7, false],
  ]);
  expect(collateral.excessCaa).toBe(0);
  expect(new Set(tests.map(({ key }) => key)).size).toBe(tests.length);
});

test.each([
  ["maxFixedRate", { spread: undefined, coupon: "7%" }],
  ["maxCcc", { sp_rating: "CCC+" }],
  ["maxUnsecured", { lien: "subordinated" }],
  ["maxBonds", { asset_type: "bond" }],
  ["maxStructuredFinance", { asset_type: "CLO", recovery: 0.3 }],
  ["maxCovLite", { cov_lite: true }],
  ["maxDip", { dip: true }],
  ["maxCurrentPay", { current_pay: true }],
  ["maxPik", { pik_rate: "1%" }],
  ["maxStepDown", { step_down: "3%" }],
  ["maxRevolving", { par: 10, unfunded: 90 }],
  ["maxParticipations", { counterparty: "Bank" }],
  ["maxDeepDiscount", { purchase_price: 0.7 }],
  ["maxLongDated", { maturity: "2036-01-16" }],
  ["maxInfrequent", { payments_per_year: 2 }],
  ["maxUnhedged", { currency: "EUR", par: 80, fx_rate: 1.25 }],
  ["maxCreditEstimates", { cfr: undefined, facility_rating: undefined, credit_estimate: "B3" }],
  ["maxUnrated", { cfr: undefined, facility_rating: undefined }],
])("%s counts %j", (covenant, fields) => {
  const portfolio = { loans: [loan("Plain", 900), loan("Odd", 100, fields)] };
  const [first] = complianceOf(dealOf({ portfolio, covenants: { [covenant]: "5%" } })).tests;
  expect(first).toMatchObject({ key: `covenants.${covenant}`, level: near(0.1), cushion: near(-0.05), passes: false });
});

test("counterparties follow Appendix 5", () => {
  const from = (counterparty, counterparty_rating, par, rest = {}) =>
    loan(counterparty, par, { counterparty, counterparty_rating, ...rest });
  const loans = [
    loan("Plain", 820),
    from("X", "Aa3", 100),
    from("Y", "A2", 50, { counterparty_p1: true }),
    from("Z", "A2", 30),
  ];
  const tests = testsOf({ portfolio: { loans } });
  expect(tests["Counterparty X"]).toMatchObject({ limit: 0.1, passes: true });
  expect(tests["Counterparty Y"]).toMatchObject({ limit: 0.05, passes: true });
  expect(tests["Counterparty Z"]).toMatchObject({ limit: 0, passes: false, note: "It has no counterparty_p1." });
  expect(tests["Counterparties rated Aa3 or lower"]).toMatchObject({ level: 0.18, limit: 0.15, passes: false });
  expect(tests["Counterparties rated A1 or lower"]).toMatchObject({ level: 0.08, limit: 0.1, passes: true });
  const counterpartyLimits = [{ rating: "A3", individual: "4%", aggregate: "20%" }];
  expect(testsOf({ portfolio: { loans }, covenants: { counterpartyLimits } })["Counterparty Z"].passes).toBe(true);
});

test("a summary is tested as far as it goes", () => {
  const tests = testsOf({
    portfolio: { summary: { par: 1000, warf: 2800 } },
    covenants: { maxWarf: 2900, minWas: "4%", maxObligor: "2%" },
  });
  expect(tests.WARF.cushion).toBe(100);
  expect(tests["B IC"].level).toEqual(near((80 - 4 - 5) / 57));
  expect([tests.WAS.passes, tests["Largest obligor"].note]).toEqual([null, "It needs a tape."]);
});

test("before the effective date, shares and OC are on target par", () => {
  const dates = { asOf: "2026-01-15", firstPayment: "2026-04-15", effective: "2026-06-01", maturity: "2036-01-15" };
  const tests = testsOf({
    dates,
    portfolio: { loans: [loan("Big", 500)] },
    covenants: { targetPar: 2000, maxObligor: "30%" },
  });
  expect([tests["Largest obligor"].level, tests["B OC"].level]).toEqual([0.25, 2000 / 950]);
  expect(tests["Target par"]).toMatchObject({ level: 500, passes: null });
});

test("an SME deal is tested on its replenishment criteria", () => {
  const loans = [
    { obligor: "A", par: 600, pd: "1%", property_value: 900 },
    { obligor: "B", par: 400, pd: "6%" },
  ];
  const dates = {
    asOf: "2026-01-15",
    firstPayment: "2026-04-15",
    reinvestmentEnd: "2028-01-15",
    maturity: "2036-01-15",
  };
  const sme = { revolving: { maxPd: "2.5%", minSecured: "50%", maxTopObligors: { count: 2, share: "50%" } } };
  const tests = testsOf({ assetClass: "sme", dates, portfolio: { loans }, sme });
  expect(tests["One-year PD"]).toMatchObject({ level: near(0.03), passes: false });
  expect(tests["Secured on property"]).toMatchObject({ level: near(0.6), passes: true });
  expect(tests["Largest 2 obligors"]).toMatchObject({ level: 1, passes: false });
});

test("a CRE deal shows leverage and property types, and no WARF", () => {
  const loans = [
    { par: 750, value: 1000, property_type: "hotel" },
    { par: 250, ltv: "55%", property_type: "office" },
  ];
  const deal = dealOf({ assetClass: "cre", portfolio: { loans }, cre: { minHerfindahl: 2 } });
  const pool = poolOfDeal(deal);
  const { measures, tests } = complianceOf(deal, pool);
  const figures = Object.fromEntries(figuresOf(measures, "cre", pool).map(({ key, value }) => [key, value]));
  expect(figures).toMatchObject({ warf: null, warr: null, ltv: near(0.7), herfindahl: 1.6 });
  expect(tests[0]).toMatchObject({ key: "cre.minHerfindahl", level: 1.6, passes: false });
  expect(stratificationsOf(pool).propertyType.map(({ name, share }) => [name, share])).toEqual([
    ["hotel", 0.75],
    ["office", 0.25],
  ]);
});

test("a pool that has all defaulted gives numbers, not NaN", () => {
  const { tests } = complianceOf(
    dealOf({ portfolio: { loans: [LOANS[3]] }, covenants: { maxObligor: "2%", maxWarf: 3000 } }),
  );
  expect(tests.map(({ level }) => level)).toEqual([null, 0, 30 / 700, 30 / 950, 0, 0]);
});

test.each([
  [{ portfolio: { loans: [loan("A", 1, { currency: "EUR" })] } }, /portfolio.loans\[0\].currency: A is in EUR/],
  [{ portfolio: { loans: LOANS, sheet: "Tape" } }, /portfolio.sheet: applies only to a tape/],
  [{ covenants: { maxObligor: ["2%", "2.5%"] } }, /limit above the one before/],
  [{ covenants: { maxByCountry: { Germny: "5%" } } }, /nearest is "Germany"/],
])("%j is refused", (rest, message) => {
  expect(() => dealOf(rest)).toThrow(message);
});
