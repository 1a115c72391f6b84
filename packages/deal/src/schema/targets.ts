// The ratings that a note is meant to hold, which may differ from one agency to the next.
import { notchOf, parseRating, refuse } from "@clo-ratings/core-portfolio";
import * as z from "zod";
import { rating } from "./fields.js";

/** A slash also comes before a watch, as in `Aa2 /*-`, so a whole that reads as one rating is not split. */
const partsOf = (target: string): string[] =>
  !target.includes("/") || parseRating(target) ? [target] : target.split("/").map((part) => part.trim());

/** An offering circular prints NR for an agency that does not rate the class. */
const ratingsIn = (target: string): string[] => partsOf(target).filter((part) => !/^(NR|-)$/i.test(part));

const splitRating: z.ZodType<string, string> = z.string().transform((written, context) => {
  const parts = ratingsIn(written);
  if (parts.length > 0 && parts.every((part) => parseRating(part))) return written.trim();
  return refuse(context, `"${written}" is not a rating`, "Use any agency's scale, such as Aa2, AA (low) or AA/Aa2.");
});

export const targetFields = {
  target: splitRating.optional().describe("A rating on any scale, or one for each agency, as in AAA(sf)/Aaa(sf)"),
  targets: z
    .record(z.string(), rating)
    .optional()
    .describe("Targets by methodology id. Each takes the place of target under that methodology"),
};

export interface Targeted {
  readonly target?: string;
  readonly targets?: Readonly<Record<string, string>>;
}

/** As much of a methodology as says which target is its own. */
interface Judge {
  readonly id: string;
  readonly scale: readonly { readonly rating: string }[];
}

const mostDemanding = (ratings: readonly string[]): string | undefined =>
  ratings.toSorted((a, b) => (notchOf(a) ?? 0) - (notchOf(b) ?? 0))[0];

/**
 * A note's target under one methodology: its entry in `targets`, or else the part of `target` that is spelt on its
 * scale. Where that leaves a choice, or no methodology is given, the most demanding.
 */
export function targetOf({ target, targets = {} }: Targeted, judge?: Judge): string | undefined {
  const shared = target === undefined ? [] : ratingsIn(target);
  if (!judge) return mostDemanding([...shared, ...Object.values(targets)]);
  if (Object.hasOwn(targets, judge.id)) return targets[judge.id];
  const own = shared.filter((part) => judge.scale.some((level) => level.rating === parseRating(part)?.rating));
  return mostDemanding(own.length > 0 ? own : shared);
}

interface WithNotes {
  readonly tranches: readonly Targeted[];
  readonly instruments?: readonly (Targeted & { readonly notes?: readonly Targeted[] })[];
}

/** The methodology ids under every `targets`, each with the path of its key. */
export function targetedIds({ tranches, instruments = [] }: WithNotes): { id: string; path: (string | number)[] }[] {
  const notes = [
    ...tranches.map((note, at) => ({ note, path: ["tranches", at] })),
    ...instruments.flatMap((instrument, at) => [
      { note: instrument, path: ["instruments", at] },
      ...(instrument.notes ?? []).map((note, rank) => ({ note, path: ["instruments", at, "notes", rank] })),
    ]),
  ];
  return notes.flatMap(({ note, path }) =>
    Object.keys(note.targets ?? {}).map((id) => ({ id, path: [...path, "targets", id] })),
  );
}

/** The deal as one methodology sees it, with a single plain `target` on each note. */
export function withOwnTargets<Deal extends WithNotes>(deal: Deal, judge: Judge): Deal {
  let changed = false;
  const own = <Note extends Targeted>(note: Note): Note => {
    const target = targetOf(note, judge);
    changed ||= target !== note.target;
    return { ...note, target };
  };
  const tranches = deal.tranches.map(own);
  const instruments = deal.instruments?.map((one) => (one.notes ? { ...one, notes: one.notes.map(own) } : own(one)));
  return changed ? { ...deal, tranches, instruments } : deal;
}
