import type { Step, Structure } from "@clo-ratings/waterfall";
import type { Assumption } from "./workings.js";

function alsoPayingExpenses(step: Step): Step {
  const { pay, to } = step;
  return pay === "fees" && to?.includes("trustee") ? { ...step, to: [...to, "seniorExpenses"] } : step;
}

/** The deal with its expense cap used in full, and the assumption that says so if that changes it. */
export function atExpenseCap<S extends Structure>(structure: S): { structure: S; assumptions: Assumption[] } {
  const { fees = {}, waterfall } = structure;
  const { seniorExpenseCap: cap, seniorExpenses } = fees;
  if (cap === undefined || cap <= (seniorExpenses ?? 0)) return { structure, assumptions: [] };
  const source = "fees.seniorExpenseCap, taken as used in full";
  const assumptions: Assumption[] = [
    { name: "Senior expenses a year", value: cap, unit: "amount", basis: "interpreted", source },
  ];
  const full = { ...structure, fees: { ...fees, seniorExpenses: cap } };
  if (!waterfall || seniorExpenses) return { structure: full, assumptions };
  // A waterfall that had only the trustee under the cap pays the rest of it in the same place.
  const lists = Object.entries(waterfall).map(([name, steps]: [string, readonly Step[] | undefined]) => [
    name,
    steps?.some(({ to }) => to?.includes("seniorExpenses")) ? steps : steps?.map(alsoPayingExpenses),
  ]);
  return { structure: { ...full, waterfall: Object.fromEntries(lists) }, assumptions };
}
