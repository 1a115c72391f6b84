import { describe, expect, test } from "vitest";
import { BENCHMARKS, codes, dealOf, FIVE, findings, loan, TYPICAL } from "./deals.js";

const measures = (loans, options) => findings(dealOf(loans), options).measures;
const FILED = { c0: 0.09436, c1: 4.167221, c2: 1.079717 };

test("gives the benchmarks of five loans, as worked by hand", () => {
  const expected = { spwarf: 2680.6815, drd: 853.32435, odm: 4.444444, idm: 2.469136, rdm: 1, wal: 4.6, warr: 0.4125 };
  const found = measures(FIVE);
  for (const [key, value] of Object.entries({ ...expected, sdr: 0.626169 }))
    expect(found[key], key).toBeCloseTo(value, 5);
  expect(found).not.toHaveProperty("bdr");
  expect(findings(dealOf(FIVE)).tests).toEqual([]);
});

describe("the Monitor test", () => {
  const summary = (par, rest = {}) => ({
    ...TYPICAL,
    portfolio: { summary: { par, was: 0.035, ...rest } },
    covenants: { targetPar: 4e8 },
  });
  const options = { ...BENCHMARKS, warr: "40%", monitor: FILED };

  test("gives the BDR and adjusted BDR of a filed set of coefficients", () => {
    const found = findings(summary(392e6), options);
    expect(found.measures.bdr).toBeCloseTo(0.6720995, 7);
    expect(found.measures.adjustedBdr).toBeCloseTo(0.6518022, 7);
    expect(found.tests).toMatchObject([{ level: found.measures.adjustedBdr, limit: found.measures.sdr, passes: true }]);
    expect(findings(summary(360e6), options).tests[0].passes).toBe(false);
  });

  test("counts cash, and loans below CCC- at the lower of price and recovery", () => {
    const loans = [
      loan({ par: 90e6 }),
      loan({ par: 5e6, sp_rating: "CC", cfr: "Caa2", price: 0.2 }),
      loan({ par: 4e6, defaulted: true, price: 0.9, sp_recovery_rating: "3(60%)" }),
    ];
    const found = findings(dealOf(loans, { portfolio: { loans, principalCash: 2e6 } }), { monitor: FILED });
    expect(found.measures).toMatchObject({ spwarf: 2859.5, np: 90e6 + 2e6 + 1e6 + 1.6e6 });
    expect(found.tests).toMatchObject([{ passes: null, note: "It needs covenants.targetPar." }]);
  });

  test("moves to AA with the senior class, and never calls that formula published", () => {
    const tranches = TYPICAL.tranches.map((note, at) => (at === 0 ? { ...note, target: "Aaa/AA" } : note));
    const deal = { ...summary(4e8), tranches };
    const found = findings(deal, { ...options, warr: "3(60%)" });
    const sdr =
      0.137223 + 2720 / 8829.01 - 600 / 20413.6 - 200 / 9556.72 - 20 / 2256.55 - 1.2 / 40.2751 + 4.7 / 26.7396;
    expect(found.measures.warr).toBe(0.5);
    expect(found.tests).toMatchObject([{ limit: expect.closeTo(sdr, 12), basis: "stand-in" }]);
    const sdrFormula = { constant: 0.1, spwarf: 27200, drd: 6000, odm: 2000, idm: 200, rdm: 12, wal: 4.7 };
    const own = findings(deal, { ...options, monitor: { ...FILED, sdrFormula } });
    expect(own.tests).toMatchObject([{ limit: expect.closeTo(0.8, 12), basis: "user" }]);
  });

  test("takes the default measures of the 2014 formula from the user", () => {
    const { sdr } = findings(summary(4e8), { ...options, monitor: { epdr: "30%", drd: "6%" } }).measures;
    const byHand = 0.329915 + 0.3630966 - 0.03519762 + 0.01269342 + 0.01083645 + 0.04796158 - 0.06423114;
    expect(sdr).toBeCloseTo(byHand, 7);
  });
});

test.each([
  ["a watch", { sp_watch: "down" }, 3610.11],
  ["a suffix", { sp_rating: "B *+" }, 1982],
  ["a watch at CCC-", { sp_rating: "CCC-", sp_watch: "down" }, 5751.1],
  ["a credit estimate", { sp_rating: undefined, sp_credit_estimate: "b-", sp_issue_rating: "BB" }, 3610.11],
  ["a secured issue", { sp_rating: undefined, sp_issue_rating: "B+" }, 2859.5],
  ["an unsecured issue", { sp_rating: undefined, sp_issue_rating: "B+", lien: "senior unsecured" }, 1982],
  ["a subordinated issue", { sp_rating: undefined, sp_issue_rating: "B+", lien: "subordinated" }, 1565.44],
  ["Moody's Baa3", { sp_rating: undefined, cfr: "Baa3" }, 784.92],
  ["Moody's B1", { sp_rating: undefined, cfr: "B1" }, 3610.11],
  ["Moody's Caa3", { sp_rating: undefined, cfr: "Caa3" }, 5751.1],
  ["Fitch alone", { sp_rating: undefined, fitch_rating: "BB" }, 5751.1],
])("rates a loan from %s", (_, fields, factor) => {
  expect(measures([loan(fields), loan()]).spwarf).toBeCloseTo((factor + 2859.5) / 2, 9);
});

test("reports the share of par from each source, and shares a rating across a borrower's loans", () => {
  const bare = { sp_rating: undefined };
  const loans = [loan({ obligor: "X" }), loan({ obligor: "X", ...bare }), loan({ ...bare, cfr: "B2" }), loan(bare)];
  const found = findings(dealOf(loans));
  expect(found.measures).toMatchObject({ fromIssuerRating: 0.5, fromMoodys: 0.25, unrated: 0.25 });
  expect(codes(found)).toEqual(["unrated-loans", "ratings-from-moodys"]);
});

test.each([
  [{ sp_recovery_rating: "3" }, 0.3],
  [{ sp_recovery_rating: "1+" }, 0.75],
  [{ sp_recovery_rating: "3 (69)" }, 0.45],
  [{ sp_recovery_rating: "3", sp_point_estimate: "55%" }, 0.35],
  [{ sp_recovery_rating: "3(90%)" }, 0.45, "recovery-estimate-out-of-range"],
  [{}, 0.5],
  [{ cov_lite: true }, 0.41],
  [{ cov_lite: undefined }, 0.5, "no-cov-lite"],
  [{ asset_type: "bond" }, 0.41],
  [{ lien: "subordinated" }, 0.08],
  [{ country: "BR" }, 0.39, "country-group"],
  [{ country: undefined, sp_region: "1" }, 0.39, "no-country"],
])("recovers %j at %d", (fields, warr, ...warned) => {
  const found = findings(dealOf([loan(fields)]));
  expect(found.measures.warr).toBeCloseTo(warr, 12);
  expect(codes(found)).toEqual(warned);
});

test("takes a country's group from the deal", () => {
  expect(measures([loan({ country: "BR" })], { countryGroups: { Brazil: "C" } }).warr).toBe(0.17);
});

test("recovers second liens beyond 15% as subordinated debt, and marks that as a stand-in", () => {
  const pool = (par) => dealOf([loan({ par: 100 - par }), loan({ par, lien: "first lien last out" })]);
  const warr = (par) => findings(pool(par)).figures.find(({ key }) => key === "warr");
  expect(warr(15)).toMatchObject({ value: expect.closeTo(0.85 * 0.5 + 0.15 * 0.18, 12), basis: "published" });
  expect(warr(25)).toMatchObject({
    value: expect.closeTo(0.75 * 0.5 + 0.15 * 0.18 + 0.1 * 0.08, 12),
    basis: "stand-in",
  });
});

describe("diversity", () => {
  const of = (key, ...rows) => measures(rows.map(loan))[key];

  test("counts affiliates as one obligor", () => {
    expect(of("odm", { obligor: "X", group: "G" }, { obligor: "Y", group: "G" }, { obligor: "Z", par: 2e6 })).toBe(2);
  });

  test("keeps S&P's industries apart where Moody's has one", () => {
    const industry = "High Tech Industries";
    expect(of("idm", { industry }, { industry, sp_industry: "IT Services" })).toBe(2);
    expect(
      of("idm", { industry: "Software", sp_industry: undefined }, { industry: "IT Services", sp_industry: undefined }),
    ).toBe(2);
    expect(of("idm", { sp_industry: "Metals & Mining" }, { sp_industry: "METALS AND MINING" })).toBe(1);
  });

  test("goes by country where there is no region", () => {
    expect(of("rdm", ...["US", "CA", "DE", "GB"].map((country) => ({ country })))).toBe(2);
    expect(of("rdm", { country: "BR" }, { country: "MX" })).toBe(2);
  });

  test("gains nothing from a blank cell", () => {
    expect(of("idm", { industry: "Software" }, { industry: "High Tech Industries", sp_industry: undefined })).toBe(1);
    expect(of("idm", {}, { sp_industry: undefined })).toBe(1);
    expect(of("rdm", { sp_region: "101" }, {}, { country: undefined })).toBe(1);
  });
});

test("measures a tape that has only Moody's columns, and says in one line what to add", () => {
  const found = findings(dealOf([{ par: 1e6, cfr: "Ba3", maturity: "2030-01-15" }]));
  expect([found.measures.spwarf, codes(found)]).toEqual([2859.5, ["ratings-from-moodys"]]);
});

test("reads a recovery rating and an industry that YAML has made numbers", () => {
  expect(measures([loan({ sp_recovery_rating: 3, sp_industry: 1020000, sp_region: 101 })]).warr).toBe(0.3);
});
