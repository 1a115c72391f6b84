// Holdings that are already in default (sections 4.2.3.1 and 8.3.3).
import { formatValue } from "@clo-ratings/deal";
import { periodsOf } from "@clo-ratings/waterfall";
import { type Adjustment, withPools } from "../model/collateral.js";
import { bounded } from "../model/recoveries.js";
import { sumOf } from "../totals.js";
import { optionError } from "../workings.js";

/** From this price up, section 4.2.3.2 takes the market to expect that a loan will go on paying. */
const PERFORMING_PRICE = 0.8;

export const adjustDefaulted: Adjustment = (collateral, { deal, options, tables, shock, downgrade, workings }) => {
  const onTape = collateral.loans?.defaulted.map(({ par, loan, recovery }) => ({
    par,
    price: loan.price,
    recovery: recovery.rate,
  }));
  if (onTape && options.defaultedHoldings)
    throw optionError(["defaultedHoldings"], "applies only to a summary", "Flag the loans on the tape.");
  const inSummary = deal.portfolio.summary?.defaulted;
  if (inSummary && options.defaultedHoldings)
    throw optionError(["defaultedHoldings"], "is given beside portfolio.summary.defaulted", "List them all there.");
  if (options.defaultedHoldings?.length) {
    const message =
      "Only moodys-bet sees the option defaultedHoldings. Move the list to portfolio.summary.defaulted, which every methodology and the OC tests read.";
    workings.warn({ code: "defaults-in-an-option", message });
  }
  const holdings = (onTape ?? inSummary ?? options.defaultedHoldings ?? []).map(({ par, price, recovery }) => {
    const lower = Math.min(recovery, price ?? 1);
    return { par, lower, received: downgrade ? (price ?? recovery) : lower };
  });
  if (holdings.length === 0) return collateral;
  const dear = sumOf(downgrade ? holdings : [], ({ par, lower, received }) =>
    received > lower && received >= PERFORMING_PRICE ? par : 0,
  );
  if (dear > 0) {
    const message = `Defaulted par of ${formatValue(dear, "amount")} is priced at ${formatValue(PERFORMING_PRICE, "rate")} or more, and section 8.3.3 recovers that price. If it dates from before the default, it flatters every class: give today's price, or leave it blank.`;
    workings.warn({ code: "defaulted-at-performing-price", message });
  }
  const total = (of: "lower" | "received"): number =>
    sumOf(holdings, (holding) => holding.par * bounded(holding[of] * (shock.recovery ?? 1)));
  const { times, dates, count } = periodsOf(deal);
  const wait = options.recoveryLag ?? tables.recoveryTiming.data.lag;
  const period = Math.min(count - 1, times.filter((time) => time < wait - 1e-9).length);
  const defaulted = { carrying: total("lower"), recovery: total("received"), lag: (period + 1) / deal.paymentsPerYear };
  const rule = downgrade
    ? "market value, since a downgrade is expected"
    : "the lower of market value and the recovery rate";
  const source = `Section 8.3.3: ${rule}, received on ${dates[period]}`;
  const moved = options.recoveryLag !== undefined || tables.recoveryTiming.replaced || (shock.recovery ?? 1) !== 1;
  // The text gives the rule for monitoring only.
  const basis = moved ? "user" : options.mode === "monitoring" ? "published" : "interpreted";
  workings.state({
    name: "Recovery on defaulted holdings",
    value: defaulted.recovery,
    unit: "amount",
    basis,
    source,
  });
  return withPools(collateral, () => ({ defaulted: [defaulted] }));
};
