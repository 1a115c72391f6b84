// The riskiest pool that a revolving deal's criteria allow (Replenishing or Managed Transactions). Loans are moved
// between industries and obligors, never resized, so that the pool's life and recoveries stay as they are.
import { dbrsIndustryOf, groupBy } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import type { Exposure } from "../simulation/exposures.js";
import type { Obligor } from "../simulation/ranking.js";
import { sumOf } from "../workings.js";

interface Sized {
  industry: number;
  share: number;
  readonly loans: Exposure[];
}

type Tiers = number | readonly number[] | undefined;

/** Shares are sums of many fractions, so one that is exactly at its limit may come out a hair above it. */
const SLACK = 1e-9;

const limitAt = (tiers: Tiers, rank: number): number | undefined =>
  typeof tiers === "object" ? tiers[Math.min(rank, tiers.length - 1)] : tiers;

const shareOf = (items: readonly { readonly share: number }[]): number => sumOf(items, ({ share }) => share);

/** The share that each industry may reach, roomiest first. One that has no limit, or is past it, keeps its own. */
function capacitiesOf(shares: ReadonlyMap<number, number>, { covenants, assetClass }: Deal): [number, number][] {
  const limits = new Map<number, number>();
  for (const [name, limit] of Object.entries(covenants.maxByIndustry ?? {})) {
    const code = dbrsIndustryOf(name, assetClass)?.code;
    // Two names of another list may be one industry of Table 1.
    if (code !== undefined) limits.set(code, (limits.get(code) ?? 0) + limit);
  }
  const others = [...shares].filter(([industry]) => !limits.has(industry)).sort(([, a], [, b]) => b - a);
  for (const [rank, [industry]] of others.entries()) limits.set(industry, limitAt(covenants.maxIndustry, rank) ?? 0);
  const shareIn = (industry: number): number => shares.get(industry) ?? 0;
  return [...limits]
    .map(([industry, limit]): [number, number] => [industry, Math.max(limit, shareIn(industry))])
    .sort(([a, first], [b, second]) => second - first || shareIn(b) - shareIn(a));
}

/** Fills the roomiest industry to its limit, then the next, with the obligors of the least roomy. */
function crowdIndustries(obligors: readonly Sized[], deal: Deal): void {
  const members = groupBy(obligors, ({ industry }) => industry);
  const capacities = capacitiesOf(new Map([...members].map(([industry, some]) => [industry, shareOf(some)])), deal);
  const donors = capacities.toReversed().flatMap(([industry]) => members.get(industry) ?? []);
  const filled = new Set<number>();
  for (const [industry, capacity] of capacities) {
    let room = capacity - shareOf((members.get(industry) ?? []).filter((obligor) => obligor.industry === industry));
    filled.add(industry);
    for (const donor of donors) {
      if (donor.share > room + SLACK || filled.has(donor.industry)) continue;
      donor.industry = industry;
      room -= donor.share;
    }
  }
}

/** Joins the obligors of each industry into groups as large as the limits allow. `obligors` are largest first. */
function crowdObligors(obligors: readonly Sized[], { covenants, sme }: Deal): readonly Sized[] {
  const top = sme?.revolving?.maxTopObligors;
  if (covenants.maxObligor === undefined && !top) return obligors;
  const groups: (Sized & { readonly limit: number })[] = [];
  const open = new Map<number, (typeof groups)[number]>();
  for (const { industry, share, loans } of obligors) {
    let group = open.get(industry);
    if (!group || group.share + share > group.limit + SLACK) {
      const limit = Math.min(limitAt(covenants.maxObligor, groups.length) ?? 1, top ? top.share / top.count : 1);
      group = { industry, share: 0, loans: [], limit };
      groups.push(group);
      open.set(industry, group);
    }
    group.share += share;
    for (const loan of loans) group.loans.push(loan);
  }
  return groups;
}

export function mostConcentrated(obligors: readonly Obligor[], deal: Deal): Obligor[] {
  const sized = obligors.map(({ industry, loans }) => ({ industry, share: shareOf(loans), loans: [...loans] }));
  sized.sort((a, b) => b.share - a.share || a.industry - b.industry);
  crowdIndustries(sized, deal);
  return crowdObligors(sized, deal).map(({ industry, loans }) => ({ industry, loans }));
}
