// A deal's own priority of payments: its schema, and the checks on each step.
import { amount, isoDate } from "@clo-ratings/core-portfolio";
import { type Condition, feeGroups, type Step, type StepKind } from "@clo-ratings/waterfall";
import * as z from "zod";
import { type Fault, faultAt, type Path } from "../../faults.js";
import { name, share } from "../fields.js";
import { type Liabilities, names, namesOf, noteNames, testedNames, unknown, unknownAmong } from "./shared.js";

const conditionSchema = z.strictObject({
  reinvesting: z.boolean().optional().describe("Whether the period is within the reinvestment period"),
  failing: name.optional().describe("The OC or IC test of this class fails at this step"),
  trigger: z
    .union([name, z.array(name).min(1).max(20)])
    .optional()
    .describe("This trigger is hit, or any of these"),
  from: isoDate().optional().describe("The payment date is on or after this"),
  until: isoDate().optional().describe("The last date on which it holds"),
});

const stepSchema = z.strictObject({
  pay: z
    .enum([
      "fees",
      "hedges",
      "liquidityFacility",
      "interest",
      "deferredInterest",
      "scheduledPrincipal",
      "principal",
      "cure",
      "reserve",
      "reinvestmentCure",
      "reinvest",
      "incentiveFee",
      "equity",
    ])
    .describe("What the step pays"),
  to: names.optional().describe("Classes, fees, hedges or reserves. Several share pro rata"),
  source: name.optional().describe("A reserve, or liquidityFacility, to pay out of"),
  when: conditionSchema.optional().describe("Runs only if all of this holds"),
  unless: conditionSchema.optional().describe("Is skipped if all of this holds"),
  share: share.optional().describe("At most this share of the cash that reaches the step"),
  limit: amount().optional().describe("At most this amount on each date"),
  upTo: z
    .enum(["principalProceeds", "deficiency"])
    .optional()
    .describe("At most the date's unused principal proceeds, or at most the notes' debt less performing par"),
});

const steps = z.array(stepSchema).min(1).max(2000);

export const waterfallSchema = z.strictObject({
  interest: steps.optional().describe("The steps that spend interest proceeds, in order"),
  principal: steps.optional().describe("The steps that spend principal proceeds, in order"),
  combined: steps.optional().describe("One list for all cash, instead of interest and principal"),
  accelerated: steps.optional().describe("One list for all cash after an event of default"),
});

const LISTS = ["interest", "principal", "combined", "accelerated"] as const;

export function feeNames(deal: Liabilities): string[] {
  const { senior, junior } = feeGroups(deal);
  return [...senior, ...junior].flat();
}

/** Whom a kind of step can pay. The other kinds take no `to`. */
function payees(pay: StepKind, deal: Liabilities): [known: string[], kind: string] | undefined {
  const notesWith = (has: (note: Liabilities["tranches"][number]) => unknown): string[] =>
    namesOf(deal.tranches.filter(has));
  const byKind: Partial<Record<StepKind, () => [string[], string]>> = {
    fees: () => [feeNames(deal), "a fee of this deal"],
    hedges: () => [namesOf(deal.hedges), "a hedge"],
    reserve: () => [namesOf(deal.reserves), "a reserve"],
    interest: () => [noteNames(deal), "a note"],
    principal: () => [noteNames(deal), "a note"],
    deferredInterest: () => [notesWith((note) => note.deferrable), "a deferrable note"],
    scheduledPrincipal: () => [
      notesWith((note) => note.schedule ?? note.maturity),
      "a note with a schedule or a maturity",
    ],
    cure: () => [testedNames(deal), "a class with an OC or IC test"],
  };
  return byKind[pay]?.();
}

function payeeFaults({ pay, to }: Step, path: Path, deal: Liabilities): Fault[] {
  const allowed = payees(pay, deal);
  if (!allowed) return to ? [faultAt([...path, "to"], `does not apply to ${pay}`, "Remove it.")] : [];
  if (!to) return [faultAt([...path, "to"], "is missing", `Name ${allowed[1]}.`)];
  return unknownAmong([...path, "to"], to, ...allowed);
}

function missingTerms({ pay }: Step, path: Path, deal: Liabilities): Fault[] {
  const needs: Partial<Record<StepKind, [string, unknown]>> = {
    liquidityFacility: ["liquidityFacility", deal.liquidityFacility],
    reinvestmentCure: ["reinvestmentTest", deal.reinvestmentTest],
    incentiveFee: ["fees.incentive", deal.fees?.incentive],
  };
  const [key, terms] = needs[pay] ?? ["", true];
  return terms ? [] : [faultAt([...path, "pay"], `the deal has no ${key}`, `Add ${key}, or remove the step.`)];
}

const DRAWABLE: readonly StepKind[] = [
  "fees",
  "hedges",
  "interest",
  "deferredInterest",
  "scheduledPrincipal",
  "principal",
];

function sourceFaults({ pay, source }: Step, path: Path, deal: Liabilities): Fault[] {
  if (source === undefined) return [];
  if (!DRAWABLE.includes(pay)) {
    return [faultAt([...path, "source"], `does not apply to ${pay}`, `An account can pay: ${DRAWABLE.join(", ")}.`)];
  }
  const accounts = [...namesOf(deal.reserves), ...(deal.liquidityFacility ? ["liquidityFacility"] : [])];
  return unknown([...path, "source"], source, accounts, "a reserve or the liquidity facility");
}

function conditionFaults(condition: Condition | undefined, path: Path, deal: Liabilities): Fault[] {
  if (!condition) return [];
  const { failing, trigger = [], from = "", until } = condition;
  if (Object.keys(condition).length === 0) return [faultAt(path, "is empty", "Give a condition, or remove the key.")];
  return [
    ...unknown([...path, "failing"], failing, testedNames(deal), "a class with an OC or IC test"),
    ...unknownAmong([...path, "trigger"], [trigger].flat(), namesOf(deal.triggers), "a trigger"),
    ...(until !== undefined && until < from
      ? [faultAt([...path, "until"], "is before from", "Give a later date.")]
      : []),
  ];
}

function takesAll({ when, unless, share: part = 1, limit, upTo }: Step): boolean {
  return part === 1 && (when ?? unless ?? limit ?? upTo) === undefined;
}

/** Cash must reach the end of a list, and none may be left there. */
function flowFaults(list: readonly Step[], path: Path): Fault[] {
  const stop = list.findIndex((step) => (step.pay === "equity" || step.pay === "reinvest") && takesAll(step));
  if (list[stop]?.pay === "reinvest") {
    const fix = "Add when: { reinvesting: true }, a share or a limit.";
    return [faultAt([...path, stop], "reinvests all cash on every date, so no later step is paid", fix)];
  }
  if (stop < 0) {
    const fix = "End the list with { pay: equity }, with no condition, share or limit.";
    return [faultAt([...path, list.length - 1], "leaves cash with nowhere to go", fix)];
  }
  if (stop === list.length - 1) return [];
  const fix = "Move it above the equity, or give the equity's step a condition, share or limit.";
  return [faultAt([...path, stop + 1], "is never reached, since the equity has taken all cash", fix)];
}

function listFaults(deal: Liabilities): Fault[] {
  const { interest, principal, combined, accelerated } = deal.waterfall ?? {};
  const faults: Fault[] = [];
  if (combined && (interest ?? principal)) {
    faults.push(faultAt(["waterfall", "combined"], "replaces interest and principal", "Give one or the other."));
  }
  if (accelerated && !deal.eventOfDefault) {
    faults.push(faultAt(["waterfall", "accelerated"], "never runs", "Add eventOfDefault, or remove the list."));
  }
  for (const [at, { pay }] of (principal ?? []).entries()) {
    if (pay !== "reinvestmentCure") continue;
    faults.push(faultAt(["waterfall", "principal", at], "diverts interest", "Move it to the interest list."));
  }
  return faults;
}

export function stepFaults(deal: Liabilities): Fault[] {
  const inLists = LISTS.flatMap((key) => {
    const list = deal.waterfall?.[key];
    if (!list) return [];
    const inSteps = list.flatMap((step, at) => {
      const path = ["waterfall", key, at];
      return [
        ...payeeFaults(step, path, deal),
        ...missingTerms(step, path, deal),
        ...sourceFaults(step, path, deal),
        ...conditionFaults(step.when, [...path, "when"], deal),
        ...conditionFaults(step.unless, [...path, "unless"], deal),
      ];
    });
    return [...inSteps, ...flowFaults(list, ["waterfall", key])];
  });
  return [...inLists, ...listFaults(deal)];
}
