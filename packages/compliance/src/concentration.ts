// The concentration limits. Shares are of performing par plus principal cash, or of target par while ramping up.
import {
  countryName,
  dbrsIndustryOf,
  type Holding,
  type Loan,
  moodysIndustryOf,
  NOT_GIVEN,
  type Pool,
  type Stratum,
  strataBy,
  stratify,
  totalPar,
} from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import { creLoansOf, modelledPar } from "@clo-ratings/deal";
import { basketsOf } from "./baskets.js";
import { counterpartyTests } from "./counterparties.js";
import { creMeasures } from "./cre/limits.js";
import type { DealMeasures } from "./quality.js";
import { type ComplianceTest, type Limit, tested } from "./test.js";

interface Context {
  readonly deal: Deal;
  /** Undefined for a summary. */
  readonly pool: Pool | undefined;
  /** What shares are of. */
  readonly base: number;
}

function shareTest(key: string, name: string, limit: number | undefined, rest: Partial<Limit>): ComplianceTest[] {
  const kind = /\.min/.test(key) ? "min" : "max";
  return tested({ key, name, limit, group: "concentration", kind, unit: "rate", level: null, ...rest });
}

function has(pool: Pool, fields: readonly (keyof Loan)[]): boolean {
  return pool.performing.some(({ loan }) => fields.some((field) => loan[field] !== undefined));
}

/** The level that `measure` gives, or a note of what it would need. */
function measured(
  { pool }: Context,
  needs: readonly (keyof Loan)[],
  measure: (pool: Pool) => Partial<Limit>,
): Partial<Limit> {
  if (!pool) return { note: "It needs a tape." };
  return needs.length > 0 && !has(pool, needs) ? { note: `It needs a column for ${needs[0]}.` } : measure(pool);
}

const parOf = (pool: Pool, holds: (holding: Holding) => unknown): number => totalPar(pool.performing.filter(holds));

function basketTests(context: Context, measures: DealMeasures): ComplianceTest[] {
  const { deal, base } = context;
  const { longDated, creditEstimates } = deal.portfolio.summary ?? {};
  const stated: Record<string, number | undefined> = {
    maxFixedRate: measures.fixedRate,
    maxLongDated: longDated,
    maxCreditEstimates: creditEstimates,
  };
  return basketsOf(deal).flatMap(({ covenant, name, holds, needs = [], marks }) => {
    const limit = deal.covenants[covenant] as number | undefined;
    if (limit === undefined) return [];
    const share = stated[covenant];
    const level =
      share !== undefined
        ? { level: (share * measures.par) / base }
        : measured(context, needs, (pool) => ({
            level: parOf(pool, holds) / base,
            ...(marks && !has(pool, marks) && { note: `No loan has a value for ${marks[0]}.` }),
          }));
    return shareTest(`covenants.${covenant}`, name, limit, level);
  });
}

/** Cash counts towards a minimum, as indentures have it. */
function firstLienTest({ deal, base }: Context, { firstLien, par }: DealMeasures): ComplianceTest[] {
  const note = `It needs ${deal.portfolio.summary ? "portfolio.summary.firstLien" : "a column for lien"}.`;
  const level = firstLien === undefined ? { note } : { level: 1 - ((1 - firstLien) * par) / base };
  return shareTest("covenants.minFirstLien", "First lien", deal.covenants.minFirstLien, level);
}

const ordinal = (n: number): string => n + ((n < 4 || n > 20 ? ["", "st", "nd", "rd"][n % 10] : "") || "th");

const foldRegion = (name: string): string => name.trim().replace(/\s+/g, " ").toLowerCase();

/** Loans with no province count as one region. */
function regionsOf(pool: Pool): Stratum[] {
  const keyOf = ({ loan }: Holding): string | undefined => loan.province && foldRegion(loan.province);
  return strataBy(pool, keyOf, ([first]) => first?.loan.province ?? NOT_GIVEN);
}

/** A NUTS code takes in the codes below it, as ES51 does ES511. */
function isInRegion(name: string, region: string): boolean {
  const [own, wanted] = [foldRegion(name), foldRegion(region)];
  return own === wanted || (wanted.length > 1 && /^[a-z]{2}(?=.*\d)[a-z\d]{2,3}$/.test(own) && own.startsWith(wanted));
}

function regionTests(context: Context): ComplianceTest[] {
  let strata: Stratum[] | undefined;
  return Object.entries(context.deal.covenants.maxByRegion ?? {}).flatMap(([region, limit]) => {
    const level = measured(context, ["province"], (pool) => {
      strata ??= regionsOf(pool);
      const own = strata.filter(({ name }) => isInRegion(name, region));
      const unknown = strata.some(({ name }) => name === NOT_GIVEN) && "Loans with no province are not counted.";
      const note = own.length === 0 ? "No loan has this province. Check its spelling." : unknown;
      return { level: totalPar(own) / context.base, ...(note && { note }) };
    });
    return shareTest(`covenants.maxByRegion.${region}`, region, limit, { kind: "max", ...level });
  });
}

function tierTests(
  context: Context,
  key: string,
  by: "obligor" | "industry" | "region",
  limits: number | readonly number[] = [],
): ComplianceTest[] {
  const needs = ({ obligor: [], industry: ["industry"], region: ["province"] } as const)[by];
  let strata: Stratum[] | undefined;
  return [limits].flat().flatMap((limit, at) => {
    const level = measured(context, needs, (pool) => {
      strata ??= by === "region" ? regionsOf(pool) : stratify(pool, by);
      return { level: (strata[at]?.par ?? 0) / context.base, subject: strata[at]?.name };
    });
    const name = `${at === 0 ? "Largest" : `${ordinal(at + 1)} largest`} ${by}`;
    return shareTest(typeof limits === "number" ? key : `${key}[${at}]`, name, limit, level);
  });
}

function namedTests(context: Context): ComplianceTest[] {
  const { deal, base } = context;
  const { covenants, assetClass } = deal;
  const industryOf = assetClass === "sme" ? dbrsIndustryOf : moodysIndustryOf;
  return (["maxByIndustry", "maxByCountry", "minByCountry"] as const).flatMap((covenant) => {
    const by = covenant === "maxByIndustry" ? "industry" : "country";
    let strata: Stratum[] | undefined;
    return Object.entries(covenants[covenant] ?? {}).flatMap(([written, limit]) => {
      const name = by === "industry" ? (industryOf(written, assetClass)?.name ?? written) : countryName(written);
      const level = measured(context, [by], (pool) => {
        strata ??= stratify(pool, by);
        const own = totalPar(strata.filter((row) => row.name === name));
        const unknown = strata.some((row) => row.name === NOT_GIVEN);
        return {
          level: covenant === "minByCountry" ? 1 - (totalPar(strata) - own) / base : own / base,
          ...(unknown && { note: `Loans with no ${by} are not counted.` }),
        };
      });
      return shareTest(`covenants.${covenant}.${written}`, name, limit, level);
    });
  });
}

/** Appendix 11's limits, for a pool that uses RiskCalc. */
function riskCalcTests({ pool, base }: Context): ComplianceTest[] {
  const modelled = pool?.performing.filter(({ credit }) => credit.source === "riskcalc") ?? [];
  if (!pool || modelled.length === 0) return [];
  const { auditedLimit, qualityOfEarningsLimit } = pool.settings.tables.riskCalcTerms;
  const unaudited = totalPar(modelled.filter(({ loan }) => loan.quality_of_earnings_since)) / base;
  return [
    ...shareTest("riskCalc.audited", "RiskCalc on audited accounts", auditedLimit, {
      level: totalPar(modelled) / base - unaudited,
    }),
    ...shareTest("riskCalc.qualityOfEarnings", "RiskCalc on quality of earnings", qualityOfEarningsLimit, {
      level: unaudited,
    }),
  ];
}

function smeTests(context: Context, { pd }: DealMeasures): ComplianceTest[] {
  const { deal, base } = context;
  if (!deal.sme?.revolving) return [];
  const { maxPd, minSecured, maxTopObligors: top } = deal.sme.revolving;
  const { summary } = deal.portfolio;
  const secured =
    summary?.secured === undefined
      ? measured(context, [], (pool) => ({ level: 1 - parOf(pool, ({ loan }) => !loan.property_value) / base }))
      : { level: 1 - ((1 - summary.secured) * summary.par) / base };
  const largest = measured(context, [], (pool) => ({
    level: totalPar(stratify(pool, "obligor").slice(0, top?.count ?? 0)) / base,
  }));
  return [
    ...shareTest("sme.revolving.maxPd", "One-year PD", maxPd, {
      group: "quality",
      ...(summary?.pd ? { level: summary.pd } : measured(context, ["pd"], () => ({ level: pd }))),
    }),
    ...shareTest("sme.revolving.minSecured", "Secured on property", minSecured, secured),
    ...shareTest("sme.revolving.maxTopObligors", `Largest ${top?.count} obligors`, top?.share, largest),
  ];
}

function creTests({ deal, pool }: Context): ComplianceTest[] {
  if (!deal.cre) return [];
  const { herfindahl, propertyTypes = {} } = deal.portfolio.summary ?? {};
  // A type that a summary leaves out is absent only if the others make up the pool.
  const whole =
    Object.values<number | undefined>(propertyTypes).reduce((sum: number, share = 0) => sum + share, 0) > 0.995;
  const absent = Object.keys(whole ? (deal.cre.eligibility?.maxPropertyType ?? {}) : {}).map(
    (type) => [type, 0] as const,
  );
  const stated = new Map<string, number | undefined>([
    ["cre.minHerfindahl", herfindahl],
    ...[...absent, ...Object.entries<number | undefined>(propertyTypes)].map(
      ([type, share]) => [`cre.eligibility.maxPropertyType.${type}`, share] as const,
    ),
  ]);
  return creMeasures(pool ? creLoansOf(pool) : [], deal.cre).flatMap(({ key, name, value, limit, kind, unit }) => {
    const own = pool ? value : stated.get(key);
    const level =
      typeof own === "number" ? { level: own } : { note: pool ? "The loans lack the data." : "It needs a tape." };
    return shareTest(key, name, limit, { kind, unit, ...level });
  });
}

export function concentrationTests(deal: Deal, pool: Pool | undefined, measures: DealMeasures): ComplianceTest[] {
  const { par, principalCash } = modelledPar(deal, measures.par);
  // With nothing performing, every share is zero.
  const context = { deal, pool, base: Math.max(par + principalCash, measures.par) || 1 };
  return [
    ...firstLienTest(context, measures),
    ...basketTests(context, measures),
    ...tierTests(context, "covenants.maxObligor", "obligor", deal.covenants.maxObligor),
    ...tierTests(context, "covenants.maxIndustry", "industry", deal.covenants.maxIndustry),
    ...tierTests(context, "covenants.maxRegion", "region", deal.covenants.maxRegion),
    ...regionTests(context),
    ...namedTests(context),
    ...(pool ? counterpartyTests(deal, pool, context.base) : []),
    ...riskCalcTests(context),
    ...smeTests(context, measures),
    ...creTests(context),
  ];
}
