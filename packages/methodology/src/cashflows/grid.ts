// The runs behind a methodology's own numbers.
import { nearest } from "@clo-ratings/core-portfolio";
import type { Deal, Refusal } from "@clo-ratings/deal";
import { type Fault, faultAt, InputError, onMatrixCase } from "@clo-ratings/deal";
import { extended } from "@clo-ratings/waterfall";
import type { Methodology, ScenarioGrid } from "../contract.js";
import { optionsOf } from "../rate-deal.js";

/** A methodology's grid for a deal, or why it has none. */
export function scenarioGrid(methodology: Methodology, written: Deal): ScenarioGrid | Refusal {
  const deal = extended(onMatrixCase(written));
  const options = optionsOf(methodology, deal);
  const applicability = methodology.applies(deal, options);
  if (applicability.status !== "applies") return applicability;
  return methodology.scenarios?.(deal, options) ?? { status: "not-applicable", reason: "It names no scenarios." };
}

/** An axis's values in few words: a long run of them keeps only its ends. */
export function valuesInBrief(values: readonly string[]): string {
  return (values.length > 24 ? [...values.slice(0, 3), "...", ...values.slice(-2)] : values).join(", ");
}

function fold(text: string): string {
  return text.toLowerCase().replace(/\s/g, "");
}

/** A value for every axis: the one chosen, spelt as the grid spells it, or else its default. */
export function fullChoice({ axes }: ScenarioGrid, chosen: Readonly<Record<string, string>>): Record<string, string> {
  const choice = Object.fromEntries(axes.map((axis) => [axis.name, axis.default]));
  const faults: Fault[] = [];
  for (const [name, value] of Object.entries(chosen)) {
    const axis = axes.find((candidate) => fold(candidate.name) === fold(name));
    const spelt = axis?.values.includes(value) ? value : axis?.values.find((known) => fold(known) === fold(value));
    if (!axis) {
      const names = axes.map((known) => known.name);
      const fix = `The nearest is "${nearest(name, names)}". The axes are: ${names.join(", ")}.`;
      faults.push(faultAt(["scenario"], `"${name}" is not an axis of this grid`, fix));
    } else if (spelt === undefined) {
      faults.push(
        faultAt(["scenario"], `${axis.name} cannot be "${value}"`, `Use one of: ${valuesInBrief(axis.values)}.`),
      );
    } else choice[axis.name] = spelt;
  }
  if (faults.length > 0) throw new InputError(faults);
  return choice;
}
