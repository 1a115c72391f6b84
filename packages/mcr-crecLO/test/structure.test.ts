import { parseDeal } from "@clo-ratings/deal";
import { createEngine, resizeTranches } from "@clo-ratings/waterfall";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import mcrCreClo from "../src/index.js";
import { assumption, codes, DATES, deal, focusOn, hurdle, loans, ROUND, rated, row, TRANCHES } from "./deals.js";

const result = rated(deal());

function gridOf(input = deal(), options = {}) {
  const grid = mcrCreClo.scenarios!(parseDeal(input), mcrCreClo.options.parse(options));
  if ("status" in grid) throw new Error(grid.reason);
  return grid;
}

function required(input: ReturnType<typeof deal>, tranche: string, level: string, options = {}) {
  return hurdle(rated(input, options, focusOn(tranche, level)), level, tranche);
}

const flat = (rate: number) => ({ AAA: rate, B: rate });

describe("the runs", () => {
  it("compound the monthly rate to the default probability over a bullet pool's life", () => {
    const options = { baseEnhancement: flat(0.2), defaultProbability: flat(0.5), manager: "weak" };
    const { scenario, pool } = gridOf(deal(), options).pick({ level: "A", rates: "-2", solved: "none" });
    const wal = 3;
    expect(scenario).toEqual({
      defaults: { cdr: expect.closeTo(1 - 0.5 ** (1 / wal), 12) },
      recoveries: [{ rate: expect.closeTo(1 - 0.21 / 0.5, 12), lag: 0 }],
      rates: { omega: -2 },
    });
    expect(pool).toMatchObject({ par: 300e6, was: expect.closeTo(0.0325, 12) });
    const given = row(result, "What the waterfall is given", "A");
    expect(1 - (1 - given["Monthly default rate"]!) ** (12 * wal)).toBeCloseTo(given["Default probability"]!, 12);
  });

  it.each([
    ["maturities", {}, (at: number) => ({ maturity: at % 2 ? "2027-01-15" : "2028-01-15" })],
    ["prepayments", { projection: { cpr: 0.5 } }, () => ({ maturity: "2028-01-15" })],
    ["an overdue half", {}, (at: number) => ({ maturity: at % 2 ? "2025-01-15" : "2028-01-15" })],
  ])("default as much when %s repay half after one year and half after two", (_, terms, changes) => {
    // The yearly survival s solves (s + s²) ÷ 2 = 1 ÷ 2.
    const yearly = { dates: { ...DATES, firstPayment: "2027-01-15" }, paymentsPerYear: 1, ...terms };
    const options = { baseEnhancement: flat(0.2), defaultProbability: flat(0.5) };
    const { defaults } = gridOf(deal(yearly, loans(changes)), options).pick({}).scenario;
    expect(defaults).toEqual({ cdr: expect.closeTo(1 - (Math.sqrt(5) - 1) / 2, 12) });
  });

  it("keep their rate however long the deal reinvests, and whatever prepays meanwhile", () => {
    // On yearly dates a new loan's three years, spread over 2.5, repay 30%, 40% and 30% after two, three and four.
    const dates = { ...DATES, firstPayment: "2027-01-15", reinvestmentEnd: "2031-01-15" };
    const terms = { dates, paymentsPerYear: 1, projection: { cpr: 0.3 } };
    const pool = loans(() => ({ maturity: "2027-01-15" }));
    const options = { baseEnhancement: flat(0.2), defaultProbability: flat(0.5) };
    const { defaults } = gridOf(deal(terms, pool), options).pick({}).scenario;
    const left = 1 - (defaults as { cdr: number }).cdr;
    expect(0.3 * left ** 2 + 0.4 * left ** 3 + 0.3 * left ** 4).toBeCloseTo(0.5, 2);
  });

  it.each([
    [0.03, 0.03],
    [0.04, 0.035],
  ])("stress the spread to a covenant of %f, but never up to it", (minWas, was) => {
    expect(gridOf(deal({ covenants: { minWas } })).pick({}).pool.was).toBeCloseTo(was, 12);
  });

  it("also have the loans repaid within three years, with as many defaults", () => {
    const options = { baseEnhancement: flat(0.2), defaultProbability: flat(0.5) };
    const grid = gridOf(
      deal(
        {},
        loans(() => ({ maturity: "2031-01-15" })),
      ),
      options,
    );
    expect(["scheduled", "early"].map((repaid) => grid.pick({ repaid }).scenario.defaults)).toEqual(
      [5, 3].map((years) => ({ cdr: expect.closeTo(1 - 0.5 ** (1 / years), 3) })),
    );
  });

  it("keep a penalty that takes severity past 100%", () => {
    const options = { baseEnhancement: flat(0.3), defaultProbability: flat(0.3), extraPenalty: 0.5 };
    expect(rated(deal(), options).asks![0]).toMatchObject({ defaultRate: expect.closeTo(0.45, 12), recovery: 0 });
  });

  it("count the worst rate path", () => {
    const fixed = deal(
      {},
      loans(() => ({ spread: undefined, coupon: 0.07 })),
    );
    const [down, up, all] = [[-2], [2], undefined].map((rateStresses) => required(fixed, "C", "BBB", { rateStresses }));
    expect(up).toBeGreaterThan(down!);
    expect(all).toBe(up);
  });

  it("need spreads and maturities", () => {
    for (const gap of [{ spread: undefined }, { maturity: undefined }]) {
      expect(
        rated(
          deal(
            {},
            loans(() => gap),
          ),
        ).status,
      ).toBe("missing-data");
    }
  });
});

describe("the solver", () => {
  it.each([
    ["A", "AAA"],
    ["B", "AA"],
    ["B", "A"],
    ["C", "BBB"],
    ["C", "B"],
  ])("leaves %s whole at the subordination for %s, and not just below it", (name, level) => {
    const written = parseDeal(deal());
    const { balance } = TRANCHES.find((tranche) => tranche.name === name)!;
    const actual = result.tranches.find((tranche) => tranche.name === name)!.subordination!;
    const wholeAt = (subordination: number) => {
      const resized = resizeTranches(
        written,
        new Map([[name, balance + (actual - subordination) * 300e6]]),
        300e6,
        0.01,
      );
      return ["0", "-2", "2"].every((rates) => {
        const { pool, scenario } = gridOf().pick({ level, rates });
        return createEngine(resized, pool)
          .run(scenario)
          .notes.find((note) => note.name === name)!.whole;
      });
    };
    const solved = hurdle(result, level, name);
    expect([wholeAt(solved), wholeAt(solved - 2e-5)]).toEqual([true, false]);
  });

  it.each([
    ["bullets", () => ({})],
    ["a barbell", (at: number) => ({ maturity: at % 2 ? "2026-03-15" : "2031-11-15" })],
    ["amortising loans", () => ({ amortisation: "linear" })],
    ["overdue loans", (at: number) => (at < 20 ? { maturity: "2025-06-15" } : {})],
  ])("finds the model's own enhancement for %s when no test can trap cash", (_, changes) => {
    const tranches = [
      { name: "A", balance: 200e6, coupon: 0 },
      { name: "Equity", balance: 100e6, equity: true },
    ];
    const options = { baseEnhancement: flat(0.2), defaultProbability: flat(0.5) };
    expect(required(deal({ tranches }, loans(changes)), "A", "AAA", options)).toBeCloseTo(0.2, 4);
  });

  it("gives a benefit for coverage tests", () => {
    const untested = deal({ tranches: TRANCHES.map((tranche) => ({ ...tranche, oc: undefined, ic: undefined })) });
    expect(hurdle(result, "BBB", "C")).toBeLessThan(required(untested, "C", "BBB") - 0.01);
    const walk = row(result, "From base to final enhancement: C", "BBB");
    expect(walk.Benefit).toBeGreaterThan(0.01);
    expect(walk.Model! - walk.Benefit!).toBeCloseTo(hurdle(result, "BBB", "C"), 12);
  });

  it("warns when the benefit is negative", () => {
    const costly = rated(deal({ fees: { seniorManagement: 0.04 } }));
    expect(row(costly, "From base to final enhancement: B", "A").Benefit).toBeLessThan(0);
    expect(codes(costly)).toContain("negative-benefit");
  });

  it("shrinks the classes above a junior one when they leave it no room, and keeps each trigger's cushion", () => {
    const { structure } = gridOf().pick({ level: "AAA", solved: "C" });
    const [a, b, c] = structure!.tranches;
    const debt = a!.balance + b!.balance + c!.balance;
    expect(1 - debt / 300e6).toBeCloseTo(hurdle(result, "AAA", "C"), 12);
    expect(a!.balance / b!.balance).toBeCloseTo(165 / 45, 12);
    expect(300e6 / debt - c!.oc!).toBeCloseTo(300 / 255 - 1.15, 12);
  });

  it("keeps that cushion where it takes a trigger under 100%", () => {
    const tranches = gridOf().pick({ level: "BB", solved: "B" }).structure!.tranches;
    const cover = 300e6 / tranches.slice(0, 3).reduce((sum, { balance }) => sum + balance, 0);
    expect(cover).toBeLessThan(1);
    expect(cover - tranches[2]!.oc!).toBeCloseTo(300 / 255 - 1.15, 12);
  });

  it("measures that cushion with the cash of notes that are taken as drawn", () => {
    const [a, ...rest] = TRANCHES;
    const drawn = deal({ tranches: [{ ...a, balance: 185e6, undrawn: 20e6 }, ...rest] });
    const tranches = gridOf(drawn).pick({ level: "AAA", solved: "C" }).structure!.tranches;
    const debt = tranches.slice(0, 3).reduce((sum, { balance }) => sum + balance, 0);
    expect(320e6 / debt - tranches[2]!.oc!).toBeCloseTo(320 / 275 - 1.15, 12);
  });

  it("resizes a Class X's schedule with it", () => {
    const [a, ...rest] = TRANCHES;
    const x = { name: "X", balance: 1e6, spread: 0.01, schedule: [{ date: "2027-01-15", amount: 1e6 }] };
    const grid = gridOf(deal({ tranches: [x, { ...a, pariPassuWith: "X" }, ...rest] }));
    const { balance, schedule } = grid.pick({ solved: "A" }).structure!.tranches[0]!;
    expect(balance).not.toBeCloseTo(1e6, 0);
    expect(schedule).toEqual([{ date: "2027-01-15", amount: expect.closeTo(balance, 6) }]);
  });

  it("warns of a class that falls short with no defaults, and not of a Class X's benefit", () => {
    const [a, ...rest] = TRANCHES;
    const x = { name: "X", balance: 1e6, spread: 0.01, schedule: { instalments: 12 } };
    const { warnings } = rated(deal({ tranches: [x, { ...a, maturity: "2027-01-15" }, ...rest] }));
    expect(warnings.filter(({ code }) => /short-without|benefit/.test(code)).map(({ message }) => message)).toEqual([
      expect.stringContaining("defaults, A is not repaid by its own maturity."),
      expect.stringContaining("credit model: A by"),
    ]);
  });

  it("does not pass a class that only recoveries repay on time", () => {
    // No loan is due before 2029, so with no defaults nothing repays A in 2028.
    const [a, ...rest] = TRANCHES;
    const tranches = [{ ...a, balance: 40e6, maturity: "2028-01-15" }, { ...a, name: "A-2", balance: 125e6 }, ...rest];
    const passes = (name: string) => rated(deal({ tranches }), {}, focusOn(name, "AAA")).tranches[0]!.levels[0]!.passes;
    expect(["A", "A-2"].map(passes)).toEqual([false, true]);
  });

  it("warns of a class that needs recoveries to pay its interest when rates rise", () => {
    // Income is 14.25m a year, and at +2σ A is due 165m × (4% × e^0.7 + 1.5%), or 15.8m, after four years.
    const fixed = loans(() => ({ spread: undefined, coupon: 0.05, maturity: "2031-01-15" }));
    const tranches = [TRANCHES[0], { name: "Equity", balance: 135e6, equity: true }];
    expect(codes(rated(deal({ tranches }, fixed)))).toContain("fails-with-fewer-defaults");
  });

  it("passes no level above one at which the class misses interest", () => {
    // At +2σ A is due over 18m a year from the sixth, against income of at most 15.75m. Heavy defaults repay it first.
    const fixed = loans(() => ({ spread: undefined, coupon: 0.055, maturity: "2033-01-15" }));
    const tranches = [{ ...TRANCHES[0], balance: 180e6 }, ...TRANCHES.slice(1, 2), { ...TRANCHES[3], balance: 75e6 }];
    const input = deal(
      { tranches, dates: { ...DATES, maturity: "2040-01-15" }, methodologies: { "mcr-creclo": ROUND } },
      fixed,
    );
    const wholeAt = (level: string) => {
      const { pool, scenario } = gridOf(input, ROUND).pick({ level, rates: "2" });
      return createEngine(parseDeal(input), pool).run(scenario).notes[0]!.whole;
    };
    expect(["AA-", "B-"].map(wholeAt)).toEqual([true, false]);
    const whole = rated(input);
    expect(whole.tranches[0]!.rating).toBeNull();
    expect(required(input, "A", "AA-")).toBeCloseTo(hurdle(whole, "AA-"), 4);
  });

  it("solves pari passu classes as one rank", () => {
    const [a, ...rest] = TRANCHES;
    const halves = [
      { ...a, balance: 65e6 },
      { ...a, name: "A-2", balance: 100e6, pariPassuWith: "A" },
    ];
    expect(required(deal({ tranches: [...halves, ...rest] }), "A-2", "AAA")).toBeCloseTo(hurdle(result, "AAA"), 4);
  });

  it("passes a level when the class survives what the level asks", () => {
    for (const { levels } of result.tranches) {
      const survived = levels.map(({ survives }, at) => survives! >= result.asks![at]!.defaultRate);
      expect(survived).toEqual(levels.map(({ passes }) => passes));
    }
  });

  it("charges for loans in default, and for those that outlive the notes", () => {
    const broken = deal(
      {},
      loans((at) => (at < 3 ? { defaulted: true, ltv: 1.4 } : {})),
    );
    expect(required(broken, "C", "BB")).toBeGreaterThan(hurdle(result, "BB", "C") + 0.02);
    const late = rated(deal({ dates: { ...DATES, maturity: "2026-04-15" } }), {}, focusOn("A", "AAA"));
    expect(codes(late)).toEqual(["long-dated-loans"]);
    expect(hurdle(late, "AAA")).toBeGreaterThan(row(result, "From base to final enhancement: A", "AAA").Model!);
  });
});

describe("required enhancement rises with", () => {
  const settings = { seed: 6, numRuns: 25 };
  const rung = fc.tuple(fc.constantFrom("A", "B", "C"), fc.constantFrom("AAA", "AA", "A", "BBB"));
  const ltv = fc.integer({ min: 62, max: 85 }).map((percent) => percent / 100);
  const dates = fc.constantFrom(DATES, { ...DATES, reinvestmentEnd: "2028-01-15" });
  const at = (ltv: number, dates: object, count = 30) =>
    deal(
      { dates },
      loans(() => ({ ltv }), count),
    );
  const expectRising = (figures: number[]) => expect(figures).toEqual([...new Set(figures)].sort((a, b) => a - b));

  it("leverage", () => {
    fc.assert(
      fc.property(rung, ltv, dates, (rung, ltv, dates) => {
        expectRising([ltv, ltv + 0.02, ltv + 0.1].map((higher) => required(at(higher, dates), ...rung)));
      }),
      settings,
    );
  });

  it("concentration", () => {
    fc.assert(
      fc.property(rung, ltv, dates, (rung, ltv, dates) => {
        expectRising([30, 18, 6].map((count) => required(at(ltv, dates, count), ...rung)));
      }),
      settings,
    );
  });

  it("migration risk", () => {
    fc.assert(
      fc.property(rung, ltv, dates, (rung, ltv, dates) => {
        expectRising(
          ["none", "low", "medium", "high"].map((migration) => required(at(ltv, dates), ...rung, { migration })),
        );
      }),
      settings,
    );
  });

  it("the rating", () => {
    const managed = rated(at(0.75, { ...DATES, reinvestmentEnd: "2028-01-15" }));
    expect(assumption(managed, "Migration risk")?.value).toBe("medium");
    for (const { levels } of [...result.tranches, ...managed.tranches]) {
      expectRising(levels.map(({ hurdle }) => hurdle).reverse());
    }
  });
});
