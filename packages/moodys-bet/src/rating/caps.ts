// Exhibit 4's ceilings on notes that can be repaid only by selling long-dated assets (section 8.3.1).
import { principalSchedule, totalPar } from "@clo-ratings/core-portfolio";
import type { Level } from "@clo-ratings/tables-moodys";
import { ranksOf, years30E360 } from "@clo-ratings/waterfall";
import type { Model } from "../model/model.js";
import { cite } from "../tables.js";
import { sumOf } from "../totals.js";

export interface Cap {
  readonly rating: Level;
  readonly reason: string;
}

/** The share of par that is still owed on a date. A summary knows only what outlives the deal. */
function shareDueAfter(date: string, { collateral: { loans, pools } }: Model): number {
  if (!loans) return pools[0]?.longDatedShare ?? 0;
  return sumOf(principalSchedule(loans), (due) => (due.date > date ? due.amount : 0)) / totalPar(loans.performing);
}

/** By tranche. A note's balance is counted with those that rank with it or above it, since they are paid first. */
export function capsOf(model: Model): Map<string, Cap> {
  const { deal, options, tables, workings } = model.analysis;
  const caps = new Map<string, Cap>();
  if (options.mode !== "monitoring") return caps;
  const [{ par = 0, principalCash = 0 } = {}] = model.collateral.pools;
  let owed = 0;
  for (const rank of ranksOf(deal.tranches)) {
    owed += sumOf(rank, ({ balance }) => balance);
    for (const { name, maturity = deal.dates.maturity } of rank) {
      const years = years30E360(deal.dates.asOf, maturity);
      const row = tables.ratingCaps.data.find(({ upToYears }) => years <= upToYears);
      const late = row ? shareDueAfter(maturity, model) : 0;
      if (!row || late === 0 || owed <= par * (1 - late) + principalCash) continue;
      caps.set(name, {
        rating: row.cap as Level,
        reason: `It matures on ${maturity}, and relies on the sale of long-dated assets (Exhibit 4)`,
      });
    }
  }
  if (caps.size > 0)
    workings.state(cite(tables.ratingCaps, Object.fromEntries([...caps].map(([name, { rating }]) => [name, rating]))));
  return caps;
}
