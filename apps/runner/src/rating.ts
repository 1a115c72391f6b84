// Rating an opened deal, as every command that rates does it.

import { InputError, isInputError, targetOf } from "@clo-ratings/deal";
import {
  heldToTargets,
  type Methodology,
  optionFaults,
  optionsOf,
  outOfScopeLine,
  type RateContext,
  type Result,
  rateDeal,
} from "@clo-ratings/methodology";
import type { OpenedDeal } from "@clo-ratings/readers";
import { EXIT } from "./exit.js";
import type { Chosen } from "./methodologies.js";
import { progress } from "./output/progress.js";
import { printError, printWarning } from "./output/terminal.js";

type Locating = Partial<Pick<OpenedDeal, "locate">>;

/** A handler that rethrows an error, with the file and line of any fault that it found in the deal. */
export function located({ locate = (fault) => fault }: Locating): (error: unknown) => never {
  return (error) => {
    throw isInputError(error) ? new InputError(error.faults.map(locate)) : error;
  };
}

/** Runs `work`, giving any fault that it finds in the deal its file and line. */
export function inDealFile<T>(opened: Locating, work: () => T): T {
  try {
    return work();
  } catch (error) {
    return located(opened)(error);
  }
}

/** Refuses faulty options, all at once. */
export function checkOptions(opened: OpenedDeal, { methodologies, knownIds }: Chosen): void {
  const faults = optionFaults(methodologies, opened.deal, knownIds);
  if (faults.length > 0) throw new InputError(faults.map(opened.locate));
}

/** One result for each chosen methodology, refusals included. */
export function rateWith(opened: OpenedDeal, chosen: Chosen, context: RateContext = {}): Result[] {
  checkOptions(opened, chosen);
  return chosen.methodologies.map((methodology) => {
    const bar = progress(methodology.name);
    try {
      return inDealFile(opened, () => rateDeal(methodology, opened.deal, {}, { ...context, onProgress: bar.update }));
    } finally {
      bar.stop();
    }
  });
}

/** Those whose texts do not cover the deal, and that none of its targets names. */
export function outOfScope(opened: OpenedDeal, { methodologies }: Chosen): Methodology[] {
  return methodologies.filter((methodology) => {
    const fit = inDealFile(opened, () => methodology.applies(opened.deal, optionsOf(methodology, opened.deal)));
    const targeted = opened.deal.tranches.some(({ targets }) => targets?.[methodology.id] !== undefined);
    return fit.status === "applies" && fit.outOfScope !== undefined && !targeted;
  });
}

export interface Folded {
  /** Without those that are out of scope, when they were folded. */
  readonly shown: Result[];
  /** The line that stands for the rest. */
  readonly aside?: string;
  /** Every result, rating now any that was folded. */
  all(): Result[];
}

/** Rates under the methodologies whose texts cover the deal. The others follow if named, or if none of those rates it. */
export function rateInScope(opened: OpenedDeal, chosen: Chosen, unfold = false, context: RateContext = {}): Folded {
  checkOptions(opened, chosen);
  const known = new Map<Methodology, Result[]>();
  const rate = (methodology: Methodology): Result[] => {
    const results = known.get(methodology) ?? rateWith(opened, { ...chosen, methodologies: [methodology] }, context);
    known.set(methodology, results);
    return results;
  };
  const all = (): Result[] => chosen.methodologies.flatMap(rate);
  const outside = outOfScope(opened, chosen);
  const shown = chosen.methodologies.filter((methodology) => !outside.includes(methodology)).flatMap(rate);
  const folds = !unfold && !chosen.named && outside.length > 0 && shown.some(({ status }) => status === "rated");
  if (!folds) return { shown: all(), all };
  return { shown, aside: outOfScopeLine(outside.map(({ name }) => name)), all };
}

/** Prints each warning once, with the methodologies that gave it. */
export function printResultWarnings(results: readonly Pick<Result, "methodology" | "warnings">[]): void {
  const givers = new Map<string, Set<string>>();
  for (const { methodology, warnings } of results) {
    for (const { message } of warnings)
      givers.set(message, (givers.get(message) ?? new Set<string>()).add(methodology));
  }
  for (const [message, ids] of givers) printWarning(`${[...ids].join(", ")}: ${message}`);
}

/** For `--check`: names each missed target and sets the exit code. A target that nothing rated is not met. */
export function checkTargets({ deal }: OpenedDeal, results: readonly Result[], countAll: boolean): void {
  const counted = countAll ? results : heldToTargets(deal, results);
  const missed = counted.flatMap(({ methodology, status, tranches, instruments = [] }) =>
    status === "rated"
      ? [...tranches, ...instruments]
          .filter(({ meetsTarget }) => meetsTarget === false)
          .map(
            ({ name, rating, target }) =>
              `${methodology}: ${name} is ${rating ?? "unrated"}, below its target of ${target}.`,
          )
      : [`${methodology} gave no rating to check.`],
  );
  if (counted.length === 0) missed.push("No methodology gave a rating to check.");
  if (deal.tranches.every((note) => targetOf(note) === undefined)) printWarning("--check: no tranche has a target.");
  for (const line of missed) printError(line);
  if (missed.length > 0) process.exitCode = EXIT.missedTarget;
}
