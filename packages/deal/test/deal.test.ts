import { describe, expect, test } from "vitest";
import { describeFault, parseDeal } from "../src/index.js";
import { faultsOf, sample } from "./sample.js";

const messages = (input: unknown) => faultsOf(() => parseDeal(input)).map(describeFault);
const withNote = (note: object) => sample({ tranches: [{ name: "A", balance: 600, spread: "1%", ...note }] });
const dates = sample().dates;

test("rates are read as fractions in each spelling, and defaults are filled", () => {
  const deal = parseDeal(sample());
  expect(deal.rates).toMatchObject({ forward: 0.04, volatility: 0.175 });
  expect(deal.tranches.map((tranche) => tranche.spread ?? tranche.coupon)).toEqual([0.013, 0.06, undefined]);
  expect(deal.tranches[1].oc).toBe(1.1);
  expect(deal.portfolio.summary).toMatchObject({ fixedRate: 0 });
});

test("a checked deal is itself a deal file", () => {
  const deal = parseDeal(sample());
  expect(parseDeal(JSON.parse(JSON.stringify(deal)))).toEqual(deal);
});

describe("bad input names the key and the fix", () => {
  test.each([
    [withNote({ spread: 1.3 }), /^tranches\[0\]\.spread: .*1\.3%/],
    [withNote({ spread: 0.95 }), /^tranches\[0\]\.spread: 0.95 would mean 95%.*0\.95%/],
    [withNote({ spread: 130 }), /^tranches\[0\]\.spread: .*130bp/],
    [sample({ covenants: { maxWal: "8y" } }), /^covenants\.maxWal: "8y" does not fit here. Give a number/],
    [withNote({ oc: 121.6 }), /^tranches\[0\]\.oc: .*121\.6%/],
    [withNote({ oc: "100%" }), /^tranches\[0\]\.oc: .*above 100%/],
    [withNote({ balance: -5 }), /^tranches\[0\]\.balance: -5 is negative/],
    [withNote({ balance: Number.NaN }), /^tranches\[0\]\.balance: /],
    [withNote({ deferable: true }), /^tranches\[0\]\.deferable: .*"deferrable"/],
    [withNote({ rating: "Aaa" }), /^tranches\[0\]\.rating: .*The keys here are: name, .*target/],
    [sample({ covenants: { maxWarf: 2.9 } }), /^covenants\.maxWarf: .*no thousands separator/],
    [withNote({ coupon: "5%" }), /^tranches\[0\]: .*one of spread, coupon/],
    [withNote({ target: "Aa4" }), /^tranches\[0\]\.target: /],
    [sample({ covenant: {} }), /^covenant: .*"covenants"/],
    [sample({ covenants: { warf: 2800 } }), /^covenants\.warf: .*"maxWarf"/],
    [sample({ paymentsPerYear: 3 }), /^paymentsPerYear: .*1, 2, 4, 12/],
    [sample({ currency: "dollars" }), /^currency: .*USD/],
    [sample({ name: undefined }), /^name: is missing/],
    [sample({ formatVersion: 2, future: true }), /^formatVersion: 2 is newer.*Upgrade/],
    [sample({ dates: { ...dates, asOf: "2026-02-30" } }), /^dates\.asOf: .*YYYY-MM-DD/],
    [sample({ dates: { ...dates, firstPayment: "2026-01-15" } }), /^dates\.firstPayment: .*after asOf/],
    [sample({ dates: { ...dates, reinvestmentEnd: "2035-01-15" } }), /^dates\.reinvestmentEnd: .*before maturity/],
    [sample({ rates: { forward: 3.75 } }), /^rates\.forward: .*3\.75%/],
    [sample({ rates: { forward: "curve.csv" } }), /^rates\.forward: .*readDeal/],
    [sample({ rates: { forward: [{ date: "2026-01-15", rate: 4 }] } }), /^rates\.forward\[0\]\.rate: .*4%/],
    [sample({ portfolio: {} }), /^portfolio.*exactly one of tape, loans and summary/],
  ])("%#", (input, expected) => {
    expect(messages(input)).toEqual([expect.stringMatching(expected)]);
  });
});

test("faults within and across fields are reported together", () => {
  const tranches = [
    { name: "A", balance: -1, spread: 1.3 },
    { name: "A", balance: 10, spread: "2%", oc: "99%" },
  ];
  const input = sample({ tranches, dates: { ...dates, maturity: "2020-01-15" }, fess: {} });
  expect(
    faultsOf(() => parseDeal(input))
      .map(({ key }) => key)
      .sort(),
  ).toEqual([
    "dates.maturity",
    "fess",
    "tranches[0].balance",
    "tranches[0].spread",
    "tranches[1].name",
    "tranches[1].oc",
  ]);
});

test.each([[null], [undefined], ["text"], [[]], [{}], [sample({ tranches: [null], dates: 3 })]])(
  "%j is bad input, not a crash",
  (input) => {
    expect(messages(input).length).toBeGreaterThan(0);
  },
);
