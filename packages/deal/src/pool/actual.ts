import {
  type Pool as LoanPool,
  liquidationValueOver,
  longDated,
  type Measures,
  measuresOf,
  type PoolTables,
  principalSchedule,
} from "@clo-ratings/core-portfolio";
import type { Pool } from "@clo-ratings/waterfall";
import { isReinvesting, MAX_YEARS } from "../schema/dates.js";
import type { Deal } from "../schema/deal.js";
import type { Assumption, Warning } from "../workings.js";
import type { Figures } from "./figures.js";
import { haircutsOf, poolOfDeal } from "./loans.js";
import { summaryState } from "./summary.js";

/** Moody's 8.3.3: a holding already in default pays a year and a half after the analysis. */
const DEFAULTED_LAG = 1.5;

/** The pool as it stands, whether the deal gives it as a summary or as loans. */
export interface ActualPool {
  readonly figures: Figures & { readonly par: number; readonly fixedRate: number };
  /** What the figures leave out, for the engine. */
  readonly terms: Pick<Pool, "schedule" | "longDatedShare" | "longDatedValue" | "haircut" | "defaulted">;
  readonly defaultedPar: number;
  readonly loans?: LoanPool;
  readonly measures?: Measures;
  readonly assumptions: readonly Assumption[];
  readonly warnings: readonly Warning[];
}

const sum = <T>(items: readonly T[], of: (item: T) => number): number => items.reduce((all, item) => all + of(item), 0);

type Amount = readonly [name: string, value: number, source: string];

const stated = (amounts: readonly Amount[]): Assumption[] =>
  amounts.flatMap(([name, value, source]) =>
    value > 0 ? [{ name, value, unit: "amount", basis: "user", source }] : [],
  );

function ofSummary(summary: NonNullable<Deal["portfolio"]["summary"]>, tables?: Partial<PoolTables>): ActualPool {
  const { par, longDated: late = 0, longDatedValue: price } = summary;
  const { defaultedPar, carried, haircut } = summaryState(summary);
  const longDatedValue = price ?? liquidationValueOver(MAX_YEARS, MAX_YEARS + 1, tables?.liquidationValues);
  const message = `portfolio.summary.longDated does not say how long those loans outlive the notes, so they are sold at the lowest value, unless the methodology has its own rule. Give portfolio.summary.longDatedValue.`;
  return {
    figures: summary,
    terms: {
      ...(late > 0 && { longDatedShare: late, longDatedValue }),
      ...(haircut > 0 && { haircut: haircut / par }),
      ...(carried > 0 && { defaulted: [{ carrying: carried, recovery: carried, lag: DEFAULTED_LAG }] }),
    },
    defaultedPar,
    assumptions: stated([
      ["Defaulted par", defaultedPar, "portfolio.summary.defaulted"],
      ["Long-dated par", late * par, "portfolio.summary.longDated; sold when the notes mature"],
      ["OC haircuts", haircut, "portfolio.summary.caaHaircut"],
    ]),
    warnings: late > 0 && price === undefined ? [{ code: "no-long-dated-value", message }] : [],
  };
}

function ofLoans(deal: Deal, loans: LoanPool): ActualPool {
  const measures = measuresOf(loans);
  const haircuts = haircutsOf(deal, loans);
  const late = longDated(loans, deal.dates.maturity);
  const latePar = sum(late, ({ par }) => par);
  const recovery = sum(loans.defaulted, ({ par, carryingRate }) => par * carryingRate);
  const schedule = isReinvesting(deal.dates) ? [] : principalSchedule(loans);
  const terms: ActualPool["terms"] = {
    ...(schedule.length > 0 && { schedule }),
    ...(latePar > 0 && { longDatedValue: sum(late, ({ par, value }) => par * value) / latePar }),
    ...(latePar > 0 && schedule.length === 0 && { longDatedShare: latePar / measures.par }),
    ...(haircuts.total > 0 && { haircut: haircuts.total / measures.par }),
    ...(recovery > 0 && { defaulted: [{ carrying: recovery, recovery, lag: DEFAULTED_LAG }] }),
  };
  const amounts: Amount[] = [
    ["Defaulted par", measures.defaultedPar, "The loans; left out of the pool's figures"],
    ["Long-dated par", latePar, "The loans; sold when the notes mature"],
    ["OC haircuts", haircuts.total, "The loans, on the indenture's terms or else Moody's 4.2.1, 4.2.2 and 4.2.7.1"],
  ];
  return {
    figures: measures,
    terms,
    loans,
    measures,
    defaultedPar: measures.defaultedPar,
    assumptions: stated(amounts),
    warnings: [...loans.warnings, ...haircuts.warnings],
  };
}

/** `loans` is the deal's own, where the caller has resolved them under its rules. */
export function actualPool(deal: Deal, loans?: LoanPool, tables?: Partial<PoolTables>): ActualPool | undefined {
  const { summary } = deal.portfolio;
  if (summary) return ofSummary(summary, tables);
  const resolved = loans ?? poolOfDeal(deal, { unrated: "other-agencies" });
  return resolved?.performing.length ? ofLoans(deal, resolved) : undefined;
}
