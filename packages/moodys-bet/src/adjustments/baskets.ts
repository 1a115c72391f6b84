// Baskets that a manager may fill, and holdings that count for less than their par.
import { type Holding, measuresOf, totalPar } from "@clo-ratings/core-portfolio";
import { formatValue } from "@clo-ratings/methodology";
import { liquidationValueOf } from "@clo-ratings/tables-moodys";
import { years30E360 } from "@clo-ratings/waterfall";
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
  const worst = Math.max(
    covenant === undefined ? 0 : warfUnder(covenant),
    filled(actual.warf ?? 0, Math.max(0, used - counted)),
  );
  const warf = Math.max(collateral.warf, Math.min(10_000, worst * (shock.warf ?? 1)));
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
  return { ...collateral, warf, warfUnder };
};

const SALE_VALUE = "Sale value of long-dated assets";

/** Section 4.2.4 at inception. In monitoring only what the deal has accumulated counts (section 8.3.1). */
export const adjustLongDated: Adjustment = (collateral, { deal, options, tables, workings }) => {
  const [{ schedule, longDatedShare: heldShare = 0, longDatedValue: heldValue } = {}] = collateral.pools;
  if (heldValue !== undefined) {
    const source = "The loans: each at the lower of its price and its liquidation value (section 4.2.4)";
    workings.state(citeWhole(tables.liquidationValues), {
      name: SALE_VALUE,
      value: heldValue,
      unit: "rate",
      basis: "user",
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
  return withPools(collateral, () => ({ longDatedShare: share, longDatedValue: value }));
};

/** An even profile repays at par whatever is left when the notes mature, which flatters a pool that outlives them. */
export const checkLongDated: Adjustment = (collateral, { deal, workings }) => {
  const years = years30E360(deal.dates.asOf, deal.dates.maturity);
  const [{ schedule, longDatedValue } = {}] = collateral.pools;
  // The modelled pool gives this warning before the options have set the WAL or a basket.
  workings.withdraw("wal-past-maturity");
  if (collateral.wal > years && !schedule && longDatedValue === undefined) {
    const message = `The modelled WAL of ${formatValue(collateral.wal, "years")} years runs past the notes' maturity, and what is left then is repaid at par. Check the WAL, or sell those loans at Exhibit 3's values with the option longDated.`;
    workings.warn({ code: "wal-past-maturity", message });
  }
  return collateral;
};

/** Section 4.2.9 describes a basket of at most this share. */
const SMALL_CURRENCY_RISK = 0.05;

function isUnhedged({ loan }: Holding, dealCurrency: string): boolean {
  return loan.currency !== undefined && loan.currency !== dealCurrency && !loan.hedged;
}

/** Whether the option secondPool picks a holding, by its sub-pool or else by its currency. */
export function inSecondPool(holding: Holding, { deal, options }: Analysis): boolean {
  const { subPool, currency, share } = options.secondPool ?? {};
  if (share === 0) return false;
  if (subPool !== undefined) return holding.loan.sub_pool === subPool;
  return holding.loan.currency === currency && isUnhedged(holding, deal.currency);
}

/** Shares of par by currency, less the par whose exchange rate is simulated. The option wins in its own currencies. */
function unhedgedShares({ loans }: Collateral, analysis: Analysis): [currency: string, share: number][] {
  const { deal, options } = analysis;
  const held = loans?.performing ?? [];
  const foreign = held.filter((holding) => isUnhedged(holding, deal.currency));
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

/** Sections 2.3.3.7 and 4.2.9: a small currency risk is a haircut to par, and so to interest and principal alike. */
export const adjustUnhedged: Adjustment = (collateral, analysis) => {
  const { deal, workings } = analysis;
  const shares = unhedgedShares(collateral, analysis).filter(([, share]) => share > 1e-12);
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

/** Section 8.3.2. */
export const adjustOcHaircuts: Adjustment = (collateral, { options, workings }) => {
  const { ocHaircuts, deMinimisHaircut } = options;
  if (ocHaircuts && deMinimisHaircut !== undefined)
    throw optionError(["deMinimisHaircut"], "is given beside ocHaircuts", "Give one or the other.");
  if (ocHaircuts) {
    const haircuts = [...new Set(ocHaircuts)].sort((a, b) => a - b);
    workings.stateOption("OC haircuts", "ocHaircuts", haircuts, "rate");
    return {
      ...collateral,
      pools: collateral.pools.flatMap((pool) => haircuts.map((haircut) => ({ ...pool, haircut }))),
    };
  }
  const own = collateral.pools[0]?.haircut ?? 0;
  if (own === 0 || own > (deMinimisHaircut ?? 0)) return collateral;
  workings.stateOption("OC haircuts", "deMinimisHaircut", `none: ${formatValue(own, "rate")} of par is de minimis`);
  return withPools(collateral, () => ({ haircut: undefined }));
};
