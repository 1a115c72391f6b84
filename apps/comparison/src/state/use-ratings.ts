// Each methodology rates on a worker of its own, so a slow one holds up no other.
import type { WhatIf } from "@clo-ratings/analysis";
import type { Result } from "@clo-ratings/methodology";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Column } from "../column.js";
import { describeWhatIf } from "../what-if.js";
import type { Rated } from "../work/jobs.js";
import { Lane, type Outcome } from "../work/lane.js";
import type { Ready } from "../work/open.js";

/** The deal as its file has it. What-ifs are told apart by identity. */
export const AS_WRITTEN: WhatIf = {};

interface Track {
  readonly answers: ReadonlyMap<WhatIf, Outcome<Rated>>;
  readonly latest?: Outcome<Rated>;
  readonly progress?: number;
}

/** Keeps one methodology's answers for one deal, and asks for those that are wanted and lacking. */
class Rater {
  track: Track = { answers: new Map() };
  #wanted: readonly WhatIf[] = [];
  #asked?: WhatIf;
  readonly #ask: (whatIf: WhatIf) => void;

  constructor(lane: Lane, { handle }: Ready, methodology: string, changed: () => void) {
    this.#ask = (whatIf) =>
      lane.run("rate", { deal: handle, methodology, whatIf }, (reply) => {
        if ("progress" in reply) this.track = { ...this.track, ...reply };
        else {
          const kept = [...this.track.answers].filter(([key]) => this.#wanted.includes(key));
          this.track = { answers: new Map([...kept, [whatIf, reply]]), latest: reply };
          if (this.#asked === whatIf) this.#asked = undefined;
          this.want(this.#wanted);
        }
        changed();
      });
  }

  want(whatIfs: readonly WhatIf[]): void {
    this.#wanted = whatIfs;
    const lacking = whatIfs.find((whatIf) => !this.track.answers.has(whatIf));
    if (!lacking || lacking === this.#asked) return;
    this.#asked = lacking;
    this.#ask(lacking);
  }
}

export interface Ratings {
  readonly columns: readonly Column[];
  /** The names of the methodologies that have no column, since the deal is outside their scope. */
  readonly folded: readonly string[];
  /** The tranches under the what-if, once any methodology has answered it. */
  readonly stack?: Omit<Rated, "result">;
}

export function useRatings(ready: Ready | undefined, whatIf: WhatIf, pinned: WhatIf, unfolded: boolean): Ratings {
  const [lanes] = useState(() => new Map<string, Lane>());
  const [, setChanges] = useState(0);
  const raters = useMemo(() => {
    const applying = ready?.methodologies.filter(({ refusal }) => !refusal) ?? [];
    const entries = applying.map(({ id }): [string, Rater] => {
      const lane = lanes.get(id) ?? new Lane();
      lanes.set(id, lane);
      return [id, new Rater(lane, ready as Ready, id, () => setChanges((count) => count + 1))];
    });
    return new Map(entries);
  }, [ready, lanes]);
  useEffect(() => {
    for (const [id, lane] of lanes) if (!raters.has(id)) lane.cancel();
    return () => {
      for (const rater of raters.values()) rater.want([]);
    };
  }, [raters, lanes]);

  const moved = describeWhatIf(whatIf) !== describeWhatIf(pinned);
  const all = ready?.methodologies ?? [];
  const covered = all.some(({ id, outOfScope }) => {
    const result = raters.get(id)?.track.answers.get(AS_WRITTEN)?.value?.result;
    return raters.has(id) && !outOfScope && !result?.reason;
  });
  const targeted = (id: string): boolean => ready?.terms.tranches.some(({ targets }) => targets?.[id]) ?? false;
  const folded = all.filter(({ id, outOfScope }) => outOfScope && covered && !unfolded && !targeted(id));
  const columns = all
    .filter((one) => !folded.includes(one))
    .map(({ id, name, outOfScope, refusal }): Column => {
      const track = raters.get(id)?.track;
      if (!track) return { id, name, outOfScope, result: refusal, pinned: refusal, asWritten: refusal };
      const resultOf = (key: WhatIf): Result | undefined => track.answers.get(key)?.value?.result;
      const shown = track.answers.get(whatIf) ?? track.latest;
      const busy = !track.answers.has(whatIf);
      const results = { result: shown?.value?.result, pinned: resultOf(pinned), asWritten: resultOf(AS_WRITTEN) };
      return {
        id,
        name,
        outOfScope,
        ...results,
        moved,
        faults: shown?.faults,
        busy,
        progress: busy ? track.progress : undefined,
      };
    });
  // With few cores, a rating that is out of scope would hold up those that count, so it waits for them.
  const inScopeBusy = columns.some(({ busy, outOfScope }) => busy && !outOfScope);
  useEffect(() => {
    for (const { id, outOfScope } of columns) {
      if (!(outOfScope && inScopeBusy)) raters.get(id)?.want([AS_WRITTEN, pinned, whatIf]);
    }
  }, [raters, whatIf, pinned, inScopeBusy, folded.length]);
  const tracks = [...raters.values()].map(({ track }) => track);
  const answers = [...tracks.map(({ answers }) => answers.get(whatIf)), ...tracks.map(({ latest }) => latest)];
  return { columns, folded: folded.map(({ name }) => name), stack: answers.find((answer) => answer?.value)?.value };
}
