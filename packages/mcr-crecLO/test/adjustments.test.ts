import { describe, expect, it } from "vitest";
import { assumption, codes, DATES, deal, hurdle, loans, row, unsolved } from "./deals.js";

const plain = hurdle(unsolved(deal()), "A");
const factorOf = (...input: Parameters<typeof unsolved>) => hurdle(unsolved(...input), "A") / plain;

describe("diversity", () => {
  it("costs nothing at 30 loans, 3 types, 15 MSAs and 7 states", () => {
    const result = unsolved(deal());
    expect(row(result, "From base to final enhancement: A", "A").Diversity).toBe(0);
    const names = ["loans", "property types", "MSAs", "states"];
    expect(names.map((name) => row(result, "Diversity", `Effective ${name}`).Threshold)).toEqual([30, 3, 15, 7]);
  });

  it.each([
    ["15 loans", loans((at) => ({ state: `S${at}` }), 15), 0.4 * 0.5],
    ["one type", loans(() => ({ property_type: "multifamily" })), 0.2 * (2 / 3)],
    ["five MSAs", loans((at) => ({ msa: `M${at % 5}` })), 0.2 * (2 / 3)],
    ["two states", loans((at) => ({ state: at % 2 ? "TX" : "California" })), 0.2 * (5 / 7)],
    ["lots of 15 loans", loans((at) => ({ id: `L${at >> 1}` })), 0.4 * 0.5],
  ])("charges half the shortfall of %s", (_, pool, shortfall) => {
    expect(factorOf(deal({}, pool))).toBeCloseTo(1 + shortfall / 2, 12);
  });

  it("models the covenanted Herfindahl score, and warns when the pool is below it", () => {
    expect(factorOf(deal({ cre: { minHerfindahl: 15 } }))).toBeCloseTo(1.1, 12);
    const short = unsolved(
      deal(
        { cre: { minHerfindahl: 24 } },
        loans((at) => ({ state: `S${at}` }), 15),
      ),
    );
    expect(hurdle(short, "A") / plain).toBeCloseTo(1.04, 12);
    expect(codes(short)).toEqual(["herfindahl-below-covenant"]);
  });

  it("takes each state as one MSA when the tape has none, and says so", () => {
    const result = unsolved(
      deal(
        {},
        loans(() => ({ msa: undefined })),
      ),
    );
    expect(row(result, "Diversity", "Effective MSAs").Modelled).toBeCloseTo(10, 12);
    expect(result.warnings).toEqual([
      { code: "no-msa", message: expect.stringContaining("Each state is taken as one") },
    ]);
  });

  it("gives no credit for a gap in a column", () => {
    const gaps = { state: undefined, msa: undefined, property_type: undefined };
    const result = unsolved(
      deal(
        {},
        loans((at) => (at < 15 ? gaps : { state: "TX", msa: "Austin", property_type: "office" })),
      ),
    );
    const counts = ["property types", "MSAs", "states"].map(
      (name) => row(result, "Diversity", `Effective ${name}`).Modelled,
    );
    expect(counts).toEqual([1, 1, 1]);
    expect(codes(result)).toEqual(["no-msa", "no-state", "no-property-type"]);
  });

  it("keeps the penalty of a large loan that defaults", () => {
    // A third of par in one loan and the rest in 29: 1 ÷ (1/9 + 4/9 ÷ 29).
    const pool = loans((at) => (at === 0 ? { par: 145e6, defaulted: true } : {}));
    expect(row(unsolved(deal({}, pool)), "Diversity", "Effective loans").Modelled).toBeCloseTo(261 / 33, 12);
  });

  it("takes an obligor as its own sponsor", () => {
    expect(
      codes(
        unsolved(
          deal(
            {},
            loans(() => ({ obligor: "Elm" })),
          ),
        ),
      ),
    ).toEqual(["sponsor-concentration"]);
  });

  it("leaves a large sponsor to the user's penalty", () => {
    const sponsored = deal(
      {},
      loans((at) => ({ sponsor: at < 12 ? "Elm" : `Other ${at}` })),
    );
    expect(codes(unsolved(sponsored))).toEqual(["sponsor-concentration"]);
    expect(codes(unsolved(sponsored, { extraPenalty: "6%" }))).toEqual([]);
    expect(factorOf(sponsored, { extraPenalty: "6%" })).toBeCloseTo(1.06, 12);
  });
});

describe("the manager score", () => {
  it.each([
    ["strong", 0.97],
    ["average", 1],
    ["weak", 1.05],
  ])("%s multiplies by %f", (manager, factor) => {
    expect(factorOf(deal(), { manager })).toBeCloseTo(factor, 12);
  });
});

describe("migration risk", () => {
  const tight = { maxLtv: 0.75, maxState: 0.25, maxPropertyType: { office: 0.1, retail: 0.05, hotel: 0.05 } };
  const factors: Record<string, number> = { none: 1, low: 1.01, medium: 1.04, high: 1.08 };
  const [day180, day181] = ["2026-07-14", "2026-07-15"];

  it.each([
    ["a static pool", {}, 0, undefined, "none"],
    ["a static pool with loose limits that it cannot use", {}, 0, { maxLtv: 0.9 }, "none"],
    ["a long ramp under 20%", { effective: "2027-01-15" }, 374e6, undefined, "low"],
    ["a large ramp of 180 days", { effective: day180 }, 500e6, undefined, "low"],
    ["a ramp of 20% and 181 days", { effective: day181 }, 375e6, undefined, "medium"],
    ["a small ramp with weak limits", { effective: day180 }, 320e6, { maxLtv: 0.85 }, "medium"],
    ["a large ramp with weak limits", { effective: day181 }, 400e6, { maxState: 0.5 }, "high"],
    ["two years with tight limits", { reinvestmentEnd: "2028-01-15" }, 0, tight, "low"],
    ["two years with no stated limits", { reinvestmentEnd: "2028-01-15" }, 0, undefined, "medium"],
    ["two years with one ordinary limit", { reinvestmentEnd: "2028-01-15" }, 0, { ...tight, maxLtv: 0.8 }, "medium"],
    ["a loose stabilised limit", { reinvestmentEnd: "2028-01-15" }, 0, { ...tight, maxStabilisedLtv: 0.9 }, "high"],
    ["three years with tight limits", { reinvestmentEnd: "2029-01-15" }, 0, tight, "medium"],
    ["no limit on hotels", { reinvestmentEnd: "2028-01-15" }, 0, { maxPropertyType: { office: 0, retail: 0 } }, "high"],
    ["over three years", { reinvestmentEnd: "2029-02-15" }, 0, tight, "high"],
    ["a reinvestment period that has ended", { reinvestmentEnd: "2026-01-15" }, 0, undefined, "none"],
  ])("of %s", (_, dates, targetPar, eligibility, risk) => {
    const covenants = targetPar ? { targetPar } : {};
    const result = unsolved(deal({ dates: { ...DATES, ...dates }, covenants, cre: { eligibility } }));
    expect(assumption(result, "Migration risk")?.value).toBe(risk);
    expect(hurdle(result, "A") / plain).toBeCloseTo(factors[risk]!, 12);
    // The notes are not resized to each target par.
    const warned = codes(result).filter((code) => code !== "stack-against-pool");
    expect(warned).toEqual(risk !== "none" && !eligibility ? ["no-eligibility"] : []);
  });

  it("measures the room for volatile types from the pool as it is", () => {
    const terms = {
      dates: { ...DATES, reinvestmentEnd: "2028-01-15" },
      cre: { eligibility: { maxPropertyType: { office: 0.6, retail: 0, hotel: 0 } } },
    };
    const offices = loans((at) => (at < 15 ? { property_type: "office" } : {}));
    const risks = [loans(), offices].map((pool) => assumption(unsolved(deal(terms, pool)), "Migration risk")?.value);
    expect(risks).toEqual(["high", "medium"]);
  });

  it("does not net a type that is over its limit against the room in another", () => {
    const terms = {
      dates: { ...DATES, reinvestmentEnd: "2028-01-15" },
      cre: { eligibility: { ...tight, maxPropertyType: { office: 0.1, retail: 0, hotel: 0.3 } } },
    };
    const offices = loans((at) => (at < 12 ? { property_type: "office" } : {}));
    expect(assumption(unsolved(deal(terms, offices)), "Migration risk")).toMatchObject({
      value: "medium",
      source: expect.stringContaining("volatile types 30.00%"),
    });
  });

  it.each(["maxLtv", "maxState", "maxPropertyType"])("is not low without %s, and says that it is missing", (key) => {
    const eligibility = { ...tight, maxStabilisedLtv: 0.7, [key]: undefined };
    const result = unsolved(deal({ dates: { ...DATES, reinvestmentEnd: "2028-01-15" }, cre: { eligibility } }));
    expect(assumption(result, "Migration risk")?.value).toBe("medium");
    expect(result.warnings).toEqual([{ code: "no-eligibility", message: expect.stringContaining(`has no ${key},`) }]);
  });

  it("does not take a ramp-up with no end date as short", () => {
    const riskOf = (count: number) => {
      const portfolio = { loans: loans((at) => ({ ramp_up: at < count })), principalCash: count * 10e6 };
      return assumption(unsolved(deal({ portfolio })), "Migration risk")?.value;
    };
    expect([5, 6].map(riskOf)).toEqual(["low", "medium"]);
  });

  it("can be overridden", () => {
    const result = unsolved(deal(), { migration: "high" });
    expect(assumption(result, "Migration risk")).toMatchObject({ value: "high", basis: "user" });
    expect(hurdle(result, "A") / plain).toBeCloseTo(1.08, 12);
  });
});
