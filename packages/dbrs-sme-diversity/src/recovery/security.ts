// The property behind each loan (Secured Recovery Rate, Second-Lien or Lower-Ranking Security, All Sums Security).
import { groupBy, type Holding, type Lien } from "@clo-ratings/core-portfolio";
import { exchangeRateOf } from "../pool/holdings.js";
import { parOf, type Workings } from "../workings.js";

/** Amounts are in the deal's currency. */
export interface Security {
  readonly kind: "commercial" | "residential";
  readonly value: number;
  readonly peakValue: number;
  readonly priorCharges: number;
  /** The mortgage's inscription, which caps what it yields. */
  readonly mortgage: number;
  /** The balance of all the loans that share it. */
  readonly balance: number;
}

export interface Sale {
  readonly commercial: { readonly fromPeak: number; readonly floor: number };
  /** The whole fall in a home's price, with any distressed sale discount. */
  readonly residential: number;
  readonly fixedCosts: number;
  readonly variableCosts: number;
  readonly costsOn: "balance" | "sale";
}

/** Figure 1, steps A to C. */
export function grossProceeds({ kind, value, peakValue }: Security, { commercial, residential }: Sale): number {
  if (kind === "residential") return value * (1 - residential);
  return Math.min(peakValue * (1 - commercial.fromPeak), value * (1 - commercial.floor));
}

/** What is left for the loans after costs and prior charges. */
export function netProceeds(security: Security, sale: Sale): number {
  const gross = grossProceeds(security, sale);
  const costs = sale.fixedCosts + sale.variableCosts * (sale.costsOn === "sale" ? gross : security.balance);
  return Math.max(0, Math.min(gross - costs - security.priorCharges, security.mortgage, security.balance));
}

const LOWER_RANKING: readonly (Lien | undefined)[] = ["second lien", "first lien last out", "subordinated"];

const GAPS = {
  "no-property-value": "a property with no value, so treated as unsecured. Add property_value.",
  "unknown-prior-charges":
    "a lower-ranking mortgage with unknown prior charges, so treated as unsecured. Add prior_charges.",
  "unsecured-with-property": "a property value but an unsecured lien, so treated as unsecured. Correct one of them.",
  "no-property-type": "a property of no stated type, so treated as commercial. Add property_type.",
  "collateral-values-differ": "a shared collateral_id whose rows give different values, of which the lowest is used.",
} as const;

type Gap = keyof typeof GAPS;

/** The rows of loans that share a security each repeat its figures. */
function securityOf(sharers: readonly Holding[], note: (gap: Gap) => undefined): Security | undefined {
  const given = (field: "property_value" | "peak_value" | "prior_charges" | "mortgage_amount"): number[] =>
    sharers.flatMap((holding) => {
      const amount = holding.loan[field];
      return amount === undefined ? [] : amount * exchangeRateOf(holding);
    });
  const least = (amounts: readonly number[]): number => amounts.reduce((a, b) => Math.min(a, b), Infinity);
  const types = sharers.flatMap(({ loan }) => loan.property_type ?? []);
  const values = given("property_value").filter(Boolean);
  if (types.includes("land")) return undefined;
  if (values.length === 0) return types.length > 0 ? note("no-property-value") : undefined;
  if (sharers.every(({ loan }) => loan.lien === "senior unsecured")) return note("unsecured-with-property");
  const priorCharges = given("prior_charges").reduce((a, b) => Math.max(a, b), 0);
  // A lower-ranking mortgage has something ahead of it, so a zero there means that the amount is not known.
  if (priorCharges === 0 && sharers.every(({ loan }) => LOWER_RANKING.includes(loan.lien))) {
    return note("unknown-prior-charges");
  }
  const value = least(values);
  if (types.length === 0) note("no-property-type");
  if (values.some((other) => other > value * (1 + 1e-6))) note("collateral-values-differ");
  const peaks = given("peak_value");
  return {
    kind: types.length > 0 && types.every((type) => type === "residential") ? "residential" : "commercial",
    value,
    // With no peak, no credit is given for a fall in prices.
    peakValue: peaks.length > 0 ? Math.max(value, least(peaks)) : value,
    priorCharges,
    mortgage: least(given("mortgage_amount").filter(Boolean)),
    balance: parOf(sharers),
  };
}

/** The security of each loan that has one which counts. */
export function securitiesOf(holdings: readonly Holding[], workings: Workings): Map<Holding, Security> {
  const securities = new Map<Holding, Security>();
  const gaps: { gap: Gap; sharers: readonly Holding[] }[] = [];
  const pledged = holdings.filter(({ loan }) => loan.collateral_id || loan.property_value || loan.property_type);
  for (const sharers of groupBy(pledged, ({ loan, index }) => loan.collateral_id || index).values()) {
    const security = securityOf(sharers, (gap) => void gaps.push({ gap, sharers }));
    if (security) for (const holding of sharers) securities.set(holding, security);
  }
  for (const [gap, found] of groupBy(gaps, (entry) => entry.gap)) {
    const some = found.flatMap(({ sharers }) => sharers);
    workings.warnOf(gap, some, parOf(holdings), GAPS[gap]);
  }
  return securities;
}
