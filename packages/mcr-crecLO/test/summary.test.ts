import { describe, expect, it } from "vitest";
import { assumption, codes, deal, hurdle, loans, rated, row, unsolved } from "./deals.js";

const propertyTypes = { multifamily: 1 / 3, industrial: 1 / 3, "self-storage": 1 / 3 };
const FIGURES = { par: 300e6, was: 0.035, wal: 3, ltv: 0.7, loans: 30, propertyTypes };
const summary = (changes: object = {}, terms: object = {}) =>
  deal({ portfolio: { summary: { ...FIGURES, ...changes } }, ...terms });

describe("a summary", () => {
  it("rates within a notch of its tape, and says what it assumes", () => {
    const [tape, brief] = [rated(deal()), rated(summary())];
    for (const [at, { notch }] of tape.tranches.entries())
      expect(Math.abs(notch! - brief.tranches[at]!.notch!)).toBeLessThanOrEqual(1);
    expect(assumption(brief, "Effective loans")).toMatchObject({ value: 22.5, basis: "stand-in" });
    expect(assumption(brief, "Modelled loan-to-value")?.value).toBeCloseTo(0.7, 9);
    expect(assumption(brief, "WAL")?.value).toBeCloseTo(3, 2);
    expect(codes(brief)).toContain("summary-gaps");
  });

  it("takes the effective numbers that it gives", () => {
    const result = unsolved(summary({ dscr: 1.1, herfindahl: 24, effectiveMsas: 6, effectiveStates: 2 }));
    const counts = ["Effective loans", "Effective MSAs", "Effective states"].map(
      (name) => row(result, "Diversity", name).Modelled,
    );
    expect([counts, codes(result)]).toEqual([[24, 6, 2], []]);
  });

  it.each([
    { ltv: 0.75 },
    { loans: 12 },
    { wal: 4 },
    { propertyTypes: undefined },
    { firstLien: 0.9 },
    { longDated: 0.6 },
  ])("needs more with %j", (worse) => {
    expect(hurdle(unsolved(summary(worse)), "A")).toBeGreaterThan(hurdle(unsolved(summary()), "A"));
  });

  it("restates its DSCR at the market rate", () => {
    const result = unsolved(summary({ dscr: 1.5, was: 0.02 }));
    expect(assumption(result, "Debt service coverage")?.value).toBeCloseTo((1.5 * 0.06) / 0.075, 9);
  });

  it("recovers no more of a defaulted loan than it says", () => {
    const result = unsolved(summary({ defaulted: [{ par: 100e6, recovery: 0.3, price: 0.2 }] }), { diversitySlope: 0 });
    expect(hurdle(result, "B")).toBeCloseTo(
      0.75 * hurdle(unsolved(summary(), { diversitySlope: 0 }), "B") + 0.25 * 0.8,
      9,
    );
  });

  it("names the figures that it lacks, and refuses those that cannot be", () => {
    expect(rated(summary({ ltv: undefined, loans: undefined })).reason).toBe(
      "It needs portfolio.summary.ltv, portfolio.summary.loans, or a tape.",
    );
    expect(() => rated(summary({ herfindahl: 31 }))).toThrow(/more than the number of loans/);
    expect(() => rated(summary({ propertyTypes: { office: 0.7, hotel: 0.4 } }))).toThrow(/more than 100%/);
    expect(() => rated(summary({}, { assetClass: "corporate" }))).toThrow(/only to a CRE pool/);
  });
});

describe("extending every loan", () => {
  it.each([
    [0.55, "2027-07-15"],
    [0.8, "2029-01-15"],
  ])("lowers no hurdle at an LTV of %f, from %s", (ltv, first) => {
    const focus = ["A", "C"].flatMap((tranche) => [1, 10, 15].map((notch) => ({ tranche, notch })));
    const hurdles = [first, "2029-07-15", "2031-07-15"].map((maturity) =>
      rated(
        deal(
          {},
          loans(() => ({ ltv, maturity })),
        ),
        {},
        { focus },
      ).tranches.flatMap(({ levels }) => levels.map((level) => level.hurdle)),
    );
    for (const [at, short] of hurdles[0]!.entries()) {
      expect(hurdles[1]![at]).toBeGreaterThanOrEqual(short);
      expect(hurdles[2]![at]).toBeGreaterThanOrEqual(hurdles[1]![at]!);
    }
  });
});
