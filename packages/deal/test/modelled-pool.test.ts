import { createEngine } from "@clo-ratings/waterfall";
import { expect, test } from "vitest";
import { loanLinesOf } from "../../compliance/src/index.js";
import { rateDeal } from "../../methodology/src/index.js";
import { modelledPool, parseDeal, poolOfDeal } from "../src/index.js";
import { sample, toy } from "./sample.js";

const { dates, portfolio } = sample();
const reinvesting = { ...dates, reinvestmentEnd: "2029-01-15" };
const modelled = (changes, needs = ["warf", "diversity", "warr"], settings = {}) =>
  modelledPool(parseDeal(sample(changes)), needs, settings);
const covenants = { maxWarf: 3000, minDiversity: 45, minWas: "3%", minWarr: "44%", maxWal: 8 };

test("a static deal is modelled on its pool, whatever its covenants", () => {
  expect(modelled({ covenants })).toMatchObject({
    warf: 2720,
    diversity: 40,
    was: 0.035,
    warr: 0.45,
    wal: 4,
    warnings: [],
  });
});

test("a reinvesting deal is modelled on its covenants, or its pool where that is worse", () => {
  expect(modelled({ covenants, dates: reinvesting })).toMatchObject({
    warf: 3000,
    diversity: 40,
    was: 0.03,
    warr: 0.44,
  });
});

test.each([
  [4, 8, 7],
  [6.5, 8, 7.5],
  [7.5, 8, 8],
  [9, 8, 8],
  [undefined, 8, 8],
  [4, undefined, 5],
])("a pool WAL of %s under a covenant of %s is modelled as %s (Moody's 2.3.2.2)", (wal, maxWal, expected) => {
  const changes = { dates: reinvesting, covenants: { maxWal }, portfolio: { summary: { ...portfolio.summary, wal } } };
  expect(modelled(changes).wal).toBe(expected);
});

test("a fixed-rate basket is run empty and full, and needs a coupon", () => {
  const basket = { dates: reinvesting, covenants: { maxFixedRate: "5%" } };
  expect(modelled(basket)).toMatchObject({ status: "missing-data", reason: expect.stringContaining("minWac") });
  const { pools } = modelled({ ...basket, covenants: { maxFixedRate: "5%", minWac: "7%" } });
  expect(pools).toMatchObject([{ fixedRate: 0 }, { fixedRate: 0.05, wac: 0.07 }]);
});

test("target par stands only until the effective date", () => {
  const at = (effective) => modelled({ dates: { ...dates, effective }, covenants: { targetPar: 1200 } }).par;
  expect([at("2026-06-15"), at("2026-01-15")]).toEqual([1200, 1000]);
});

test("a shock moves the modelled figure, and diversity stays whole", () => {
  const pool = modelled({ covenants, dates: reinvesting }, ["warf", "diversity"], {
    shock: { warf: 1.1, diversity: 0.87 },
  });
  expect([Math.round(pool.warf), pool.diversity]).toEqual([3300, 34]);
});

test("loans bring their schedule, defaults, long-dated value and haircuts", () => {
  const loan = {
    cfr: "B2",
    facility_rating: "B2",
    lien: "first lien",
    spread: "3%",
    industry: "Retail",
    maturity: "2030-01-15",
  };
  const loans = [
    { ...loan, obligor: "Plain", par: 600 },
    { ...loan, obligor: "Discounted", par: 200, purchase_price: 0.7, price: 0.75 },
    { ...loan, obligor: "Long", par: 200, maturity: "2034-12-15", price: 0.99 },
    { ...loan, obligor: "Defaulted", par: 100, defaulted: true, price: 0.3 },
  ];
  const [pool] = modelled({ portfolio: { loans, principalCash: 25 } }).pools;
  expect(pool).toMatchObject({ par: 1000, principalCash: 25, defaulted: [{ carrying: 30, recovery: 30, lag: 1.5 }] });
  expect(pool.schedule).toEqual([
    { date: "2030-01-15", amount: 800 },
    { date: "2034-12-15", amount: 200 },
  ]);
  // Exhibit 3 gives 80% for a loan due up to a year late; 30% of the discounted 200 comes off 1,000.
  expect(pool.longDatedValue).toBeCloseTo(0.8, 12);
  expect(pool.haircut).toBeCloseTo(0.06, 12);
});

test("a summary that outlives the notes is warned of", () => {
  expect(modelled({ dates: { ...dates, maturity: "2029-01-15" } }).warnings).toMatchObject([
    { code: "wal-past-maturity" },
  ]);
});

test("tranches in other units than the pool are warned of", () => {
  const deal = parseDeal(sample({ portfolio: { summary: { ...portfolio.summary, par: 1_000_000 } } }));
  expect(rateDeal(toy, deal).warnings).toMatchObject([{ code: "stack-against-pool" }]);
});

test("one class that is a digit short is warned of, and notes listed without the equity are not", () => {
  const [senior, junior, equity] = sample().tranches;
  const warnings = (...tranches) => rateDeal(toy, parseDeal(sample({ tranches }))).warnings;
  expect(warnings({ ...senior, balance: 60 }, junior, equity)).toMatchObject([{ code: "stack-against-pool" }]);
  expect(warnings(senior)).toEqual([]);
});

test("subordination during ramp-up is on the target less what has defaulted", () => {
  const loan = { spread: "3%", maturity: "2030-01-15", cfr: "B2" };
  const loans = [
    { ...loan, par: 500 },
    { ...loan, par: 200, defaulted: true },
  ];
  const ramping = { dates: { ...dates, effective: "2026-06-15" }, covenants: { targetPar: 1000 } };
  const [senior] = rateDeal(toy, parseDeal(sample({ ...ramping, portfolio: { loans } }))).tranches;
  expect(senior.subordination).toBe((800 - 600) / 800);
});

test("classes listed in the wrong order are warned of, by their targets or else their spreads", () => {
  const [senior, junior, equity] = sample().tranches;
  const warnings = (...notes) => rateDeal(toy, parseDeal(sample({ tranches: [...notes, equity] }))).warnings;
  const warning = (words: string) => [{ code: "tranche-order", message: expect.stringContaining(words) }];
  const wide = { name: "B", balance: 250, spread: "3%" };
  expect(warnings(junior, senior)).toEqual(warning("A ranks below B, yet has a better target"));
  expect(warnings(wide, senior)).toEqual(warning("a lower spread"));
  expect(warnings(senior, wide)).toEqual([]);
});

test("a first payment a year late is warned of", () => {
  const deal = parseDeal(sample({ dates: { ...dates, firstPayment: "2027-04-15" } }));
  const message = expect.stringContaining(`${365 + 31 + 28 + 31} days`);
  expect(rateDeal(toy, deal).warnings).toEqual([{ code: "long-first-period", message }]);
});

test("the lots of one CRE loan are shown at their joint leverage", () => {
  const lot = { id: "1", value: 100, spread: "3%", maturity: "2030-01-15" };
  const loans = [
    { ...lot, par: 30 },
    { ...lot, par: 40 },
  ];
  const lines = loanLinesOf(poolOfDeal(parseDeal(sample({ assetClass: "cre", portfolio: { loans } }))));
  expect(lines.map(({ ltv }) => ltv)).toEqual([0.7, 0.7]);
});

test("a first-lien share that is left out comes from the covenants before it is taken as 100%", () => {
  const shareOf = (covenants) => modelled({ covenants }, ["firstLien"]).assumptions[1];
  expect(shareOf({})).toMatchObject({ name: "First-lien share", value: 1, basis: "interpreted" });
  expect(shareOf({ minFirstLien: "60%", maxSecondLien: "5%" }).value).toBe(0.6);
  expect(shareOf({ maxSecondLien: "25%", maxUnsecured: "12.5%" }).value).toBe(0.625);
});

const loan = { obligor: "O", par: 500, spread: "3%", maturity: "2030-01-15", cfr: "B2" };

test("a manager may fill the second-lien basket, and a static pool cannot", () => {
  const changes = { covenants: { maxSecondLien: "25%" }, portfolio: { loans: [{ ...loan, lien: "first lien" }] } };
  expect(modelled({ ...changes, dates: reinvesting }, ["firstLien"]).firstLien).toBe(0.75);
  expect(modelled(changes, ["firstLien"]).firstLien).toBe(1);
});

test("says when loans with no lien take the covenant's share, and takes a default off the target par", () => {
  const changes = {
    dates: { ...dates, effective: "2026-06-15" },
    covenants: { minFirstLien: "90%", targetPar: 1000 },
    portfolio: { loans: [loan, { ...loan, obligor: "P", defaulted: true }] },
  };
  expect(modelled(changes, ["firstLien"]).warnings).toEqual(
    expect.arrayContaining([{ code: "no-lien", message: expect.stringContaining("the covenant's") }]),
  );
  expect(modelled(changes, ["firstLien"]).par).toBe(1000 - 500);
});

test("the covenants that a reinvesting deal lacks are named in one warning", () => {
  const dates = { ...sample().dates, reinvestmentEnd: "2028-01-15" };
  const deal = parseDeal(sample({ dates, covenants: { maxWarf: 2800, minFirstLien: "90%" } }));
  expect(modelledPool(deal, ["warf", "diversity", "warr"]).warnings).toEqual([
    { code: "no-covenant", message: expect.stringContaining("covenants.minDiversity, minWas, minWarr or maxWal") },
  ]);
});

test("while a deal ramps up, undrawn notes do not replace the par that has defaulted", () => {
  const summary = { ...portfolio.summary, par: 700, defaulted: [{ par: 100, price: 0, recovery: 0 }] };
  const lossOf = (undrawn) => {
    const [senior, ...rest] = sample().tranches;
    const terms = { dates: { ...dates, effective: "2026-06-15" }, covenants: { targetPar: 1000 } };
    const deal = parseDeal(sample({ ...terms, portfolio: { summary }, tranches: [{ ...senior, undrawn }, ...rest] }));
    return createEngine(deal, modelledPool(deal, []).pools[0]).run({ defaults: { cdr: 0.1 } }).notes[1].loss;
  };
  expect(lossOf(0)).toBeGreaterThan(0);
  expect(lossOf(200)).toBeCloseTo(lossOf(0), 12);
});
