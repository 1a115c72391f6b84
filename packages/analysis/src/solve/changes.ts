import type { Unit } from "@clo-ratings/deal";
import { notesOf, type Result } from "@clo-ratings/methodology";

export interface RatingChange {
  readonly name: string;
  readonly before: string | null;
  readonly after: string | null;
  /** Negative for a downgrade. No passing level counts as one notch below the scale. */
  readonly notches: number;
}

/** A modelled figure that differs between two results. */
export interface MovedFigure {
  readonly name: string;
  readonly unit: Unit;
  /** Null for a figure that only the second result states, such as a factor on recoveries. */
  readonly before: number | null;
  readonly after: number;
}

/** One methodology's ratings, before and after a change to the deal. */
export interface ResultChange
  extends Pick<Result, "methodology" | "name" | "status" | "reason" | "indicative" | "outOfScope"> {
  /** False when no value or hurdle moved at all: the methodology does not use what was changed. */
  readonly affected: boolean;
  readonly moved: readonly MovedFigure[];
  /** Without any class that is repaid. */
  readonly tranches: readonly RatingChange[];
}

function movedFigures(before: Result, after: Result): MovedFigure[] {
  return after.assumptions.flatMap(({ name, value, unit = "number" }) => {
    const was = before.assumptions.find((assumption) => assumption.name === name)?.value ?? null;
    if (typeof value !== "number" || (typeof was !== "number" && was !== null)) return [];
    return was !== null && Math.abs(value - was) <= 1e-9 * Math.abs(was)
      ? []
      : [{ name, unit, before: was, after: value }];
  });
}

export function changeOf(before: Result, after: Result): ResultChange {
  const { methodology, name, status, reason, indicative, outOfScope } = after;
  const figures = (result: Result): string =>
    notesOf(result)
      .flatMap(({ levels }) => levels.flatMap(({ value, hurdle }) => [value, hurdle]))
      .join();
  const tranches = notesOf(after).flatMap((now) => {
    const was = notesOf(before).find((note) => note.name === now.name);
    const offScale = (now.levels.at(-1)?.notch ?? 0) + 1;
    if (!was || was.repaid || now.repaid) return [];
    return [
      {
        name: now.name,
        before: was.rating,
        after: now.rating,
        notches: (was.notch ?? offScale) - (now.notch ?? offScale),
      },
    ];
  });
  const head = { methodology, name, status, reason, indicative, outOfScope };
  return { ...head, affected: figures(before) !== figures(after), moved: movedFigures(before, after), tranches };
}
