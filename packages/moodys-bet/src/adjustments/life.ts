// The WAL where it departs from the rule at inception (section 8.2.1).
import type { Deal, PoolSettings } from "@clo-ratings/deal";
import { years30E360 } from "@clo-ratings/waterfall";
import { type Analysis, lacking } from "../workings.js";

export const FOUR_MONTHS: number = 1 / 3;

export function yearsOfReinvestment({ dates }: Deal): number {
  return Math.max(0, years30E360(dates.asOf, dates.reinvestmentEnd ?? dates.asOf));
}

export function lifeRule({ deal, options, downgrade }: Analysis): PoolSettings["wal"] {
  return (wal) => {
    if (options.wal !== undefined)
      return { value: options.wal, basis: "user", source: "The option wal", profile: "fitted" };
    const ending = yearsOfReinvestment(deal) < (downgrade ? 1 : FOUR_MONTHS);
    const reinvesting = (deal.dates.reinvestmentEnd ?? "") > deal.dates.asOf;
    if (options.mode !== "monitoring" || !reinvesting || !(ending || downgrade)) return undefined;
    if (wal === undefined)
      throw lacking("Monitoring needs the pool's own WAL (portfolio.summary.wal), or the option wal.");
    if (ending) {
      const source = `Section 8.2.1: the pool's own profile, with under ${downgrade ? "a year" : "four months"} of reinvestment left`;
      return { value: wal, basis: "published", source, profile: "own" };
    }
    return {
      value: Math.min(wal + 1, deal.covenants.maxWal ?? wal + 1),
      basis: "published",
      source:
        "Section 8.2.1: the shorter of the covenant and the pool's WAL plus a year, since a downgrade is expected",
    };
  };
}
