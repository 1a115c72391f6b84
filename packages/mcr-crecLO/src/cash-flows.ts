// Benefit of the CLO Structure: what each level's runs through the waterfall are given.
import { measuresOf, principalSchedule, type Repayment } from "@clo-ratings/core-portfolio";
import { type Deal, formatValue, isReinvesting, type Refusal } from "@clo-ratings/deal";
import { addMonths, type Pool, type Scenario } from "@clo-ratings/waterfall";
import type { Collateral } from "./collateral.js";
import { defaultRate, type RunOffs, runOffsOf } from "./default-rate.js";
import { NEW_LOAN_YEARS } from "./figures.js";
import type { Runs } from "./solver.js";
import type { Workings } from "./workings.js";

export interface CashFlowTerms {
  readonly pool: Pool;
  readonly runOffs: RunOffs;
  /** In standard deviations from the forward curve. */
  readonly rateStresses: readonly number[];
  readonly recoveryLag: number;
  /** The same loans when borrowers repay early. Absent if none is due so late. */
  readonly early?: CashFlowTerms;
}

/** What a level asks of the performing loans, after every adjustment. */
export interface Stress {
  readonly defaultProbability: number;
  readonly severity: number;
  /** The loss on par that is already in default. */
  readonly defaultedLoss: number;
}

const MONTH = 1 / 12;

function stressedMargin(deal: Deal, kind: "minWas" | "minWac", actual: number, workings: Workings): number {
  const name = kind === "minWas" ? "Stressed spread" : "Stressed fixed coupon";
  const covenant = deal.covenants[kind];
  const own = formatValue(actual, "rate");
  if (covenant === undefined) {
    const penalty = workings.take("spreadPenalty", `Penalty on the ${kind === "minWas" ? "spread" : "coupon"}`, "rate");
    return workings.state(name, Math.max(0, actual - penalty), "rate", "user", `The loans' ${own}, less the penalty`);
  }
  if (actual < covenant) return workings.state(name, actual, "rate", "user", `The loans: below covenants.${kind}`);
  return workings.state(name, covenant, "rate", "user", `covenants.${kind}; the pool is at ${own}`);
}

function parDueAfter(schedule: readonly Repayment[], after: string): number {
  return schedule.reduce((sum, { date, amount }) => sum + (date > after ? amount : 0), 0);
}

export function cashFlowTerms(deal: Deal, collateral: Collateral, workings: Workings): CashFlowTerms | Refusal {
  const { was, wac, wal: life, fixedRate } = measuresOf(collateral.resolved);
  if (life === undefined || (was ?? wac) === undefined) {
    const reason = `The cash flows need the loans' ${life === undefined ? "maturity" : "spread or coupon"}. Add it to the tape, or set the option structuralBenefit: false.`;
    return { status: "missing-data", reason };
  }
  const schedule = principalSchedule(collateral.resolved);
  const late = parDueAfter(schedule, deal.dates.maturity);
  if (late > 0) {
    const message = `${formatValue(late, "amount")} of par is due after the notes mature, and is sold then at par less each level's loss. Check dates.maturity.`;
    workings.warn("long-dated-loans", message);
  }
  const managed = isReinvesting(deal.dates);
  const wal =
    managed && life < NEW_LOAN_YEARS
      ? workings.state(
          "WAL",
          NEW_LOAN_YEARS,
          "years",
          "interpreted",
          `A new loan's; the pool is at ${formatValue(life, "years")}`,
        )
      : workings.state("WAL", Math.max(MONTH, life), "years", "user", "The loans");
  const income = {
    par: collateral.par,
    principalCash: collateral.cash,
    was: was === undefined ? 0 : stressedMargin(deal, "minWas", was, workings),
    wac: wac === undefined ? 0 : stressedMargin(deal, "minWac", wac, workings),
    fixedRate,
  };
  const { minWas, minWac } = deal.covenants;
  if ((was === undefined || minWas !== undefined) && (wac === undefined || minWac !== undefined)) {
    workings.warnIfSet(["spreadPenalty"], "a covenant sets the stressed spread");
  }
  const source = "The text bases it on the default probability, and gives no formula";
  workings.state("Monthly default rate", "constant over the pool's run-off", "text", "interpreted", source);
  const stresses = {
    rateStresses: workings.take("rateStresses", "Rate stresses, in standard deviations", "number"),
    recoveryLag: workings.take("recoveryLag", "Recovery lag", "years"),
  };
  const termsOf = (repayment: Partial<Pool>, lastDue = deal.dates.maturity): CashFlowTerms => {
    const pool = { ...income, ...repayment };
    return { pool, runOffs: runOffsOf(deal, pool, lastDue), ...stresses };
  };
  // To stay longer is the borrower's choice, so a class may not rely on the spread of the later years.
  const years = workings.take("prepayAfter", "Early repayment after", "years");
  const [by, lastDue] = [addMonths(deal.dates.asOf, Math.round(12 * years)), schedule.at(-1)?.date];
  if (managed) {
    const longDatedShare = late / parDueAfter(schedule, "");
    const early = { wal: years, longDatedShare: by > deal.dates.maturity ? longDatedShare : 0 };
    return { ...termsOf({ wal, longDatedShare }, lastDue), early: wal > years ? termsOf(early) : undefined };
  }
  const prepaid = parDueAfter(schedule, by);
  const early = { schedule: [...schedule.filter(({ date }) => date <= by), { date: by, amount: prepaid }] };
  return { ...termsOf({ schedule }, lastDue), early: prepaid > 0 ? termsOf(early, by) : undefined };
}

function poolUnder({ pool, recoveryLag }: CashFlowTerms, defaultedPar: number, stress: Stress): Pool {
  const recovery = defaultedPar * (1 - stress.defaultedLoss);
  return {
    ...pool,
    longDatedValue: 1 - stress.defaultProbability * stress.severity,
    ...(defaultedPar > 0 && { defaulted: [{ carrying: recovery, recovery, lag: recoveryLag }] }),
  };
}

/** One for each rate stress. */
export function scenariosUnder({ runOffs, rateStresses, recoveryLag }: CashFlowTerms, stress: Stress): Scenario[] {
  const defaults = { cdr: defaultRate(stress.defaultProbability, runOffs, 1) };
  const recoveries = [{ rate: 1 - stress.severity, lag: recoveryLag }];
  return rateStresses.map((omega) => ({ defaults, recoveries, rates: { omega } }));
}

export function runsUnder(terms: CashFlowTerms, defaultedPar: number, stress: Stress): Runs {
  return { pool: poolUnder(terms, defaultedPar, stress), scenarios: scenariosUnder(terms, stress) };
}
