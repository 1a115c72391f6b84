// Ways in which a worse deal could pass for a better one. Each is set beside the same deal, written out plainly.
import { complianceOf } from "@clo-ratings/compliance";
import { parseDeal } from "@clo-ratings/deal";
import { rateDeal } from "@clo-ratings/methodology";
import { ledgerOf } from "@clo-ratings/waterfall";
import { describe, expect, test } from "vitest";
import { moodysBet, rate } from "../src/index.js";
import { assumed, codes, figures, loansOf, reinvestingDeal, runOf, smallDeal } from "./deals.js";

const onTape = (change, portfolio = {}) => smallDeal({ portfolio: { loans: loansOf(20, change), ...portfolio } });
const reinvesting = (changes, covenants = {}, summary = {}) => {
  const deal = reinvestingDeal(changes, summary);
  return { ...deal, covenants: { ...deal.covenants, ...covenants } };
};
const ledger = (deal, choice = {}) => {
  const { structure, pool, scenario } = runOf(deal, {}, { defaults: "0", ...choice });
  return ledgerOf(structure, pool, scenario).periods;
};

test("an OC haircut is run in full and not at all", () => {
  // 30% is Caa, which is 22.5% over the limit, and is carried at 40%.
  const deal = onTape((at) => (at < 6 ? { cfr: "Caa1", facility_rating: "Caa1", price: "40%" } : {}));
  expect(figures(rate(deal))).toEqual(figures(rate(deal, { ocHaircuts: [0, 0.135] })));
  expect(runOf(deal).pool.haircut).toBeCloseTo(0.135, 12);
});

test("a corporate loan's PD counts only by an option", () => {
  const deal = onTape(() => ({ cfr: undefined, facility_rating: undefined, pd: "7.16%" }));
  expect(assumed(rate(deal), "WARF").value).toBe(8070);
  expect(assumed(rate(deal, { pdMapping: true }), "WARF").value).toBeCloseTo(2720, 6);
});

test("an industry's downgrade lowers mapped grades, and the WARF covenant with them", () => {
  const loans = loansOf(20, () => ({ cfr: undefined, facility_rating: undefined, grade: "5" }));
  const options = { gradeMapping: { grades: [{ grade: "5", pd: "7.16%" }] } };
  const downgrade = { industry: "Automotive", notches: 2 };
  const warf = (deal) => assumed(rateDeal(moodysBet, parseDeal(deal), options, { downgrade }), "WARF").value;
  // One loan in twenty goes from B2 to Caa1.
  expect(warf(smallDeal({ portfolio: { loans } }))).toBeCloseTo(2720 + (4770 - 2720) / 20, 6);
  expect(warf(reinvestingDeal({ portfolio: { loans } }))).toBeCloseTo(2800 + (4770 - 2720) / 20, 6);
});

test.each([
  ["nothing", {}, undefined, 100e6, 0],
  ["a reserve for some", { unfundedReserve: 4e6 }, undefined, 104e6, 0],
  ["a reserve for more", { unfundedReserve: 12e6 }, undefined, 110e6, 2e6],
  ["a revolving note", {}, 10e6, 110e6, 0],
])("commitments of 10m with %s behind them", (_, portfolio, undrawn, par, principalCash) => {
  const deal = onTape(() => ({ unfunded: 0.5e6 }), portfolio);
  if (undrawn) Object.assign(deal.tranches[0], { undrawn, revolving: true });
  expect(runOf(deal).pool).toMatchObject({ par, principalCash });
  expect(complianceOf(parseDeal(deal)).collateral.total).toBe(par + principalCash);
  expect(codes(rate(deal)).includes("unfunded-commitments")).toBe(par < 110e6);
});

test("the part of an even profile that outlives the notes is sold at Exhibit 3's values", () => {
  // The profile runs from 2.5 to 5 years. Of its last year, half sells at 90% and half at 80%.
  const deal = smallDeal({ dates: { ...smallDeal().dates, maturity: "2030-01-15" } }, { wal: 3.75 });
  const { pool } = runOf(deal);
  expect([pool.longDatedShare, pool.longDatedValue]).toEqual([0.4, 0.85].map((one) => expect.closeTo(one, 12)));
  expect(ledger(deal).map((period) => Number(period.pool.scheduled))).toEqual([0, 0, 40e6, 20e6]);
});

describe("the target par", () => {
  const dates = { ...reinvestingDeal().dates, effective: "2026-06-15" };
  const withCash = (principalCash, changes = {}, more = {}) => {
    const deal = reinvesting(changes, { targetPar: 110e6 });
    return { ...deal, portfolio: { ...deal.portfolio, principalCash, ...more } };
  };

  test("is questioned when the loans and cash cannot reach it", () => {
    const warned = (cash) => codes(rate(withCash(cash, { dates }))).includes("target-out-of-reach");
    expect([undefined, 9e6, 10e6].map(warned)).toEqual([true, true, false]);
  });

  test("can cap the collateral, and par above it draws a warning at issue", () => {
    expect(codes(rate(withCash(13e6)))).toContain("par-above-target");
    expect(codes(rate(withCash(13e6), { mode: "monitoring" }))).not.toContain("par-above-target");
    expect(figures(rate(withCash(13e6, {}, { capAtTargetPar: true })))).toEqual(figures(rate(withCash(10e6))));
  });
});

test("defaults are counted for as long as the cash flows last", () => {
  // The profile runs from 2.75 to 5.25 years, and reinvestment drops year 3: 4/7 is repaid in year 4 and 3/7 in year 5.
  const deal = reinvesting({}, { maxWal: 4 });
  expect(assumed(rate(deal), "WAL")).toMatchObject({ value: expect.closeTo(31 / 7, 12), basis: "interpreted" });
  expect(assumed(rate(reinvestingDeal()), "WAL")).toMatchObject({ value: 6, basis: "published" });
  const fitted = runOf(deal, { wal: 4.2 }, { defaults: "0" });
  const repaid = ledgerOf(fitted.structure, fitted.pool, fitted.scenario).periods.map(({ pool }) =>
    Number(pool.scheduled),
  );
  expect(repaid.reduce((life, amount, at) => life + (amount / 100e6) * (at + 1), 0)).toBeCloseTo(4.2, 1);
});

test("no loan defaults after the last has matured", () => {
  const due = (maturity) => onTape(() => ({ maturity }));
  const twoYears = { tables: { defaultTiming: { weights: [0.5, 0.5] } } };
  expect(figures(rate(due("2028-01-15")))).toEqual(figures(rate(due("2028-01-15"), twoYears)));
  expect(runOf(due("2027-07-15"), {}, { spike: "2" }).scenario.defaults.timing).toEqual([
    { from: 0, to: 0.75, share: 0.5 },
    { from: 0.75, to: 1.5, share: 0.5 },
  ]);
});

test("the expense cap is modelled as used", () => {
  const capped = (seniorExpenses) => figures(rate(smallDeal({ fees: { seniorExpenses, seniorExpenseCap: 6e5 } })));
  expect(capped(6e4)).toEqual(capped(6e5));
});

test("an unhedged basket over 5% is modelled as full", () => {
  const par = (maxUnhedged, options = {}) => runOf(reinvesting({}, { maxUnhedged }), options).pool.par;
  expect([par("5%"), par("30%"), par("30%", { unhedged: { NZD: "10%" } })]).toEqual(
    [100e6, 95.5e6, 94e6].map((amount) => expect.closeTo(amount, 4)),
  );
});

describe("the pool's interest", () => {
  // The index is 3%, and the first two years have 365 days.
  const interest = (change) =>
    ledger(onTape(change)).map(({ sources }) => Number(sources.find(({ name }) => /interest/i.test(name))?.amount));
  const floating = (par, spread) => (par * (0.03 + spread) * 365) / 360;

  test("has no index on a loan that pays wholly in kind", () => {
    expect(interest((at) => (at < 4 ? { pik: true } : {}))[0] / floating(80e6, 0.035)).toBeCloseTo(1, 2);
    expect(interest(() => ({ pik_rate: "4.5%" }))[0]).toBeCloseTo(floating(100e6, -0.01), 1);
  });

  test("is that of the loans left, once the best-paying have matured", () => {
    const early = { spread: "7%", maturity: "2027-01-15" };
    const fixed = { spread: undefined, coupon: "5%" };
    expect(interest((at) => (at < 10 ? early : { spread: "2%" }))[1]).toBeCloseTo(floating(50e6, 0.02), 1);
    expect(interest((at) => (at < 10 ? early : fixed))[1]).toBeCloseTo(2.5e6, 1);
  });
});
