import { nearest, notchOf } from "@clo-ratings/core-portfolio";
import type { Deal, Refusal, Warning } from "@clo-ratings/deal";
import {
  check,
  collateralPar,
  type Fault,
  faultAt,
  firstPeriodWarnings,
  InputError,
  instrumentsOf,
  isInputError,
  matrixWorkings,
  onMatrixCase,
  optionWarnings,
  orderWarnings,
  sizeWarnings,
  subordinations,
  targetedIds,
  withOwnTargets,
} from "@clo-ratings/deal";
import { extended, isRepaid } from "@clo-ratings/waterfall";
import { unreadRefusal } from "./columns.js";
import type { Methodology, RateContext, ScaleLevel } from "./contract.js";
import { editionWarnings } from "./edition.js";
import { filledInOf, gapsOf, type Reading } from "./filled-in.js";
import { ratingOrderWarnings } from "./rating-order.js";
import type { Ladder, Level, Measure, Report, Result, TrancheResult } from "./result.js";

function knownNotch(rating: string): number {
  const notch = notchOf(rating);
  if (notch === undefined) throw new RangeError(`"${rating}" is on no agency's scale`);
  return notch;
}

/** A scale from ratings spelt as any of the agencies spells them, best first. */
export function scaleOf(ratings: readonly string[]): ScaleLevel[] {
  return ratings.map((rating) => ({ rating, notch: knownNotch(rating) }));
}

/** The options in the deal file, with `overrides` on top, checked and with their defaults. */
export function optionsOf<Options>(methodology: Methodology<Options>, deal: Deal, overrides: object = {}): Options {
  const written = { ...deal.methodologies[methodology.id], ...overrides };
  const checked = check(methodology.options, written, ["methodologies", methodology.id]);
  if (checked.faults) throw new InputError(checked.faults);
  return checked.value;
}

/** Every fault in the deal's options. Those under an id that is not known would otherwise be ignored in silence. */
export function optionFaults(
  methodologies: readonly Methodology[],
  deal: Deal,
  knownIds: readonly string[] = methodologies.map(({ id }) => id),
): Fault[] {
  const faults = [
    ...Object.keys(deal.methodologies).map((id) => ({ id, path: ["methodologies", id] })),
    ...targetedIds(deal),
  ]
    .filter(({ id }) => !knownIds.includes(id))
    .map(({ id, path }) => {
      const fix = `The nearest is "${nearest(id, knownIds)}". A plug-in's options need that plug-in to be loaded.`;
      return faultAt(path, "is not an installed methodology", fix);
    });
  for (const methodology of methodologies) {
    try {
      optionsOf(methodology, deal);
    } catch (error) {
      if (!isInputError(error)) throw error;
      faults.push(...error.faults);
    }
  }
  return faults;
}

/** A library call knows one methodology, so it cannot refuse another's id. It can tell a slip in its own. */
function nearMissWarnings({ id }: Methodology, deal: Deal): Warning[] {
  const bare = (text: string): string => text.replaceAll("-", "");
  return Object.keys(deal.methodologies)
    .filter((key) => key !== id && !key.startsWith(`${id}-`) && nearest(bare(key), [bare(id)], id.length > 4 ? 2 : 1))
    .map((key) => ({
      code: "mistyped-methodology",
      message: `The options under methodologies.${key} are not used, since this methodology's id is "${id}". If they are meant for it, rename the key.`,
    }));
}

/** All that a result rates: the tranches, then the notes built on them. */
export const notesOf = ({ tranches, instruments = [] }: Result): TrancheResult[] => [...tranches, ...instruments];

/** Distance from value to hurdle as a share of the hurdle: positive when the level passes. */
export function cushionOf({ value, hurdle }: Level, { passes }: Measure): number | null {
  if (hurdle <= 0) return null;
  return (passes === "below" ? hurdle - value : value - hurdle) / hurdle;
}

function trancheResult(
  { id, scale, measure }: Methodology,
  ladder: Ladder,
  terms: { balance?: number; subordination?: number; target?: string },
): TrancheResult {
  const levels = ladder.levels.map((level) => {
    const notch = scale.find(({ rating }) => rating === level.rating)?.notch;
    // Comparisons with NaN are false, which would pass for a low rating.
    if (notch === undefined || !Number.isFinite(level.value) || !Number.isFinite(level.hurdle)) {
      throw new Error(`${id} gave ${level.value} against ${level.hurdle} for ${ladder.name} at ${level.rating}`);
    }
    return { ...level, notch };
  });
  const ceiling = ladder.cap ? knownNotch(ladder.cap.rating) : 0;
  const best = levels.find((level) => level.passes && level.notch >= ceiling);
  const binding = best ?? levels.at(-1);
  const notch = best?.notch ?? Number.POSITIVE_INFINITY;
  const { name, wal, levels: _, ...rest } = ladder;
  const move = rest.currentRating === undefined ? undefined : notch - knownNotch(rest.currentRating);
  return {
    name,
    rating: best?.rating ?? null,
    notch: best?.notch ?? null,
    wal: wal ?? null,
    balance: terms.balance ?? null,
    subordination: terms.subordination ?? null,
    cushion: binding ? cushionOf(binding, measure) : null,
    ...(terms.target && { target: terms.target, meetsTarget: notch <= knownNotch(terms.target) }),
    ...(move !== undefined && { action: move < 0 ? "upgrade" : move > 0 ? "downgrade" : "hold" }),
    levels,
    ...rest,
  };
}

/** A class that is owed nothing passes every test, which is no rating. */
const REPAID: Omit<TrancheResult, "name"> = {
  repaid: true,
  rating: null,
  notch: null,
  wal: null,
  balance: 0,
  subordination: null,
  cushion: null,
  levels: [],
};

/**
 * Rates a checked deal. A methodology that does not apply or lacks data says so in the result; faulty options throw
 * an `InputError`. `overrides` go on top of the options in the deal.
 */
export function rateDeal(
  methodology: Methodology,
  written: Deal,
  overrides: object = {},
  context: RateContext = {},
): Result {
  const deal = extended(withOwnTargets(onMatrixCase(written), methodology));
  const { id, name, version, components, document, measure } = methodology;
  const head = { methodology: id, name, version, components, document, measure };
  const nearMisses = nearMissWarnings(methodology, deal);
  const refused = ({ status, reason }: Refusal): Result => {
    return { ...head, status, reason, indicative: false, tranches: [], assumptions: [], warnings: nearMisses };
  };
  const options = optionsOf(methodology, deal, overrides);
  const applicability = methodology.applies(deal, options);
  const unread = applicability.status !== "not-applicable" && unreadRefusal(methodology, deal);
  if (unread) return refused(unread);
  if (applicability.status !== "applies") return refused(applicability);
  const rating = methodology.rate(deal, options, context);
  if ("status" in rating) return refused(rating);

  const { tranches, instruments, collateral = collateralPar(deal), ...rest } = rating;
  const below = subordinations(deal, collateral, ({ notional }) => notional === undefined);
  const hasClassX = deal.tranches.some(({ schedule, balance }) => schedule && balance > 0);
  const belowTested = subordinations(
    deal,
    collateral,
    ({ notional, schedule }) => (notional ?? schedule) === undefined,
  );
  const built = instrumentsOf(deal).flatMap((instrument) => instrument.notes);
  const notes = [...deal.tranches, ...built];
  const passedOver = built.length > 0 && !instruments?.length && !context.focus;
  const message = `It does not rate notes built on tranches: ${built.map((note) => note.name).join(", ")}.`;
  const resultOf = (ladder: Ladder): TrancheResult => {
    const terms = notes.find((note) => note.name === ladder.name);
    return trancheResult(methodology, ladder, { ...terms, subordination: below.get(ladder.name) });
  };
  const classResultOf = (ladder: Ladder): TrancheResult => {
    const { name: own } = ladder;
    const terms = deal.tranches.find((note) => note.name === own);
    if (terms && isRepaid(terms, deal)) return { name: own, ...REPAID };
    return {
      ...resultOf(ladder),
      ...(hasClassX && { subordinationWithoutClassX: belowTested.get(own) ?? null }),
      ...(terms?.deferredInterest && { deferredInterest: terms.deferredInterest }),
      ...(terms?.notional !== undefined && { interestOnly: true }),
    };
  };
  const results = tranches.map(classResultOf);
  const matrix = matrixWorkings(written, deal);
  return {
    ...head,
    status: "rated",
    indicative: rating.assumptions.some(({ basis }) => basis === "stand-in"),
    ...(applicability.outOfScope && { outOfScope: applicability.outOfScope }),
    tranches: results,
    ...(instruments?.length && { instruments: instruments.map(resultOf) }),
    collateral,
    ...rest,
    assumptions: [...rest.assumptions, ...matrix.assumptions],
    warnings: [
      ...nearMisses,
      ...editionWarnings(document, deal),
      ...sizeWarnings(deal, collateral),
      ...orderWarnings(deal),
      ...firstPeriodWarnings(deal.dates),
      ...optionWarnings(deal),
      ...rest.warnings,
      ...matrix.warnings,
      // A focus leaves out levels, so its ratings cannot be set side by side.
      ...(context.focus
        ? []
        : ratingOrderWarnings(
            deal,
            measure,
            results.filter(({ repaid }) => !repaid),
          )),
      ...(passedOver ? [{ code: "instruments-not-rated", message }] : []),
    ],
  };
}

const NOTICE = "Model-implied from published methodologies. Not a credit rating, and not any agency's opinion.";

/** Results in the format that is saved and shared. Give the opened deal as `reading`, for what its files lacked. */
export function reportOf(deal: Deal, results: readonly Result[], reading?: Reading): Report {
  const filledIn = results.length > 0 && filledInOf(gapsOf(deal, reading), results);
  const { name, currency, dates } = deal;
  return {
    formatVersion: 1,
    deal: name,
    currency,
    asOf: dates.asOf,
    notice: NOTICE,
    ...(filledIn && { filledIn }),
    results,
  };
}
