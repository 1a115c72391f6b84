// Invented deals of every kind, from a seed.
import { type AssetClass, type DeclaredColumns, type Loan, measuresOf, type Pool } from "@clo-ratings/core-portfolio";
import { type Deal, declarationsOf, parseDeal, poolOfDeal } from "@clo-ratings/deal";
import type { Draw, LawTerms } from "@clo-ratings/methodology";
import { CLAUSES } from "./clauses.js";
import { assetClassTerms, covenantsOf } from "./covenants.js";
import { AS_OF, monthsOn } from "./quirks.js";
import { tapeOf } from "./tapes.js";

export interface Kind {
  readonly assetClass: AssetClass;
  readonly reinvesting: boolean;
  /** `ramping` is a new deal that has yet to buy all of its loans. */
  readonly age: "ramping" | "new" | "seasoned";
  readonly summary: boolean;
  /** The chance of each quirk on the tape, and of each basket in the covenants. */
  readonly mess: number;
  readonly clauses: readonly string[];
  readonly paymentsPerYear: Deal["paymentsPerYear"];
}

export function kindOf(assetClass: AssetClass, draw: Draw): Kind {
  const rate = draw.pick([0, 0.08, 0.2]);
  return {
    assetClass,
    reinvesting: draw.chance(0.5),
    age: draw.pick(["ramping", "new", "new", "seasoned", "seasoned", "seasoned"] as const),
    summary: draw.chance(0.25),
    mess: draw.pick([0, 0.15, 0.4]),
    clauses: Object.keys(CLAUSES).filter(() => draw.chance(rate)),
    paymentsPerYear: draw.pick([1, 2, 2, 4] as const),
  };
}

/** Checks a deal as a file would hold it, with no key left undefined. */
export const checked = (deal: unknown): Deal => parseDeal(JSON.parse(JSON.stringify(deal)));

export const withPortfolio = (deal: Deal, change: Deal["portfolio"]): Deal => ({
  ...deal,
  portfolio: { ...deal.portfolio, ...change },
});

/** The deal with its loans' own figures in place of them. */
export function summarised(deal: Deal): Deal {
  const pool = measuresOf(poolOfDeal(deal) as Pool);
  const { par, warf, diversity, was, wac, warr, wal, firstLien, fixedRate, pd, obligors } = pool;
  const propertyTypes = { multifamily: 0.5, office: 0.3, hotel: 0.2 };
  const own = {
    corporate: { warf, diversity, warr, firstLien },
    sme: { pd, obligors, largestObligor: 2 / obligors, industries: 12, secured: 0.25, ltv: 0.6, country: "ES" },
    cre: {
      ltv: 0.7,
      dscr: 1.2,
      loans: obligors,
      herfindahl: 0.8 * obligors,
      propertyTypes,
      effectiveMsas: 8,
      effectiveStates: 5,
    },
  }[deal.assetClass];
  return {
    ...deal,
    portfolio: { summary: { par, was, wac, wal, fixedRate, ...own }, principalCash: deal.portfolio.principalCash },
  };
}

/** What a seasoned deal's summary says of the loans that its figures leave out. */
function scarred(deal: Deal, par: number): Deal {
  const { summary } = deal.portfolio;
  const defaulted = [{ par: Math.round(par / 80), price: 0.35, recovery: 0.45 }];
  const corporate = deal.assetClass === "corporate" && { caaHaircut: 0.01, longDated: 0.02, longDatedValue: 0.6 };
  return withPortfolio(deal, { summary: summary && { ...summary, defaulted, ...corporate } });
}

const NOTES = [
  { name: "A", share: 0.58, spread: 0.013, room: 0 },
  { name: "B", share: 0.12, spread: 0.018, room: 0.09 },
  { name: "C", share: 0.09, spread: 0.026, room: 0.06 },
  { name: "D", share: 0.09, spread: 0.05, room: 0.04 },
];

/** Triggers lie a little under the ratios at issue. A seasoned deal has since lost par, and may be failing them. */
function stackOf(par: number, { age, reinvesting }: Kind, draw: Draw): Deal["tranches"] {
  const atIssue = age === "seasoned" ? par * draw.between(1, 1.05) : par;
  const repaid = age === "seasoned" && !reinvesting ? draw.between(0, 0.5) : 0;
  const original = atIssue / (1 - repaid * 0.58);
  const tested = draw.chance(0.9);
  let debt = 0;
  const notes = NOTES.map(({ name, share, spread, room }, at) => {
    const size = Math.round(original * share * draw.between(0.9, 1.06));
    debt += size;
    const tests = { oc: Math.max(1.01, Number((original / debt - room).toFixed(3))), ic: 1.3 - at * 0.08 };
    const balance = at === 0 ? Math.round(size * (1 - repaid)) : size;
    return { name, balance, spread, deferrable: at > 1, ...(at > 0 && (tested || at === 2) && tests) };
  });
  return [...notes, { name: "Equity", balance: Math.round(original - debt), equity: true }];
}

function frameOf(kind: Kind, loans: readonly Loan[], years: number, draw: Draw, columns?: DeclaredColumns): Deal {
  const { assetClass, reinvesting, age, paymentsPerYear } = kind;
  const index = draw.between(0.015, 0.045);
  const curve = [0, 24, 60].map((months) => ({ date: monthsOn(months), rate: index + draw.between(-0.008, 0.008) }));
  return checked({
    formatVersion: 1,
    name: "Invented",
    assetClass,
    currency: assetClass === "sme" ? "EUR" : "USD",
    dates: {
      asOf: AS_OF,
      firstPayment: monthsOn(draw.whole(1, 12 / paymentsPerYear)),
      maturity: monthsOn(12 * draw.whole(10, 12)),
      nonCallEnd: monthsOn(12),
      effective: age === "ramping" ? monthsOn(4) : undefined,
      reinvestmentEnd: reinvesting ? monthsOn(Math.round(12 * years)) : undefined,
    },
    paymentsPerYear,
    rates: { forward: draw.chance(0.5) ? index : curve },
    portfolio: {
      loans,
      declaredColumns: columns && declarationsOf(columns),
      fxRates: loans.some(({ currency }) => currency) ? { CHF: 1.1 } : undefined,
    },
    tranches: [{ name: "A", balance: 1, spread: 0 }],
  });
}

export function dealOf(kind: Kind, draw: Draw, terms: LawTerms = {}, columns?: DeclaredColumns): Deal {
  const { assetClass, reinvesting, age, mess } = kind;
  const loans = tapeOf(assetClass, mess, age === "seasoned", draw).map((loan) => terms.loan?.(loan, draw) ?? loan);
  const years = draw.between(0.5, assetClass === "corporate" && age !== "seasoned" ? 5 : 2.5);
  const frame = frameOf(kind, loans, years, draw, columns);
  const pool = measuresOf(poolOfDeal(frame) as Pool);
  const cash = Math.round(pool.par * (age === "ramping" ? 0.15 : draw.pick([0, 0, 0.02])));
  const unfundedReserve = draw.chance(0.5) ? pool.unfundedPar : 0;
  const par = pool.par - pool.unfundedPar + unfundedReserve + cash;
  const tranches = stackOf(par, kind, draw);
  const lastTest = tranches.findLast(({ oc }) => oc)?.oc ?? 1.05;
  let deal: Deal = {
    ...withPortfolio(frame, { principalCash: cash || undefined, unfundedReserve: unfundedReserve || undefined }),
    tranches,
    fees: { seniorExpenses: Math.round(par / 2000), seniorManagement: 0.0015, subordinatedManagement: 0.003 },
    covenants: {
      ...(reinvesting && covenantsOf(frame, pool, years, mess, draw)),
      ...(age === "ramping"
        ? { targetPar: par }
        : reinvesting && assetClass === "corporate" && { targetPar: Math.round(par * 0.99) }),
    },
    ...(reinvesting && draw.chance(0.6) && { reinvestmentTest: { oc: lastTest + 0.01, divert: 0.5 } }),
    ...assetClassTerms(frame, par, mess, draw),
  };
  for (const [name, clause] of Object.entries(CLAUSES)) {
    if (kind.clauses.includes(name)) deal = { ...deal, ...clause(deal, par, draw) };
  }
  if (kind.summary) deal = age === "seasoned" && mess > 0 ? scarred(summarised(deal), par) : summarised(deal);
  return checked(terms.deal?.(deal, draw) ?? deal);
}
