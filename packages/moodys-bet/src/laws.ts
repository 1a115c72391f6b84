// What the laws' tests need to know of this methodology.
import type { Deal } from "@clo-ratings/deal";
import type { LawException, LawMode, LawTerms, Result } from "@clo-ratings/methodology";
import { tablesInForce } from "./tables.js";

const holds = ({ portfolio }: Deal, column: "grade" | "currency", value?: string): boolean =>
  portfolio.loans?.some((loan) => loan[column] !== undefined && (value ?? loan[column]) === loan[column]) ?? false;

const CURRENT = { A: "Aaa", B: "Aa2", C: "A2", D: "Ba2" };

const SAMPLES = [
  { grade: "3", sample: { Ba2: 5, Ba3: 9, B1: 4 } },
  { grade: "4", sample: { B1: 6, B2: 9, B3: 3 } },
  { grade: "5", sample: { B2: 4, B3: 9, Caa1: 6 } },
];

const PDS = SAMPLES.map(({ grade }, at) => ({ grade, pd: 0.02 * (at + 1) }));

/** Moody's own tables, given as the user's. */
function ownTables(): object {
  const tables = Object.entries(tablesInForce({})).map(([key, { data }]) => [key, data]);
  return Object.fromEntries(tables);
}

const inSterling = { secondPool: { currency: "GBP", forward: 0.04 }, paths: { count: 60 } };

const MODES: Readonly<Record<string, LawMode>> = {
  monitoring: () => ({ mode: "monitoring", currentRatings: CURRENT }),
  "expected downgrade": () => ({ mode: "monitoring", expectDowngrade: true, deMinimisHaircut: 0.02 }),
  "expected upgrade": () => ({ mode: "monitoring", expectDowngrade: false, ocHaircuts: [0, 0.03] }),
  "other agencies": () => ({ unrated: "other-agencies", wasHaircut: 0.001, recoveryLag: 1 }),
  "fewer tests": (_, draw) => ({ ocTests: draw.pick(["afterReinvestment", "never"]), reinvestmentTest: false }),
  "own life": (_, draw) => ({ wal: draw.between(4, 7) }),
  "early maturity": ({ tranches }) => (tranches.some(({ maturity }) => maturity) ? { maturityTest: false } : undefined),
  facility: ({ liquidityFacility }) => liquidityFacility && { rateFacility: true },
  "sampled grades": (deal) =>
    holds(deal, "grade") ? { gradeMapping: { grades: SAMPLES, percentile: 0.75 } } : undefined,
  "tape's PDs": (deal) => (holds(deal, "grade") ? { pdMapping: true } : undefined),
  "grades with PDs": (deal) => (holds(deal, "grade") ? { gradeMapping: { grades: PDS } } : undefined),
  baskets: () => ({
    longDated: { share: 0.04, yearsAfter: 2 },
    otherAgencyBasket: 0.1,
    unhedged: { GBP: 0.06 },
    countryCeilings: [{ ceiling: "Baa1", share: 0.2 }],
    shortPositions: [{ notional: 1e6, premium: 0.03 }],
  }),
  "country's ceiling": ({ portfolio }) => portfolio.loans && { countryCeilings: [{ ceiling: "Baa1", country: "IT" }] },
  "sub-pool": ({ portfolio }) => portfolio.loans && { secondPool: { subPool: "DE", share: 0.3, diversity: 4 } },
  "own caps": ({ portfolio }) =>
    portfolio.summary && {
      mode: "monitoring",
      longDated: { share: 0.3 },
      tables: { ratingCaps: [{ upToYears: 15, cap: "A1" }] },
    },
  "country haircut": () => ({ countryHaircut: 0.02 }),
  "defaulted holdings": ({ portfolio: { summary } }) =>
    summary && { defaultedHoldings: [{ par: summary.par / 50, price: 0.3, recovery: 0.45 }] },
  "second pool": () => ({ secondPool: { share: 0.2, diversity: 4, warf: 3200, was: 0.04 } }),
  "second currency": (deal) => (holds(deal, "currency", "GBP") ? inSterling : undefined),
  "simulated rates": () => ({ paths: { count: 60 } }),
  "loan by loan": ({ portfolio }) => portfolio.loans && { loanByLoan: { trials: 2000 } },
  "own tables": () => ({ tables: ownTables() }),
};

/** Neither deal gives a price for the loans that have fallen past due, so each recovers by Moody's table. */
function unpriced(before: Deal, after: Deal): [Deal, Deal] {
  const blanked = (deal: Deal): Deal => {
    const loans = deal.portfolio.loans?.map((loan, at) =>
      after.portfolio.loans?.[at]?.days_past_due ? { ...loan, price: undefined } : loan,
    );
    return { ...deal, portfolio: { ...deal.portfolio, loans } };
  };
  return [blanked(before), blanked(after)];
}

const EXCEPTIONS: readonly LawException[] = [
  { name: "Market value", section: "8.3.3", cause: unpriced, changes: ["past due"] },
  { name: "Longer life", section: "2.3.4 and 9", cause: "longer-life" },
  {
    name: "Trapped interest",
    section: "2.3.3.3",
    cause: "diverted-interest",
    changes: ["lost par", "default", "past due", "later maturity", "longer reinvestment"],
  },
  {
    name: "Better average",
    section: "2.2.1, 4.1.1 and 4.2.3.1",
    cause: "warf",
    changes: ["default", "past due", "lower price", "lost par", "unfunded commitment", "concentration"],
  },
  {
    name: "Binomial",
    section: "2.3.2.1 and Appendix 4",
    cause: "diversity",
    changes: ["concentration", "unfunded commitment", "default", "past due"],
  },
];

function defaultLife({ assumptions }: Result, { methodologies }: Deal): number | undefined {
  if (methodologies["moodys-bet"]?.wal !== undefined) return undefined;
  return assumptions.findLast(({ name }) => name === "WAL")?.value as number;
}

export const laws: LawTerms = {
  loan: (loan) => ({ ...loan, sub_pool: loan.country }),
  modes: MODES,
  defaultLife,
  exceptions: EXCEPTIONS,
};
