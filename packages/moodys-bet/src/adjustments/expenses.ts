// Senior expenses beyond those that the deal states (section 5.4.1 and Appendix 16).
import { type Step, type Structure, waterfallOf } from "@clo-ratings/waterfall";
import { sumOf } from "../totals.js";
import { type Analysis, optionError } from "../workings.js";

function alsoPayingExpenses(step: Step): Step {
  const { pay, to } = step;
  return pay === "fees" && to?.includes("trustee") ? { ...step, to: [...to, "seniorExpenses"] } : step;
}

/** Section 5.4.1: the cap is modelled as used in full. */
export function withExpenseCap(structure: Structure, { workings }: Analysis): Structure {
  const { fees = {}, waterfall } = structure;
  const { seniorExpenseCap: cap, seniorExpenses } = fees;
  if (cap === undefined || cap <= (seniorExpenses ?? 0)) return structure;
  workings.state({
    name: "Senior expenses a year",
    value: cap,
    unit: "amount",
    basis: "published",
    source: "Section 5.4.1: fees.seniorExpenseCap, taken as used in full",
  });
  const full = { ...structure, fees: { ...fees, seniorExpenses: cap } };
  if (!waterfall || seniorExpenses) return full;
  // A waterfall that had only the trustee under the cap pays the rest of it in the same place.
  const lists = Object.entries(waterfall).map(([name, steps]: [string, readonly Step[] | undefined]) => [
    name,
    steps?.some(({ to }) => to?.includes("seniorExpenses")) ? steps : steps?.map(alsoPayingExpenses),
  ]);
  return { ...full, waterfall: Object.fromEntries(lists) };
}

/** Appendix 16. */
export function withPremiums(structure: Structure, { options, workings }: Analysis): Structure {
  const premiums = sumOf(options.shortPositions ?? [], ({ notional, premium }) => notional * premium);
  if (premiums === 0) return structure;
  const { fees = {} } = structure;
  const seniorExpenseCap = fees.seniorExpenseCap === undefined ? undefined : fees.seniorExpenseCap + premiums;
  const paying = {
    ...structure,
    fees: { ...fees, seniorExpenses: (fees.seniorExpenses ?? 0) + premiums, seniorExpenseCap },
  };
  const { interest = [], combined = [] } = waterfallOf(paying);
  if (![...interest, ...combined].some(({ pay, to }) => pay === "fees" && (to?.includes("seniorExpenses") ?? true))) {
    throw optionError(
      ["shortPositions"],
      "are paid with seniorExpenses, which the waterfall does not pay from interest",
      "Give fees.seniorExpenses, if only as 0, and a step that pays them.",
    );
  }
  workings.state({
    name: "Yearly premiums on short positions",
    value: premiums,
    unit: "amount",
    basis: "interpreted",
    source: "Appendix 16, as a senior expense for the life of the deal",
  });
  return paying;
}
