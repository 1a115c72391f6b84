import { parseDeal } from "@clo-ratings/deal";
import { optionsOf, type Result, rateDeal } from "@clo-ratings/methodology";
import { checkConformance } from "@clo-ratings/methodology/conformance";
import { createEngine } from "@clo-ratings/waterfall";
import { describe, expect, test } from "vitest";
import { dbrsCdr, rate } from "../src/index.js";
import { caseDeal, caseRows, loans, oneYear } from "./deals.js";

const level = (result: Result, name: string, rating: string) =>
  [...result.tranches, ...(result.instruments ?? [])]
    .find((t) => t.name === name)!
    .levels.find((l) => l.rating === rating)!;
const stated = (result: Result, name: string) => result.assumptions.findLast((one) => one.name === name)!;
const codes = (result: Result) => result.warnings.map(({ code }) => code);
const exhibit = (result: Result, note: number, title: string) =>
  result.tranches[note]!.exhibits!.find((one) => one.title.startsWith(title))!.rows;

test.each(["us-static", "us-reinvesting", "us-thin-spread"])("agrees with %s at every level", (name) => {
  const result = rate(caseDeal(name));
  expect(result.indicative).toBe(false);
  expect(caseRows(name)).toHaveLength(result.tranches.length * 16);
  for (const [, tranche, , rating, value, hurdle, passes] of caseRows(name)) {
    const rung = level(result, tranche!, rating!);
    expect(Math.abs(rung.value - Number(value)), `${tranche} ${rating}`).toBeLessThan(2e-5);
    expect(rung.hurdle).toBeCloseTo(Number(hurdle), 5);
    expect(String(rung.passes)).toBe(passes);
  }
});

describe("the text's worked examples", () => {
  test("75 BBB and 25 B loans have a WARF of 950", () => {
    const result = rate(oneYear(loans((at) => ({ sp_rating: at < 75 ? "BBB" : "B" }))));
    expect(stated(result, "WARF").value).toBeCloseTo(950, 9);
  });

  test("a diversity score of 20 gives 141.4%", () => {
    const { value } = stated(rate(oneYear({}, { diversity: 20 })), "Diversity adjustment");
    expect(Number(value) * 100).toBeCloseTo(141.4, 1);
  });

  test("the sample calculation gives 7.38% at a 62% recovery", () => {
    const result = rate(oneYear({}, { warf: 2800, diversity: 70 }), {
      managerAdjustment: "110%",
      additionalAdjustment: "105%",
    });
    expect(level(result, "A", "BBB").hurdle).toBeCloseTo(0.0738, 4);
    expect(result.asks!.find(({ rating }) => rating === "BBB")!.recovery).toBe(0.62);
    expect(stated(result, "Manager adjustment")).toMatchObject({ value: 1.1, basis: "user" });
  });
});

describe("a one-year deal, by hand", () => {
  test("break-evens follow the recovery of each level and lien", () => {
    expect(level(rate(oneYear()), "A", "AAA").value).toBeCloseTo(0.1 / 0.5, 4);
    expect(level(rate(oneYear()), "A", "AA+").value).toBeCloseTo(0.1 / 0.48, 4);
    expect(level(rate(oneYear()), "A", "B-").value).toBeCloseTo(0.1 / 0.3, 4);
    expect(level(rate(oneYear({}, { firstLien: "80%" })), "A", "AAA").value).toBeCloseTo(0.1 / (1 - 0.474), 4);
  });

  test("rates at both ends of the ranges", () => {
    // A breaks even at 20% at AAA and 20.8% at AA+. B: 7.89% at BBB, 7.63% at BBB+, 7.38% at A-, 8.18% at BBB-, 8.49% at BB+.
    const [a, b] = rate(oneYear()).tranches;
    expect(a).toMatchObject({ rating: "AAA", span: { highest: "AAA", lowest: "AA+" } });
    expect(b).toMatchObject({ rating: "BBB+", span: { highest: "BBB+", lowest: "BB+" } });
  });

  test("shows what lower recoveries would do", () => {
    const rows = exhibit(rate(oneYear(), { recoveryCuts: ["10%"] }), 0, "Sensitivity");
    // At AA+ it then breaks even at 0.1 ÷ 0.58 = 17.2%, over that level's 15.25%.
    expect(rows[1]).toEqual([
      "Recoveries less 10 points",
      expect.closeTo(0.1 / 0.6, 4),
      expect.closeTo(0.1725, 9),
      "AA+",
    ]);
  });

  test("the user's curve multiplies the default intensity, and the worse curve counts", () => {
    const { value, range } = level(rate(oneYear(), { defaultCurves: [[2]] }), "A", "AAA");
    expect(value).toBeCloseTo(1 - Math.sqrt(0.8), 4);
    expect(range!.max).toBeCloseTo(0.2, 4);
  });

  test("a rate shift applies to its category alone", () => {
    const deal = oneYear({ rates: { forward: "2%" } });
    const shifted = rate(deal, { rateShifts: { AAA: ["-2%"] } });
    expect(level(shifted, "A", "AAA").value).toBeCloseTo(0.2, 4);
    expect(level(shifted, "A", "AA").value).toBe(level(rate(deal), "A", "AA").value);
  });

  test("unitranche loans recover as second liens only by option", () => {
    const deal = oneYear(loans((at) => ({ unitranche: at < 20 })));
    const demoted = 0.1 / (1 - 0.474);
    expect(level(rate(deal), "A", "AAA").value).toBeCloseTo(0.2, 4);
    expect(level(rate(deal, { unitrancheAsSecondLien: true }), "A", "AAA").value).toBeCloseTo(demoted, 4);
    expect(level(rate(oneYear(), { unitrancheAsSecondLien: "20%" }), "A", "AAA").value).toBeCloseTo(demoted, 4);
    expect(codes(rate(oneYear(), { unitrancheAsSecondLien: true }))).toEqual(["no-unitranche"]);
  });

  test("a long-dated loan is sold for its recovery rate", () => {
    // Of what survives, a tenth fetches 50%: 0.95 × (1 − c) + 0.5 c = 0.9.
    const deal = oneYear(loans((at) => (at < 10 ? { maturity: "2030-01-15" } : {})));
    expect(level(rate(deal), "A", "AAA").value).toBeCloseTo(0.05 / 0.45, 4);
  });

  test("a defaulted loan brings the lower of its recovery rate and its price", () => {
    // 0.9 × (1 − 0.5 c) + 0.05 × 0.5 + 0.05 × 0.2 = 0.9.
    const deal = oneYear(loans((at) => (at < 10 ? { defaulted: true, price: at < 5 ? 0.9 : 0.2 } : {})));
    expect(level(rate(deal), "A", "AAA").value).toBeCloseTo(0.035 / 0.45, 4);
  });

  test("a shock moves the hurdle and the recovery", () => {
    const result = rateDeal(
      dbrsCdr,
      parseDeal(oneYear()),
      {},
      { shock: { warf: 1.3, diversity: 0.25, recovery: 0.8 } },
    );
    expect(level(result, "A", "AAA")).toMatchObject({
      hurdle: expect.closeTo(0.1725 * 1.3 * Math.SQRT2, 9),
      value: expect.closeTo(0.1 / 0.6, 4),
    });
  });

  test("the user's tables replace the agency's, and say so", () => {
    const tables = { recoveries: { AAA: { firstLien: "20%" } }, targetCdrs: { AAA: "20%" }, baseWarf: 3400 };
    const result = rate(oneYear(), { tables });
    expect(level(result, "A", "AAA")).toMatchObject({
      value: expect.closeTo(0.125, 4),
      hurdle: expect.closeTo(0.16, 9),
    });
    for (const name of ["First-lien recoveries", "Base-case target CDRs", "Base-case WARF", "WARF adjustment"]) {
      expect(stated(result, name).basis).toBe("user");
    }
    const ranged = rate(oneYear(), {
      tables: { targetCdrRanges: { BBB: { bottom: "6%", top: "8%" } }, rangePosition: "50%" },
    });
    expect(level(ranged, "A", "BBB").hurdle).toBeCloseTo(0.07, 9);
    expect(stated(rate(oneYear(loans()), { tables: { ratingFactors: { B: 3000 } } }), "WARF").value).toBeCloseTo(
      3000,
      9,
    );
  });
});

test("states a CDR as the share of today's loans that default before they are due", () => {
  const dates = { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2031-01-15" };
  const result = rate(oneYear({ dates, ...loans((at) => ({ maturity: at < 50 ? "2028-01-15" : "2030-01-15" })) }));
  const lifetime = (cdr: number) => 1 - ((1 - cdr) ** 2 + (1 - cdr) ** 4) / 2;
  const { value, hurdle, survives } = level(result, "A", "AAA");
  expect(result.asks![0]!.defaultRate).toBeCloseTo(lifetime(hurdle), 9);
  expect(survives).toBeCloseTo(lifetime(value), 9);
  // With no interest, a tenth of subordination at a 50% recovery absorbs 20% of defaults whenever they fall.
  expect(survives).toBeCloseTo(0.2, 3);
});

test("a loaded curve moves defaults without adding any", () => {
  const dates = { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2034-01-15" };
  const deal = parseDeal(oneYear({ dates }, { wal: 4 }));
  const grid = dbrsCdr.scenarios!(deal, optionsOf(dbrsCdr, deal));
  if ("status" in grid) throw new Error(grid.reason);
  const yearly = (multiples: number[]) => ({ cdr: multiples.map((m) => expect.closeTo(1 - 0.8275 ** m, 9)) });
  expect(grid.pick({ curve: "front" }).scenario.defaults).toEqual(yearly([1.5, 1.5, 0.5, 0.5, 1]));
  expect(grid.pick({ curve: "back" }).scenario.defaults).toEqual(yearly([0.5, 0.5, 1.5, 1.5, 1]));
});

test("the scenario at a level's target leaves whole the tranches that pass it", () => {
  const deal = parseDeal(caseDeal("us-static"));
  const grid = dbrsCdr.scenarios!(deal, optionsOf(dbrsCdr, deal));
  if ("status" in grid) throw new Error(grid.reason);
  const { pool, scenario } = grid.pick({ level: "A" });
  const passes = caseRows("us-static")
    .filter((row) => row[3] === "A")
    .map((row) => row[6] === "true");
  expect(
    createEngine(deal, pool)
      .run(scenario)
      .notes.map(({ whole }) => whole),
  ).toEqual(passes);
  expect(grid.pick({ level: "AAA", cdr: "break-even", class: "B" }).scenario.defaults).toEqual({
    cdr: expect.closeTo(0.210826, 4),
  });
});

test("warns where the agency may add stresses, and takes an unrated loan as B-", () => {
  expect(codes(rate(oneYear({}, { diversity: 19 })))).toEqual(["low-diversity"]);
  expect(codes(rate(oneYear({}, { diversity: 20 })))).toEqual([]);
  expect(codes(rate(oneYear(loans((at) => (at < 8 ? { sp_rating: "CCC+" } : {})))))).toContain("unusual-ccc");
  expect(codes(rate(oneYear(loans((at) => (at < 7 ? { sp_rating: "CCC+" } : {})))))).not.toContain("unusual-ccc");
  const unrated = rate(oneYear(loans(() => ({ sp_rating: undefined }))));
  expect(stated(unrated, "WARF").value).toBeCloseTo(3490, 9);
  expect(codes(unrated)).toContain("unrated-loans");
});

test("says what it lacks, where it is out of scope and where it does not apply", () => {
  expect(rate(oneYear({}, { diversity: undefined }))).toMatchObject({
    status: "missing-data",
    reason: expect.stringMatching(/Diversity/),
  });
  expect(rate(oneYear({ assetClass: "sme" }))).toMatchObject({
    status: "rated",
    outOfScope: expect.stringMatching(/SME/),
  });
  expect(rate(oneYear({ assetClass: "cre" })).status).toBe("not-applicable");
  expect(() => rate(oneYear(), { managerAdjustment: 110 })).toThrow(/managerAdjustment.*110%/);
});

test("a shared cache gives what a fresh call gives, whatever changed in between", () => {
  const cache = new Map();
  const focus = [{ tranche: "A", notch: 1 }];
  const calls: [object, object, object?][] = [
    [oneYear(), {}],
    [oneYear({}, { warf: 4000, firstLien: "50%" }), {}],
    [oneYear({ fees: { seniorExpenses: 1e7 } }), {}],
    [oneYear(), { defaultCurves: [[2]] }],
    [oneYear(), {}, { recovery: 0.5 }],
  ];
  for (const [deal, options, shock] of calls) {
    const run = (context: object) => rateDeal(dbrsCdr, parseDeal(deal), options, { focus, shock, ...context });
    expect(run({ cache })).toEqual(run({}));
  }
});

describe("Section 4", () => {
  const combination = {
    name: "Combo",
    kind: "combination",
    balance: 5e7,
    holds: [
      { tranche: "B", share: 1 },
      { tranche: "Equity", share: 1 },
    ],
  };

  test("a combination note breaks even where its holdings just repay it", () => {
    // B and the equity share 100m less losses, of which the note needs 50m.
    expect(level(rate(oneYear({ instruments: [combination] })), "Combo", "AAA").value).toBeCloseTo(0.05 / 0.5, 4);
  });

  test("says what a note promises, since that is all that its rating covers", () => {
    expect(stated(rate(oneYear({ instruments: [combination] })), "Promise of Combo")).toMatchObject({
      value: "50,000,000 with no interest",
      source: "It holds 100.00% of B, 100.00% of Equity",
    });
  });

  test("a loan against a vertical strip breaks even on the whole pool", () => {
    const strip = { name: "Strip", kind: "risk-retention", vertical: "5%", balance: 4e7, coupon: 0 };
    expect(level(rate(oneYear({ instruments: [strip] })), "Strip", "AAA").value).toBeCloseTo(0.2 / 0.5, 4);
  });

  test("a pass-through of one tranche has that tranche's ladder", () => {
    const result = rate({
      ...caseDeal("us-static"),
      instruments: [{ name: "P", kind: "pass-through", holds: [{ tranche: "C", share: "40%" }] }],
    });
    expect(result.instruments![0]!.levels).toEqual(result.tranches[2]!.levels);
  });

  test("a spread cut lowers the instrument's break-even, and no tranche's", () => {
    const deal = oneYear({ instruments: [combination] }, { was: "2%" });
    const stressed = rate(deal, { instrumentStresses: { spreadCut: "2%" } });
    expect(level(stressed, "Combo", "AAA").value).toBeCloseTo(0.1, 4);
    expect(stressed.tranches).toEqual(rate(deal).tranches);
  });

  test("prepayments take away the second year's income, which the note needs", () => {
    // The equity gets 30m and about 101m a year; with half prepaid after a year, about 182m in all.
    const instruments = [{ ...combination, balance: 2e8, holds: [{ tranche: "Equity", share: 1 }] }];
    const dates = { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2028-01-15" };
    const deal = oneYear({ dates, instruments, ...loans(() => ({ spread: "10%", maturity: "2028-01-15" })) });
    expect(level(rate(deal), "Combo", "AAA").value).toBeGreaterThan(0.02);
    expect(level(rate(deal, { instrumentStresses: { prepayments: "50%" } }), "Combo", "AAA").value).toBe(0);
  });

  test("refinancing cuts short the income on which a combination note relies", () => {
    const holds = [
      { tranche: "D", amount: 1e7 },
      { tranche: "Subordinated", amount: 1e7 },
    ];
    const base = caseDeal("us-static");
    const deal = {
      ...base,
      dates: { ...base.dates, nonCallEnd: "2026-04-20" },
      instruments: [{ name: "Combo", kind: "combination", holds }],
    };
    const valueWith = (instrumentStresses: object) => level(rate(deal, { instrumentStresses }), "Combo", "BBB").value;
    expect(valueWith({ refinancing: true })).toBeLessThan(valueWith({}) - 0.001);
    // Here prepayments would help, by leaving less to default, and a stress never raises a rating.
    expect(valueWith({ prepayments: "40%" })).toBe(valueWith({}));
    expect(() => rate({ ...deal, dates: base.dates }, { instrumentStresses: { refinancing: true } })).toThrow(
      /nonCallEnd/,
    );
  });
});

test("passes the conformance suite", () => {
  const instruments = [{ name: "Combo", kind: "combination", holds: [{ tranche: "B", share: 1 }] }];
  expect(
    checkConformance(dbrsCdr, [
      caseDeal("us-static"),
      oneYear({ ...loans(), instruments }),
      oneYear({ assetClass: "cre" }),
    ]),
  ).toEqual([]);
});
