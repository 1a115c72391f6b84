// What the laws' tests need to know of this methodology.
import type { LawTerms } from "@clo-ratings/methodology";

const yearly = (rate: number): number[] => Array.from({ length: 10 }, (_, year) => rate * (year + 1));

const TABLES = {
  // Between the rows of B+ and B-, since a table that is out of order lets the worse rate better.
  defaultRates: { B: yearly(0.023).map((rate) => rate + 0.07) },
  lossRates: { BBB: yearly(0.002) },
  defaultStresses: { AAA: 2 },
  recoveries: { AAA: { firstLien: 0.42, secondLien: 0.2, subordinated: 0.1 } },
  timingWeights: [0.3, 0.2, 0.2, 0.1, 0.1, 0.1],
  industryDiversity: Array.from({ length: 41 }, (_, step) => ({
    units: step / 4,
    score: Math.min(step / 4, Math.sqrt(step / 4)),
  })),
  liquidationValues: [{ upToYears: null, loan: 0.5, bond: 0.25 }],
};

export const laws: LawTerms = {
  modes: {
    "one-notch stress": () => ({ oneNotchStress: true }),
    "own score": (_, draw) => ({ wars: draw.whole(2400, 3600) }),
    "own tables": () => ({ tables: TABLES }),
  },
  defaultLife: ({ assumptions }) => assumptions.findLast(({ name }) => name === "WAL")?.value as number,
  exceptions: [
    { name: "Longer life", section: "VIII", cause: "longer-life" },
    {
      name: "Trapped interest",
      section: "VII",
      cause: "diverted-interest",
      changes: ["lost par", "default", "past due", "later maturity", "longer reinvestment"],
    },
    {
      name: "Better average",
      section: "I",
      cause: "warf",
      changes: ["default", "past due", "lower price", "lost par", "unfunded commitment", "concentration"],
    },
    {
      name: "Binomial",
      section: "II and III",
      cause: "diversity",
      changes: ["concentration", "unfunded commitment", "default", "past due"],
    },
  ],
};
