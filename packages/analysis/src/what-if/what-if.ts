import type { Loan } from "@clo-ratings/core-portfolio";
import { collateralPar, type Deal, onMatrixCase, poolOfDeal, type Shock, scaledLoan } from "@clo-ratings/deal";
import { type Methodology, type RateContext, type Result, rateDeal } from "@clo-ratings/methodology";
import { resizeTranches } from "@clo-ratings/waterfall";

/** Moves in the figures that a methodology models. A covenant moves with its figure, so it absorbs none of them. */
export interface WhatIf extends Shock {
  /** A factor on the pool's par. What is lost brings no recovery. */
  readonly par?: number;
  /** Added to every floating-rate loan's spread. */
  readonly spread?: number;
  /** Added to the forward curve. */
  readonly rates?: number;
  /** New balances by note. The equity takes up the difference, and OC triggers keep their cushion. */
  readonly balances?: Readonly<Record<string, number>>;
}

/** Changes a figure of the summary and its covenant, wherever the deal has them. */
function withFigure(
  deal: Deal,
  figure: "par" | "warf" | "diversity" | "was" | "warr",
  covenant: "targetPar" | "maxWarf" | "minDiversity" | "minWas" | "minWarr",
  move: (value: number) => number,
): Deal {
  // A matrix would trade the move for room on another limit, so the deal stays on its case.
  const { portfolio, covenants } = figure === "par" ? deal : onMatrixCase(deal);
  const [own, limit] = [portfolio.summary?.[figure], covenants[covenant]];
  const summary = portfolio.summary && own !== undefined && { ...portfolio.summary, [figure]: move(own) };
  return {
    ...deal,
    portfolio: summary ? { ...portfolio, summary } : portfolio,
    covenants: limit === undefined ? covenants : { ...covenants, [covenant]: move(limit) },
  };
}

export function withLoans(deal: Deal, change: (loan: Loan, index: number) => Loan): Deal {
  const { loans } = deal.portfolio;
  return loans ? { ...deal, portfolio: { ...deal.portfolio, loans: loans.map(change) } } : deal;
}

export function withPar(deal: Deal, factor: number): Deal {
  return withLoans(
    withFigure(deal, "par", "targetPar", (par) => par * factor),
    (loan) => scaledLoan(loan, factor),
  );
}

function withSpread(deal: Deal, shift: number): Deal {
  const move = (spread: number): number => Math.max(0, spread + shift);
  const floating = new Set(poolOfDeal(deal)?.performing.flatMap(({ fixed, index }) => (fixed ? [] : index)));
  return withLoans(withFigure(deal, "was", "minWas", move), (loan, index) => {
    if (!floating.has(index)) return loan;
    // With its spread at zero, a loan could otherwise be taken for a fixed-rate one.
    const moved: Loan = { ...loan, rate_type: "floating" };
    for (const field of ["spread", "coupon"] as const) if (loan[field] !== undefined) moved[field] = move(loan[field]);
    return loan.step_down ? { ...moved, step_down: move(loan.step_down) || move(loan.spread ?? 0) } : moved;
  });
}

function withRates(deal: Deal, shift: number): Deal {
  const { forward } = deal.rates;
  const moved = typeof forward === "number" ? forward + shift : forward.map((at) => ({ ...at, rate: at.rate + shift }));
  // A floating loan that gives only its all-in coupon would otherwise lose in spread what the index gains.
  return withLoans({ ...deal, rates: { ...deal.rates, forward: moved } }, (loan) =>
    loan.rate_type === "floating" && loan.spread === undefined && loan.coupon !== undefined
      ? { ...loan, coupon: Math.max(0, loan.coupon + shift) }
      : loan,
  );
}

/**
 * The deal and the shock that together make a what-if. Given a methodology, the parts of the shock that it does not
 * apply itself are made in the deal's summary and covenants.
 */
export function applyWhatIf(deal: Deal, whatIf: WhatIf, methodology?: Methodology): { deal: Deal; shock: Shock } {
  const { par = 1, spread = 0, rates = 0, balances = {} } = whatIf;
  const resized = Object.entries(balances);
  // Triggers keep the cushion that they had before any loss of par.
  let moved = resized.length > 0 ? resizeTranches(deal, new Map(resized), collateralPar(deal)) : deal;
  if (par !== 1) moved = withPar(moved, par);
  if (spread !== 0) moved = withSpread(moved, spread);
  if (rates !== 0) moved = withRates(moved, rates);

  const shock: { -readonly [Key in keyof Shock]: number } = {};
  const FIGURES = [
    ["warf", "warf", "maxWarf", 1, 10_000],
    ["diversity", "diversity", "minDiversity", 1, 500],
    ["recovery", "warr", "minWarr", 0, 1],
  ] as const;
  for (const [key, figure, covenant, least, most] of FIGURES) {
    const factor = whatIf[key] ?? 1;
    if (factor === 1) continue;
    if (!methodology || methodology.shocks?.includes(key)) shock[key] = factor;
    else moved = withFigure(moved, figure, covenant, (value) => Math.min(most, Math.max(least, value * factor)));
  }
  return { deal: moved, shock };
}

/** A what-if that starts from a shock. Their factors multiply. */
export function onTopOf(shock: Shock, whatIf: WhatIf): WhatIf {
  const both = (key: keyof Shock): number => (shock[key] ?? 1) * (whatIf[key] ?? 1);
  return { ...whatIf, warf: both("warf"), diversity: both("diversity"), recovery: both("recovery") };
}

/** Rates a deal under a what-if. */
export function rateWhatIf(methodology: Methodology, deal: Deal, whatIf: WhatIf, context: RateContext = {}): Result {
  const moved = applyWhatIf(deal, whatIf, methodology);
  return rateDeal(methodology, moved.deal, {}, { ...context, shock: moved.shock });
}
