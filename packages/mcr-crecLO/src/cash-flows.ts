// Benefit of the CLO Structure: what each level's runs through the waterfall are given.
import { measuresOf, principalSchedule } from "@clo-ratings/core-portfolio";
import { type Deal, formatValue, isReinvesting, type Refusal } from "@clo-ratings/deal";
import type { Pool, Scenario } from "@clo-ratings/waterfall";
import type { Collateral } from "./collateral.js";
import { defaultRate, type RunOffs, runOffsOf } from "./default-rate.js";
import type { Workings } from "./workings.js";

export interface CashFlowTerms {
  readonly pool: Pool;
  readonly runOffs: RunOffs;
  /** In standard deviations from the forward curve. */
  readonly rateStresses: readonly number[];
  readonly recoveryLag: number;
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

export function cashFlowTerms(deal: Deal, collateral: Collateral, workings: Workings): CashFlowTerms | Refusal {
  const { was, wac, wal: life, fixedRate } = measuresOf(collateral.resolved);
  if (life === undefined || (was ?? wac) === undefined) {
    const reason = `The cash flows need the loans' ${life === undefined ? "maturity" : "spread or coupon"}. Add it to the tape, or set the option structuralBenefit: false.`;
    return { status: "missing-data", reason };
  }
  const schedule = principalSchedule(collateral.resolved);
  const late = schedule.reduce((sum, { date, amount }) => sum + (date > deal.dates.maturity ? amount : 0), 0);
  if (late > 0) {
    const message = `${formatValue(late, "amount")} of par is due after the notes mature, and is sold then at par less each level's loss. Check dates.maturity.`;
    workings.warn("long-dated-loans", message);
  }
  const wal = workings.state("WAL", Math.max(MONTH, life), "years", "user", "The loans");
  const longDatedShare = late / schedule.reduce((sum, { amount }) => sum + amount, 0);
  const pool: Pool = {
    par: collateral.par,
    principalCash: collateral.cash,
    was: was === undefined ? 0 : stressedMargin(deal, "minWas", was, workings),
    wac: wac === undefined ? 0 : stressedMargin(deal, "minWac", wac, workings),
    fixedRate,
    ...(isReinvesting(deal.dates) ? { wal, longDatedShare } : { schedule }),
  };
  const { minWas, minWac } = deal.covenants;
  if ((was === undefined || minWas !== undefined) && (wac === undefined || minWac !== undefined)) {
    workings.warnIfSet(["spreadPenalty"], "a covenant sets the stressed spread");
  }
  const source = "The text bases it on the default probability, and gives no formula";
  workings.state("Monthly default rate", "constant over the pool's run-off", "text", "interpreted", source);
  return {
    pool,
    runOffs: runOffsOf(deal, pool, schedule.at(-1)?.date ?? deal.dates.maturity),
    rateStresses: workings.take("rateStresses", "Rate stresses, in standard deviations", "number"),
    recoveryLag: workings.take("recoveryLag", "Recovery lag", "years"),
  };
}

export function poolUnder({ pool, recoveryLag }: CashFlowTerms, defaultedPar: number, stress: Stress): Pool {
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
