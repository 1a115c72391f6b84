// Moody's diversity score: Appendices 4 and 6.
import { industries } from "@clo-ratings/tables-moodys";
import { Decimal } from "decimal.js";
import { regionOf } from "../countries.js";
import { groupBy, memoised, Total, totalPar } from "./total.js";
import type { Holding, Pool } from "./types.js";

export interface IndustryGroup {
  /** The industry, with its region if it is a local one. */
  readonly name: string;
  readonly obligors: number;
  /** The aggregate industry equivalent unit score. */
  readonly units: number;
  readonly score: number;
}

export interface Diversity {
  /** The sum of the groups' scores, rounded down. */
  readonly score: number;
  readonly unrounded: number;
  readonly groups: readonly IndustryGroup[];
}

function groupOf({ industry, loan }: Holding): string {
  const { name, local } = industries.data[(industry ?? 0) - 1] ?? { name: "Not given", local: false };
  return local ? `${name}, region ${loan.region ?? regionOf(loan.country) ?? "other"}` : name;
}

/** False for a loan with no industry, or in a local one with no country. */
function isPlaced({ industry, loan }: Holding): boolean {
  if (industry === undefined) return false;
  return !industries.data[industry - 1]?.local || (loan.region ?? loan.country) !== undefined;
}

/** The group that holds most of their par. */
function mainGroupOf(holdings: readonly Holding[], nameOf = groupOf): string {
  if (holdings.length === 1) return nameOf(holdings[0] as Holding);
  const pars = [...groupBy(holdings, nameOf)].map(([name, own]) => ({ name, par: totalPar(own) }));
  return pars.reduce((most, next) =>
    next.par > most.par || (next.par === most.par && next.name < most.name) ? next : most,
  ).name;
}

/**
 * An obligor counts once, in the industry where it owes most. A blank must not pass for another industry or region,
 * so its other loans give the industry, or else the pool's largest does, and the rest of that industry the region.
 */
function obligorGroups(pool: readonly Holding[]): (own: readonly Holding[]) => string {
  const usual = memoised((industry: number | undefined) => {
    const peers = pool.filter((holding) => holding.industry === (industry ?? holding.industry) && isPlaced(holding));
    return peers.length > 0 ? mainGroupOf(peers) : undefined;
  });
  const filled = (holding: Holding): string =>
    (isPlaced(holding) ? undefined : usual(holding.industry)) ?? groupOf(holding);
  return (own) => {
    const known = own.filter(({ industry }) => industry !== undefined);
    return mainGroupOf(known.length > 0 ? known : own, filled);
  };
}

/** Each obligor's par and industry group. Structured finance earns no diversity (Appendix 15). */
export function diversityObligors({ performing }: Pool): { obligor: string; par: number; group: string }[] {
  const corporate = performing.filter(({ loan }) => loan.asset_type !== "structured finance");
  const groupOfObligor = obligorGroups(corporate);
  return Array.from(
    groupBy(corporate, ({ obligor }) => obligor),
    ([obligor, own]) => ({ obligor, par: totalPar(own), group: groupOfObligor(own) }),
  );
}

/** Decimals keep a sum that is on a row of the table from slipping below it. */
export function diversityOf(pool: Pool): Diversity {
  const { settings } = pool;
  const obligors = diversityObligors(pool);
  const total = totalPar(obligors);
  const groups = Array.from(
    groupBy(obligors, ({ group }) => group),
    ([name, own]) => {
      const small = own.filter(({ par }) => par * obligors.length < total);
      const smallPar = small.reduce((sum, { par }) => sum.add(par), new Total()).decimal;
      const units = smallPar
        .times(obligors.length)
        .div(total)
        .plus(own.length - small.length);
      const score = settings.tables.industryDiversity.findLast((step) => units.gte(step.units))?.score ?? 0;
      return { name, obligors: own.length, units: units.toNumber(), score };
    },
  );
  const sum = Decimal.sum(0, ...groups.map(({ score }) => score));
  return { score: sum.floor().toNumber(), unrounded: sum.toNumber(), groups: groups.sort((a, b) => b.units - a.units) };
}
