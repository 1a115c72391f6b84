// A deal's own clauses under every methodology: none may be dropped, and each ledger is the run behind a number.
import { join } from "node:path";
import dbrsCdr from "@clo-ratings/dbrs-cdr";
import dbrsSme from "@clo-ratings/dbrs-sme-diversity";
import { parseDeal } from "@clo-ratings/deal";
import ejr from "@clo-ratings/ejr";
import mcrCreClo from "@clo-ratings/mcr-creclo";
import { cashflows, gridCashflows, rateDeal } from "@clo-ratings/methodology";
import moodysBet from "@clo-ratings/moodys-bet";
import spClo from "@clo-ratings/sp-clo";
import { ledgerOf, waterfallOf } from "@clo-ratings/waterfall";
import { beforeAll, describe, expect, it } from "vitest";
import { readDealFile } from "../src/open-deal.js";
import { root } from "./clo.js";

const open = async (file: string) => (await readDealFile(join(root, "examples", file), {})).deal;
const CORPORATE = await open("cases/deals/us-reinvesting.json");
const STATIC = await open("cases/deals/us-static.json");
const SME = await open("sme/deal.yaml");
const CRE = await open("cre/deal.yaml");

const withNote = (name: string, terms) => (deal) => ({
  tranches: deal.tranches.map((note) => (note.name === name ? { ...note, ...terms } : note)),
});
const withTrigger = (deal, terms) => [...(deal.triggers ?? []), { name: "T", ...terms }];

/** Each is large enough to move some class of any of the deals. */
const CLAUSES = {
  "a Class X": ({ tranches }) => ({
    tranches: [{ name: "X", balance: 5e6, spread: 0.01, schedule: { instalments: 8 } }, ...tranches],
  }),
  "a turbo": withNote("C", { turbo: 0.5 }),
  "pro rata payment": (deal) => ({ proRata: { until: "T" }, triggers: withTrigger(deal, { poolFactor: 0.2 }) }),
  "a step-up": withNote("A", { stepUp: { date: "2027-01-15", spread: 0.03 } }),
  "a floor": withNote("A", { floor: 0.06 }),
  "an undrawn note": withNote("A", { undrawn: 2e7 }),
  "an early maturity": withNote("C", { maturity: "2028-01-15" }),
  "a reserve": ({ reserves = [] }) => ({ reserves: [...reserves, { name: "R", balance: 1e7 }] }),
  "a liquidity facility": () => ({ liquidityFacility: { limit: 1e7, spread: 0.02, draws: "interest", share: 0.3 } }),
  "a swap": () => ({
    hedges: [{ name: "H", type: "swap", pays: "fixed", rate: 0.06, notional: 5e7, end: "2030-01-15" }],
  }),
  "a cap": () => ({ hedges: [{ name: "H", type: "cap", rate: 0.005, notional: 1e8 }] }),
  "an expense cap": ({ fees }) => ({ fees: { ...fees, seniorExpenseCap: 1e4 } }),
  "a trigger": (deal) => ({ triggers: withTrigger(deal, { cumulativeDefaults: 0.01, defers: "C" }) }),
  "an event of default": () => ({ eventOfDefault: { oc: 1.6 } }),
  "a call": () => ({ call: { date: "2027-01-15", price: 1.2, noticeGiven: true } }),
  "a refinancing": () => ({
    refinancing: { date: "2026-04-15", noticeGiven: true, tranches: [{ name: "A", spread: 0.002 }] },
  }),
  prepayments: () => ({ projection: { cpr: 0.2 } }),
  "a loan floor": () => ({ projection: { loanFloor: "10%" } }),
  "a step of its own": (deal) => ({
    waterfall: { interest: waterfallOf(deal).interest?.toSpliced(1, 0, { pay: "equity", limit: 3e5 }) },
  }),
};

/** At a break-even the tests fail, and their cures would hide a clause such as pro rata payment. */
const untested = ({ tranches }) => ({ tranches: tranches.map(({ oc: _oc, ic: _ic, ...note }) => note) });

function changed(deal, ...clauses) {
  const copy = { ...deal, dates: { ...deal.dates, effective: undefined, nonCallEnd: undefined } };
  for (const clause of clauses) Object.assign(copy, clause(copy));
  return parseDeal(copy);
}

/** Class C's rung at A, which every scale has. */
function rungOf(methodology, deal) {
  const { tranches } = rateDeal(methodology, deal, {}, { focus: [{ tranche: "C", notch: 6 }] });
  return tranches.find(({ name }) => name === "C")!.levels.find(({ notch }) => notch === 6)!;
}

describe.each([
  [moodysBet.id, moodysBet, CORPORATE],
  [dbrsCdr.id, dbrsCdr, STATIC],
  [ejr.id, ejr, CORPORATE],
  [dbrsSme.id, dbrsSme, SME],
  [mcrCreClo.id, mcrCreClo, CRE],
  [
    spClo.id,
    spClo,
    { ...STATIC, methodologies: { "sp-clo": { spwarf: 2720, drd: 600, odm: 200, idm: 20, rdm: 1, warr: 0.5 } } },
  ],
])("%s", (_, methodology, deal) => {
  // One cache serves every variant, so a key that leaves a clause out fails too.
  const cache = new Map();
  const figures = (...clauses) => {
    const focus = ["A", "B", "C", "D"].flatMap((tranche) => [6, 12].map((notch) => ({ tranche, notch })));
    const { tranches } = rateDeal(methodology, changed(deal, untested, ...clauses), {}, { focus, cache });
    const levels = tranches.flatMap(({ name, levels }) => (name === "X" ? [] : levels));
    return levels.map(({ value, hurdle }) => [value, hurdle]);
  };

  let plain: number[][];
  beforeAll(() => {
    plain = figures();
  });

  it.each(Object.entries(CLAUSES))("feels %s", (_, clause) => {
    expect(figures(clause)).not.toEqual(plain);
  });
});

it.each([
  "cases/deals/european-2021.json",
  "cases/deals/us-reinvesting.json",
  "cases/deals/us-static.json",
  "cases/deals/us-thin-spread.json",
  ...["corporate", "cre", "sme", "summary", "waterfall"].map((folder) => `${folder}/deal.yaml`),
])("the standard steps of %s, written out, give the same ledger", async (file) => {
  const deal = await open(file);
  const run = (one) => cashflows(one, { cdr: "9%", recovery: "40%" }, [dbrsCdr, dbrsSme, mcrCreClo]);
  expect(run(parseDeal({ ...deal, waterfall: waterfallOf(deal) }))).toEqual(run(deal));
});

describe("with several clauses at once, a named run", () => {
  const featured = (deal) =>
    changed(deal, ...["a Class X", "a reserve", "a swap", "a trigger", "a step of its own"].map((key) => CLAUSES[key]));
  const classC = ({ classes }) => classes.find(({ name }) => name === "C");

  it("of dbrs-cdr is at the break-even", () => {
    const deal = featured(CORPORATE);
    const { rating, value } = rungOf(dbrsCdr, deal);
    const runs = ["none", "most"].map((fixed) =>
      gridCashflows(deal, dbrsCdr, { level: rating, cdr: "break-even", class: "C", fixed }),
    );
    const worst = runs.find(({ scenario }) => [scenario.defaults.cdr].flat()[0] === value)!;
    expect(classC(worst).whole).toBe(true);
    const beyond = { ...worst.scenario, defaults: { cdr: value + 2e-5 } };
    expect(classC(ledgerOf(deal, worst.pool, beyond)).whole).toBe(false);
  });

  it("of dbrs-sme-diversity is at the break-even", () => {
    const deal = featured(SME);
    const { rating, value } = rungOf(dbrsSme, deal);
    const runs = ["50/30/20", "25/50/25", "20/30/50"].flatMap((timing) =>
      ["forward", "+2sd", "-2sd"].map((rates) =>
        gridCashflows(deal, dbrsSme, { level: rating, defaults: "C", timing, rates }),
      ),
    );
    expect(Math.min(...runs.map(({ scenario }) => scenario.defaults.cumulative))).toBe(value);
    expect(runs.filter((run) => !classC(run).whole)).toEqual([]);
  });

  it("of mcr-creclo is whole at the hurdle", () => {
    const deal = featured(CRE);
    const { rating, hurdle } = rungOf(mcrCreClo, deal);
    for (const rates of ["0", "-2", "2"]) {
      const run = gridCashflows(deal, mcrCreClo, { level: rating, rates, solved: "C" });
      const debt = run.classes.slice(0, 4).reduce((sum, { balance }) => sum + Number(balance), 0);
      expect(1 - debt / 850e6).toBeCloseTo(hurdle, 9);
      expect(classC(run).whole).toBe(true);
    }
  });

  it("of moodys-bet has the loss that is weighed", () => {
    const deal = featured(parseDeal({ ...CORPORATE, covenants: { ...CORPORATE.covenants, maxFixedRate: undefined } }));
    const { tranches } = rateDeal(moodysBet, deal, {}, { detail: true });
    const { rating: level, points } = tranches.find(({ name }) => name === "E")!.distribution!;
    let loss = 0;
    // Appendix 10's weights.
    for (const [at, byTiming] of [0.2, 0.2, 0.2, 0.2, 0.1, 0.1].entries()) {
      for (const [rates, byCurve] of Object.entries({ "-2": 0.05, "-1": 0.2, 0: 0.5, "+1": 0.2, "+2": 0.05 })) {
        const run = gridCashflows(deal, moodysBet, { level, defaults: "40", spike: `${at + 1}`, rates });
        loss += byTiming * byCurve * run.classes.find(({ name }) => name === "E").loss;
      }
    }
    expect(loss).toBeGreaterThan(0);
    expect(points[40]!.loss).toBeCloseTo(loss, 12);
  });
});
