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
  /** The balance of all the loans that share it at one rank. */
  readonly balance: number;
  /** The balance of the pool's own loans that rank ahead, on which costs fall too. */
  readonly ahead?: number;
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
  const base = sale.costsOn === "sale" ? gross : security.balance + (security.ahead ?? 0);
  const costs = sale.fixedCosts + sale.variableCosts * base;
  return Math.max(0, Math.min(gross - costs - security.priorCharges, security.mortgage, security.balance));
}

const LOWER_RANKING: readonly (Lien | undefined)[] = ["second lien", "first lien last out", "subordinated"];

const GAPS = {
  "no-property-value": "a property with no value, so treated as unsecured. Add property_value.",
  "unknown-prior-charges":
    "a lower-ranking mortgage with unknown prior charges, so treated as unsecured. Add prior_charges.",
  "unsecured-with-property": "a property value but an unsecured lien, so treated as unsecured. Correct one of them.",
  "no-property-type":
    "collateral that is not stated to be real estate, so treated as unsecured. If it is, add property_type.",
  "repeated-property":
    "the same property value as another loan of the same obligor, so counted as one property. If there are several, give each a collateral_id.",
  "collateral-values-differ": "a shared collateral_id whose rows give different values, of which the lowest is used.",
} as const;

type Gap = keyof typeof GAPS;

type Note = (gap: Gap, holdings: readonly Holding[]) => undefined;
type Property = Pick<Security, "kind" | "value" | "peakValue">;

/** The figures that are given and not zero. */
function given(
  holdings: readonly Holding[],
  field: "property_value" | "peak_value" | "prior_charges" | "mortgage_amount",
): number[] {
  return holdings.map((holding) => (holding.loan[field] ?? 0) * exchangeRateOf(holding)).filter(Boolean);
}

const least = (amounts: readonly number[]): number => amounts.reduce((a, b) => Math.min(a, b), Infinity);

const isLower = ({ loan }: Holding): boolean => LOWER_RANKING.includes(loan.lien);

/** The rows of loans that share a property each repeat its figures. */
function propertyOf(sharers: readonly Holding[], note: Note): Property | undefined {
  const types = sharers.map(({ loan }) => loan.property_type).filter(Boolean);
  const values = given(sharers, "property_value");
  if (types.includes("land")) return undefined;
  if (values.length === 0) return types.length > 0 ? note("no-property-value", sharers) : undefined;
  // Unsecured Recovery Rate covers collateral other than real estate, and a bare value may be machinery's.
  if (types.length === 0) return note("no-property-type", sharers);
  if (sharers.every(({ loan }) => loan.lien === "senior unsecured")) return note("unsecured-with-property", sharers);
  const value = least(values);
  if (values.some((other) => other > value * (1 + 1e-6))) note("collateral-values-differ", sharers);
  const peaks = given(sharers, "peak_value");
  return {
    kind: types.every((type) => type === "residential") ? "residential" : "commercial",
    value,
    // With no peak, no credit is given for a fall in prices.
    peakValue: peaks.length > 0 ? Math.max(value, least(peaks)) : value,
  };
}

/** Loans on one property rank equally, unless some are first liens and some are lower. */
function ranksOf(sharers: readonly Holding[]): (readonly Holding[])[] {
  if (!sharers.some(isLower) || !sharers.some(({ loan }) => loan.lien === "first lien")) return [sharers];
  return [sharers.filter((holding) => !isLower(holding)), sharers.filter(isLower)];
}

/** The claim of loans that rank equally. `senior` is that of the pool's loans ahead of them. */
function claimOf(property: Property, rank: readonly Holding[], note: Note, senior?: Security): Security | undefined {
  const stated = given(rank, "prior_charges").reduce((a, b) => Math.max(a, b), 0);
  // A lower-ranking mortgage has something ahead of it, so a zero there means that the amount is not known.
  if (stated === 0 && rank.every(isLower)) return note("unknown-prior-charges", rank);
  return {
    kind: property.kind,
    value: property.value,
    peakValue: property.peakValue,
    priorCharges: Math.max(stated, senior ? senior.priorCharges + senior.balance : 0),
    mortgage: least(given(rank, "mortgage_amount")),
    balance: parOf(rank),
    ahead: senior?.balance ?? 0,
  };
}

/** The loans on each property. A tape with no collateral_id repeats a borrower's property on each of its rows. */
function sharersOf(pledged: readonly Holding[], note: Note): Holding[][] {
  const markOf = ({ obligor, loan }: Holding): string | undefined =>
    loan.property_value && loan.property_type && loan.lien !== "senior unsecured"
      ? `${loan.property_value} ${obligor}`
      : undefined;
  // Sorted, so that the order of the tape does not choose among properties of equal value.
  const named = pledged.filter(({ loan }) => loan.collateral_id);
  named.sort((a, b) => ((a.loan.collateral_id ?? "") < (b.loan.collateral_id ?? "") ? 1 : -1));
  const ids = new Map(named.map((holding) => [markOf(holding), holding.loan.collateral_id]));
  const groups = groupBy(pledged, (holding) => {
    const mark = markOf(holding);
    const id = holding.loan.collateral_id || (mark && ids.get(mark));
    return id ? `id ${id}` : (mark ?? holding.index);
  });
  for (const sharers of groups.values()) {
    const inferred = sharers.filter(({ loan }) => !loan.collateral_id);
    if (sharers.length > 1 && inferred.length > 0) note("repeated-property", inferred);
  }
  return [...groups.values()];
}

/** The security of each loan that has one which counts. */
export function securitiesOf(holdings: readonly Holding[], workings: Workings): Map<Holding, Security> {
  const securities = new Map<Holding, Security>();
  const gaps: { gap: Gap; sharers: readonly Holding[] }[] = [];
  const note: Note = (gap, sharers) => void gaps.push({ gap, sharers });
  const pledged = holdings.filter(({ loan }) => loan.collateral_id || loan.property_value || loan.property_type);
  for (const sharers of sharersOf(pledged, note)) {
    const property = propertyOf(sharers, note);
    if (!property) continue;
    let senior: Security | undefined;
    for (const rank of ranksOf(sharers)) {
      senior = claimOf(property, rank, note, senior);
      if (senior) for (const holding of rank) securities.set(holding, senior);
    }
  }
  for (const [gap, found] of groupBy(gaps, (entry) => entry.gap)) {
    const some = found.flatMap(({ sharers }) => sharers);
    workings.warnOf(gap, some, parOf(holdings), GAPS[gap]);
  }
  return securities;
}
