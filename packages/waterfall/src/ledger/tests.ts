import type { Machine } from "../machine.js";
import { couponThrough, debtThrough, shortDatedCover } from "../payments/coverage.js";
import { HALF_CENT } from "../payments/note.js";
import { ranksOf } from "../ranks.js";

export interface CoverageTest {
  readonly name: string;
  readonly trigger: number;
  /** Null if the test does not apply now. */
  ratio(): number | null;
  /** The ratio before the payments, where the engine read it earlier than that. */
  tested?(): number | null;
}

function over(cover: number, owed: number): number | null {
  return owed < HALF_CENT ? null : cover / owed;
}

/** Every test of the deal, as something to read before and after a date's payments. */
export function coverageTests({ state, features }: Machine): CoverageTest[] {
  const ofRanks = ranksOf(state.notes.map((note) => note.tranche)).flatMap((members): CoverageTest[] => {
    const names = members.map((member) => member.name);
    const rank = state.rankEnd(names[0] as string);
    const oc = (): number | null => (state.ocTests ? over(state.collateral(), debtThrough(state, rank)) : null);
    return [
      { name: `${names.join("/")} OC`, trigger: rank.oc, ratio: oc },
      ...rank.shortDated.map((test) => ({
        name: `${test.name} short-dated OC`,
        trigger: test.trigger,
        ratio: () =>
          state.ocTests && state.period < test.until
            ? over(shortDatedCover(state, test), debtThrough(state, rank))
            : null,
      })),
      { name: `${names.join("/")} IC`, trigger: rank.ic, ratio: () => over(state.income, couponThrough(state, rank)) },
    ];
  });
  const reinvestment: CoverageTest = {
    name: "Reinvestment OC",
    trigger: state.reinvestmentTrigger,
    ratio: () =>
      state.reinvesting && state.reinvestmentTest ? over(state.collateral(), debtThrough(state, null)) : null,
  };
  const event = features.eventOfDefault;
  const eventOfDefault: CoverageTest = {
    name: "Event of default OC",
    trigger: event?.terms.oc ?? 0,
    ratio: () => over(state.collateral(), debtThrough(state, event?.rank ?? null)),
    tested: () => over(event?.collateral ?? 0, debtThrough(state, event?.rank ?? null)),
  };
  return [...ofRanks, reinvestment, eventOfDefault].filter((test) => test.trigger > 0);
}
