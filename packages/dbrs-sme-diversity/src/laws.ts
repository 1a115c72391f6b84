// What the laws' tests need to know of this methodology.
import type { Deal } from "@clo-ratings/deal";
import type { LawTerms } from "@clo-ratings/methodology";

const COSTS = { fixedCosts: 5000, variableCosts: 0.03 };

const TERMS = { ...COSTS, unsecured: 0.2, subordinated: 0.05, residentialDeclines: 0.45, distressedSaleDiscount: 0.1 };

/** The deal on its pool's own PD and life, which no criterion then moves. */
function unlimited({ covenants: { maxWal, ...covenants }, sme, ...deal }: Deal): Deal {
  const revolving = sme?.revolving && { ...sme.revolving, maxPd: undefined };
  return { ...deal, covenants, sme: sme && { ...sme, revolving } };
}

export const laws: LawTerms = {
  // The fixed cost is written out so that it scales with the other amounts.
  options: { maxTrials: 512, precision: 0.1, recoveries: COSTS },
  precise: { options: { maxTrials: 40_000, precision: 0.005 }, hurdleError: 0.005 },
  modes: {
    "own probabilities": () => ({ pd: 0.03, subPools: { small: 0.035 }, grades: { 3: "BB", 4: 0.03, 5: 0.06 } }),
    "history first": () => ({ pdSources: ["sub-pool", "pool"], historyBasis: "amount", selection: 1.2 }),
    "no history": () => ({ pdSources: ["rating", "pd"], unrated: "B", rollForward: 1 }),
    arrears: () => ({ delinquentPd: 0.5, delinquentAfter: 5, defaultedAfter: 90 }),
    "own tables": () => ({
      correlations: { AAA: { inter: 0.15, intra: 0.3 } },
      idealisedDefaultRates: { BBB: Array.from({ length: 30 }, (_, year) => 0.003 * (year + 1)) },
      commercialDeclines: { AAA: { fromPeak: 0.7, floor: 0.55 } },
    }),
    "own recoveries": () => ({ recoveries: TERMS, countries: { PT: { unsecured: 0.15 } }, longDatedValue: 0.4 }),
    "one country": () => ({ countries: { ES: TERMS } }),
    "own scenarios": () => ({
      defaultTimings: [[0.6, 0.4]],
      defaultHorizon: 1.2,
      rateStresses: [{ shift: 0.02 }, { curve: [{ date: "2027-01-15", rate: 0.12 }] }],
      setOffShare: 0.5,
    }),
    "own markets": () => ({
      rateStresses: { AAA: [0, { shift: 0.03 }], BBB: [0, { shift: 0.02 }] },
      basisStress: { AAA: 0.005, BB: 0.002 },
      currencyStress: 0.3,
    }),
  },
  defaultLife: ({ assumptions }) => assumptions.findLast(({ name }) => name === "Tenor")?.value as number,
  exceptions: [
    {
      name: "Pool at its limits",
      section: "Replenishing or Managed Transactions",
      cause: (before, after) => [unlimited(before), unlimited(after)],
      changes: ["default", "past due", "later maturity", "blank cell"],
    },
    {
      name: "Fewer, larger obligors",
      section: "Appendix B",
      cause: (before, after) => [before, { ...after, portfolio: before.portfolio }],
      changes: ["concentration"],
      upTo: "B (high)",
    },
    {
      name: "Trapped interest",
      section: "Evaluation of Transaction Structure",
      cause: "diverted-interest",
      changes: ["lost par", "default", "past due", "later maturity", "longer reinvestment"],
    },
  ],
};
