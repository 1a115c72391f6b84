// Baskets that a manager may fill, and holdings that count for less than their par.

import { type Holding, isUnhedged, longDated, measuresOf, totalPar } from "@clo-ratings/core-portfolio";
import { formatValue, shockedWarf } from "@clo-ratings/deal";
import { liquidationValueOf } from "@clo-ratings/tables-moodys";
import { type Adjustment, type Collateral, cutBy, withPools } from "../model/collateral.js";
import { cite, citeWhole } from "../tables.js";
import { sumOf } from "../totals.js";
import { type Analysis, lacking, optionError } from "../workings.js";

const FROM_COVENANT = {
  basis: "interpreted",
  source: "covenants.maxUnrated. If the WARF test already counts these loans as Caa3, set otherAgencyBasket: 0",
} as const;

/** Section 2.2.1.2: part of the basket is taken to be used, and to be Caa3 whatever the WARF test makes of it. */
export const adjustOtherAgencyBasket: Adjustment = (collateral, { deal, options, tables, shock, workings }) => {
  const covenants = collateral.reinvesting ? deal.covenants : {};
  const limit = options.otherAgencyBasket ?? covenants.maxUnrated;
  if (!limit) return collateral;
  const { utilisation, rating } = tables.otherAgencyBasket.data;
  const used = limit * utilisation;
  const filled = (warf: number, share: number): number => warf + share * (tables.ratingFactors.data[rating] - warf);
  const warfUnder = (covenant: number): number => filled(covenant, used);
  const { actual, loans } = collateral;
  const covenant = actual.warf === undefined ? deal.covenants.maxWarf : covenants.maxWarf;
  // A pool that is past its covenant can still fill the basket, beyond what its own WARF already counts as Caa3.
  const counted = loans && options.unrated === "caa3" ? (measuresOf(loans).unrated ?? 0) : 0;
  const own = { warf: actual.warf ?? 0, share: Math.max(0, used - counted), source: "The pool" };
  const covenanted = covenant !== undefined && warfUnder(covenant) >= filled(own.warf, own.share);
  const basket = covenanted ? { warf: covenant, share: used, source: "covenants.maxWarf" } : own;
  const worst = filled(basket.warf, basket.share);
  const warf = Math.max(collateral.warf, shockedWarf(worst, shock));
  workings.state(
    {
      name: "Limit on loans rated only by other agencies",
      value: limit,
      unit: "rate",
      ...(options.otherAgencyBasket === undefined
        ? FROM_COVENANT
        : { basis: "user", source: "The option otherAgencyBasket" }),
    },
    cite(tables.otherAgencyBasket, `${formatValue(used, "rate")} of par at ${rating}`),
  );
  if (warf > collateral.warf) {
    const source = `${formatValue(collateral.warf)}, raised for the basket rated only by other agencies (section 2.2.1.2)`;
    workings.state({ name: "WARF", value: warf, unit: "number", basis: "interpreted", source });
  }
  return { ...collateral, warf, warfUnder, basket };
};

const SALE_VALUE = "Sale value of long-dated assets";

/** Section 4.2.4 at inception. In monitoring only what the deal has accumulated counts (section 8.3.1). */
export const adjustLongDated: Adjustment = (collateral, { deal, options, tables, workings }) => {
  const [{ schedule, longDatedShare: heldShare = 0, longDatedValue: heldValue } = {}] = collateral.pools;
  if (heldValue !== undefined) {
    const own = collateral.loans && longDated(collateral.loans, deal.dates.maturity).length > 0;
    const source = own
      ? "The loans: each at the lower of its price and its liquidation value (section 4.2.4)"
      : "The pool's long-dated share, by how far it outlives the notes (section 4.2.4)";
    workings.state(citeWhole(tables.liquidationValues), {
      name: SALE_VALUE,
      value: heldValue,
      unit: "rate",
      basis: own ? "user" : "interpreted",
      source,
    });
  }
  if (options.longDated && schedule)
    throw optionError(["longDated"], "does not apply to a pool that is modelled on its own maturities", "Remove it.");
  const covenant = collateral.reinvesting && options.mode !== "monitoring" ? deal.covenants.maxLongDated : undefined;
  const { share = covenant ?? 0, kind = "loan", yearsAfter = Number.POSITIVE_INFINITY } = options.longDated ?? {};
  const value = liquidationValueOf(kind, yearsAfter, tables.liquidationValues.data);
  if (share === 0) return collateral;
  const smaller = share * (1 - value) <= heldShare * (1 - (heldValue ?? 1));
  const source = options.longDated
    ? "The option longDated"
    : "covenants.maxLongDated, taken as full and with no limit on maturity";
  const outcome = smaller ? ". Not run, since it loses no more than the pool's own" : "";
  workings.state(citeWhole(tables.liquidationValues), {
    name: "Long-dated basket",
    value: share,
    unit: "rate",
    basis: "user",
    source: source + outcome,
  });
  if (smaller) return collateral;
  workings.state({ ...cite(tables.liquidationValues, value, "rate"), name: SALE_VALUE });
  // The loss is the basket's, but no loan that outlives the notes is repaid any sooner.
  const late = Math.max(share, heldShare);
  const longDatedValue = late > share ? 1 - (share * (1 - value)) / late : value;
  return withPools(collateral, () => ({ longDatedShare: late, longDatedValue }));
};

/** Section 4.2.9 describes a basket of at most this share. */
const SMALL_CURRENCY_RISK = 0.05;

/** Whether the option secondPool picks a holding, by its sub-pool or else by its currency. */
export function inSecondPool(holding: Holding, { deal, options }: Analysis): boolean {
  const { subPool, currency, share } = options.secondPool ?? {};
  if (share === 0) return false;
  if (subPool !== undefined) return holding.loan.sub_pool === subPool;
  return holding.loan.currency === currency && isUnhedged(holding.loan, deal.currency);
}

/** Shares of par by currency, less the par whose exchange rate is simulated. The option wins in its own currencies. */
function unhedgedShares({ loans }: Collateral, analysis: Analysis): [currency: string, share: number][] {
  const { deal, options } = analysis;
  const held = loans?.performing ?? [];
  const foreign = held.filter((holding) => isUnhedged(holding.loan, deal.currency));
  const currencies = [...new Set(foreign.flatMap(({ loan }) => loan.currency ?? []))];
  const onTape = currencies.map((currency): [string, number] => {
    const own = foreign.filter(({ loan }) => loan.currency === currency);
    const picked = currency === options.secondPool?.currency ? own.filter((one) => inSecondPool(one, analysis)) : [];
    const simulated = Math.min(totalPar(picked), (options.secondPool?.share ?? 1) * totalPar(held));
    return [currency, (totalPar(own) - simulated) / totalPar(held)];
  });
  return Object.entries({ ...Object.fromEntries(onTape), ...options.unhedged });
}

function unhedgedHaircut(currency: string, { deal, tables, workings }: Analysis): number {
  const table = tables.unhedgedHaircuts;
  const own = (table.replaced as Readonly<Record<string, number>> | undefined)?.[currency];
  // Moody's gives haircuts against the euro only. A euro loan in another deal bears the same pair of currencies.
  const haircut = table.data[currency] ?? (currency === "EUR" ? table.data[deal.currency] : undefined);
  if (haircut === undefined)
    throw lacking(
      `Moody's publishes no haircut for unhedged loans in ${currency}. Give one in the option tables.unhedgedHaircuts.`,
    );
  const borrowed =
    own === undefined &&
    deal.currency !== "EUR" &&
    ({ basis: "stand-in", source: "Section 4.2.9 gives it for notes in euros only" } as const);
  workings.state({ ...cite(table, haircut, "rate"), name: `Haircut on unhedged ${currency}`, ...borrowed });
  return haircut;
}

/** Section 4.2.9 passes over a small basket. A manager may fill a larger one, here in one of its standard currencies. */
function unusedBasket(
  collateral: Collateral,
  taken: number,
  { deal, options, workings }: Analysis,
): [string, number][] {
  const { maxUnhedged: limit = 0 } = collateral.reinvesting ? deal.covenants : {};
  const { currency = deal.currency, share } = options.secondPool ?? {};
  const held = collateral.loans?.performing ?? [];
  const inIt = held.filter((holding) => isUnhedged(holding.loan, deal.currency) && holding.loan.currency === currency);
  const simulated = currency === deal.currency ? 0 : (share ?? totalPar(inIt) / (totalPar(held) || 1));
  const room = limit - taken - simulated;
  if (limit <= SMALL_CURRENCY_RISK + 1e-9 || room <= 1e-12) return [];
  const standard = deal.currency === "USD" ? "GBP" : "USD";
  const source = `covenants.maxUnhedged, taken as full since it is over 5% (section 4.2.9). What is not yet held is in ${standard}; the option unhedged names other currencies`;
  workings.state({ name: "Unhedged basket", value: limit, unit: "rate", basis: "interpreted", source });
  return [[standard, room]];
}

/** Sections 2.3.3.7 and 4.2.9: a small currency risk is a haircut to par, and so to interest and principal alike. */
export const adjustUnhedged: Adjustment = (collateral, analysis) => {
  const { deal, workings } = analysis;
  const held = unhedgedShares(collateral, analysis).filter(([, share]) => share > 1e-12);
  const byCurrency = new Map(held);
  for (const [currency, room] of unusedBasket(
    collateral,
    sumOf(held, ([, share]) => share),
    analysis,
  ))
    byCurrency.set(currency, (byCurrency.get(currency) ?? 0) + room);
  const shares = [...byCurrency];
  const total = sumOf(shares, ([, share]) => share);
  if (total === 0) return collateral;
  if (total > 1 + 1e-9 || shares.some(([currency]) => currency === deal.currency)) {
    throw optionError(
      ["unhedged"],
      "does not fit the pool",
      `Give shares of par, at most 100% in all, in currencies other than ${deal.currency}.`,
    );
  }
  const lost = sumOf(shares, ([currency, share]) => share * unhedgedHaircut(currency, analysis));
  if (lost >= 1) throw optionError(["unhedged"], "leaves no par", "Lower the shares or their haircuts.");
  const source = `Sections 2.3.3.7 and 4.2.9, on ${formatValue(Object.fromEntries(shares), "rate")} of par`;
  workings.state({
    name: "Par haircut for unhedged currencies",
    value: lost,
    unit: "rate",
    basis: "interpreted",
    source,
  });
  if (total > SMALL_CURRENCY_RISK + 1e-9) {
    const message = `${formatValue(total, "rate")} of par is unhedged, and haircuts suit 5% at most. Simulate the exchange rate with the option secondPool.currency.`;
    workings.warn({ code: "large-currency-risk", message });
  }
  return withPools(collateral, (pool) => cutBy(lost, pool, collateral.reinvesting));
};

/** Section 8.3.2: scenarios up to the pool's haircut. One that lasted for life would trap interest, and could flatter. */
export const adjustOcHaircuts: Adjustment = (collateral, { options, workings }) => {
  const { ocHaircuts, deMinimisHaircut } = options;
  if (ocHaircuts && deMinimisHaircut !== undefined)
    throw optionError(["deMinimisHaircut"], "is given beside ocHaircuts", "Give one or the other.");
  const own = collateral.pools[0]?.haircut ?? 0;
  if (!ocHaircuts && own === 0) return collateral;
  if (!ocHaircuts && own <= (deMinimisHaircut ?? 0)) {
    workings.stateOption("OC haircuts", "deMinimisHaircut", `none: ${formatValue(own, "rate")} of par is de minimis`);
    return withPools(collateral, () => ({ haircut: undefined }));
  }
  const haircuts = [...new Set(ocHaircuts ?? [0, own])].sort((a, b) => a - b);
  if (ocHaircuts) workings.stateOption("OC haircuts", "ocHaircuts", haircuts, "rate");
  else {
    const source = "Section 8.3.2: none, and the pool's own share of par; the worse value counts";
    workings.state({ name: "OC haircuts run", value: haircuts, unit: "rate", basis: "interpreted", source });
  }
  return {
    ...collateral,
    pools: collateral.pools.flatMap((pool) => haircuts.map((haircut) => ({ ...pool, haircut }))),
  };
};
