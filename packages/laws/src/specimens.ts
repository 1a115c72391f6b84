// Generated deals that suit one methodology, each in one of its modes.
import type { AssetClass } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import { instrumentsOf, isInputError } from "@clo-ratings/deal";
import type { Draw, Methodology, RateContext, Result } from "@clo-ratings/methodology";
import { notesOf, optionsOf, rateDeal } from "@clo-ratings/methodology";
import { checked, dealOf, type Kind, kindOf } from "./deals.js";
import { drawOf } from "./draw.js";

/** A deal with its result. */
export interface Specimen {
  readonly deal: Deal;
  readonly result: Result;
  readonly mode?: string;
}

export const withOptions = (deal: Deal, { id }: Methodology, options: object = {}): Deal => ({
  ...deal,
  methodologies: { ...deal.methodologies, [id]: { ...deal.methodologies[id], ...options } },
});

/** Undefined for a deal that is refused, whether as faulty or for want of data. Any other error is a fault of ours. */
export function ratedOrNot(methodology: Methodology, deal: Deal, context: RateContext = {}): Result | undefined {
  try {
    const result = rateDeal(methodology, checked(deal), {}, context);
    return result.status === "rated" ? result : undefined;
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

/** Asks for the whole ladder of every note, and so lets a methodology leave out its exhibits. */
export function everyRung({ scale }: Methodology, deal: Deal): RateContext {
  const notes = [...deal.tranches.filter(({ equity }) => !equity), ...instrumentsOf(deal).flatMap((one) => one.notes)];
  return { focus: notes.flatMap(({ name }) => scale.map(({ notch }) => ({ tranche: name, notch }))) };
}

/** The rungs so many places from each note's rating: -1 is the level above it. */
export function rungsAbout(
  { scale }: Methodology,
  result: Result,
  steps: readonly number[],
): Required<Pick<RateContext, "focus">> {
  const focus = notesOf(result).flatMap(({ name, notch, levels }) => {
    const place = notch === null ? scale.length : scale.findIndex((level) => level.notch === notch);
    const rungs = levels.length > 0 ? steps.flatMap((step) => scale[place + step] ?? []) : [];
    return rungs.map((level) => ({ tranche: name, notch: level.notch }));
  });
  return { focus };
}

export const plainDeal = (methodology: Methodology, kind: Kind, draw: Draw): Deal =>
  withOptions(dealOf(kind, draw, methodology.laws, methodology.columns), methodology, methodology.laws?.options);

/** The asset classes that its text covers. */
export function assetClassesOf(methodology: Methodology): AssetClass[] {
  return (["corporate", "sme", "cre"] as const).filter((assetClass) => {
    const draw = drawOf(0, 0);
    const deal = plainDeal(methodology, { ...kindOf(assetClass, draw), summary: false }, draw);
    const applicability = methodology.applies(deal, optionsOf(methodology, deal));
    return applicability.status === "applies" && applicability.outOfScope === undefined;
  });
}

/** How many deals are tried for one that suits a mode. */
const ATTEMPTS = 200;

/** A deal that the methodology rates in this mode, or with its defaults. Undefined if none is found. */
export function specimenOf(
  methodology: Methodology,
  kindAt: (attempt: number) => Kind,
  mode: string | undefined,
  draw: Draw,
  contextOf: (deal: Deal) => RateContext,
): Specimen | undefined {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const plain = plainDeal(methodology, kindAt(attempt), draw);
    const options = mode === undefined ? {} : methodology.laws?.modes?.[mode]?.(plain, draw);
    const deal = withOptions(plain, methodology, options);
    const result = options && ratedOrNot(methodology, deal, contextOf(deal));
    if (result) return { deal, result, mode };
  }
  return undefined;
}
