import { parseDeal } from "@clo-ratings/deal";
import { rateDeal, seededUniforms } from "@clo-ratings/methodology";
import { expect, test } from "vitest";
import { walkBetween } from "../src/diff/walk.js";
import { bridgesOf, diffDeals } from "../src/index.js";
import { dealWith, first, loans } from "./linear.js";

const base = dealWith();
const later = { asOf: "2026-07-15", firstPayment: "2026-10-15", maturity: "2034-01-15" };
const summary = (changes) => ({ summary: { ...base.portfolio.summary, ...changes } });
const tranches = (changes) =>
  base.tranches.flatMap((own) => (changes[own.name] === null ? [] : { ...own, ...changes[own.name] }));
const tape = (list, more = {}, cash = 0) => dealWith({ portfolio: { loans: list, principalCash: cash }, ...more });
const diff = (old, next) => diffDeals(old, next, [first]).results[0];
const moved = ({ steps }) => steps.filter(({ changes }) => changes.length > 0).map(({ name }) => name);
const at = ({ steps }, step, name) => steps.find((one) => one.name === step).tranches.find((one) => one.class === name);
const [L1, L2, L3, L4] = loans;

test("a summary's steps each move the value or hurdle by what the closed form gives", () => {
  const next = dealWith({
    dates: later,
    portfolio: summary({ par: 85e6, warf: 3600, was: 0.03, wal: 3.5 }),
    tranches: tranches({ A: { balance: 50e6 } }),
  });
  const result = diff(base, next);
  expect(moved(result)).toEqual(["time and paydown", "par", "WARF", "WAS"]);
  // Value: 1 - debt / par + WAS. Hurdle at AA: 0.3 × WARF / 3000.
  const expected = {
    old: ["AA", 1 - 70 / 100 + 0.04, 0.3],
    "time and paydown": ["AA", 1 - 60 / 90 + 0.04, 0.3],
    par: ["AA", 1 - 60 / 85 + 0.04, 0.3],
    WARF: ["A", 1 - 60 / 85 + 0.04, 0.36],
    options: ["A", 1 - 60 / 85 + 0.03, 0.36],
  };
  for (const [step, [rating, value, hurdle]] of Object.entries(expected)) {
    expect(at(result, step, "B")).toMatchObject({
      rating,
      level: "AA",
      value: expect.closeTo(value, 9),
      hurdle: expect.closeTo(hurdle, 9),
    });
  }
  expect(bridgesOf(result)[1].verdict).toBe("B fell from AA to A. The largest step was WARF.");
});

test("each kind of change to a loan falls in its own step, and a loan's effect is measured", () => {
  const bought = { ...L4, id: "L5", obligor: "L5 Inc", par: 20e6 };
  const next = tape([{ ...L1, spread: "3%" }, { ...L2, cfr: "Caa1" }, bought, { ...L4, defaulted: true, cfr: "Ca" }]);
  const result = diff(tape(loans), next);
  const steps = {
    L4: "loans defaulted",
    L2: "loans re-rated",
    L1: "loans repriced",
    L3: "loans sold",
    L5: "loans bought",
  };
  expect(moved(result)).toEqual(Object.values(steps));
  expect(Object.fromEntries(result.loans.map(({ id, step }) => [id, step]))).toEqual(steps);
  // The sale's cash stands in for the loan: par stays at 90.
  expect(at(result, "loans sold", "A").value).toBeCloseTo(1 - 60 / 90 + (40 * 0.03 + 30 * 0.04) / 70, 9);
  // L1's 1% on 40 of 90, over A's hurdle.
  const { effects } = result.loans.find(({ id }) => id === "L1");
  expect(effects[0].cushion).toBeCloseTo((-0.01 * 40) / 90 / at(result, "loans repriced", "A").hurdle, 9);
});

test("loans that paid the notes down are paydown, and not a gain followed by a loss", () => {
  const next = tape([L1, L2, L4], { dates: later, tranches: tranches({ A: { balance: 40e6 } }) });
  expect(moved(diff(tape(loans), next))).toEqual(["time and paydown"]);
});

test.each([
  ["no ids", ({ id, ...loan }) => loan],
  ["no names", ({ obligor, ...loan }) => loan],
  ["neither", ({ id, obligor, ...loan }) => loan],
  ["row numbers for ids", (loan, row) => ({ ...loan, id: String(row) })],
])("loans are matched with %s, in any order", (_, strip) => {
  const result = diff(tape(loans.map(strip)), tape([L4, L3, { ...L2, cfr: "Caa1" }, L1].map(strip)));
  expect(moved(result)).toEqual(["loans re-rated"]);
  expect(result.loans).toMatchObject([{ par: 30e6, change: "cfr B3 to Caa1" }]);
});

test("splitting a loan into lots is no trade", () => {
  const lots = [25e6, 15e6].map((par) => ({ ...L1, par, cfr: "B3" }));
  const result = diff(tape(loans), tape([...lots, L2, L3, L4]));
  expect(moved(result)).toEqual(["loans re-rated"]);
  expect(result.loans).toMatchObject([{ id: "L1", par: 40e6 }]);
});

test("a renamed class is followed, and a refinancing is not paydown", () => {
  const [A, ...rest] = base.tranches;
  const split = [{ ...A, name: "A-R", balance: 45e6 }, { ...A, name: "A-2", balance: 15e6 }, ...rest];
  const result = diff(base, dealWith({ dates: later, tranches: split }));
  expect(at(result, "time and paydown", "A-R")).toMatchObject({ name: "A", balance: 60e6 });
  expect(at(result, "liabilities", "A-R")).toMatchObject({ name: "A-R", level: "AAA", value: expect.closeTo(0.59, 9) });
  expect(bridgesOf(result).map(({ name, verdict }) => verdict ?? name)).toEqual([
    "A-R",
    "A-2 was not issued, and is now AAA.",
    "B",
    "C",
  ]);
});

test("a class that is repaid, or left out once repaid, goes in paydown with the deferred interest of another", () => {
  for (const A of [{ balance: 0 }, null]) {
    const notes = tranches({ A, C: { deferredInterest: 1e6 } });
    const { steps } = walkBetween(base, dealWith({ dates: later, portfolio: summary({ par: 40e6 }), tranches: notes }));
    expect(steps[1].deal.tranches).toMatchObject([{ balance: 0 }, {}, { deferredInterest: 1e6 }, {}]);
    expect(steps[1].deal.portfolio.summary.par).toBe(40e6);
  }
});

test("a tape against a summary is compared by its figures", () => {
  const figures = dealWith({ portfolio: summary({ warf: 3300 }) });
  const { results, warnings } = diffDeals(tape(loans), figures, [first]);
  expect(warnings.map(({ code }) => code)).toEqual(["tape-against-summary"]);
  expect(at(results[0], "tape to summary", "A").hurdle).toBeCloseTo((0.4 * 2951) / 3000, 9);
  expect(at(results[0], "WARF", "A").hurdle).toBeCloseTo(0.44, 9);
  expect(moved(diff(figures, tape(loans))).at(-1)).toBe("summary to tape");
});

test("deals in different currencies are refused", () => {
  expect(() => diff(base, dealWith({ currency: "EUR" }))).toThrow("currency: is EUR, and the old deal's is USD");
});

test("between any two deals, every deal is valid, the first is the old and the last is the new", () => {
  const random = seededUniforms(7);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const anyDeal = () => {
    const dates = pick(base.dates, later, { ...later, asOf: "2026-10-01", maturity: "2030-07-15" });
    const soon = dates.firstPayment;
    const list = [...loans, { ...L4, id: "L9", obligor: "L9", currency: "EUR", fx_rate: 1.1 }].flatMap((loan) =>
      pick(
        [],
        loan,
        [loan, loan],
        { ...loan, par: loan.par / 2, amortisation: [{ date: soon, amount: loan.par / 2 }] },
        { ...loan, maturity: soon, cfr: "Ca" },
      ),
    );
    const A = pick(
      {},
      null,
      { name: "A-R" },
      { balance: 20e6, maturity: soon },
      { schedule: [{ date: soon, amount: 60e6 }] },
      { undrawn: 50e6 },
    );
    const notes = tranches({ A, C: pick({}, null, { balance: 11e6 }) });
    return dealWith({
      dates,
      tranches: notes,
      portfolio: pick(summary({ par: pick(70e6, 100e6), wal: pick(1, 4) }), {
        loans: [pick(L1, { ...L3, id: "L7", obligor: "L7" }), ...list],
        principalCash: pick(0, 5e6),
      }),
      ...pick({}, { call: { date: soon } }, { eventOfDefault: { oc: 1.02, class: notes[0].name } }),
      ...pick(
        {},
        {
          instruments: [
            { name: "P", kind: "pass-through", holds: [{ tranche: notes[0].name, amount: notes[0].balance }] },
          ],
        },
      ),
    });
  };
  for (let round = 0; round < 60; round++) {
    const [old, next] = [anyDeal(), anyDeal()];
    const { steps } = walkBetween(old, next);
    for (const { deal } of steps) parseDeal(deal);
    expect(steps[0].deal).toBe(old);
    expect(steps.at(-1).deal).toEqual(next);
    const ratings = ({ tranches: rated }) => rated.map(({ name, rating }) => [name, rating]);
    if (round % 5 === 0) expect(ratings(diff(old, next).steps.at(-1))).toEqual(ratings(rateDeal(first, next)));
  }
});
