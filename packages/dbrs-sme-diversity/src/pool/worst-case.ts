// The riskiest pool that a revolving deal's criteria allow (Replenishing or Managed Transactions). Loans are moved
// between industries and obligors, never resized, so that the pool's life and recoveries stay as they are.
import { dbrsIndustryOf, groupBy } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/methodology";
import type { Obligor } from "../simulation/book.js";
import type { Exposure } from "../simulation/exposures.js";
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

/** Fills the largest industry to its limit, then the next, with the obligors of the smallest. */
function crowdIndustries(obligors: readonly Sized[], { covenants, assetClass }: Deal): void {
  const named = new Map(
    Object.entries(covenants.maxByIndustry ?? {}).map(([name, limit]) => [
      dbrsIndustryOf(name, assetClass)?.code,
      limit,
    ]),
  );
  const ranked = [...groupBy(obligors, ({ industry }) => industry)].sort(([, a], [, b]) => shareOf(b) - shareOf(a));
  const donors = ranked.toReversed().flatMap(([, members]) => members);
  const filled = new Set<number>();
  for (const [rank, [industry]] of ranked.entries()) {
    const limit = named.get(industry) ?? limitAt(covenants.maxIndustry, rank);
    let room = (limit ?? 0) - shareOf(obligors.filter((obligor) => obligor.industry === industry));
    filled.add(industry);
    for (const donor of donors) {
      if (filled.has(donor.industry) || donor.share > room + SLACK) continue;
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
