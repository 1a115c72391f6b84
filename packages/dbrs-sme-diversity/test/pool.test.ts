import { describe, expect, test } from "vitest";
import { lifetimePd, pdWithin } from "../src/pool/curve.js";
import { defaultedOf, packed } from "../src/simulation/exposures.js";
import { ask, codes, dealOf, equalLoans, modelFor, monthsOn, quickly, stated } from "./pools.js";

const pdsOf = (model) => model.obligors.map(({ loans }) => Number(pdWithin(loans[0].curve, 1).toFixed(9)));
const loansWith = (...fields) =>
  equalLoans(fields.length, { pd: undefined }).map((loan, at) => ({ ...loan, ...fields[at] }));

describe("exposure at default", () => {
  const owedAt = (fields, years) => {
    const [{ loans }] = modelFor(
      dealOf(equalLoans(1, { par: 100, maturity: monthsOn(120), payments_per_year: 1, ...fields })),
    ).obligors;
    return 100 * defaultedOf(packed(loans), 0, 1, -Math.log(0.98) * years);
  };
  const given = [
    { date: monthsOn(60), amount: 50 },
    { date: monthsOn(24), amount: 30 },
    { date: "2025-01-15", amount: 9 },
  ];

  test.each([
    ["the text's example: 100 repaying 10 a year, in year 5", { amortisation: "linear" }, 4.5, 60],
    ["a bullet", {}, 9.9, 100],
    ["after maturity", {}, 10.1, 0],
    ["an annuity", { amortisation: "annuity", coupon: 0.1 }, 4.5, (100 * (1 - 1.1 ** -6)) / (1 - 1.1 ** -10)],
    ["a floating annuity", { amortisation: "annuity" }, 9.5, (100 * (1 - 1.05 ** -1)) / (1 - 1.05 ** -10)],
    ["dates that count back from maturity", { amortisation: "linear", maturity: monthsOn(42) }, 0.6, 75],
    ["a given schedule, before its first date", { amortisation: given }, 1.9, 100],
    ["a given schedule, between dates", { amortisation: given }, 4.9, 70],
    ["a given schedule's balloon", { amortisation: given }, 5.1, 20],
  ])("%s", (_, fields, years, owed) => {
    expect(owedAt(fields, years)).toBeCloseTo(owed, 9);
  });
});

describe("default probabilities", () => {
  const loans = loansWith(
    { dbrs_rating: "BB (low)", pd: 0.5 },
    { credit_estimate: "B2" },
    { pd: 0.011, grade: "3" },
    { grade: "3", sub_pool: "micro" },
    { grade: "4" },
    { sub_pool: " Micro" },
    { cfr: "Ba1" },
  );
  const options = { grades: { 3: "BB", 4: "4%" }, subPools: { micro: "3%" }, pd: "2%" };

  test("each loan takes its first source", () => {
    expect(pdsOf(modelFor(dealOf(loans), options))).toEqual([0.022346, 0.048503, 0.011, 0.013627, 0.04, 0.03, 0.02]);
  });

  test("the order may be changed, and selection moves only the loan book's figures", () => {
    const model = modelFor(dealOf(loans), {
      ...options,
      pdSources: ["other-agencies", "sub-pool", "pd"],
      selection: 1.5,
    });
    expect(pdsOf(model)).toEqual([0.5, 0.048503, 0.011, 0.045, 0.100776, 0.045, 0.0108]);
    expect(codes(model.workings)).toEqual(["unrated-loans", "unused-pd-source", "large-obligors"]);
  });

  test("an SME pool with none is not rated", () => {
    expect(quickly(dealOf(loansWith({})))).toMatchObject({
      status: "missing-data",
      reason: expect.stringMatching(/No loan has a default probability/),
    });
  });

  test("an obligor's loans all take its highest", () => {
    const model = modelFor(dealOf(loansWith({ group: "G", pd: 0.01 }, { group: "G", pd: 0.03 }, { group: "G" })));
    expect(model.obligors[0].loans.map(({ curve }) => pdWithin(curve, 1))).toEqual(
      Array(3).fill(expect.closeTo(0.03, 9)),
    );
    expect(codes(model.workings)).toContain("obligor-pds-differ");
  });

  test("a borrower's rating covers its other loans, but not its affiliates'", () => {
    const rated = { obligor: "Parent", group: "G", dbrs_rating: "BBB" };
    const pdWith = (other) => pdsOf(modelFor(dealOf(loansWith(rated, other)), { pd: "2%" }));
    expect([pdWith({ obligor: "Parent" }), pdWith({ group: "G" })]).toEqual([[0.002318], [0.02]]);
  });

  test("arrears: nothing to 30 days, 75% to 60, and then default", () => {
    const deal = dealOf(loansWith(...[30, 31, 60, 61].map((days_past_due) => ({ days_past_due, pd: 0.02 }))));
    const lifetime = (model) => model.obligors.map(({ loans: [loan] }) => Number(lifetimePd(loan.curve, 4).toFixed(4)));
    expect(lifetime(modelFor(deal))).toEqual([0.0776, 0.75, 0.75]);
    expect(stated(modelFor(deal).workings, "Defaulted par")).toBe(100_000);
    expect(lifetime(modelFor(deal, { delinquentPd: "50%", delinquentAfter: 45, defaultedAfter: 90 }))).toEqual([
      0.0776, 0.0776, 0.5, 0.5,
    ]);
  });

  test("loans in arrears default for their whole balance", () => {
    const loans = equalLoans(4000, { days_past_due: 45, amortisation: "linear" });
    const correlations = { BB: { inter: 0, intra: 0 } };
    expect(ask(quickly(dealOf(loans), { correlations }), "CCC").defaultRate).toBeCloseTo(0.75, 2);
  });

  test("a default takes the obligor's other loans with it", () => {
    const model = modelFor(dealOf(loansWith({ obligor: "X", defaulted: true }, { obligor: "X" }, { pd: 0.02 })));
    expect([model.par, codes(model.workings)]).toEqual([100_000, ["cross-default"]]);
  });
});

describe("default history", () => {
  const pdsFrom = (defaultHistory, options = {}) =>
    pdsOf(modelFor(dealOf(loansWith({ sub_pool: "micro" }, {}), { sme: { defaultHistory } }), options));
  // 2% a year by number, and 1% by amount.
  const cohort = { cohort: 2019, years: 2, loans: 10_000, defaults: 396, amount: 1e6, defaultedAmount: 19_900 };

  test.each([
    ["the higher measure", [cohort], {}, [0.02, 0.02]],
    ["by amount", [cohort], { historyBasis: "amount" }, [0.01, 0.01]],
    ["with selection", [cohort], { selection: 0.8 }, [0.016, 0.016]],
    [
      "stressed when by amount alone",
      [{ ...cohort, loans: undefined, defaults: undefined }],
      { amountOnlyStress: 1.5 },
      [0.015, 0.015],
    ],
    [
      "repaid loans at risk for half the time",
      [{ cohort: 1, years: 1, loans: 1100, defaults: 30, repaid: 200 }],
      {},
      [0.03, 0.03],
    ],
    [
      "a sub-pool beside the whole book",
      [cohort, { cohort: 1, subPool: "Micro", years: 1, loans: 100, defaults: 5 }],
      {},
      [0.05, 0.02],
    ],
    [
      "sub-pools that make up the book",
      ["micro", "small"].map((subPool, at) => ({ cohort: 1, subPool, years: 1, loans: 100, defaults: 5 - 2 * at })),
      {},
      [0.05, 0.04],
    ],
    ["a pool-wide pd instead", [{ ...cohort, subPool: "micro" }], { pd: "7%" }, [0.07, 0.07]],
  ])("%s", (_, history, options, pds) => {
    expect(pdsFrom(history, options)).toEqual(pds);
  });

  describe("with no repayments, cohorts run off as the pool does", () => {
    // Four yearly instalments: a loan lasts four years, and its par 2.5 on average, or 1.75 of the first two.
    const pool = loansWith({ amortisation: "linear", payments_per_year: 1 });
    const lost = (years) => 1e6 * (1 - 0.98 ** years);
    const byAmount = (years, amount, defaultedAmount) => ({ cohort: 2015, years, amount, defaultedAmount });

    test.each([
      ["by number", [{ cohort: 2015, years: 10, loans: 1e6, defaults: lost(4) }]],
      ["by amount", [byAmount(10, 1e6, lost(2.5))]],
      ["a young cohort", [byAmount(2, 1e6, lost(1.75))]],
      ["periods that count from what was lent", [byAmount(8, 1e6 - 3e4, lost(2.5) - 3e4), byAmount(2, 1e6, 3e4)]],
      ["periods that each give what is outstanding", [byAmount(2, 1e6, lost(1.75)), byAmount(1, 5e5, 1e4)]],
      ["unless it says that none was repaid", [{ ...byAmount(10, 1e6, lost(10)), repaidAmount: 0 }]],
    ])("%s", (_, defaultHistory) => {
      expect(pdsOf(modelFor(dealOf(pool, { sme: { defaultHistory } })))).toEqual([0.02]);
    });
  });

  test("a short history by amount alone is flagged, and one that cannot be is refused", () => {
    const defaultHistory = [{ cohort: 2024, years: 1, amount: 100, defaultedAmount: 2, repaidAmount: 9 }];
    const { workings } = modelFor(dealOf(equalLoans(40, { pd: undefined }), { sme: { defaultHistory } }));
    expect(codes(workings)).toEqual(["short-history", "history-by-amount-only"]);
    expect(() => pdsFrom([{ ...cohort, defaults: 10_001 }])).toThrow(
      /defaultHistory\[0\].defaults: 10001 defaulted or repaid/,
    );
  });
});

describe("tenor", () => {
  const dates = { reinvestmentEnd: monthsOn(24) };
  const extension = { permittedVariations: { maturity: { share: "10%", years: 3 } } };

  test.each([
    ["static: the WAL, whatever the covenant", { covenants: { maxWal: 5 } }, 4, 48],
    ["revolving: its length plus the covenant", { dates, covenants: { maxWal: 5 } }, 7, 84],
    [
      "revolving with a trigger: the covenant",
      { dates, covenants: { maxWal: 5 }, sme: { revolving: { defaultTrigger: true } } },
      5,
      60,
    ],
    ["revolving past its covenant: the WAL", { dates, covenants: { maxWal: 3 } }, 6, 72],
    [
      "corporate: a covenant that includes reinvestment",
      { dates, assetClass: "corporate", covenants: { maxWal: 7 } },
      7,
      84,
    ],
    ["with extensions", { sme: extension }, 4.3, 54],
  ])("%s", (_, terms, tenor, repaidIn) => {
    const model = modelFor(dealOf(equalLoans(3), terms));
    expect(model.tenor).toBeCloseTo(tenor, 9);
    expect(model.obligors[0].loans[0].schedule.maturity).toBeCloseTo(tenor, 9);
    expect(model.schedule.filter(({ amount }) => amount > 0)).toEqual([
      { date: monthsOn(repaidIn), amount: expect.closeTo(1, 9) },
    ]);
    expect(model.structure.dates.reinvestmentEnd).toBe(terms.sme ? undefined : terms.dates?.reinvestmentEnd);
  });

  test("an extension adds less to an amortising loan's life", () => {
    const loans = equalLoans(1, { amortisation: "linear", payments_per_year: 1 });
    expect(modelFor(dealOf(loans, { sme: extension })).tenor).toBeCloseTo(2.5 + (0.3 * 2.5) / 4, 9);
  });
});

describe("a revolving pool at its worst", () => {
  const loans = equalLoans(200).map((loan, at) => ({ ...loan, industry: `${1 + (at % 20)}` }));
  const worst = (covenants, revolving = {}, reinvestmentEnd = monthsOn(24)) =>
    modelFor(dealOf(loans, { dates: { reinvestmentEnd }, covenants, sme: { revolving } }));
  const counts = (model) => model.obligors.map((obligor) => obligor.loans.length).sort((a, b) => b - a);
  const industries = (model) => {
    const sizes = new Map();
    for (const { industry, loans: own } of model.obligors) sizes.set(industry, (sizes.get(industry) ?? 0) + own.length);
    return [...sizes.values()].sort((a, b) => b - a);
  };

  test("fills industries and obligors to their limits", () => {
    const model = worst({ maxIndustry: ["30%", "20%"], maxObligor: ["5%", "2.5%"] });
    expect(industries(model)).toEqual([60, 40, 40, 40, 20]);
    expect(counts(model)).toEqual([10, ...Array(38).fill(5)]);
    expect(counts(worst({}, { maxTopObligors: { count: 10, share: "10%" } }))).toEqual(Array(100).fill(2));
    expect(industries(worst({ maxByIndustry: { "Air transport": "50%" } }))[0]).toBe(100);
  });

  test("fills the industry with the most room, however little it holds today", () => {
    // Of 200 loans, each of the first 20 industries holds ten, and Steel none.
    for (const name of ["Financial intermediaries", "Steel"]) {
      expect(industries(worst({ maxIndustry: "10%", maxByIndustry: { [name]: "60%" } }))).toEqual([
        120, 20, 20, 20, 20,
      ]);
    }
    const tight = { "Aerospace & defence": "5%" };
    expect(industries(worst({ maxIndustry: ["60%", "20%"], maxByIndustry: tight }))).toEqual([120, 40, 40]);
    expect(() => worst({ maxByIndustry: { 7: "30%" } })).toThrow(/7 is a different industry on each agency's list/);
  });

  test("takes the worse of each covenant and the actual figure", () => {
    const model = worst({ minWas: "2.5%", minWac: "4%", maxFixedRate: "20%" }, { maxPd: "3%" });
    expect(new Set(pdsOf(model))).toEqual(new Set([0.03]));
    expect(model.mixes).toEqual([0, 0.2].map((fixedRate) => ({ was: 0.025, wac: 0.04, fixedRate })));
    const past = worst({ minWas: "3.5%" }, { maxPd: "1%" });
    expect([pdsOf(past)[0], past.mixes[0].was]).toEqual([0.02, expect.closeTo(0.03, 9)]);
    expect(codes(past.workings)).toContain("open-replenishment-criteria");
  });

  test("is left alone once the revolving period is over", () => {
    const model = worst({ maxObligor: "5%", minWas: "1%" }, { maxPd: "3%" }, "2025-01-15");
    expect([model.obligors.length, pdsOf(model)[0], model.mixes[0].was]).toEqual([200, 0.02, expect.closeTo(0.03, 9)]);
  });
});

test("a permitted cut in rates lowers the spread", () => {
  const sme = { permittedVariations: { rate: { share: "10%", cut: "1%" } } };
  expect(modelFor(dealOf(equalLoans(2), { sme })).mixes[0].was).toBeCloseTo(0.029, 12);
});
