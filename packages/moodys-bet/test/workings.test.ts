// What a rating says about itself.
import { createEngine } from "@clo-ratings/waterfall";
import { expect, test } from "vitest";
import { rate } from "../src/index.js";
import { assumed, codes, loansOf, noteOf, reinvestingDeal, runOf, smallDeal } from "./deals.js";

const dates = { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2028-01-15" };
const summary = smallDeal({ dates }, { wal: 1, diversity: 2 });
const tape = (change = (_) => ({})) =>
  smallDeal({ dates, portfolio: { loans: loansOf(2, (at) => ({ maturity: "2027-01-15", ...change(at) })) } });
const idle = (result) =>
  result.warnings.filter(({ code }) => code === "idle-option").map(({ message }) => message.split(" ")[2]);

test.each([
  ["unrated", summary, { unrated: "other-agencies" }],
  ["deMinimisHaircut", summary, { deMinimisHaircut: "2%" }],
  ["ocTests", summary, { ocTests: "afterReinvestment" }],
  ["reinvestmentTest", summary, { reinvestmentTest: false }],
  ["maturityTest", summary, { maturityTest: false }],
  ["tables.industryDiversity", summary, { tables: { industryDiversity: [{ units: 0, score: 1 }] } }],
  ["tables.equityHaircuts", summary, { tables: { equityHaircuts: { A: "50%" }, defaultStresses: { Aaa: 2 } } }],
  ["paths", summary, { secondPool: { share: "50%", diversity: 1, currency: "EUR" }, paths: { rates: "scenarios" } }],
  ["countryCeilings", tape(), { countryCeilings: [{ ceiling: "A3", country: "IT" }] }],
  ["secondPool", tape(), { secondPool: { currency: "GBP" } }],
  ["gradeMapping", tape(() => ({ grade: 1 })), { gradeMapping: { grades: [{ grade: 1, pd: "1%" }] } }],
])("%s is named when it has nothing to act on", (option, deal, options) => {
  expect(idle(rate(deal, options))).toEqual([option]);
});

test("a user's table that lifts a cap or a haircut is still shown", () => {
  const result = rate(summary, { mode: "monitoring", tables: { ratingCaps: [] } });
  expect(assumed(result, "Rating caps near maturity")).toMatchObject({ value: "none", basis: "user" });
  expect(idle(result)).toEqual([]);
});

test("a figure that the text does not give is not called published", () => {
  const held = rate(tape((at) => (at ? { maturity: "2028-03-15", price: "61%" } : {})));
  expect(assumed(held, "Sale value of long-dated assets")).toMatchObject({ value: 0.61, basis: "user" });
  const defaultedHoldings = [{ par: 1e6, price: "70%", recovery: "45%" }];
  const basis = (options, name = "Recovery on defaulted holdings") =>
    assumed(rate(summary, { defaultedHoldings, ...options }), name).basis;
  expect([{ mode: "monitoring" }, {}, { mode: "monitoring", recoveryLag: 0 }].map((own) => basis(own))).toEqual([
    "published",
    "interpreted",
    "user",
  ]);
  expect(basis({ recoveryLag: 1 }, "Recovery gross-up")).toBe("interpreted");
  expect(assumed(rate(summary), "Years of defaults").value).toBe("2, with spikes weighted 50.00%, 50.00%");
});

test("a second pool's own index is shown", () => {
  const secondPool = { share: "50%", diversity: 1, forward: "6%" };
  expect(assumed(rate(summary, { secondPool }), "Index of the second sub-pool").value).toBe(0.06);
});

test("a WAL that the user sets is not said to be capped", () => {
  const deal = reinvestingDeal({}, { wal: 8 });
  expect(codes(rate(deal))).toContain("wal-over-covenant");
  expect(codes(rate(deal, { wal: 8 }))).not.toContain("wal-over-covenant");
});

test("a second pool that leaves the first an impossible figure is refused", () => {
  const secondPool = { share: "90%", diversity: 1 };
  expect(() => rate(summary, { secondPool: { ...secondPool, warf: 1000 } })).toThrow(/warf: is too low/);
  expect(() => rate(summary, { secondPool: { ...secondPool, warr: "20%" } })).toThrow(/warr: is too low/);
});

test("the exhibit of an expected loss names a run that loses, in the pool that counted", () => {
  const deal = reinvestingDeal({ covenants: { ...reinvestingDeal().covenants, maxFixedRate: "30%", minWac: "2%" } });
  const { rating, exhibits } = noteOf(rate(deal), "C");
  const pairs = exhibits[0].note.split("--scenario ")[1].split(",");
  const choice = Object.fromEntries(pairs.map((pair) => pair.split("=")));
  expect(choice).toMatchObject({ level: rating, fixed: "30%" });
  const { structure, pool, scenario } = runOf(deal, {}, choice);
  expect(createEngine(structure, pool).run(scenario).notes[2].loss).toBeGreaterThan(0);
});
