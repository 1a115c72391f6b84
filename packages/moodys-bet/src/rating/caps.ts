// Ceilings on notes that may not be repaid when they fall due (sections 3.3 and 8.3.1).
import { principalSchedule, totalPar } from "@clo-ratings/core-portfolio";
import { formatValue } from "@clo-ratings/deal";
import { LEVELS, type Level } from "@clo-ratings/tables-moodys";
import { claimOf, ranksOf, years30E360 } from "@clo-ratings/waterfall";
import type { Runs } from "../model/runs.js";
import type { Model } from "../model.js";
import { cite } from "../tables.js";
import { sumOf } from "../totals.js";
import type { Workings } from "../workings.js";
import { type MaturityTest, maturityTests } from "./early-maturity.js";

export interface Cap {
  readonly rating: Level;
  readonly reason: string;
}

export function lowestCap(caps: readonly (Cap | undefined)[]): Cap | undefined {
  return caps.flatMap((cap) => cap ?? []).sort((a, b) => LEVELS.indexOf(b.rating) - LEVELS.indexOf(a.rating))[0];
}

/** The share of par that is still owed on a date. A summary knows only what outlives the deal. */
function shareDueAfter(date: string, { collateral: { loans, pools } }: Model): number {
  if (!loans) return pools[0]?.longDatedShare ?? 0;
  return sumOf(principalSchedule(loans), (due) => (due.date > date ? due.amount : 0)) / totalPar(loans.performing);
}

/**
 * Exhibit 4, by tranche. A note's balance is counted with those that rank with it or above it, since they are paid
 * first. A Class X is repaid from interest, so it needs none of the par.
 */
export function longDatedCaps(model: Model): Map<string, Cap> {
  const { deal, options, tables, workings } = model.analysis;
  const caps = new Map<string, Cap>();
  if (options.mode !== "monitoring") return caps;
  const [{ par = 0, principalCash = 0 } = {}] = model.collateral.pools;
  let owed = 0;
  for (const members of ranksOf(deal.tranches)) {
    const rank = members.filter((note) => !note.schedule && claimOf(note) > 0);
    owed += sumOf(rank, claimOf);
    for (const { name, maturity = deal.dates.maturity } of rank) {
      const years = years30E360(deal.dates.asOf, maturity);
      const row = tables.ratingCaps.data.find(({ upToYears }) => years <= upToYears);
      const late = row ? shareDueAfter(maturity, model) : 0;
      if (!row || late === 0 || owed <= par * (1 - late) + principalCash) continue;
      caps.set(name, {
        rating: row.cap as Level,
        reason: `It matures on ${maturity}, and relies on the sale of long-dated assets (Exhibit 4).`,
      });
    }
  }
  const capped = Object.fromEntries([...caps].map(([name, { rating }]) => [name, rating]));
  if (caps.size > 0 || tables.ratingCaps.replaced) workings.state(cite(tables.ratingCaps, caps.size ? capped : "none"));
  return caps;
}

/** The highest level that passes the test, or else the lowest of all. */
function maturityCap({ name, maturity, probabilityAt, hurdleAt }: MaturityTest, workings: Workings): Cap | undefined {
  const rows: [level: Level, probability: number, hurdle: number][] = [];
  const rating =
    LEVELS.find((level) => {
      const [probability, hurdle] = [probabilityAt(level), hurdleAt(level)];
      rows.push([level, probability, hurdle]);
      return probability < hurdle;
    }) ?? "Caa3";
  workings.show({
    title: `The chance that ${name} is not repaid by ${maturity}`,
    columns: [
      { name: "Level", unit: "text" },
      { name: "Probability", unit: "loss" },
      { name: "Hurdle", unit: "loss" },
    ],
    rows,
  });
  if (rating === "Aaa") return undefined;
  const reason = `It misses its maturity of ${maturity} with a probability of ${formatValue(rows.at(-1)?.[1], "loss")} (section 3.3).`;
  workings.warn({
    code: "early-maturity",
    message: `${name} is capped at ${rating}. ${reason} Check that date, or rate on expected loss alone with the option maturityTest: false.`,
  });
  return { rating, reason };
}

/** The lowest cap of each tranche that has one. */
export function capsOf(runs: Runs): Map<string, Cap> {
  const caps = longDatedCaps(runs.model);
  for (const test of maturityTests(runs)) {
    const cap = lowestCap([caps.get(test.name), maturityCap(test, runs.model.analysis.workings)]);
    if (cap) caps.set(test.name, cap);
  }
  return caps;
}
