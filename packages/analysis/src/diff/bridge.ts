// A walk by class, as the terminal and the page show it.
import { marksOf } from "@clo-ratings/methodology";
import type { DiffResult, DiffTranche } from "./diff.js";

/** One class after one step. */
export interface BridgeSpan {
  readonly step: string;
  /** Absent where the class is not in the deal, or the methodology gave no rating. */
  readonly tranche?: DiffTranche;
  /** Its rating, or why it has none. */
  readonly standing: string;
  /** Since the last step that rated it. Negative for a downgrade. */
  readonly notches: number;
  /** The change of cushion since then. */
  readonly move: number | null;
}

export interface Bridge {
  readonly name: string;
  /** The old deal, and each step that changed the deal. */
  readonly spans: readonly BridgeSpan[];
  /** A sentence, if its rating moved. */
  readonly verdict?: string;
}

function verdictOf(name: string, spans: readonly BridgeSpan[], marks: string): string | undefined {
  const [first, last] = [spans[0], spans.at(-1)] as [BridgeSpan, BridgeSpan];
  if (first.standing === last.standing) return undefined;
  const [was, now] = [first, last].map(({ standing, tranche }) => standing + (tranche?.level ? marks : ""));
  if (!first.tranche?.level || !last.tranche?.level) return `${name} was ${was}, and is now ${now}.`;
  const way = Math.sign(spans.reduce((sum, { notches }) => sum + notches, 0));
  const [most] = spans
    .filter(({ move }) => way * (move ?? 0) > 0)
    .sort((a, b) => way * ((b.move ?? 0) - (a.move ?? 0)));
  return `${name} ${way < 0 ? "fell" : "rose"} from ${was} to ${now}.${most ? ` The largest step was ${most.step}.` : ""}`;
}

/** A bridge for each class of either deal, most senior first. */
export function bridgesOf(result: DiffResult): Bridge[] {
  const steps = result.steps.filter(({ changes }, at) => at === 0 || changes.length > 0);
  const notes = steps.map(({ tranches, instruments = [] }) => [...tranches, ...instruments]);
  const names: string[] = [];
  for (const list of notes) {
    let place = 0;
    for (const note of list) {
      if (!names.includes(note.class)) names.splice(place, 0, note.class);
      place = names.indexOf(note.class) + 1;
    }
  }
  const notchOf = ({ notch }: DiffTranche): number => notch ?? result.lowest.notch + 1;
  return names.map((name) => {
    let before: DiffTranche | undefined;
    const spans = steps.map(({ name: step, reason }, at): BridgeSpan => {
      const tranche = notes[at]?.find((note) => note.class === name);
      if (!tranche?.level) {
        const standing = reason ? "not rated" : tranche ? "repaid" : before ? "retired" : "not issued";
        return { step, tranche, standing, notches: 0, move: null };
      }
      const notches = before ? notchOf(before) - notchOf(tranche) : 0;
      const move =
        before && before.cushion !== null && tranche.cushion !== null ? tranche.cushion - before.cushion : null;
      before = tranche;
      return { step, tranche, standing: tranche.rating ?? `below ${result.lowest.rating}`, notches, move };
    });
    const was = spans[0]?.tranche?.name ?? name;
    return { name, spans, verdict: verdictOf(was === name ? name : `${name} (once ${was})`, spans, marksOf(result)) };
  });
}
