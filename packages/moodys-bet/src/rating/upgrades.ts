// Section 8's assumptions for a downgrade are the kinder ones, so they are no ground for an upgrade.
import type { Ladder } from "@clo-ratings/methodology";
import { LEVELS, type Level, RATINGS } from "@clo-ratings/tables-moodys";
import type { Model } from "../model.js";
import { currentRatingOf, type Options } from "../options.js";
import { levelAt } from "../scale.js";
import type { Cap } from "./caps.js";
import type { NoteAssessment } from "./rungs.js";

const place = (rating = "Aaa"): number => RATINGS.indexOf(rating as Level);

const bestOf = ({ levels }: NoteAssessment): number => place(levels.find(({ passes }) => passes)?.rating ?? "C");

export function isKinder({ analysis: { downgrade, options }, collateral }: Model): boolean {
  const shorter = collateral.reinvesting && options.wal === undefined;
  const dearer = collateral.pools[0]?.defaulted?.some(({ recovery, carrying }) => recovery > carrying) ?? false;
  return downgrade && (shorter || dearer);
}

/** Without it, a pool that worsens until one class fails would lift the others. */
export function upgradeCap(note: NoteAssessment, usual: NoteAssessment, options: Options): Cap | undefined {
  const allowed = Math.min(bestOf(usual), place(currentRatingOf(options, note.name) ?? "C"), LEVELS.length - 1);
  if (bestOf(note) >= allowed) return undefined;
  const reason =
    "It passes higher only on section 8's assumptions for a downgrade, which are no ground for an upgrade.";
  return { rating: levelAt(allowed + 1), reason };
}

/** For a user who has chosen those assumptions. */
export function warnOfUpgrades(ladders: readonly Ladder[], model: Model): void {
  if (!model.analysis.options.expectDowngrade || !isKinder(model)) return;
  const rising = ladders.filter(({ levels, currentRating, cap }) =>
    levels.some(
      ({ rating, passes }) => passes && place(rating) < place(currentRating) && place(rating) >= place(cap?.rating),
    ),
  );
  if (rising.length === 0) return;
  const message = `${rising.map(({ name }) => name).join(", ")} would rise on the assumptions for a downgrade, which are the kinder ones. Confirm that with the option expectDowngrade: false.`;
  model.analysis.workings.warn({ code: "upgrade-on-downgrade-assumptions", message });
}
