// Resolves a deal, once, into what the simulation and the waterfall compute on.
import type { Holding } from "@clo-ratings/core-portfolio";
import {
  type Deal,
  haircutsOf,
  isReinvesting,
  modelledPar,
  poolOfDeal,
  type Refusal,
  type Shock,
  withinTarget,
} from "@clo-ratings/deal";
import type { RateContext } from "@clo-ratings/methodology";
import { forwardRate, type Loans, type Structure } from "@clo-ratings/waterfall";
import { type Mix, mixesOf, repaymentsOf } from "./cash-flows/collateral.js";
import { reviewLateRecoveries } from "./cash-flows/limits.js";
import { interestCollected } from "./cash-flows/liquidity.js";
import { type Markets, marketsOf } from "./cash-flows/markets.js";
import { afterCommingling, setOffLosses } from "./cash-flows/originator-risks.js";
import { type Stresses, stressesOf } from "./cash-flows/runs.js";
import type { Options } from "./options.js";
import { reviewCriteria, reviewRegions } from "./pool/criteria.js";
import { type Holdings, holdingsOf } from "./pool/holdings.js";
import { obligorsOf, type ScheduledLoan } from "./pool/obligors.js";
import { curvesOf } from "./pool/probabilities.js";
import { runOffOf } from "./pool/run-off.js";
import { scheduleOf } from "./pool/schedule.js";
import { loansOfSummary, statedRecovery } from "./pool/summary.js";
import { tenorOf } from "./pool/tenor.js";
import { type LevelRecovery, recoveriesOf } from "./recovery/recoveries.js";
import type { Obligor } from "./simulation/ranking.js";
import { parOf, percent, sumOf, Workings } from "./workings.js";

/** Nothing here depends on the sizes of the tranches, so sizing can keep it. */
export interface Model {
  readonly holdings: Holdings;
  readonly obligors: readonly Obligor[];
  readonly tenor: number;
  readonly par: number;
  readonly principalCash: number;
  readonly haircut: number;
  readonly schedule: Loans["schedule"];
  readonly interestCollected: Loans["interestCollected"];
  readonly mixes: readonly Mix[];
  readonly stresses: Stresses;
  /** What differs from the deal's own structure. */
  readonly structure: Pick<Structure, "dates" | "reserves">;
  /** Best first. `lostPar` goes to set-off, commingling and a fall in other currencies. */
  readonly levels: readonly (LevelRecovery &
    Omit<Markets, "devalued"> & { readonly lostPar: number; readonly longDatedValue: number })[];
  readonly recoveryBasis: "stand-in" | "user";
  readonly workings: Workings;
}

/** All that `modelOf` reads. */
export function modelInputs(deal: Deal): unknown[] {
  const { assetClass, currency, dates, paymentsPerYear, rates, covenants, sme, reserves, portfolio } = deal;
  const terms = [assetClass, currency, dates, paymentsPerYear, rates, covenants, sme, reserves];
  return [
    ...terms,
    deal.tranches.map(({ revolving, undrawn, spread }) => [revolving, undrawn, spread === undefined]),
    portfolio,
  ];
}

const lacking = (reason: string): Refusal => ({ status: "missing-data", reason });

export const NO_LOANS: Refusal = lacking(
  "The Diversity Model needs each loan of a corporate pool. Give portfolio.tape or portfolio.loans.",
);

const indexOf = ({ rates, dates }: Deal): number => Math.max(0, forwardRate(rates.forward, dates.asOf));

function scheduled(performing: readonly Holding[], deal: Deal, workings: Workings): ScheduledLoan[] {
  const { asOf } = deal.dates;
  const [par, index] = [parOf(performing), indexOf(deal)];
  const frequency = deal.assetClass === "sme" ? 12 : 4;
  if (deal.assetClass === "sme") {
    const unknown = performing.filter(({ loan }) => !loan.amortisation);
    workings.warnOf(
      "no-amortisation",
      unknown,
      par,
      "no amortisation, so a bullet is assumed. Add an amortisation column.",
    );
  }
  return performing.map((holding) => {
    const { loan, maturity = asOf } = holding;
    const interest = loan.coupon ?? index + (loan.spread ?? 0);
    return { holding, share: holding.par / par, schedule: scheduleOf(loan, { asOf, maturity, interest, frequency }) };
  });
}

export function modelOf(
  deal: Deal,
  options: Options,
  shock: Shock = {},
  downgrade?: RateContext["downgrade"],
): Model | Refusal {
  const { summary } = deal.portfolio;
  const workings = new Workings(summary && "portfolio.summary");
  const made = summary && loansOfSummary(deal, summary, workings);
  if (made && "status" in made) return made;
  const pool = poolOfDeal(made ? { ...deal, portfolio: { loans: made } } : deal);
  if (!pool) return NO_LOANS;
  const holdings = holdingsOf(pool, deal, options, workings);
  const { performing, defaulted } = holdings;
  if (performing.length === 0) return lacking("No loan is performing. Check the default flags and days past due.");

  const unfunded = parOf(performing) - sumOf(performing, ({ funded }) => funded);
  const inHand = modelledPar(deal, parOf(performing), parOf(defaulted), unfunded);
  const { par, principalCash, assumptions, warnings = [] } = withinTarget(deal, inHand);
  workings.assumptions.unshift(...assumptions);
  workings.warnings.push(...warnings);
  if (defaulted.length > 0) {
    workings.assume(
      "Defaulted par",
      parOf(defaulted),
      "amount",
      "user",
      `${workings.origin}. It recovers as if it defaulted at asOf`,
    );
  }
  const loans = scheduled(performing, deal, workings);
  const tenor = tenorOf(loans, deal, options, workings);
  if (tenor.wal === 0)
    return lacking(`No loan matures after ${deal.dates.asOf}. Add a maturity column, or check dates.asOf.`);
  const curves = curvesOf(performing, runOffOf(loans), deal, options, workings, downgrade);
  if ("status" in curves) return curves;
  if (isReinvesting(deal.dates)) reviewCriteria(deal, workings);
  reviewRegions(deal, workings);
  const obligors = obligorsOf(loans, curves, deal, { tenor, shock: shock.warf ?? 1 }, workings);
  const statedBefore = workings.assumptions.length;
  const recoveries = recoveriesOf(holdings, deal, options, shock.recovery ?? 1, workings);
  const recoveryBasis =
    summary?.secured || workings.assumptions.slice(statedBefore).some(({ basis }) => basis === "stand-in")
      ? "stand-in"
      : "user";

  const mixes = mixesOf(performing, deal, workings);
  const { schedule, longDated, firstYear, ends } = repaymentsOf(loans, tenor, deal);
  if (longDated > 0) {
    const ours = {
      name: "Price of loans that outlive the notes",
      value: "their recovery rate",
      source: "The text is silent",
    };
    const stated = summary?.longDatedValue;
    workings.choose<number | string>("longDatedValue", options.longDatedValue, {
      ...ours,
      unit: "rate",
      basis: "interpreted",
      ...(stated !== undefined && { value: stated, basis: "user", source: "portfolio.summary.longDatedValue" }),
    });
    const message = `${percent(longDated)} of the modelled pool is due after the notes mature, and is sold then. Check dates.maturity, or set longDatedValue.`;
    if (longDated >= 0.00005) workings.warn("long-dated", message);
  }
  const yearlyYield = Math.max(
    ...mixes.map(({ was, wac, fixedRate }) => fixedRate * wac + (1 - fixedRate) * (was + indexOf(deal))),
  );
  const commingling = afterCommingling(deal, par * (firstYear + yearlyYield), workings);
  const setOff = setOffLosses(performing, deal, options, workings);
  // The haircuts of a corporate indenture rest on Moody's ratings, which an SME deal's tests do not use.
  const haircut = deal.assetClass === "sme" ? 0 : haircutsOf(deal, pool).total / parOf(pool.performing);
  if (haircut > 0)
    workings.assume("Par that the OC tests do not count", haircut, "rate", "user", "The deal's haircuts");
  const stresses = stressesOf(tenor.tenor, ends, options, workings);
  reviewLateRecoveries(deal, recoveries[0] as LevelRecovery, stresses, workings);
  const markets = marketsOf(
    holdings,
    mixes.some(({ fixedRate }) => fixedRate < 1),
    deal,
    options,
    workings,
  );
  return {
    holdings,
    obligors,
    tenor: tenor.tenor,
    par,
    principalCash,
    haircut: haircut || 0,
    schedule,
    interestCollected: interestCollected(loans, tenor, deal, workings),
    mixes,
    stresses,
    structure: {
      dates: tenor.revolving > 0 ? deal.dates : { ...deal.dates, reinvestmentEnd: undefined },
      reserves: commingling.reserves,
    },
    levels: recoveries.map((recovery, level) => {
      const { devalued, ...rates } = markets[level] as Markets;
      const kept =
        (1 - devalued.defaulted) *
        Math.min(1, statedRecovery(summary) / (sumOf(recovery.held, (one) => one.recovery) || 1));
      return {
        ...recovery,
        ...rates,
        held: recovery.held.map(({ recovery: amount, lag }) => ({ recovery: amount * kept, lag })),
        lostPar: (setOff[level] ?? 0) + commingling.par + par * devalued.performing,
        longDatedValue: options.longDatedValue ?? summary?.longDatedValue ?? recovery.rate,
      };
    }),
    recoveryBasis,
    workings,
  };
}
