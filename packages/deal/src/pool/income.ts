// What the loans pay in cash, where one WAS, WAC and fixed-rate share would overstate it.
import { type Holding, type Pool as LoanPool, principalSchedule } from "@clo-ratings/core-portfolio";
import { type Pool, periodsOf } from "@clo-ratings/waterfall";
import { isReinvesting } from "../schema/dates.js";
import type { Deal } from "../schema/deal.js";
import type { Assumption } from "../workings.js";
import type { ActualPool } from "./actual.js";

/** Averages over the par that is outstanding in one period. `inKind` is the share of floating par that pays no index. */
interface Mix {
  readonly fixedRate: number;
  readonly wac: number;
  readonly was: number;
  readonly inKind: number;
}

export interface Income {
  /** Of a pool whose `was` is one number. */
  termsOf(pool: Pool & { readonly was: number }): Partial<Pool>;
  readonly assumptions: readonly Assumption[];
}

/** Interest in kind uses up the spread first, and then the index. */
function indexInKind({ fixed, loan }: Holding, index: number): number {
  const { pik, pik_since, pik_rate, coupon = index, spread = coupon - index } = loan;
  if (fixed) return 0;
  if (!pik_rate) return (pik ?? pik_since) ? 1 : 0;
  return pik_rate > spread ? Math.min(1, (pik_rate - spread) / Math.max(0, index)) : 0;
}

/** The sum of `par × of`, over what is still owed at the start of each period. */
function outstanding(loans: LoanPool, starts: readonly string[], of: (holding: Holding) => number): number[] {
  const weighted = loans.performing.flatMap((holding) => {
    const par = holding.par * of(holding);
    return par > 0 ? [{ ...holding, par }] : [];
  });
  const due = starts.length > 1 ? principalSchedule(loans, weighted) : [];
  const total = weighted.reduce((sum, { par }) => sum + par, 0);
  return starts.map((start, period) =>
    period === 0 ? total : due.reduce((sum, { date, amount }) => sum + (date > start ? amount : 0), 0),
  );
}

function mixesOf(loans: LoanPool, starts: readonly string[]): Mix[] {
  const pays = ({ par, funded, margin = 0, loan }: Holding): number =>
    (funded * margin + (par - funded) * (loan.commitment_fee ?? 0)) / par;
  const sums = (of: (holding: Holding) => number): number[] => outstanding(loans, starts, of);
  const [fixed, floating] = [sums((one) => Number(one.fixed)), sums((one) => Number(!one.fixed))];
  const [coupons, spreads] = [sums((one) => (one.fixed ? pays(one) : 0)), sums((one) => (one.fixed ? 0 : pays(one)))];
  const inKind = sums((one) => indexInKind(one, loans.settings.index ?? 0));
  return starts.flatMap((_, at) => {
    const [fixedPar = 0, floatingPar = 0] = [fixed[at], floating[at]];
    const over = (amounts: readonly number[], par: number): number => (par > 0 ? (amounts[at] ?? 0) / par : 0);
    if (fixedPar + floatingPar === 0) return [];
    const fixedRate = fixedPar / (fixedPar + floatingPar);
    return {
      fixedRate,
      wac: over(coupons, fixedPar),
      was: over(spreads, floatingPar),
      inKind: over(inKind, floatingPar),
    };
  });
}

/** To the engine, par that earns no index is fixed-rate par. It keeps its part of the WAS, which averages it in. */
function fixedPart({ fixedRate, wac, was, inKind }: Mix): { share: number; coupon: number } {
  const unindexed = (1 - fixedRate) * inKind;
  const share = fixedRate + unindexed;
  return { share, coupon: share > 0 ? (fixedRate * wac + unindexed * was) / share : 0 };
}

const ROUNDING = 1e-12;

/** A static pool's mix follows its loans as they repay. A rise in its WAS is credited only by Moody's 8.2.3. */
export function modelledIncome(deal: Deal, { loans, figures }: ActualPool): Income {
  const { starts } = periodsOf(deal);
  const mixes = loans ? mixesOf(loans, isReinvesting(deal.dates) ? starts.slice(0, 1) : starts) : [];
  const [opening] = mixes;
  if (!opening) return { termsOf: () => ({}), assumptions: [] };
  const falls = mixes.some(({ was, fixedRate }) => fixedRate < 1 && was < opening.was - ROUNDING);
  const shifts = mixes.some((mix) =>
    (["fixedRate", "wac"] as const).some((key) => Math.abs(mix[key] - opening[key]) > ROUNDING),
  );
  const assumptions: (Assumption | false)[] = [
    (falls || shifts) && {
      name: "Interest over the pool's life",
      value: "that of the loans not yet repaid, at no more than today's WAS",
      basis: "interpreted",
      source: "The loans' own schedule sets each period's WAS, WAC and fixed-rate share",
    },
    opening.inKind > 0 && {
      name: "Floating-rate par that pays no index",
      value: opening.inKind,
      unit: "rate",
      basis: "interpreted",
      source: "The loans that pay more than their spread in kind. What they accrue is not counted (Moody's 4.2.7.1)",
    },
  ];
  return {
    assumptions: assumptions.filter((assumption) => assumption !== false),
    termsOf({ was, wac = 0, fixedRate = 0 }) {
      const modelled = mixes.map((mix) => ({
        fixedRate: shifts ? mix.fixedRate : fixedRate,
        wac: shifts && figures.wac !== undefined ? mix.wac : wac,
        was: falls && mix.fixedRate < 1 ? Math.min(was, mix.was) : was,
        inKind: mix.inKind,
      }));
      return {
        ...(falls && { was: modelled.map((mix) => mix.was) }),
        ...((shifts || opening.inKind > 0) && { fixedByPeriod: modelled.map(fixedPart) }),
      };
    },
  };
}
