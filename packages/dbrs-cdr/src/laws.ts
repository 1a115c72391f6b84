// What the laws' tests need to know of this methodology.
import type { LawTerms } from "@clo-ratings/methodology";

const TABLES = {
  recoveries: { AAA: { firstLien: 0.42, secondLien: 0.15 } },
  targetCdrRanges: { AAA: { bottom: 0.14, top: 0.2 } },
  targetCdrs: { BBB: 0.07 },
  ratingFactors: { B: 2900 },
};

export const laws: LawTerms = {
  modes: {
    adjustments: () => ({ managerAdjustment: 1.05, additionalAdjustment: 1.05, unitrancheAsSecondLien: true }),
    "default curves": () => ({ defaultCurves: ["front", "back"], curveTilt: 0.4 }),
    "rate shifts": () => ({ rateShifts: [-0.01, 0.02], unitrancheAsSecondLien: 0.1, longDatedHaircut: 0.4 }),
    instruments: ({ instruments }) =>
      instruments && { instrumentStresses: { spreadCut: 0.002, prepayments: 0.1, refinancing: true } },
    "own tables": () => ({ tables: TABLES }),
  },
  exceptions: [
    {
      name: "Trapped interest",
      section: "2",
      cause: "diverted-interest",
      changes: ["lost par", "default", "past due", "later maturity", "longer reinvestment"],
    },
    {
      name: "Better average",
      section: "3",
      cause: "warf",
      changes: ["default", "past due", "lower price", "lost par", "unfunded commitment", "concentration"],
    },
  ],
};
