// Which deals the fused pass may run. Every key of a structure is listed here, so a new one does not compile until
// someone has said whether the fused pass knows it. A property test tries each key alone against the steps.
import { waterfallOf } from "../standard.js";
import type { Waterfall } from "../steps.js";
import type { Fees, Structure, Tranche } from "../structure.js";

/** The keys that need the steps. The others the fused pass handles, or no note can feel. */
function stepKeys<T>(needsSteps: Record<keyof T, boolean>): (keyof T)[] {
  return (Object.keys(needsSteps) as (keyof T)[]).filter((key) => needsSteps[key]);
}

const DEAL_KEYS = stepKeys<Structure>({
  dates: false,
  paymentsPerYear: false,
  rates: false,
  covenants: false,
  portfolio: false,
  fees: false,
  tranches: false,
  reinvestmentTest: false,
  projection: false,
  // A run that uses an option takes the steps, and a deal's own lists are compared with the standard ones.
  call: false,
  refinancing: false,
  waterfall: false,
  reserves: true,
  liquidityFacility: true,
  hedges: true,
  triggers: true,
  proRata: true,
  eventOfDefault: true,
});

const FEE_KEYS = stepKeys<Fees>({
  seniorExpenses: false,
  trustee: false,
  seniorManagement: false,
  subordinatedManagement: false,
  incentive: false,
  other: false,
  seniorExpenseCap: true,
  unpaid: true,
});

const NOTE_KEYS = stepKeys<Tranche>({
  name: false,
  balance: false,
  spread: false,
  coupon: false,
  equity: false,
  deferrable: false,
  pariPassuWith: false,
  oc: false,
  ic: false,
  floor: false,
  stepUp: false,
  undrawn: false,
  revolving: false,
  couponSteps: false,
  deferredInterest: true,
  arrears: true,
  notional: true,
  schedule: true,
  turbo: true,
  maturity: true,
});

function hasAny<T>(terms: T, keys: readonly (keyof T)[]): boolean {
  return keys.some((key) => [terms[key] ?? []].flat().length > 0);
}

/** A waterfall as text that does not depend on the order of its keys. */
function spelling(waterfall: Waterfall): string {
  const sorted = (_: string, value: unknown): unknown =>
    typeof value === "object" && value !== null && !Array.isArray(value) ? Object.entries(value).sort() : value;
  return JSON.stringify(waterfall, sorted);
}

export function isFusable(structure: Structure): boolean {
  const { tranches, fees = {}, waterfall } = structure;
  if (structure.dates.accrualStart !== undefined) return false;
  if (hasAny(structure, DEAL_KEYS) || hasAny(fees, FEE_KEYS) || tranches.some((note) => hasAny(note, NOTE_KEYS)))
    return false;
  return (
    !waterfall || spelling(waterfallOf(structure)) === spelling(waterfallOf({ ...structure, waterfall: undefined }))
  );
}
