import { parseDeal } from "@clo-ratings/deal";
import { calculator } from "@clo-ratings/formulas";
import { gridCashflows, workingsOf } from "@clo-ratings/methodology";
import { checkConformance } from "@clo-ratings/methodology/conformance";
import { expect, test } from "vitest";
import { moodysBet, rate } from "../src/index.js";
import { loansOf, reinvestingDeal, smallDeal } from "./deals.js";

const withOptions = (deal, options) => ({ ...deal, methodologies: { "moodys-bet": options } });
const [A, B, C, equity] = smallDeal().tranches;

/** The pool and its covenant move together. */
function at(warf, { portfolio, covenants, ...deal }) {
  const summary = { ...portfolio.summary, warf };
  return {
    ...deal,
    portfolio: { ...portfolio, summary },
    ...(covenants && { covenants: { ...covenants, maxWarf: warf } }),
  };
}

const monitored = withOptions(
  reinvestingDeal({ dates: { ...reinvestingDeal().dates, reinvestmentEnd: "2027-01-15" } }, { wal: 2.5 }),
  { mode: "monitoring", currentRatings: { A: "Aaa", B: "B3", C: "B1" } },
);

const pools = reinvestingDeal(
  { covenants: { ...reinvestingDeal().covenants, maxFixedRate: "20%", minWac: "5%" } },
  { caaHaircut: 3e6, diversity: 8 },
);

const DEALS = {
  "a static deal": smallDeal(),
  "several pools": pools,
  "other agencies' basket": withOptions(reinvestingDeal(), { otherAgencyBasket: 0.2 }),
  "a double binomial": withOptions(smallDeal({}, { diversity: 10 }), {
    secondPool: { share: 0.2, diversity: 3, warf: 3200 },
  }),
  "simulated rates": withOptions(smallDeal({}, { diversity: 6 }), { paths: { count: 60 } }),
  "an early maturity": smallDeal({ tranches: [{ ...A, maturity: "2031-01-15" }, B, C, equity] }),
  "a downgrade that the WARF decides": monitored,
  "a long-dated cap": withOptions(smallDeal({}, { longDated: 0.3, longDatedValue: 0.9 }), { mode: "monitoring" }),
  "repaid and interest-only classes": withOptions(
    smallDeal(
      {
        tranches: [
          { name: "X", balance: 0, spread: "1%" },
          A,
          { name: "IO", notional: { of: "A" }, coupon: "0.2%", pariPassuWith: "A" },
          B,
          C,
          equity,
        ],
      },
      { defaulted: [{ par: 5e6, price: 0.9, recovery: 0.3 }] },
    ),
    { mode: "monitoring", currentRatings: { X: "Aaa", B: "Ba1" } },
  ),
};

test.each(Object.entries(DEALS))("with %s, a typed WARF gives the rating of the changed deal", (_, deal) => {
  const { figures, tables, ladders } = workingsOf(moodysBet, parseDeal(at(2800, deal)));
  const asRated = rate(at(2800, deal));
  for (const warf of [1200, 2800, 3490, 5200]) {
    const values = calculator(
      tables,
      figures.map((figure) => (figure.name === "WARF" ? { ...figure, value: warf } : figure)),
    );
    const notes = rate(at(warf, deal)).tranches.filter(({ repaid }) => !repaid);
    expect(ladders.map(({ name }) => name)).toEqual(notes.map(({ name }) => name));
    for (const [place, { name, levels, cap }] of ladders.entries()) {
      const own = levels.map(({ value, hurdle }) => [values.of(value), values.of(hurdle)]);
      expect(own).toEqual(
        notes[place].levels.map(({ value, hurdle }) => [expect.closeTo(value, 11), expect.closeTo(hurdle, 13)]),
      );
      const held = asRated.tranches.find((note) => note.name === name).cap?.rating;
      const ceiling = cap ? values.of(cap) : (moodysBet.scale.find(({ rating }) => rating === held)?.notch ?? 1);
      const notch = own.findIndex(([value, hurdle], level) => value < hurdle && level + 1 >= ceiling) + 1;
      expect(notch || null, `${name} at ${warf}`).toBe(notes[place].notch);
    }
  }
});

test("those deals do reach the caps and both sets of assumptions", () => {
  const stated = (warf) =>
    rate(at(warf, monitored)).assumptions.find(({ name }) => name === "Downgrade expected").value;
  expect([1200, 5200].map(stated)).toEqual([false, true]);
  const caps = (deal) =>
    [1200, 3490, 5200].map((warf) =>
      rate(at(warf, deal))
        .tranches.map(({ cap }) => cap?.rating)
        .join(""),
    );
  expect(new Set(caps(DEALS["an early maturity"])).size).toBeGreaterThan(1);
  expect(caps(monitored).join("")).not.toBe("");
});

test("a repaid class's current rating brings on no downgrade", () => {
  const { assumptions } = rate(at(1200, DEALS["repaid and interest-only classes"]));
  expect(assumptions.find(({ name }) => name === "Downgrade expected").value).toBe(false);
});

test("the command on a row of the grid opens a run with that row's losses", () => {
  const deal = parseDeal(pools);
  const { columns } = workingsOf(moodysBet, deal).tables.find(({ id }) => id === "grid");
  const cells = (key) => columns.find((column) => column.key === key).cells;
  expect(new Set(cells("pool")).size).toBe(4);
  for (let row = 100; row < cells("run").length; row += 811) {
    const choice = Object.fromEntries(
      cells("run")
        [row].split(",")
        .map((pair) => pair.split("=")),
    );
    const { classes } = gridCashflows(deal, moodysBet, choice);
    expect(classes.slice(0, 3).map(({ loss }) => loss)).toEqual(
      [0, 1, 2].map((note) => expect.closeTo(cells(`c${note}`)[row], 8)),
    );
  }
});

test("defaults that are simulated loan by loan leave the WARF fixed", () => {
  const deal = withOptions(smallDeal({ portfolio: { loans: loansOf(20) } }), { loanByLoan: { trials: 2000 } });
  expect(workingsOf(moodysBet, parseDeal(deal)).figures.find(({ name }) => name === "WARF").role).toBe("fixed");
  expect(checkConformance(moodysBet, [deal])).toEqual([]);
});

test("where a downgrade would leave the deal with no rating, the workbook refuses that WARF too", () => {
  const deal = (warf) =>
    at(warf, {
      ...monitored,
      portfolio: { summary: { par: 100e6 } },
      covenants: { ...monitored.covenants, maxWal: 4 },
    });
  const { figures, tables } = workingsOf(moodysBet, parseDeal(deal(500)));
  const typed = figures.map((figure) => (figure.name === "WARF" ? { ...figure, value: 5200 } : figure));
  expect(rate(deal(5200)).status).toBe("missing-data");
  expect(calculator(tables, typed).of({ formula: "DowngradeExpected" })).toBe(1);
  expect(figures.find(({ name }) => name === "DowngradeExpected").within).toEqual([0, 0]);
});

test("past the limit on runs, the grid is averaged over its cases and still gives the ladder", () => {
  const deal = withOptions(smallDeal({}, { diversity: 27 }), { paths: { count: 600 } });
  const { figures, tables, ladders, notes } = workingsOf(moodysBet, parseDeal(deal));
  const values = calculator(tables, figures);
  expect(notes.join(" ")).toMatch(/loss grid is averaged/);
  expect(ladders[2].levels.map(({ value }) => values.of(value))).toEqual(
    rate(deal).tranches[2].levels.map(({ value }) => expect.closeTo(value, 11)),
  );
});
