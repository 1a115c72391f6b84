import { expect, test } from "vitest";
import { rate } from "../src/index.js";
import { caseDeal, loans, oneYear } from "./deals.js";

const stated = (result, name) => result.assumptions.find((each) => each.name === name);
const valuesAtAaa = (result) => result.tranches.map(({ levels }) => levels[0].value);
const late = (fields = {}) => oneYear(loans((at) => (at < 10 ? { maturity: "2030-01-15", ...fields } : {})));

test.each([
  [5.1, 8],
  [8.5, 8.5],
])("a reinvesting pool with a WAL of %d, under a covenant of 8, is modelled at %d", (wal, modelled) => {
  const deal = caseDeal("us-reinvesting");
  Object.assign(deal.portfolio.summary, { wal });
  expect(stated(rate(deal), "WAL").value).toBe(modelled);
});

test("a fall in the price of CCC loans raises no break-even", () => {
  const deal = caseDeal("us-static");
  const { par } = deal.portfolio.summary;
  const at = (price) => {
    const terms = { par: par / 100, spread: 0.035, maturity: "2030-01-15" };
    const { portfolio } = loans((n) => ({ ...terms, ...(n < 15 && { cfr: "Caa1", facility_rating: "Caa1", price }) }));
    return valuesAtAaa(rate({ ...deal, portfolio }));
  };
  const atPar = at(1);
  expect(at(0.4).map((value, note) => value <= atPar[note])).not.toContain(false);
});

test("the part of a summary's profile that outlives the notes brings its recovery rate", () => {
  // Half of a profile around one year is due later, so par of 1,000 brings 750 − 250 × CDR.
  const tranches = [
    { name: "A", balance: 7e8, coupon: 0 },
    { name: "Equity", balance: 3e8, equity: true },
  ];
  expect(valuesAtAaa(rate(oneYear({ tranches }, { wal: 1 })))[0]).toBeCloseTo(0.2, 4);
});

test.each([
  // A tenth of par is sold at V, so the pool brings 900 + 100 V if it survives and 500 if it defaults.
  ["their recovery rate", {}, {}, 0.5],
  ["a haircut", {}, { longDatedHaircut: "20%" }, 0.8],
  ["their price, if that is lower", { price: 0.6 }, { longDatedHaircut: "20%" }, 0.6],
  ["a haircut by category", {}, { longDatedHaircut: { AAA: 0.3, AA: 0, A: 0, BBB: 0, BB: 0, B: 0 } }, 0.7],
])("long-dated loans are sold at %s", (_, fields, options, value) => {
  expect(valuesAtAaa(rate(late(fields), options))[0]).toBeCloseTo((100 * value) / (400 + 100 * value), 4);
});

test("a haircut with no long-dated loans says so", () => {
  const { warnings } = rate(oneYear(loans()), { longDatedHaircut: "20%" });
  expect(warnings.map(({ code }) => code)).toContain("no-long-dated");
});

test.each([{ watch: "uncertain" }, { watch: "developing" }, { sp_rating: "B *-" }, { sp_rating: "B (CWD)" }])(
  "%j costs a notch",
  (fields) => {
    expect(stated(rate(oneYear(loans(() => fields))), "WARF").value).toBeCloseTo(3490, 6);
  },
);

test("B- for an unrated loan is our reading", () => {
  expect(stated(rate(oneYear(loans())), "Rating of an unrated loan").basis).toBe("interpreted");
});

test("an expense cap is used in full", () => {
  const withFees = (fees) => valuesAtAaa(rate({ ...caseDeal("us-static"), fees }));
  expect(withFees({ seniorExpenses: 1e5, seniorExpenseCap: 2e6 })).toEqual(withFees({ seniorExpenses: 2e6 }));
});
