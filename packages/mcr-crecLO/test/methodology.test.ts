import { readFileSync } from "node:fs";
import { checkConformance } from "@clo-ratings/methodology/conformance";
import { readDeal, readTape } from "@clo-ratings/readers";
import { describe, expect, it } from "vitest";
import byDefault, { mcrCreClo, rate } from "../src/index.js";
import { optionsSchema } from "../src/options.js";
import { assumption, codes, DATES, deal, focusOn, hurdle, loans, rated, row, unsolved } from "./deals.js";

const example = (file: string) => ({
  file,
  bytes: readFileSync(new URL(`../../../examples/cre/${file}`, import.meta.url)),
});
const standIns = (result: ReturnType<typeof rate>) => result.assumptions.filter(({ basis }) => basis === "stand-in");

describe("the methodology", () => {
  it("conforms", () => {
    const managed = deal(
      { dates: { ...DATES, reinvestmentEnd: "2027-01-15" } },
      loans((at) => ({ defaulted: at === 0 }), 12),
    );
    expect(byDefault).toBe(mcrCreClo);
    expect(checkConformance(mcrCreClo, [deal(), managed, deal({ assetClass: "sme" })])).toEqual([]);
  });

  it("says which deals it does not rate", () => {
    expect(rate(deal({ assetClass: "corporate" })).status).toBe("not-applicable");
    expect(rate(deal({ portfolio: { summary: { par: 1e8 } } })).status).toBe("missing-data");
    expect(
      rate(
        deal(
          {},
          loans(() => ({ defaulted: true })),
        ),
      ).status,
    ).toBe("not-applicable");
    expect(unsolved(deal({ currency: "EUR" })).outOfScope).toContain("U.S.");
  });

  it("keeps deals apart in one cache", () => {
    const cache = new Map<string, unknown>();
    for (const input of [
      deal(),
      deal({ fees: { trustee: 0.01 } }),
      deal(
        {},
        loans(() => ({ ltv: 0.8 })),
      ),
      deal(),
    ]) {
      const focus = focusOn("C", "BBB");
      expect(rated(input, {}, { ...focus, cache })).toEqual(rated(input, {}, focus));
    }
    expect(cache.size).toBe(3);
  });

  it("applies shocks to default probability, recovery and diversity", () => {
    const options = { baseEnhancement: { AAA: 0.2, B: 0.2 }, defaultProbability: { AAA: 0.5, B: 0.5 } };
    const shocked = (shock: object, own: object = options) => hurdle(unsolved(deal(), own, { shock }), "BB");
    expect(shocked({ warf: 1.3 })).toBeCloseTo(0.65 * 0.4, 12);
    expect(shocked({ warf: 3 })).toBeCloseTo(0.4, 12);
    expect(shocked({ recovery: 0.9 })).toBeCloseTo(0.5 * 0.46, 12);
    expect(shocked({ diversity: 0.8 })).toBeCloseTo(0.22, 12);
    expect(shocked({ warf: 1.3 }, {})).toBeCloseTo(1.3 * shocked({}, {}), 12);
  });
});

describe("the user's own figures", () => {
  const managed = deal({ dates: { ...DATES, reinvestmentEnd: "2027-01-15" } }, loans(undefined, 12));
  const base = { baseEnhancement: { AAA: "40%", BBB: "16%", B: "4%" }, defaultProbability: { AAA: "90%", B: "20%" } };
  const loanModel = {
    cashFlowCut: { AAA: 0.3, B: 0.1 },
    capRateRise: { AAA: 0.5, "B-": 0.1 },
    propertyScales: { multifamily: 1, industrial: 1, "self-storage": 1 },
    dispersion: 0.2,
    saleProceeds: 0.85,
    termDefaults: { plan: 0.05, planYears: 2, uncovered: 0.03 },
  };
  const adjustments = {
    diversityWeights: { loans: 1, propertyTypes: 0, msas: 0, states: 0 },
    diversitySlope: 1,
    manager: "weak",
    managerFactors: { weak: 1.1 },
    migrationFactors: { medium: 1.2 },
    spreadPenalty: "50bp",
    rateStresses: [0],
  };

  it("replace the base, by notch, with no need of leverage", () => {
    const result = unsolved(
      deal(
        {},
        loans(() => ({ ltv: undefined })),
      ),
      base,
    );
    expect(["AAA", "AA", "BB", "B-"].map((level) => hurdle(result, level))).toEqual(
      [0.4, 0.34, 0.1, 0.02].map((figure) => expect.closeTo(figure, 12)),
    );
    expect(result.tranches.map(({ rating }) => rating)).toEqual(["AAA", "A+", "BBB-"]);
  });

  it("keep the model's severity when they give only the default probability", () => {
    const [own, model] = [{ defaultProbability: base.defaultProbability }, {}].map(
      (options) => unsolved(deal(), options).asks![0]!,
    );
    expect(own).toMatchObject({ defaultRate: 0.9, recovery: expect.closeTo(model!.recovery, 12) });
  });

  it.each([
    ["base figures", base],
    ["loan model", loanModel],
  ])("end the indicative mark once the %s and every other stand-in are theirs", (_, own) => {
    const options: Record<string, unknown> = { ...own, ...adjustments };
    const result = rated(managed, options);
    expect([result.indicative, result.asks![0]!.basis, standIns(result)]).toEqual([false, "user", []]);
    const walk = row(result, "From base to final enhancement: A", "A");
    expect(walk.Model! / walk.Base!).toBeCloseTo(1.6 * 1.1 * 1.2, 12);
    for (const key of Object.keys(options).filter((key) => key !== "manager")) {
      expect(rated(managed, { ...options, [key]: undefined }, focusOn("A", "AAA")).indicative, key).toBe(true);
    }
  });

  it("replace a published figure too", () => {
    const result = unsolved(deal(), { diversityThresholds: { loans: 40 } });
    expect(assumption(result, "Effective loans: threshold")).toMatchObject({ value: 40, basis: "user" });
    expect(assumption(result, "Effective states: threshold")).toMatchObject({ value: 7, basis: "published" });
  });

  it("are never ignored in silence", () => {
    expect(codes(unsolved(deal(), { ...base, dispersion: 0.3, recoveryLag: 1 }))).toEqual([
      "unused-option",
      "unused-option",
    ]);
    for (const options of [{ migration: "low", smallRamp: { days: 90 } }, { stabilise: "all" }]) {
      expect(codes(unsolved(deal(), options))).toEqual(["unused-option"]);
    }
    const covenanted = deal({ covenants: { minWas: 0.03 } });
    expect(codes(rated(covenanted, { spreadPenalty: "1%" }, focusOn("A", "AAA")))).toEqual(["unused-option"]);
  });

  it("each move a hurdle from the deal file", () => {
    const input = deal(
      {
        dates: { ...DATES, effective: "2026-06-15", reinvestmentEnd: "2027-01-15" },
        covenants: { targetPar: 320e6 },
        cre: { eligibility: { maxLtv: 0.75, maxState: 0.25, maxPropertyType: { office: 0, retail: 0, hotel: 0 } } },
      },
      loans(() => ({ stabilised_ltv: 0.6, ncf: 2e6 }), 12),
    );
    const options = {
      ...base,
      ...loanModel,
      ...adjustments,
      stabilise: "all",
      diversityThresholds: { loans: 12 },
      extraPenalty: "5%",
      managerFactors: { average: 1.1 },
      migration: "high",
      migrationFactors: { low: 1.2 },
      smallRamp: { share: "1%", days: 30 },
      reinvestmentYears: { short: 0.5 },
      tightEligibility: { ltv: "70%" },
      weakEligibility: { state: "20%" },
      structuralBenefit: false,
      rateStresses: [5],
      recoveryLag: 2,
      prepayAfter: 1,
      marketSpread: "8%",
      values: "underwritten",
    };
    const required = (own: object) =>
      hurdle(rated({ ...input, methodologies: { "mcr-creclo": { ...own } } }, {}, focusOn("B", "A")), "A", "B");
    expect([...Object.keys(options), "listLoansAt", "haircut"].sort()).toEqual(Object.keys(optionsSchema.shape).sort());
    const plain = required({});
    for (const [key, value] of Object.entries(options)) expect(required({ [key]: value }), key).not.toBe(plain);
    expect(required({ values: "underwritten", haircut: 0 })).toBe(plain);
  });

  it.each([
    [{ baseEnhancement: { AAA: "40%" } }, /baseEnhancement: does not span the scale/],
    [{ cashFlowCut: { AAA: "20%", A: "25%", B: "5%" } }, /cashFlowCut: is higher at A /],
    [{ baseEnhancement: { AAA: 40, B: "4%" } }, /Write it with its unit: 40%/],
    [{ ...base, defaultProbability: { AAA: "30%", B: "10%" } }, /defaultProbability: is below baseEnhancement at AAA/],
    [{ diversityWeights: { loans: 1, propertyTypes: 1, msas: 0, states: 0 } }, /do not add up to 100%/],
    [{ propertyScales: { hotels: 1.2 } }, /The nearest is "hotel"/],
    [{ stabilise: ["L99"] }, /stabilise\[0\]: "L99" is not a loan/],
  ])("are refused when faulty: %j", (options, message) => {
    expect(() => rated(deal(), options)).toThrow(message);
  });
});

describe("from files", () => {
  it("rates the example at its targets, with no warning", async () => {
    const opened = await readDeal(example("deal.yaml").bytes, {
      file: "deal.yaml",
      load: async (path) => example(path),
    });
    const result = rate(opened.deal);
    expect(result.tranches.map(({ rating }) => rating)).toEqual(result.tranches.map(({ target }) => target));
    expect([result.indicative, result.warnings]).toEqual([true, []]);
  });

  it("rates an invented tape in the shape of a conduit's Annex A-1", async () => {
    const annex = [
      "Loan ID Number,Loan / Property Flag,Property Name,Related Group,State,General Property Type,Cut-off Date Balance ($),Interest Rate %,Maturity Date or Anticipated Repayment Date,Appraised Value ($),Cut-off Date LTV Ratio (%),Whole Loan Cut-off Date Balance ($),Whole Loan Cut-off Date LTV Ratio (%)",
      '1.00,Loan,Marlin Mall,NAP,NJ,Retail,"100,000,000",6.50000%,1/16/2031,"800,000,000",45.0%,"400,000,000",50.0%',
      '2.00,Loan,Teal Portfolio,NAP,Various,Various,"200,000,000",7.00000%,1/6/2031,"320,000,000",62.5%,NAP,NAP',
      '2.01,Property,Teal Inn,,OH,Hospitality,"100,000,000",,,"160,000,000",,,',
      '2.02,Property,Teal Depot,,TX,Industrial,"100,000,000",,,"160,000,000",,,',
    ].join("\n");
    const tape = await readTape(new TextEncoder().encode(annex), { file: "annex.csv", assetClass: "cre" });
    const result = rate(deal({}, tape.loans));
    expect(row(result, "Loss by loan and level", "1.00")).toMatchObject({ Balance: 100e6, LTV: 0.45 });
    const counts = ["loans", "property types", "MSAs", "states"].map((name) =>
      row(result, "Diversity", `Effective ${name}`),
    );
    expect(counts.map(({ Modelled }) => Modelled)).toEqual([1.8, 3, 3, 3].map((count) => expect.closeTo(count, 12)));
    expect(result.tranches[0]!.subordination).toBeCloseTo(0.45, 12);
    expect(codes(result)).toContain("no-msa");
  });
});
