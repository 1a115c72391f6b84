// The OC and IC tests at `asOf`, on the conventions of the cash-flow engine.

import { type Haircuts, type Pool, principalSchedule, totalPar } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import { indexOf, modelledPar, rampedPar, summaryState, undrawnOf } from "@clo-ratings/deal";
import { debtOf, feeGroups, periodsOf, ranksOf, type Structure, type Tranche } from "@clo-ratings/waterfall";
import type { DealMeasures } from "./quality.js";
import { type ComplianceTest, tested } from "./test.js";

/** The numerator of the OC tests. */
export interface Collateral {
  /** Performing par without commitments that nothing backs, or the target par before `dates.effective`. */
  readonly par: number;
  /** With what undrawn notes would bring. */
  readonly principalCash: number;
  /** Defaulted loans, each at the lower of its recovery rate and its price. */
  readonly defaulted: number;
  readonly deepDiscount: number;
  readonly excessCaa: number;
  readonly payingInKind: number;
  /** The first three, less the three haircuts. */
  readonly total: number;
}

export function collateralOf(deal: Deal, measures: DealMeasures, pool?: Pool, haircuts?: Haircuts): Collateral {
  const stated = summaryState(deal.portfolio.summary);
  const defaultedPar = stated.defaultedPar + totalPar(pool?.defaulted ?? []);
  const { par, principalCash: held } = modelledPar(deal, measures.par, defaultedPar, measures.unfundedPar);
  const principalCash = held + (rampedPar(deal, defaultedPar) === undefined ? undrawnOf(deal) : 0);
  const defaulted = (pool?.defaulted ?? []).reduce(
    (sum, holding) => sum + holding.par * holding.carryingRate,
    stated.carried,
  );
  const { deepDiscount = 0, excessCaa = stated.haircut, payingInKind = 0, total = stated.haircut } = haircuts ?? {};
  return {
    par,
    principalCash,
    defaulted,
    deepDiscount,
    excessCaa,
    payingInKind,
    total: par + principalCash + defaulted - total,
  };
}

/** The first period: its index, and its length for floating and for fixed rates. */
interface Accrual {
  readonly index: number;
  readonly floating: number;
  readonly fixed: number;
}

/** One period's interest on each unit of par. Undefined when the pool's spread or coupon is not known. */
function poolYield(
  { covenants }: Deal,
  measures: DealMeasures,
  pool: Pool | undefined,
  accrual: Accrual,
): number | undefined {
  const { par, fixedRate, wasWithFloors, was = covenants.minWas, wac = covenants.minWac } = measures;
  if (par === 0) return 0;
  if ((fixedRate < 1 && was === undefined) || (fixedRate > 0 && wac === undefined)) return undefined;
  // The index is not earned on what is unfunded, nor in cash on a loan that pays wholly in kind.
  const earning = pool?.performing.reduce(
    (sum, { fixed, funded, margin, loan }) => sum + (fixed || ((loan.pik ?? loan.pik_since) && !margin) ? 0 : funded),
    0,
  );
  const indexed = earning === undefined ? 1 - fixedRate : earning / par;
  const floating = (1 - fixedRate) * (wasWithFloors ?? was ?? 0) + indexed * Math.max(0, accrual.index);
  return floating * accrual.floating + fixedRate * (wac ?? 0) * accrual.fixed;
}

function seniorFees(structure: Structure, par: number, { floating, fixed }: Accrual): number {
  const { fees = {} } = structure;
  const senior = feeGroups(structure).senior.flat();
  const unpaid = Object.entries(fees.unpaid ?? {}).reduce(
    (sum, [fee, owed]) => sum + (senior.includes(fee) ? owed : 0),
    0,
  );
  const { seniorExpenses = 0, trustee = 0, seniorExpenseCap = Number.POSITIVE_INFINITY, seniorManagement = 0 } = fees;
  const cost = (amount = 0, rate = 0): number => amount * fixed + rate * par * floating;
  const others = (fees.other ?? []).reduce((sum, fee) => sum + (fee.senior ? cost(fee.amount, fee.rate) : 0), 0);
  return (
    Math.min(cost(seniorExpenses, trustee), seniorExpenseCap * fixed) + cost(0, seniorManagement) + others + unpaid
  );
}

function amountOn(amounts: NonNullable<Structure["hedges"]>[number]["notional"], day: string): number {
  return typeof amounts === "number" ? amounts : (amounts.findLast(({ date }) => date <= day)?.amount ?? 0);
}

/** What the hedges in force bring in, less what they cost. */
function hedgeIncome(
  { hedges = [], dates: { asOf, firstPayment } }: Structure,
  { index, floating, fixed }: Accrual,
): number {
  return hedges.reduce((sum, { type, notional, rate, pays, start = asOf, end }) => {
    if (start > asOf || (end !== undefined && end < firstPayment)) return sum;
    const amount = amountOn(notional, asOf);
    if (type === "cap") return sum + amount * Math.max(0, index - rate) * floating;
    return sum + amount * (index * floating - rate * fixed) * (pays === "floating" ? -1 : 1);
  }, 0);
}

function notionalOf({ notional = 0 }: Tranche, { tranches, dates }: Structure): number {
  if (typeof notional === "number" || !("of" in notional)) return amountOn(notional, dates.asOf);
  return tranches.reduce((sum, { name, balance }) => sum + (notional.of.includes(name) ? balance : 0), 0);
}

function interestDue(note: Tranche, structure: Structure, { index, floating, fixed }: Accrual): number {
  const { asOf, accrualStart = asOf } = structure.dates;
  const { stepUp, couponSteps = stepUp ? [stepUp] : [] } = note;
  const { spread, coupon = 0 } = couponSteps.findLast(({ date }) => date <= accrualStart) ?? note;
  return (
    (debtOf(note) + notionalOf(note, structure)) *
    (spread === undefined ? coupon * fixed : (Math.max(index, note.floor ?? 0) + spread) * floating)
  );
}

/** Moody's 3.3: cash, and the performing par that is due by a date. A summary does not say which that is. */
function collateralDueBy(date: string, pool: Pool | undefined, collateral: Collateral): number | undefined {
  const schedule = pool ? principalSchedule(pool) : [];
  if (!pool || schedule.length === 0) return undefined;
  const due = schedule.reduce((sum, repayment) => sum + (repayment.date <= date ? repayment.amount : 0), 0);
  const { total, principalCash, defaulted } = collateral;
  return principalCash + ((total - principalCash - defaulted) * due) / totalPar(pool.performing);
}

/** IC is for the first period with no defaults: interest proceeds less senior fees, over the interest due. */
export function coverageTests(
  deal: Deal,
  measures: DealMeasures,
  pool: Pool | undefined,
  collateral: Collateral,
): ComplianceTest[] {
  const structure: Structure = deal;
  const periods = periodsOf(deal);
  const firstOf = ({ actual360, thirty360 }: typeof periods.accrual): Accrual => {
    return { index: indexOf(deal), floating: actual360[0] as number, fixed: thirty360[0] as number };
  };
  const accrual = firstOf(periods.accrual);
  const earned = poolYield(deal, measures, pool, firstOf(periods));
  const costs = seniorFees(deal, collateral.par, accrual) - hedgeIncome(deal, accrual);
  // The yield is on every commitment, backed or not.
  const earning = rampedPar(deal, 0) === undefined ? measures.par : collateral.par;
  const income =
    earned === undefined ? undefined : Math.max(0, earned * earning + (deal.portfolio.interestCash ?? 0) - costs);
  const ratio = (
    key: string,
    name: string,
    limit: number | undefined,
    cover: number | undefined,
    owed: number,
    needs = "the pool's spread and coupon",
  ): ComplianceTest[] => {
    const note = cover === undefined ? `It needs ${needs}.` : owed > 0 ? "" : "Nothing is owed.";
    const level = cover === undefined || note ? null : cover / owed;
    return tested({ key, name, group: "coverage", kind: "min", unit: "rate", level, limit, ...(note && { note }) });
  };

  const ranks = ranksOf(structure.tranches);
  const through = (rank: number): Tranche[] => ranks.slice(0, rank + 1).flat();
  const debt = (rank: number): number =>
    through(rank).reduce((sum, note) => sum + (note.schedule ? 0 : debtOf(note)), 0);
  const due = (rank: number): number => through(rank).reduce((sum, note) => sum + interestDue(note, deal, accrual), 0);
  const rankTests = (test: "oc" | "ic"): ComplianceTest[] =>
    ranks.flatMap((rank, at) => {
      const note = rank.reduce((highest, next) => ((next[test] ?? 0) > (highest[test] ?? 0) ? next : highest));
      const key = `tranches[${structure.tranches.indexOf(note)}].${test}`;
      const name = `${rank.map((member) => member.name).join("/")} ${test.toUpperCase()}`;
      return test === "oc"
        ? ratio(key, name, note.oc, collateral.total, debt(at))
        : ratio(key, name, note.ic, income, due(at));
    });
  const shortDated = deal.tranches.flatMap(({ name, shortDatedOc, maturity = deal.dates.maturity }, at) => {
    const rank = ranks.findIndex((members) => members.some((member) => member.name === name));
    if (shortDatedOc === undefined || rank < 0) return [];
    const [key, cover] = [`tranches[${at}].shortDatedOc`, collateralDueBy(maturity, pool, collateral)];
    return ratio(key, `${name} short-dated OC`, shortDatedOc, cover, debt(rank), "the loans' maturities");
  });
  const { reinvestmentTest, eventOfDefault } = structure;
  const isLowest = ({ name, schedule, notional }: Tranche): boolean =>
    eventOfDefault?.class === undefined ? (schedule ?? notional) === undefined : name === eventOfDefault.class;
  const defaultRank = ranks.findIndex((rank) => rank.some(isLowest));
  return [
    ...rankTests("oc"),
    ...shortDated,
    ...rankTests("ic"),
    ...ratio("reinvestmentTest.oc", "Reinvestment OC", reinvestmentTest?.oc, collateral.total, debt(ranks.length)),
    ...ratio("eventOfDefault.oc", "Event of default OC", eventOfDefault?.oc, collateral.total, debt(defaultRank)),
  ];
}
