import { parseDeal } from "@clo-ratings/deal";
import { rateDeal } from "@clo-ratings/methodology";
import { expect, test } from "vitest";
import { dbrsSmeDiversity } from "../src/index.js";
import { pdWithin } from "../src/pool/curve.js";
import { ask, codes, dealOf, equalLoans, modelFor, monthsOn, QUICK, quickly, stated } from "./pools.js";

const property = { obligor: "One", property_type: "commercial", property_value: 500_000 };

test.each([
  // 20% of the value, less 5,000 and 8% of the 300,000 owed, shared by three loans.
  ["repeated on each row", [{}, {}, {}], 71 / 300, true],
  ["named on some rows", [{ collateral_id: "P" }, {}, {}], 71 / 300, true],
  ["named apart on each row", ["P", "Q", "R"].map((id) => ({ collateral_id: id })), 0.87, false],
  ["of three obligors", ["X", "Y", "Z"].map((obligor) => ({ obligor })), 0.87, false],
])("a property %s", (_, rows, recovery, warns) => {
  const model = modelFor(dealOf(equalLoans(3, property).map((loan, at) => ({ ...loan, ...rows[at] }))));
  expect(model.levels[0].rate).toBeCloseTo(recovery, 9);
  expect(codes(model.workings).includes("repeated-property")).toBe(warns);
});

test("a revolving pool is asked as much as a static one with the same cash flows", () => {
  const linear = { amortisation: "linear", payments_per_year: 1 };
  const revolving = dealOf(equalLoans(60, { ...linear, maturity: monthsOn(24) }), {
    dates: { reinvestmentEnd: monthsOn(48) },
    covenants: { maxWal: 1.5 },
  });
  const amortisation = [{ date: monthsOn(60), amount: 50_000 }];
  const fixed = dealOf(equalLoans(60, { ...linear, amortisation, maturity: monthsOn(72) }));
  expect(ask(quickly(revolving), "AAA").defaultRate).toBeCloseTo(ask(quickly(fixed), "AAA").defaultRate, 9);
});

test.each([
  ["four-year bullets", 0, {}, 4],
  // The last quarter of par is one loan at twelve years and nine at four.
  ["one long loan among them", 1, {}, 4.8],
  ["a horizon of the user's", 0, { defaultHorizon: 2 }, 4],
])("defaults end with %s", (_, long, options, years) => {
  const loans = equalLoans(40).map((loan, at) => (at < long ? { ...loan, maturity: monthsOn(144) } : loan));
  expect(modelFor(dealOf(loans), options).stresses.timings[0].spans.at(-1).to).toBeCloseTo(years, 9);
});

test("a roll-forward takes the life that is left once short loans have matured", () => {
  const loans = equalLoans(40).map((loan, at) => ({ ...loan, maturity: monthsOn(at < 20 ? 6 : 96) }));
  const deal = dealOf(loans, { dates: { reinvestmentEnd: monthsOn(12) }, covenants: { maxWal: 4.5 } });
  expect(modelFor(deal).tenor).toBe(1 + 4.5);
  expect(codes(modelFor(deal).workings)).toContain("short-loans-hide-life");
  expect(modelFor(deal, { rollForward: 1 }).tenor).toBeCloseTo(1 + 7.5, 9);
  expect(codes(modelFor(dealOf(equalLoans(40)), { rollForward: 1 }).workings)).toEqual(["unused-option"]);
});

test("loans that pay yearly bring four quarters' interest in one", () => {
  const loans = equalLoans(40).map((loan, at) => ({ ...loan, payments_per_year: at < 20 ? 1 : 4 }));
  expect(modelFor(dealOf(loans)).interestCollected.slice(0, 5)).toEqual(
    [0.5, 0.5, 0.5, 2.5, 0.5].map((multiple) => expect.closeTo(multiple, 9)),
  );
  const basket = { dates: { reinvestmentEnd: monthsOn(12) }, covenants: { maxInfrequent: "20%" } };
  expect(modelFor(dealOf(equalLoans(40), basket)).interestCollected[0]).toBeCloseTo(0.8, 9);
});

test("a note that cannot defer needs a reserve when every loan pays once a year", () => {
  const yearly = equalLoans(40, { payments_per_year: 1 });
  const dry = quickly(dealOf(yearly));
  expect(stated(dry, "Par that pays less often than the notes")).toBeCloseTo(1, 9);
  expect(dry.tranches[0].rating).toBeNull();
  expect(codes(dry)).toContain("short-without-defaults");
  const reserves = [{ name: "Liquidity", balance: 100_000, covers: ["A"] }];
  expect(quickly(dealOf(yearly, { reserves })).tranches[0].rating).not.toBeNull();
});

test("an industry's downgrade lowers a pool-wide probability, after any covenant", () => {
  const loans = equalLoans(40, { pd: undefined }).map((loan, at) => ({ ...loan, industry: at < 10 ? "7" : "8" }));
  const pdOf = (terms) => {
    const context = { downgrade: { industry: "Building & development", notches: 2 } };
    const result = rateDeal(dbrsSmeDiversity, parseDeal(dealOf(loans, terms)), { ...QUICK, pd: 0.013627 }, context);
    return stated(result, "One-year default probability");
  };
  // Table 2's BB becomes its B (high).
  const lowered = 0.25 * 0.036297 + 0.75 * 0.013627;
  expect(pdOf({})).toBeCloseTo(lowered, 6);
  const revolving = { dates: { reinvestmentEnd: monthsOn(12) }, sme: { revolving: { maxPd: 2 * 0.013627 } } };
  expect(pdOf(revolving)).toBeCloseTo(2 * lowered, 6);
});

test("obligors with no industry join the largest", () => {
  const industriesOf = (names) =>
    modelFor(dealOf(equalLoans(names.length).map((loan, at) => ({ ...loan, industry: names[at] }))))
      .obligors.map(({ industry }) => industry)
      .sort();
  expect(industriesOf(["7", "8", "8", undefined])).toEqual([7, 8, 8, 8]);
  expect(industriesOf(["8", "7", undefined])).toEqual([7, 7, 8]);
  expect(new Set(industriesOf([undefined, undefined])).size).toBe(1);
});

test.each([
  ["within its limit takes the limit", [{ pd: 0.01 }, { pd: 0.04 }], 0.03],
  ["past its limit takes its average", [{ pd: 0.01 }, { pd: 0.07 }], 0.04],
  // Lives of 2 and 8 years, with the year of revolving.
  [
    "with long weak loans weighs them by life",
    [
      { pd: 0.01, maturity: monthsOn(12) },
      { pd: 0.04, maturity: monthsOn(84) },
    ],
    0.034,
  ],
  ["of rated loans takes the limit", [{ dbrs_rating: "BBB" }, { dbrs_rating: "BB" }], 0.03],
])("every obligor of a revolving pool %s", (_, rows, pd) => {
  const terms = { dates: { reinvestmentEnd: monthsOn(12) }, sme: { revolving: { maxPd: 0.03 } } };
  const loans = equalLoans(2).map((loan, at) => ({ ...loan, ...rows[at] }));
  const curves = modelFor(dealOf(loans, terms)).obligors.map((obligor) => obligor.loans[0].curve);
  expect(curves.map((curve) => pdWithin(curve, 1))).toEqual([pd, pd].map((one) => expect.closeTo(one, 9)));
  expect(Boolean(curves[0].byYear)).toBe("dbrs_rating" in rows[0]);
});
