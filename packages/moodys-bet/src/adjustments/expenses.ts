// Senior expenses beyond those that the deal states (section 5.4.1 and Appendix 16).
import { atExpenseCap } from "@clo-ratings/deal";
import { type Structure, waterfallOf } from "@clo-ratings/waterfall";
import { sumOf } from "../totals.js";
import { type Analysis, optionError } from "../workings.js";

/** Section 5.4.1: the cap is modelled as used in full. */
export function withExpenseCap(given: Structure, { workings }: Analysis): Structure {
  const { structure, assumptions } = atExpenseCap(given);
  for (const one of assumptions) workings.state({ ...one, basis: "published", source: `Section 5.4.1: ${one.source}` });
  return structure;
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
