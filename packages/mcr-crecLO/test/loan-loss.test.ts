import { describe, expect, it } from "vitest";
import { loanCredit, termDefault } from "../src/loan-loss.js";
import { assumption, codes, DATES, deal, hurdle, loans, ROUND, row, TRANCHES, UNSCALED, unsolved } from "./deals.js";

/** The mean of `payoff` over a lognormal value below a debt of 1, by the midpoint rule. */
function integrate(stressedLtv: number, dispersion: number, payoff: (value: number) => number) {
  const [from, to, steps] = [-12, Math.log(stressedLtv) / dispersion, 100_000];
  const width = (to - from) / steps;
  let sum = 0;
  for (let step = 0; step < steps; step++) {
    const z = from + (step + 0.5) * width;
    sum += payoff(Math.exp(dispersion * z) / stressedLtv) * Math.exp((-z * z) / 2) * width;
  }
  return sum / Math.sqrt(2 * Math.PI);
}

describe("the closed forms", () => {
  it.each([
    [0.4, 0.25, 0.9],
    [1, 0.25, 0.9],
    [1.65, 0.25, 0.9],
    [0.9, 0.6, 0.7],
    [1.1, 0.05, 1],
  ])(
    "match numerical integration at a stressed LTV of %f, dispersion %f and proceeds %f",
    (ltv, dispersion, proceeds) => {
      const shortfall = (value: number) => 1 - proceeds * value;
      const performing = loanCredit(ltv, { dispersion, proceeds }, 0);
      expect(performing.defaultProbability).toBeCloseTo(
        integrate(ltv, dispersion, () => 1),
        7,
      );
      expect(performing.loss).toBeCloseTo(integrate(ltv, dispersion, shortfall), 7);
      expect(loanCredit(ltv, { dispersion, proceeds }, 1)).toEqual({
        defaultProbability: 1,
        loss: expect.closeTo(integrate(ltv, dispersion, shortfall) / integrate(ltv, dispersion, () => 1), 7),
      });
    },
  );

  it.each([0.25, 0.6, 0.85])("pay a prior share of %f first", (prior) => {
    const lost = (value: number) => 1 - Math.max(0, 0.7 * value - prior) / (1 - prior);
    const { loss } = loanCredit(1.1, { dispersion: 0.25, proceeds: 0.7 }, 0, prior);
    expect(loss).toBeCloseTo(integrate(1.1, 0.25, lost), 7);
  });

  it("run the plan's hazard for its years, and half of the other at a coverage of one", () => {
    const risk = { plan: 0.06, planYears: 3, uncovered: 0.02 };
    const chance = (years: number, coverage: number) =>
      termDefault(years, coverage, risk, { dispersion: 0.25, proceeds: 0.7 });
    expect(chance(2, 0)).toBeCloseTo(1 - Math.exp(-0.12 - 0.04), 12);
    expect(chance(5, 1)).toBeCloseTo(1 - Math.exp(-0.18 - 0.05), 12);
  });

  it("give 43.2%, 27.4% and 19.5% for a loan-to-value at each point from 62% to 82%", () => {
    const pool = loans((at) => ({ ltv: 0.62 + at / 100 }), 21);
    const result = unsolved(deal({}, pool), { ...UNSCALED, ...ROUND });
    const base = (level: string) => row(result, "From base to final enhancement: A", level).Base!;
    expect(["AAA", "A", "BBB"].map((level) => (base(level) * 100).toFixed(1))).toEqual(["43.2", "27.4", "19.5"]);
  });
});

describe("loan by loan", () => {
  const first = (changes: object, options: object = {}, level = "AAA") => {
    const pool = loans((at) => (at === 0 ? { ltv: undefined, value: 12.5e6, ...changes } : {}));
    const result = unsolved(deal({}, pool), { listLoansAt: [level], ...ROUND, ...options });
    return { result, loan: row(result, `Every loan at ${level}`, "L1") };
  };
  const plan = { future_funding: 2e6, stabilised_value: 20e6 };

  it.each([
    ["multifamily", "AAA", 1 - 0.95 * (1 - 0.7 / 1.6)],
    ["hotel", "AAA", 1 - 1.15 * (1 - 0.7 / 1.6)],
    ["office", "AA+", 1 - 1.05 * (1 - 0.72 / 1.54)],
    ["retail", "BBB-", 1 - 1.05 * (1 - (1 - 0.5 / 3) / (1 + 0.74 / 3))],
    ["office", "B-", 1 - 1.05 * (1 - (1 - 0.26 / 3) / (1 + 0.22 / 3))],
  ])("stresses the value of a %s at %s", (property_type, level, left) => {
    expect(first({ property_type }, {}, level).loan["Stressed value"]).toBeCloseTo(12.5e6 * left, 3);
  });

  it("models an as-is loan on its cut-off balance, without its future funding", () => {
    const { loan, result } = first({ ...plan, stabilise: false });
    expect(loan).toMatchObject({ Basis: "as-is", Balance: 10e6, LTV: 0.8 });
    expect(codes(result)).toEqual([]);
  });

  it("models a stabilised loan on its commitment, and weights it so", () => {
    const { loan, result } = first({ ...plan, stabilise: true });
    expect(loan).toMatchObject({ Basis: "stabilised", Balance: 12e6, LTV: 0.6 });
    const other = row(result, "Every loan at AAA", "L2");
    expect(hurdle(result, "AAA")).toBeCloseTo((12 * loan.Loss! + 290 * other.Loss!) / 302, 12);
    expect(result.tranches[0]!.subordination).toBeCloseTo(0.45, 12);
  });

  it.each([
    ["all", false, "stabilised"],
    [["L1"], false, "stabilised"],
    [["L2"], true, "as-is"],
    ["none", true, "as-is"],
  ])("lets stabilise: %j overrule the tape's %s", (stabilise, flag, basis) => {
    expect(first({ ...plan, stabilise: flag }, { stabilise }).loan.Basis).toBe(basis);
  });

  it("defaults more with a longer term, with less cash flow, and most with none", () => {
    const chance = (changes: object) => first(changes, { termDefaults: undefined }, "B").loan.Default!;
    const [strong, thin, blank] = [1.5e6, 0.75e6, undefined].map((ncf) => chance({ ncf }));
    expect(strong).toBeLessThan(thin!);
    expect(thin).toBeLessThan(blank!);
    expect(blank).toBeLessThan(chance({ maturity: "2031-01-15" }));
  });

  it("measures coverage at the index plus the market spread, whatever the loan pays", () => {
    expect([0.02, 0.06].map((spread) => first({ ncf: 0.9e6, spread }).loan.Coverage)).toEqual([
      expect.closeTo(1.2, 9),
      expect.closeTo(1.2, 9),
    ]);
  });

  it("counts prior charges in the leverage, and gives a junior loan that hides them nothing", () => {
    const [senior, junior, blind] = [{}, { prior_charges: 2.5e6 }, { lien: "second lien" }].map(
      (terms) => first(terms).loan,
    );
    expect([junior!.LTV, blind!.LTV]).toEqual([1, 1]);
    expect(junior!.Loss).toBeGreaterThan(first({ value: 10e6 }).loan.Loss!);
    expect(senior!.Loss).toBeLessThan(junior!.Loss!);
    expect(blind!.Loss).toBe(junior!.Default);
  });

  it("takes the haircut once: an underwritten value rates as the appraisal that it was cut from", () => {
    const underwritten = first({ value: 10e6 }, { values: "underwritten", haircut: 0.2 }).loan;
    expect(underwritten.Loss).toBeCloseTo(first({}).loan.Loss!, 12);
  });

  it("stresses a property of no type as a hotel", () => {
    expect(first({ property_type: undefined }).loan.Loss).toBe(first({ property_type: "hotel" }).loan.Loss);
  });

  it("takes a piece at the whole loan's leverage", () => {
    expect(first({ whole_loan_balance: 60e6, value: 100e6 }).loan).toMatchObject({ Balance: 10e6, LTV: 0.6 });
  });

  it("takes lots that repeat a loan's value at their joint leverage, and lots with their own values apart", () => {
    const ltvOf = (second: number) => {
      const pool = loans((at) => (at < 2 ? { id: "L1", ltv: undefined, value: at ? second : 25e6 } : {}));
      return row(unsolved(deal({}, pool)), "Loss by loan and level", "L1").LTV;
    };
    expect([ltvOf(25e6), ltvOf(20e6)]).toEqual([0.8, 0.4]);
  });

  it.each([
    ["lots with an as-is ratio", { id: "L1", ltv: 0.8 }, 20 / 32],
    ["lots with future funding", { id: "L1", value: 25e6, future_funding: 2e6 }, 24 / 32],
    ["lots of a piece", { id: "L1", ltv: 0.8, value: 30e6, future_funding: 1e6 }, 26 / 32],
    ["loans on one security", { collateral_id: "Pier" }, 20 / 32],
    ["rows of one obligor with no id", { id: undefined, obligor: "L1" }, 20 / 32],
  ])("stabilises %s on all of their debt", (_, lot, ltv) => {
    const pool = loans((at) => (at < 2 ? { ltv: undefined, stabilise: true, stabilised_value: 32e6, ...lot } : {}));
    expect(row(unsolved(deal({}, pool)), "Loss by loan and level", "L1").LTV).toBeCloseTo(ltv, 12);
  });

  it("values a defaulted loan on its own leverage when the user gives one table", () => {
    // At B an unscaled value keeps 0.9 ÷ 1.1, so a debt of five times the value recovers 90% of its mean.
    const loss = 1 - (0.9 * Math.exp(0.25 ** 2 / 2) * (0.9 / 1.1)) / 5;
    const input = deal(
      {},
      loans((at) => (at < 3 ? { defaulted: true, ltv: 5 } : {})),
    );
    const baseEnhancement = { AAA: 0.3, B: 0.05 };
    expect(hurdle(unsolved(input, { baseEnhancement, ...UNSCALED, ...ROUND }), "B")).toBeCloseTo(
      0.9 * 0.05 + 0.1 * loss,
      8,
    );
    const both = unsolved(input, { baseEnhancement, defaultProbability: { AAA: 0.6, B: 0.2 } });
    expect(hurdle(both, "B")).toBeCloseTo(0.9 * 0.05 + 0.1 * 0.25, 12);
    expect(codes(both)).toEqual(["defaulted-at-pool-severity"]);
  });

  it("blends the stress of a loan's properties", () => {
    const properties = [
      { par: 7.5e6, property_type: "hotel" },
      { par: 2.5e6, property_type: "industrial" },
    ];
    expect(first({ properties }).loan["Stressed value"]).toBeCloseTo(12.5e6 * (1 - 1.1 * 0.5625), 3);
  });

  it("converts a loan in another currency", () => {
    const { loan } = first({ currency: "CAD", fx_rate: 0.75, ...plan, stabilise: true });
    expect(loan).toMatchObject({ Balance: 9e6, LTV: 0.6 });
  });

  it("counts a defaulted loan at face value, with a certain default", () => {
    const { loan, result } = first({ defaulted: true }, {}, "B");
    expect(loan).toMatchObject({ Basis: "defaulted", Default: 1 });
    const other = row(result, "Every loan at B", "L2");
    expect(row(result, "From base to final enhancement: A", "B").Base).toBeCloseTo(
      (loan.Loss! + 29 * other.Loss!) / 30,
      12,
    );
    expect(result.tranches[0]!.subordination).toBeCloseTo(0.45, 12);
  });

  it.each([
    ["no-stabilised-value", { stabilise: true }],
    ["not-stabilised", plan],
    ["ltv-below-balance", { ltv: 0.6 }],
    ["ltv-out-of-range", { value: 12_500 }],
    ["junior-loan", { lien: "second lien" }],
    ["negative-cash-flow", { ncf: -1e5, cap_rate: 0.06 }],
    ["negative-cash-flow", { ...plan, stabilise: true, stabilised_ncf: -1e5, cap_rate: 0.06 }],
    ["stabilised-far-below", { value: undefined, ltv: 0.7, stabilise: true, stabilised_value: 60e6 }],
    ["unused-credit-data", { pd: 0.3 }],
    ["unused-credit-data", { defaulted: true, price: 0.2 }],
    ["currency-not-stressed", { currency: "CAD", fx_rate: 0.99 }],
  ])("warns of %s", (code, changes) => {
    expect(codes(first(changes).result)).toEqual([code]);
  });

  it("refuses a loan with no leverage, by name", () => {
    const result = unsolved(
      deal(
        {},
        loans((at) => (at === 4 ? { ltv: undefined, ncf: -1, cap_rate: 0.06 } : {})),
      ),
    );
    expect(result).toMatchObject({ status: "missing-data", reason: expect.stringContaining(": L5.") });
  });
});

describe("ramp-up", () => {
  const ramping = { dates: { ...DATES, effective: "2026-06-15" }, covenants: { targetPar: 400e6 } };
  const plain = unsolved(deal());

  it("applies the modelled pool's enhancement to the fully ramped balance", () => {
    const result = unsolved(deal({ ...ramping, portfolio: { loans: loans(), principalCash: 100e6 } }), {
      migration: "none",
    });
    expect(hurdle(result, "AAA")).toBeCloseTo(hurdle(plain, "AAA"), 12);
    expect(result.tranches[0]!.levels[0]!.value).toBeCloseTo(1 - 165 / 400, 12);
  });

  it("models identified loans, and counts the cash that buys them once", () => {
    const pool = loans((at) => (at < 3 ? { ramp_up: true, ltv: 0.9 } : {}));
    const result = unsolved(deal({ portfolio: { loans: pool, principalCash: 30e6 } }));
    expect(assumption(result, "Modelled loan-to-value")?.value).toBeCloseTo(0.72, 12);
    expect(result.tranches[0]!.subordination).toBeCloseTo(0.45, 12);
  });

  it("warns of identified loans that there is no cash to buy", () => {
    const pool = loans((at) => ({ ramp_up: at < 3 }));
    const warns = (principalCash: number) =>
      codes(unsolved(deal({ portfolio: { loans: pool, principalCash } }))).includes("ramp-up-unfunded");
    expect([10e6, 30e6].map(warns)).toEqual([true, false]);
  });

  it("does not restore par after the effective date, or without one", () => {
    const after = unsolved(deal({ ...ramping, dates: { ...DATES, effective: "2026-01-15" } }));
    const undated = unsolved(deal({ ...ramping, dates: DATES }));
    expect([after, undated].map((result) => assumption(result, "Performing par")?.value)).toEqual([300e6, 300e6]);
    expect(codes(undated)).toEqual(["short-of-target"]);
  });

  it.each([
    ["uses up target par", 400e6, 100e6, 390e6],
    ["uses it up when no cash is stated", 400e6, undefined, 390e6],
    ["is not taken again from a target that has been lowered", 390e6, undefined, 390e6],
    ["is replaced as far as the cash goes", 400e6, 104e6, 394e6],
  ])("a default %s", (_, targetPar, principalCash, performing) => {
    const tranches = [TRANCHES[0], { name: "Equity", balance: 235e6, equity: true }];
    const portfolio = { loans: loans((at) => ({ defaulted: at === 0 })), principalCash };
    const result = unsolved(deal({ ...ramping, covenants: { targetPar }, portfolio, tranches }));
    expect(result.tranches[0]!.subordination).toBeCloseTo(1 - 165e6 / (performing + 10e6), 12);
  });

  it("warns of a target that the stated cash does not reach", () => {
    const warns = (principalCash?: number) =>
      codes(unsolved(deal({ ...ramping, portfolio: { loans: loans(), principalCash } }))).includes(
        "target-out-of-reach",
      );
    expect([80e6, 100e6, undefined].map(warns)).toEqual([true, false, false]);
    expect(unsolved(deal({ ...ramping, portfolio: { loans: loans(), principalCash: 80e6 } })).collateral).toBe(380e6);
  });

  it("puts the pool's loss on the proceeds of undrawn notes that are reinvested", () => {
    const tranches = [{ ...TRANCHES[0], balance: 265e6, undrawn: 100e6 }, ...TRANCHES.slice(1)];
    const managed = deal({ tranches, dates: { ...DATES, reinvestmentEnd: "2028-01-15" } });
    expect(hurdle(unsolved(managed, { migration: "none" }), "AAA")).toBeCloseTo(hurdle(plain, "AAA"), 12);
  });

  it("puts no loss on the cash of a static deal", () => {
    const result = unsolved(deal({ portfolio: { loans: loans(), principalCash: 100e6 } }));
    expect(hurdle(result, "AAA")).toBeCloseTo(0.75 * hurdle(plain, "AAA"), 12);
  });
});
