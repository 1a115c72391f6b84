import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ejr, rate } from "../src/index.js";

const reference = (name) =>
  JSON.parse(readFileSync(new URL(`../../../examples/cases/deals/${name}.json`, import.meta.url), "utf8"));
const figure = (result, name) => result.assumptions.find((one) => one.name === name).value;
const codes = (result) => result.warnings.map(({ code }) => code);
const losses = (result) => result.tranches.flatMap(({ levels }) => levels.map(({ value }) => value));

/** The static reference deal, on 20 equal loans. */
function onTape(change) {
  const deal = reference("us-static");
  const terms = { par: deal.portfolio.summary.par / 20, spread: 0.035, lien: "first lien", cfr: "B2" };
  const maturity = `${Number(deal.dates.asOf.slice(0, 4)) + 2}${deal.dates.asOf.slice(4)}`;
  const loans = Array.from({ length: 20 }, (_, at) => {
    return { obligor: `O${at}`, industry: `${at + 1}`, maturity, ...terms, ...change(at) };
  });
  return { ...deal, portfolio: { loans } };
}

test("the default probability is read at the WAL covenant itself", () => {
  const deal = reference("us-reinvesting");
  deal.covenants = { ...deal.covenants, maxWarf: 2800, maxWal: 8 };
  deal.portfolio.summary = { ...deal.portfolio.summary, warf: 2700, diversity: 10, wal: 5.1 };
  expect(figure(rate(deal), "Default probability")).toBeCloseTo(0.2592, 4);
});

test("a fall in the price of CCC loans lowers no loss", () => {
  const at = (price) => losses(rate(onTape((n) => (n < 3 ? { cfr: "Caa1", facility_rating: "Caa1", price } : {}))));
  const atPar = at(1);
  expect(at(0.4).map((loss, n) => loss >= atPar[n])).not.toContain(false);
});

test("defaults end with a tape's loans", () => {
  expect(figure(rate(onTape(() => ({}))), "Years over which defaults fall")).toBe(2);
});

test("an expense cap is used in full", () => {
  const withFees = (fees) => losses(rate({ ...onTape(() => ({})), fees }));
  expect(withFees({ seniorExpenses: 1e5, seniorExpenseCap: 2e6 })).toEqual(
    withFees({ seniorExpenses: 2e6 }).map((loss) => expect.closeTo(loss, 9)),
  );
});

test("wars draws a warning until the agency's tables come with it", () => {
  const deal = onTape(() => ({}));
  const everyLevel = (row) => Object.fromEntries(ejr.scale.map(({ rating, notch }) => [rating, row(notch)]));
  const tables = {
    defaultRates: everyLevel((notch) => Array.from({ length: 10 }, (_, year) => 0.004 * notch * (year + 1))),
    lossRates: everyLevel((notch) => [0.001 * notch]),
    defaultStresses: everyLevel(() => 2),
    recoveries: everyLevel(() => ({ firstLien: 0.4, secondLien: 0.2, subordinated: 0.1 })),
  };
  expect(codes(rate(deal, { wars: 3800 }))).toContain("wars-without-tables");
  expect(codes(rate(deal, { wars: 3800, tables }))).not.toContain("wars-without-tables");
});

test("a longer recovery lag brings no more", () => {
  const recoveryAt = (recoveryLag) =>
    rate(
      onTape(() => ({})),
      { tables: { recoveryLag } },
    ).asks[0].recovery;
  expect(recoveryAt(3)).toBe(recoveryAt(0.5));
});
