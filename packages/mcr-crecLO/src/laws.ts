// What the laws' tests need to know of this methodology.
import type { Deal } from "@clo-ratings/deal";
import type { LawTerms } from "@clo-ratings/methodology";

/** No class may then rely on the spread of any but the first year. */
function repaidEarly({ methodologies, ...deal }: Deal): Deal {
  const options = { ...methodologies["mcr-creclo"], prepayAfter: 1 };
  return { ...deal, methodologies: { ...methodologies, "mcr-creclo": options } };
}

export const laws: LawTerms = {
  modes: {
    stabilised: (_, draw) => ({ stabilise: draw.pick(["all", "none"]), manager: "weak", listLoansAt: ["AAA"] }),
    "own losses": () => ({ baseEnhancement: { AAA: 0.4, B: 0.08 }, defaultProbability: { AAA: 0.8, B: 0.3 } }),
    "own stresses": () => ({
      cashFlowCut: { AAA: 0.35, B: 0.1 },
      capRateRise: { AAA: 0.5, B: 0.1 },
      propertyScales: { office: 1.3 },
      values: "underwritten",
      manager: "strong",
    }),
    "own weights": () => ({
      diversityWeights: { loans: 0.55, propertyTypes: 0.25, msas: 0.15, states: 0.05 },
      extraPenalty: 0.05,
      recoveryLag: 1,
      rateStresses: [0, 1],
    }),
    "low migration risk": () => ({ migration: "low", migrationFactors: { low: 1.02 } }),
    "high migration risk": () => ({ migration: "high", migrationFactors: { high: 1.1 } }),
    "own small ramp-up": ({ dates }) =>
      dates.effective && !dates.reinvestmentEnd ? { smallRamp: { share: 0.1, days: 90 } } : undefined,
    "own tight criteria": ({ cre }) =>
      cre?.eligibility && {
        reinvestmentYears: { short: 2.6 },
        tightEligibility: { ltv: 0.85, state: 0.4, volatileRoom: 0.9 },
        weakEligibility: { volatileRoom: 1 },
      },
    "no cash flows": () => ({ structuralBenefit: false }),
  },
  worsenings: {
    "prior charges": ({ portfolio, ...deal }, draw) => {
      const loans = portfolio.loans?.map((loan) =>
        draw.chance(0.2) ? { ...loan, prior_charges: loan.par / 4 } : loan,
      );
      return loans && { ...deal, portfolio: { ...portfolio, loans } };
    },
    "higher LTV": ({ portfolio, ...deal }, draw) => {
      const { summary } = portfolio;
      if (!summary?.ltv) return undefined;
      return {
        ...deal,
        portfolio: { ...portfolio, summary: { ...summary, ltv: summary.ltv * draw.between(1.02, 1.2) } },
      };
    },
  },
  exceptions: [
    {
      name: "A failed test traps more than the loss",
      section: "Benefit of the CLO Structure",
      changes: ["default", "past due", "lost par"],
      cause: "diverted-interest",
    },
    {
      name: "Spread for longer",
      section: "Benefit of the CLO Structure",
      changes: ["later maturity", "blank cell"],
      cause: (before, after) => [repaidEarly(before), repaidEarly(after)],
    },
  ],
};
