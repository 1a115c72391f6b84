// The pool's life: the WAL behind the default probability, and the repayments that go with it.
import {
  liquidationValueOver,
  longDated,
  type PoolTables,
  principalSchedule,
  totalPar,
} from "@clo-ratings/core-portfolio";
import { type Loans, type Periods, periodsOf, repaymentShares, years30E360 } from "@clo-ratings/waterfall";
import { formatValue } from "../format-value.js";
import { isReinvesting } from "../schema/dates.js";
import type { Deal } from "../schema/deal.js";
import type { Assumption, Basis, Warning } from "../workings.js";
import type { ActualPool } from "./actual.js";
import { noCovenant } from "./figures.js";

export interface LifeChoice {
  readonly value: number;
  readonly basis: Basis;
  readonly source: string;
  /**
   * `own` keeps the loans' schedule. `fitted` moves an even profile until its cash flows last `value` years.
   * Default: even around `value`.
   */
  readonly profile?: "own" | "fitted";
}

/** `covenant` is the WAL covenant, or the pool's WAL if longer. A function has the pool's WAL, and may pass. */
export type LifeRule = "covenant" | ((actual: number | undefined) => LifeChoice | undefined);

type Profile = Pick<Loans, "wal" | "schedule" | "longDatedShare" | "longDatedValue">;

export interface Life {
  readonly wal: number;
  readonly profile: Profile;
  readonly lastRepayment?: number;
  readonly assumptions: readonly Assumption[];
  readonly warnings: readonly Warning[];
}

/** Half the width of an even profile, in years (Moody's 2.3.2.2). */
const HALF_WINDOW = 1.25;

const inYears = (years: number): string => formatValue(years, "years");

function usualChoice(deal: Deal, actual: number | undefined, rule: LifeRule | undefined): LifeChoice | undefined {
  const { maxWal: covenant } = deal.covenants;
  const own = deal.portfolio.summary ? "portfolio.summary.wal" : "The loans";
  if (!isReinvesting(deal.dates) && actual !== undefined)
    return { value: actual, basis: "user", source: own, profile: "own" };
  if (covenant === undefined)
    return actual === undefined
      ? undefined
      : { value: actual + 1, basis: "interpreted", source: "The pool's WAL plus a year" };
  if (actual !== undefined && actual > covenant && rule === "covenant")
    return { value: actual, basis: "user", source: `${own}: longer than the covenant of ${inYears(covenant)}` };
  if (rule === "covenant" || !isReinvesting(deal.dates))
    return { value: covenant, basis: "user", source: "covenants.maxWal" };
  return {
    value: Math.max(covenant - 1, Math.min((actual ?? covenant) + 1, covenant)),
    basis: "published",
    source:
      "Moody's 2.3.2.2: the longer of covenants.maxWal less a year, and the pool's WAL plus a year up to that covenant",
  };
}

function covenantWarnings(deal: Deal, actual: number | undefined, { value, profile }: LifeChoice): Warning[] {
  const { maxWal: covenant } = deal.covenants;
  if (!isReinvesting(deal.dates) || actual === undefined || profile) return [];
  if (covenant === undefined) return [noCovenant("wal", deal)];
  if (actual <= value) return [];
  const message = `The pool's WAL of ${inYears(actual)} years is over covenants.maxWal (${inYears(covenant)}), which caps the modelled WAL. Check that covenant, or raise it to see the longer life.`;
  return [{ code: "wal-over-covenant", message }];
}

/** Moody's footnotes 35 and 76: what falls due while the deal reinvests is repaid later, and is at risk until then. */
function lifeOf(wal: number, schedule: Loans["schedule"], periods: Periods): number {
  const life = (reinvesting: number): number =>
    repaymentShares({ par: 1, was: 0, wal, schedule }, { ...periods, reinvesting }).reduce(
      (sum, share, period) => sum + share * (periods.times[period] ?? 0),
      0,
    );
  const added = periods.reinvesting > 0 ? life(periods.reinvesting) - life(0) : 0;
  return added > 1e-9 ? wal + added : wal;
}

/** The middle of the even profile whose cash flows last `wal` years, or as little longer as reinvestment allows. */
function fittedMiddle(wal: number, periods: Periods): number {
  if (lifeOf(wal, undefined, periods) === wal) return wal;
  let [early, late] = [Math.max(wal / 2, wal - 2 * HALF_WINDOW), wal];
  while (late - early > 1e-12) {
    const middle = (early + late) / 2;
    if (lifeOf(middle, undefined, periods) > wal) late = middle;
    else early = middle;
  }
  return early;
}

/** The part of an even profile that is due after the notes, and when it starts and ends, in years after them. */
function tailOf(wal: number, { times, count, reinvesting }: Periods): { share: number; from: number; to: number } {
  const half = Math.min(HALF_WINDOW, wal);
  const maturity = times[count - 1] as number;
  const amortises = reinvesting > 0 ? ((times[reinvesting - 1] as number) + (times[reinvesting] as number)) / 2 : 0;
  const start = Math.max(wal - half, amortises);
  const [from, to] = [Math.max(0, start - maturity), wal + half - maturity];
  return { share: to > 1e-9 ? (to - from) / (wal + half - start) : 0, from, to };
}

/** Moody's 4.2.4. A covenant limits what a manager can buy of such loans, but not what the pool already has. */
function soldTail(deal: Deal, middle: number, actual: ActualPool, periods: Periods, tables: Partial<PoolTables>) {
  const { share: modelled, from, to } = tailOf(middle, periods);
  const limit = isReinvesting(deal.dates) ? deal.covenants.maxLongDated : undefined;
  const { wal } = actual.figures;
  const held = actual.loans || wal === undefined ? 0 : tailOf(wal, periods).share;
  const share = Math.min(modelled, Math.max(limit ?? 1, held));
  return share > 0 ? { share, value: liquidationValueOver(from, to, tables.liquidationValues) } : undefined;
}

function outlivesNotes(wal: number, { times, count }: Periods): Warning[] {
  if (wal <= (times[count - 1] as number)) return [];
  const message = `The modelled WAL of ${inYears(wal)} years is longer than the notes' life, so loans that outlive them are sold below par. Check the WAL and dates.maturity.`;
  return [{ code: "wal-past-maturity", message }];
}

/** Such a WAL is more often a slip than a term of the deal. */
function endsTooSoon({ dates }: Deal, { value, profile }: LifeChoice): Warning[] {
  const years = years30E360(dates.asOf, dates.reinvestmentEnd ?? dates.asOf);
  if (value >= years || profile === "own") return [];
  const message = `A WAL of ${inYears(value)} years ends before reinvestment does, in ${inYears(years)}, so the longer life of the cash flows is modelled. Check the WAL and dates.reinvestmentEnd.`;
  return [{ code: "wal-within-reinvestment", message }];
}

function onSchedule(deal: Deal, schedule: NonNullable<Loans["schedule"]>, periods: Periods): number {
  const last = years30E360(deal.dates.asOf, schedule.at(-1)?.date ?? deal.dates.asOf);
  return Math.max(last, periods.reinvesting > 0 ? (periods.times[periods.reinvesting] as number) : 0);
}

/** Undefined when neither the pool nor a covenant gives a WAL. */
export function modelledLife(
  deal: Deal,
  actual: ActualPool,
  rule: LifeRule | undefined,
  tables: Partial<PoolTables> = {},
): Life | undefined {
  const { loans, terms, figures } = actual;
  const choice = (typeof rule === "function" && rule(figures.wal)) || usualChoice(deal, figures.wal, rule);
  if (!choice) return undefined;
  const periods = periodsOf(deal);
  const due = loans && choice.profile === "own" ? (terms.schedule ?? principalSchedule(loans)) : [];
  const schedule = due.length > 0 ? due : undefined;
  const middle = choice.profile === "fitted" ? fittedMiddle(choice.value, periods) : choice.value;
  const life = lifeOf(middle, schedule, periods);
  const longer = life > choice.value + 1e-6;
  const wal = longer ? life : choice.value;
  const stated: Assumption = {
    ...{ name: "WAL", value: wal, unit: "years" },
    basis: longer && choice.profile !== "own" ? "interpreted" : choice.basis,
    source: longer
      ? `${choice.source}. Lengthened from ${inYears(choice.value)}, since no loan is repaid while the deal reinvests`
      : choice.source,
  };
  const warnings = [...covenantWarnings(deal, figures.wal, choice), ...endsTooSoon(deal, choice)];
  if (schedule) {
    const profile = { wal: middle, schedule, longDatedShare: undefined };
    return { wal, profile, lastRepayment: onSchedule(deal, schedule, periods), assumptions: [stated], warnings };
  }

  const held = loans
    ? totalPar(longDated(loans, deal.dates.maturity)) / totalPar(loans.performing)
    : (terms.longDatedShare ?? 0);
  const even: Profile = { wal: middle, schedule: undefined, longDatedShare: held || undefined };
  const tail = soldTail(deal, middle, actual, periods, tables);
  if (!tail) return { wal, profile: even, assumptions: [stated], warnings };
  const share = Math.max(held, tail.share);
  const lost = Math.max(held * (1 - (terms.longDatedValue ?? 1)), tail.share * (1 - tail.value));
  const sold: Assumption = {
    name: "Share of the profile due after the notes",
    value: tail.share,
    unit: "rate",
    basis: "interpreted",
    source: "The even profile around the WAL. That part is long-dated, and is sold when the notes mature",
  };
  return {
    wal,
    profile: { ...even, longDatedShare: share, longDatedValue: 1 - lost / share },
    assumptions: [stated, sold],
    warnings: [...warnings, ...outlivesNotes(wal, periods)],
  };
}
