// Each loan's industry and region. A gap never makes a new group, which would pass for diversity.
import { countryName, groupBy, moodysIndustryOf, totalPar } from "@clo-ratings/core-portfolio";
import type { Options } from "../options.js";
import { cite, tableOf } from "../tables.js";
import { type Found, type SpHolding, warnOf } from "./found.js";

type NameOf = (holding: SpHolding) => string | undefined;

const fold = (name: string): string =>
  name
    .toLowerCase()
    .replace(/\band\b/g, "")
    .replace(/[^\p{L}\p{N}]/gu, "");

/** The name with most par. Ties go by spelling, so that the order of rows cannot matter. */
function largest(holdings: readonly SpHolding[], nameOf: NameOf): string | undefined {
  const sizes = Array.from(groupBy(holdings, nameOf), ([name, held]) => ({ name, par: totalPar(held) }));
  const named = sizes.flatMap(({ name, par }) => (name === undefined ? [] : [{ name, par }]));
  return named.sort((a, b) => b.par - a.par || (a.name < b.name ? -1 : 1))[0]?.name;
}

/**
 * A loan's `own` name; else the commonest among the loans of its `kin`; else its `fallback`; else the largest group.
 * Spellings that differ only in case and punctuation are one name.
 */
function grouping(holdings: readonly SpHolding[], own: NameOf, kin: NameOf, fallback: NameOf): Found<string>["of"] {
  const byKin = new Map(Array.from(groupBy(holdings, kin), ([key, held]) => [key, key && largest(held, own)]));
  const spellings = new Map<string, string>();
  const known: NameOf = (holding) => {
    const name = own(holding) ?? byKin.get(kin(holding)) ?? fallback(holding);
    if (name === undefined) return undefined;
    const key = fold(name);
    if (!spellings.has(key)) spellings.set(key, name);
    return spellings.get(key);
  };
  const rest = largest(holdings, known) ?? "Not given";
  return (holding) => known(holding) ?? rest;
}

export function industriesOf(holdings: readonly SpHolding[]): Found<string> {
  const moodys = new Map(
    Array.from(new Set(holdings.map(({ loan }) => loan.industry)), (name) => [
      name,
      moodysIndustryOf(name, "corporate"),
    ]),
  );
  const kin: NameOf = ({ loan }) => moodys.get(loan.industry)?.name;
  const own: NameOf = ({ loan }) => loan.sp_industry;
  const isMapped = ({ loan }: SpHolding): boolean => moodys.get(loan.industry)?.interpreted !== false;
  // A name from another list, S&P's among them, is finer than the Moody's industry that it maps to.
  const of = grouping(holdings, own, kin, (holding) => (isMapped(holding) ? holding.loan.industry : kin(holding)));
  return {
    of,
    assumptions: [],
    warnings: [
      ...warnOf(
        "no-sp-industry",
        holdings,
        ({ loan }) => !loan.sp_industry && loan.industry !== undefined,
        "no S&P industry, so the industry column stands in for it, and the IDM may differ from the trustee's. Add sp_industry.",
      ),
      ...warnOf(
        "no-industry",
        holdings,
        ({ loan }) => !loan.sp_industry && loan.industry === undefined,
        "no industry, so the largest is assumed. Add sp_industry.",
      ),
    ],
  };
}

export function regionsOf(holdings: readonly SpHolding[], options: Options): Found<string> {
  const lists = [tableOf(options, "regions"), options.tables.regions ?? {}].flatMap((table) => Object.entries(table));
  const byCountry = new Map(lists.flatMap(([region, countries]) => countries.map((country) => [country, region])));
  const listed: NameOf = ({ loan: { country } }) => country && (byCountry.get(country) ?? countryName(country));
  const byList = holdings.some(({ loan }) => !loan.sp_region && loan.country);
  return {
    of: grouping(holdings, ({ loan }) => loan.sp_region, listed, listed),
    assumptions: byList
      ? cite(options, "regions", "text", "the US and Canada, Western Europe, and each other country")
      : [],
    warnings: warnOf(
      "no-region",
      holdings,
      ({ loan }) => !loan.sp_region && !loan.country,
      "no region or country, so the largest region is assumed. Add sp_region or country.",
    ),
  };
}
