// From one summary to another, a figure at a time.
import { creSummaryOf } from "@clo-ratings/compliance";
import { measuresOf } from "@clo-ratings/core-portfolio";
import { type Deal, poolOfDeal } from "@clo-ratings/deal";
import { among, taking } from "./keys.js";
import { aged, DEFAULTED, type Interval, type PoolStep, RATES, TIME } from "./step.js";

type Portfolio = Deal["portfolio"];
type Summary = NonNullable<Portfolio["summary"]>;

const FIGURES = { WARF: "warf", diversity: "diversity", WAS: "was", WAC: "wac", WARR: "warr", WAL: "wal" } as const;

/** The deal's loans as a summary. */
export function summarised(deal: Deal): Portfolio {
  const pool = poolOfDeal(deal);
  if (!pool) return deal.portfolio;
  const rest = taking<Portfolio>(
    deal.portfolio,
    {},
    among("loans", "fxRates", "unfundedReserve", "declaredColumns", "unreadColumns"),
  );
  const { par, warf, diversity, was, wac, warr, wal, firstLien, fixedRate } = measuresOf(pool);
  const defaulted = pool.defaulted.map(({ par, loan, recovery }) => {
    return { par, price: Math.min(1, loan.price ?? 1), recovery: recovery.rate };
  });
  const own = deal.assetClass === "cre" ? creSummaryOf(pool) : { warf, diversity, warr, firstLien };
  const figures = { par, was, wac, wal, fixedRate, ...own };
  return { ...rest, summary: { ...figures, ...(defaulted.length > 0 && { defaulted }) } };
}

const defaultedPar = ({ defaulted = [] }: Summary & { defaulted?: readonly { par: number }[] }): number =>
  defaulted.reduce((sum, { par }) => sum + par, 0);

export function summaryWalk(from: Portfolio, to: Portfolio, { years, paid }: Interval): PoolStep[] {
  const [was, now] = [from.summary as Summary, to.summary as Summary];
  const steps: PoolStep[] = [];
  let summary = was;
  const step = (name: string, next: Summary): void => {
    summary = next;
    steps.push({ name, portfolio: { ...to, summary } });
  };
  const lower = (by: number): number =>
    by >= summary.par - now.par - 0.005 ? Math.min(now.par, summary.par) : summary.par - by;
  const newlyDefaulted = Math.max(0, defaultedPar(now) - defaultedPar(was));
  // Par that went to the notes or to cash was repaid, and par that cash bought is no gain. Only the rest was lost.
  const repaid = paid + (to.principalCash ?? 0) - (from.principalCash ?? 0);
  const fall = was.par - now.par - newlyDefaulted;
  const moved = repaid * fall > 0 ? Math.sign(fall) * Math.min(Math.abs(repaid), Math.abs(fall)) : 0;
  const par = Math.abs(was.par - moved - now.par) < 0.005 ? now.par : was.par - moved;
  step(TIME, { ...was, par, wal: aged(was.wal, now.wal, years) });
  step(RATES, summary);
  step(DEFAULTED, { ...taking(summary, now, among("defaulted")), par: lower(newlyDefaulted) });
  step("par", { ...summary, par: now.par });
  for (const [name, key] of Object.entries(FIGURES)) step(name, taking(summary, now, among(key)));
  step("other figures", now);
  return steps;
}
