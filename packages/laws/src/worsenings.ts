// The changes for the worse of the first law.
import { type DeclaredColumns, type Loan, loweredRatings } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import { isReinvesting, scaledLoan } from "@clo-ratings/deal";
import type { Draw, Worsening } from "@clo-ratings/methodology";
import { addMonths } from "@clo-ratings/waterfall";
import { withPortfolio } from "./deals.js";

type Summary = NonNullable<Deal["portfolio"]["summary"]>;

/**
 * Changes the loans of a few borrowers or of many, or else multiplies a figure of the summary. `changeOf` draws the
 * size of the change once for them all.
 */
function ofPool(
  changeOf: (draw: Draw, loans: readonly Loan[], declared?: DeclaredColumns) => (loan: Loan) => Partial<Loan>,
  figures: Partial<Record<keyof Summary, number>> = {},
): Worsening {
  return (deal, draw) => {
    const { loans, summary } = deal.portfolio;
    if (!loans) {
      const size = draw.between(0.2, 1);
      const moved = Object.entries(figures).flatMap(([key, factor]) => {
        const value = summary?.[key as keyof Summary];
        return typeof value === "number" ? [[key, value * factor ** size]] : [];
      });
      return summary && withPortfolio(deal, { summary: { ...summary, ...Object.fromEntries(moved) } });
    }
    const share = draw.pick([0.02, 0.08, 0.25]);
    const chosen = new Set([draw.pick(loans), ...loans.filter(() => draw.chance(share))].map(({ obligor }) => obligor));
    const change = changeOf(draw, loans, deal.portfolio.declaredColumns);
    return withPortfolio(deal, {
      loans: loans.map((loan) => (chosen.has(loan.obligor) ? { ...loan, ...change(loan) } : loan)),
    });
  };
}

/** Multiplies those of the fields that the loan has. */
function times(fields: Partial<Record<keyof Loan, number>>): (loan: Loan) => Partial<Loan> {
  return (loan) =>
    Object.fromEntries(
      Object.entries(loan).flatMap(([field, value]) => {
        const factor = fields[field as keyof Loan];
        return factor !== undefined && typeof value === "number" ? [[field, value * factor]] : [];
      }),
    );
}

/** Cells whose blank shows that something is missing. A blank flag, such as `defaulted`, reads as a no. */
const CELLS = [
  ...["industry", "country", "lien", "spread", "maturity", "cfr", "facility_rating", "price", "pd", "amortisation"],
  ...["property_type", "property_value", "state", "msa", "ncf", "value"],
] as readonly (keyof Loan)[];

function commonest(loans: readonly Loan[], field: keyof Loan): Partial<Loan> {
  const pars = new Map<unknown, number>();
  for (const loan of loans) pars.set(loan[field], (pars.get(loan[field]) ?? 0) + loan.par);
  return { [field]: [...pars].sort((a, b) => b[1] - a[1])[0]?.[0] };
}

function loosened(limit: unknown, factor: number, isShare: boolean): unknown {
  if (typeof limit === "number") return isShare ? Math.min(1, limit * factor) : limit * factor;
  if (Array.isArray(limit)) return limit.map((tier) => loosened(tier, factor, isShare));
  return Object.fromEntries(Object.entries(limit as object).map(([key, own]) => [key, loosened(own, factor, isShare)]));
}

/** Loosens one of the limits, which are told by their names. */
function looserLimit<T extends object>(limits: T | undefined, draw: Draw): T | undefined {
  const found = Object.entries(limits ?? {}).filter(([key]) => /^(max|min)[A-Z]/.test(key) && key !== "maxTopObligors");
  if (!limits || found.length === 0) return undefined;
  const [key, limit] = draw.pick(found);
  const isShare = !(typeof limit === "number" && limit > 1);
  const factor = key.startsWith("min") ? draw.between(0.75, 0.97) : draw.between(1.03, isShare ? 2.5 : 1.25);
  return { ...limits, [key]: loosened(limit, factor, isShare) };
}

/** A deal that is ramping up is rated on its target, so par that it loses comes off that too. */
function offTheTarget(worsen: Worsening): Worsening {
  const parOf = ({ portfolio: { summary, loans = [] } }: Deal): number =>
    summary?.par ?? loans.reduce((sum, { par }) => sum + par, 0);
  return (deal, draw) => {
    const [worse, { targetPar }] = [worsen(deal, draw), deal.covenants];
    if (!worse || !deal.dates.effective || !targetPar) return worse;
    return { ...worse, covenants: { ...worse.covenants, targetPar: targetPar + parOf(worse) - parOf(deal) } };
  };
}

export const WORSENINGS: Readonly<Record<string, Worsening>> = {
  downgrade: ofPool(
    (draw, _, declared) => {
      const notches = draw.whole(1, 3);
      return (loan) => ({ ...loweredRatings(loan, notches, declared), ...times({ pd: 1.5 ** notches })(loan) });
    },
    { warf: 1.2, pd: 1.4 },
  ),
  default: ofPool(() => ({ price }) => ({ defaulted: true, price: price && Math.min(price, 0.4) })),
  "past due": ofPool((draw) => {
    const days = draw.pick([15, 45, 120]);
    return ({ days_past_due = 0 }) => ({ days_past_due: Math.max(days, days_past_due) });
  }),
  "lower price": ofPool((draw) => times({ price: draw.between(0.4, 0.95) })),
  "lost lien": ofPool(
    () => (loan) => ({
      lien: "subordinated",
      unitranche: undefined,
      property_value: undefined,
      ...times({ recovery: 0.5 })(loan),
    }),
    { firstLien: 0.8, secured: 0.6 },
  ),
  "lower spread": ofPool(() => times({ spread: 0.6, coupon: 0.8, step_down: 0.6 }), { was: 0.8 }),
  "lower recovery": ofPool(
    () => times({ recovery: 0.6, property_value: 0.7, value: 0.85, ncf: 0.85, ltv: 1.15, stabilised_value: 0.85 }),
    { warr: 0.85, ltv: 1.4 },
  ),
  "later maturity": ofPool(
    (draw) => {
      const months = draw.pick([3, 12, 36]);
      return ({ maturity }) => ({ maturity: maturity && addMonths(maturity, months) });
    },
    { wal: 1.25 },
  ),
  "blank cell": ofPool((draw, loans) => {
    const field = draw.pick(CELLS.filter((cell) => loans.some((loan) => loan[cell] !== undefined)));
    // A blank maturity is taken as the pool's latest, so nothing can stand in for the latest itself.
    const latest = loans.reduce((last, { maturity = "" }) => (maturity > last ? maturity : last), "");
    return ({ maturity }) => (field === "maturity" && maturity === latest ? {} : { [field]: undefined });
  }),
  "lost par": offTheTarget(
    ofPool(
      (draw) => {
        const kept = draw.between(0.7, 0.98);
        return (loan) => scaledLoan(loan, kept);
      },
      { par: 0.97 },
    ),
  ),
  concentration: ofPool(
    (draw, loans) => {
      const field = loans.some(({ state }) => state) ? draw.pick(["state", "msa"] as const) : "industry";
      const shared = draw.chance(0.5) ? commonest(loans, field) : { group: "Holdings", sponsor: "Sponsor One" };
      return () => shared;
    },
    { diversity: 0.7, largestObligor: 2 },
  ),
  // A revolving note would stand behind it.
  "unfunded commitment": (deal, draw) =>
    deal.tranches.some(({ revolving }) => revolving)
      ? undefined
      : ofPool(() => ({ par, unfunded = 0 }) => ({ unfunded: unfunded + par / 2 }))(deal, draw),
  "higher fee": (deal, draw) => {
    const [key, fee] = draw.pick(Object.entries(deal.fees).filter(([, value]) => typeof value === "number"));
    return { ...deal, fees: { ...deal.fees, [key]: (fee as number) * draw.between(1.1, 3) } };
  },
  "looser covenant": (deal, draw) => {
    const { sme, cre } = deal;
    const [revolving, eligibility] = [looserLimit(sme?.revolving, draw), looserLimit(cre?.eligibility, draw)];
    if (revolving && draw.chance(0.4)) return { ...deal, sme: { ...sme, revolving } };
    if (eligibility && draw.chance(0.6)) return { ...deal, cre: { ...cre, eligibility } };
    const covenants = looserLimit(deal.covenants, draw);
    return covenants && { ...deal, covenants };
  },
  "longer reinvestment": ({ dates, ...deal }, draw) => {
    if (!isReinvesting(dates)) return undefined;
    return { ...deal, dates: { ...dates, reinvestmentEnd: addMonths(dates.reinvestmentEnd ?? "", draw.whole(3, 30)) } };
  },
};
