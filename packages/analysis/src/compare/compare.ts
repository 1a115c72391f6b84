import { notchOf } from "@clo-ratings/core-portfolio";
import { countedResults, cushionOf, type Result, ratingText, type TrancheResult } from "@clo-ratings/methodology";
import type { ComparedMethodology, ComparedTranche, Comparison, LevelTest, Opinion } from "./comparison.js";

export interface CompareOptions {
  /** Counts indicative and out-of-scope results like any other. */
  readonly countAll?: boolean;
}

/** A tranche as one result rates it. */
interface View {
  readonly result: Result;
  readonly tranche: TrancheResult;
}

/** A tranche that passes no level is at best one notch below the end of the scale. */
const notchAtBest = ({ tranche }: View): number => tranche.notch ?? (tranche.levels.at(-1)?.notch ?? 0) + 1;

const isUnrated = ({ tranche }: View): boolean => tranche.notch === null;

function verdictOf({ result, tranche }: View): ComparedTranche["lowest"] {
  const { rating, notch } = tranche;
  return { methodology: result.methodology, rating, notch, label: ratingText(tranche, result) };
}

function testAt(notch: number, { result, tranche }: View): LevelTest | null {
  const level = tranche.levels.find((rung) => rung.notch === notch);
  if (!level) return null;
  const { cap } = tranche;
  const ask = result.asks?.find(({ rating }) => rating === level.rating);
  return {
    rating: level.rating,
    passes: level.passes,
    ...(cap && (notchOf(cap.rating) ?? 0) > notch && { cappedAt: cap.rating }),
    cushion: cushionOf(level, result.measure),
    recovery: ask?.recovery ?? null,
    asked: ask?.defaultRate ?? null,
    askedBasis: ask?.basis ?? null,
    lossAsked: ask ? ask.defaultRate * (1 - ask.recovery) : null,
    survives: level.survives ?? null,
  };
}

function opinionOf(view: View, notch: number): Opinion {
  const { cushion, meetsTarget } = view.tranche;
  return {
    ...verdictOf(view),
    cushion,
    ...(meetsTarget !== undefined && { meetsTarget }),
    atLevel: testAt(notch, view),
  };
}

function levelOf({ tranche }: View): ComparedTranche["level"] {
  const target = notchOf(tranche.target);
  if (tranche.target && target) return { rating: tranche.target, notch: target };
  const rung = tranche.levels.find(({ notch }) => notch === tranche.notch) ?? tranche.levels.at(-1);
  return { rating: rung?.rating ?? "", notch: rung?.notch ?? 0 };
}

function compareTranche(views: readonly View[], counted: readonly View[]): ComparedTranche {
  const lowest = counted.reduce((worst, view) => {
    const lower = notchAtBest(view) - notchAtBest(worst) || Number(isUnrated(view)) - Number(isUnrated(worst));
    return lower > 0 ? view : worst;
  });
  // An unrated tranche may lie any distance down, so it cannot be the top of a spread.
  const rated = counted.filter((view) => !isUnrated(view));
  const highest = rated.toSorted((a, b) => notchAtBest(a) - notchAtBest(b))[0] ?? lowest;
  const { name, balance, subordination, subordinationWithoutClassX, repaid, interestOnly, target } = highest.tranche;
  const level = levelOf(highest);
  const isSplit = counted.length > 1 && !repaid;
  return {
    name,
    balance,
    subordination,
    ...(subordinationWithoutClassX !== undefined && { subordinationWithoutClassX }),
    ...(repaid && { repaid }),
    ...(interestOnly && { interestOnly }),
    ...(target && { target }),
    opinions: views.map((view) => opinionOf(view, level.notch)),
    lowest: verdictOf(lowest),
    spread: isSplit ? notchAtBest(lowest) - notchAtBest(highest) : null,
    spreadIsMinimum: isSplit && rated.length < counted.length,
    level,
  };
}

function summaryOf(result: Result, counted: boolean): ComparedMethodology {
  const { methodology, name, status, reason, indicative, outOfScope } = result;
  return {
    methodology,
    name,
    status,
    ...(reason && { reason }),
    indicative,
    ...(outOfScope && { outOfScope }),
    counted,
  };
}

/** Sets one deal's results side by side. They may come straight from `rateDeal`, or from a saved report. */
export function compare(results: readonly Result[], { countAll = false }: CompareOptions = {}): Comparison {
  const countedAmong = (some: readonly Result[]): Result[] =>
    countAll ? some.filter(({ status }) => status === "rated") : countedResults(some);

  function rowsOf(kind: "tranches" | "instruments"): ComparedTranche[] {
    const all = results.flatMap((result) => (result[kind] ?? []).map((tranche): View => ({ result, tranche })));
    return [...new Set(all.map(({ tranche }) => tranche.name))].map((name) => {
      const views = all.filter(({ tranche }) => tranche.name === name);
      // Not every methodology rates every instrument, so who counts is settled row by row.
      const counted = countedAmong(views.map(({ result }) => result));
      return compareTranche(
        views,
        views.filter(({ result }) => counted.includes(result)),
      );
    });
  }

  const counted = countedAmong(results);
  return {
    methodologies: results.map((result) => summaryOf(result, counted.includes(result))),
    tranches: rowsOf("tranches"),
    instruments: rowsOf("instruments"),
  };
}
