import { expect, test } from "vitest";
import { longDated, principalSchedule } from "../src/index.js";
import { codes, holdingOf, poolOf } from "./pool.js";

const yearly = { maturity: "2028-01-15", payments_per_year: 1 };
const given = {
  maturity: "2028-01-15",
  amortisation: [
    { date: "2025-01-15", amount: 90 },
    { date: "2027-01-15", amount: 30 },
  ],
};

test.each([
  [yearly, 0],
  [{ ...yearly, amortisation: "linear" }, 50],
  [{ ...yearly, amortisation: "annuity", coupon: 0.1 }, 100 / 2.1],
  [{ ...yearly, amortisation: "linear", balloon: 60 }, 20],
  [{ ...yearly, amortisation: "annuity", coupon: 0.1, balloon: 58 }, 42 / 2.1],
  [given, 30],
])("%j repays %d after a year and the rest after two", (loan, first) => {
  const expected = [
    { date: "2027-01-15", amount: first },
    { date: "2028-01-15", amount: 100 - first },
  ];
  const paid = expected
    .filter(({ amount }) => amount > 0)
    .map(({ date, amount }) => ({ date, amount: expect.closeTo(amount, 9) }));
  expect(principalSchedule(poolOf([loan]))).toEqual(paid);
  expect(holdingOf(loan).life).toBeCloseTo((first * 365 + (100 - first) * 730) / 100 / 365.25, 12);
});

test("payment dates count back from a month's end", () => {
  const pool = poolOf([{ maturity: "2026-08-31", amortisation: "linear" }]);
  expect(principalSchedule(pool).map(({ date }) => date)).toEqual(["2026-02-28", "2026-05-31", "2026-08-31"]);
});

test("a schedule that repays more than par is refused", () => {
  expect(() => poolOf([{ ...given, par: 20 }])).toThrow(/more than its par/);
});

test("a past maturity and a missing one are warned of", () => {
  const pool = poolOf([{ maturity: "2025-01-01" }, {}, yearly]);
  expect(pool.performing.map(({ life }) => life)).toEqual([0, 730 / 365.25, 730 / 365.25]);
  expect(codes(pool)).toEqual(expect.arrayContaining(["past-maturity", "no-maturity"]));
});

test.each([
  [{ maturity: "2030-07-15" }, undefined],
  [{ maturity: "2031-01-15" }, { par: 100, value: 0.9 }],
  [{ maturity: "2031-01-16" }, { par: 100, value: 0.8 }],
  [
    { maturity: "2032-07-15", asset_type: "bond" },
    { par: 100, value: 0.5 },
  ],
  [{ maturity: "2032-07-16" }, { par: 100, value: 0.5 }],
  [
    { maturity: "2031-01-15", price: 0.7 },
    { par: 100, value: 0.7 },
  ],
  [
    { ...given, maturity: "2031-01-15" },
    { par: 70, value: 0.9 },
  ],
])("%j, against notes due 2030-07-15", (loan, expected) => {
  const [sold] = longDated(poolOf([loan]), "2030-07-15");
  expect(sold && { par: sold.par, value: sold.value }).toEqual(expected);
});
