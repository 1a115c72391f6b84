import { describe, expect, test } from "vitest";
import { rate } from "../src/index.js";
import { assumed, codes, figures, loansOf, noteOf, reinvestingDeal, rung, runOf, smallDeal } from "./deals.js";

const mode = "monitoring";
const endingOn = (reinvestmentEnd, changes = {}) =>
  reinvestingDeal({
    dates: { ...reinvestingDeal().dates, firstPayment: "2026-04-15", reinvestmentEnd },
    paymentsPerYear: 4,
    ...changes,
  });

describe("Formula 5", () => {
  const initial = rate(smallDeal());

  test("widens the hurdle at the current rating and below, and not above", () => {
    const result = rate(smallDeal(), { mode, currentRatings: { B: "A2" } });
    const hurdle = (level) => rung(initial, "B", level).hurdle;
    expect(rung(result, "B", "A1").hurdle).toBe(hurdle("A1"));
    expect(rung(result, "B", "A2").hurdle).toBeCloseTo(
      Math.exp((Math.log(hurdle("A2")) + Math.log(hurdle("A3"))) / 2),
      14,
    );
    expect(rung(result, "B", "Caa3").hurdle).toBeCloseTo(Math.sqrt(hurdle("Caa3") * 0.55), 14);
    expect(figures(result)[0]).toEqual(figures(initial)[0]);
  });

  test("holds a rating that could no longer be assigned, and moves those further off", () => {
    const between = ({ levels }) =>
      levels.find(({ value, hurdle, passes }, at) => !passes && value ** 2 < hurdle * levels[at + 1].hurdle);
    const [warf, held] = [2600, 2700, 2800, 2900, 3000]
      .map((warf) => [warf, between(noteOf(rate(smallDeal({}, { warf })), "B"))])
      .find(([, level]) => level);
    const result = rate(smallDeal({}, { warf }), { mode, currentRatings: { A: "Baa3", B: held.rating, C: "A1" } });
    expect(result.tranches.map(({ action }) => action)).toEqual(["upgrade", "hold", "downgrade"]);
    expect(codes(result)).toEqual([]);
  });

  test("questions an upgrade only where the assumptions for a downgrade are kinder", () => {
    const currentRatings = { A: "Baa3", C: "A1" };
    const result = rate(reinvestingDeal(), { mode, currentRatings, expectDowngrade: true });
    expect(codes(result)).toEqual(["upgrade-on-downgrade-assumptions"]);
  });

  test("one class's downgrade lifts no other, though it can save a current rating", () => {
    const holds = [{ tranche: "B", share: 1 }];
    const dates = { ...reinvestingDeal().dates, reinvestmentEnd: "2027-01-15" };
    const deal = reinvestingDeal(
      { dates, instruments: [{ name: "Strip", kind: "pass-through", holds }] },
      { wal: 2.5 },
    );
    const rated = (B, options = {}) => rate(deal, { mode, currentRatings: { B, C: "A1" }, ...options });
    const [usual, kinder] = [false, true].map((expectDowngrade) => noteOf(rated("B3", { expectDowngrade }), "B"));
    expect(kinder.notch).toBeLessThan(usual.notch);
    for (const name of ["B", "Strip"]) expect(noteOf(rated("B3"), name).rating).toBe(usual.rating);
    expect(noteOf(rated(kinder.rating), "B").action).toBe("hold");
  });

  test("takes ratings as Moody's prints them, down to C", () => {
    const actions = (summary) =>
      rate(smallDeal({}, summary), { mode, currentRatings: { A: "Aaa (sf)", C: "Ca (sf)" } }).tranches.map(
        ({ currentRating, action }) => [currentRating, action],
      );
    expect(actions({})[2]).toEqual(["Ca", "upgrade"]);
    expect(actions({ par: 50e6 })).toEqual([["Aaa", "downgrade"], ...Array(2).fill([undefined, undefined])]);
    expect(() => rate(smallDeal(), { mode, currentRatings: { A: "BBB" } })).toThrow(/not a Moody's rating/);
  });
});

// The covenant is 7 years and the pool's WAL is 4.
test.each([
  ["as at inception while reinvesting", "2029-01-15", {}, 6],
  ["the pool's plus a year if a downgrade is expected", "2029-01-15", { expectDowngrade: true }, 5],
  ["the same once a current rating fails", "2029-01-15", { currentRatings: { C: "Aaa" } }, 5],
  ["as at inception while the current ratings hold", "2029-01-15", { currentRatings: { C: "Caa3" } }, 6],
  ["as at inception with six months left", "2026-07-15", {}, 6],
  ["the pool's with six months left and a downgrade", "2026-07-15", { expectDowngrade: true }, 4],
  ["the pool's with three months left", "2026-04-15", {}, 4],
  ["the pool's when amortising", "2025-04-15", {}, 4],
])("the WAL is %s", (_, end, options, wal) => {
  const deal = endingOn(end, { paymentsPerYear: 1, covenants: { ...reinvestingDeal().covenants, minDiversity: 20 } });
  expect(assumed(rate(deal, { mode, ...options }), "WAL").value).toBeCloseTo(wal, 10);
});

test("loans that mature in the last months of reinvestment lengthen the WAL (footnote 76)", () => {
  const loans = loansOf(20, (at) => (at < 5 ? { maturity: "2026-04-15" } : {}));
  expect(assumed(rate(endingOn("2026-04-15", { portfolio: { loans } }), { mode }), "WAL").value).toBeCloseTo(4, 2);
});

test("an amortising pool earns its own spread period by period, with its average floor", () => {
  const loans = loansOf(20, (at) =>
    at < 10 ? { maturity: "2028-01-15", spread: "5%", floor: "1%" } : { spread: "3%" },
  );
  const deal = smallDeal({ portfolio: { loans } });
  const { was, floors } = runOf(deal, { mode }).pool;
  expect(was).toEqual([0.04, 0.04, 0.03, 0.03].map((spread) => expect.closeTo(spread, 12)));
  expect(floors).toEqual([{ share: 1, floor: expect.closeTo(0.005, 12) }]);
  expect(runOf(deal).pool.floors).toBeUndefined();
});

test("defaulted holdings recover the lower of price and rate, or their price in a downgrade", () => {
  const loans = loansOf(20, (at) => (at < 2 ? { defaulted: true, price: ["70%", "20%"][at] } : {}));
  const deal = smallDeal({ portfolio: { loans } });
  // The first yearly payment date after eighteen months is the second.
  expect(runOf(deal, { mode }).pool.defaulted).toEqual([{ carrying: 3.25e6, recovery: 3.25e6, lag: 2 }]);
  expect(runOf(deal, { mode, expectDowngrade: true }).pool.defaulted).toEqual([
    { carrying: 3.25e6, recovery: 4.5e6, lag: 2 },
  ]);
  const defaultedHoldings = [{ par: 5e6, price: "70%", recovery: "45%" }];
  expect(runOf(smallDeal(), { defaultedHoldings }).pool.defaulted).toEqual([
    { carrying: 2.25e6, recovery: 2.25e6, lag: 2 },
  ]);
});

test("of several OC haircuts the worst counts, and a small one can be left out", () => {
  const value = (ocHaircuts, name) => rung(rate(smallDeal(), { ocHaircuts }), name, "A2").value;
  for (const name of ["A", "C"]) expect(value([0, "8%"], name)).toBe(Math.max(value([0], name), value(["8%"], name)));
  expect(value(["8%"], "A")).toBeLessThan(value([0], "A"));
  const deal = smallDeal({ portfolio: { loans: loansOf(20, (at) => (at === 0 ? { purchase_price: "70%" } : {})) } });
  expect(runOf(deal, { deMinimisHaircut: "1%" }).pool.haircut).toBeCloseTo(0.015, 12);
  expect(runOf(deal, { deMinimisHaircut: "2%" }).pool.haircut).toBeUndefined();
});

test.each([
  ["2026-07-15", "Ba3"],
  ["2027-01-15", "Baa3"],
  ["2027-02-15", undefined],
])("notes due on %s that need long-dated loans are capped at %s", (maturity, cap) => {
  // 70 falls due in time: enough for A's 62, but not for B's 16 more.
  const loans = loansOf(20, (at) => ({ cfr: "Baa1", maturity: at < 14 ? "2026-06-15" : "2027-03-15" }));
  const deal = smallDeal({ dates: { asOf: "2026-01-15", firstPayment: maturity, maturity }, portfolio: { loans } });
  const [a, b] = rate(deal, { mode }).tranches;
  expect([a.cap, b.cap?.rating]).toEqual([undefined, cap]);
  if (cap) expect(b.rating).toBe(cap);
  expect(noteOf(rate(deal), "B").cap).toBeUndefined();
});

test("a cap below the current rating is a downgrade, and a Class X has none", () => {
  const loans = loansOf(20, (at) => ({ cfr: "Aaa", maturity: at < 14 ? "2026-12-15" : "2027-03-15" }));
  const deal = smallDeal({
    dates: { asOf: "2026-01-15", firstPayment: "2026-07-15", maturity: "2027-01-15" },
    portfolio: { loans },
    tranches: [
      { name: "X", balance: 1e5, spread: "1%", schedule: { instalments: 1 }, maturity: "2026-07-15" },
      ...smallDeal().tranches,
    ],
  });
  const result = rate(deal, { mode, currentRatings: { B: "A1" } });
  expect(rung(result, "B", "A1").passes).toBe(true);
  expect(result.tranches.map(({ cap }) => cap?.rating)).toEqual([undefined, undefined, "Baa3", "Baa3"]);
  expect(assumed(result, "Downgrade expected").value).toBe(true);
});

test("CLO tranches in the pool follow sections 8.3.1 and 8.3.3", () => {
  const tranche = { asset_type: "structured finance", recovery: "60%", maturity: "2035-01-15", cfr: undefined };
  const loans = loansOf(
    20,
    (at) =>
      [
        { ...tranche, facility_rating: "A3" },
        { ...tranche, facility_rating: "Baa1" },
      ][at] ?? {},
  );
  const deal = smallDeal({ portfolio: { loans } });
  const result = rate(deal, { mode });
  expect(assumed(result, "Long-dated par").value).toBe(5e6);
  expect(assumed(result, "WARF").value).toBeCloseTo((18 * 2720 + (180 * 0.55) / 0.4) / 19, 6);
  expect(runOf(deal, { mode }).scenario.recoveries).toMatchObject([
    { rate: expect.closeTo(0.6 / 19, 12), lag: 0 },
    { carrying: expect.closeTo((18 * 0.45) / 19, 12) },
  ]);
  expect(assumed(rate(deal), "Long-dated par").value).toBe(10e6);
});

test("current ratings need monitoring, and known notes", () => {
  expect(() => rate(smallDeal(), { currentRatings: { A: "Aaa" } })).toThrow(/Add mode: monitoring/);
  expect(() => rate(smallDeal(), { mode, currentRatings: { b: "Aaa" } })).toThrow(/nearest is "B"/);
});
