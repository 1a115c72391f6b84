// Par haircuts for obligors in countries with a low local currency ceiling (section 4.2.10 and Appendix 13).

import { type Loan, type Pool as LoanPool, totalPar } from "@clo-ratings/core-portfolio";
import { formatValue } from "@clo-ratings/deal";
import { type CountryCeilingHaircuts, interpolate, type Level, RATINGS, type Rating } from "@clo-ratings/tables-moodys";
import type { Collateral } from "../model/collateral.js";
import { categoryOf } from "../scale.js";
import { cite } from "../tables.js";
import { type Analysis, lacking, optionError } from "../workings.js";

export interface CeilingExposure {
  readonly ceiling: Rating;
  /** Of performing par. */
  readonly share: number;
}

const atLeast = (rating: Rating, floor: Rating): boolean => RATINGS.indexOf(rating) <= RATINGS.indexOf(floor);

const atRisk = (exposures: readonly CeilingExposure[], table: CountryCeilingHaircuts): CeilingExposure[] =>
  exposures.filter(({ ceiling, share }) => share > 0 && !atLeast(ceiling, table.exemptFrom));

const bucketOf = (exposures: readonly CeilingExposure[]): number =>
  exposures.reduce((sum, { share }) => sum + share, 0);

/** Why Exhibit 13-1 does not cover these exposures, if it does not. */
export function beyondCeilingTables(
  exposures: readonly CeilingExposure[],
  table: CountryCeilingHaircuts,
): string | undefined {
  const risky = atRisk(exposures, table);
  const unlisted = risky.find(({ ceiling }) => !table.bands.some(({ lowest }) => atLeast(ceiling, lowest)));
  if (unlisted) return `a country ceiling of ${unlisted.ceiling} is below ${table.bands.at(-1)?.lowest}`;
  const largest = Math.max(...table.buckets);
  if (bucketOf(risky) <= largest + 1e-12) return undefined;
  return `more than ${Math.round(largest * 100)}% of par is in countries with a ceiling below ${table.exemptFrom}`;
}

/** Formula 13-1: each band's haircut at the size of the whole bucket, averaged by exposure. */
export function ceilingHaircut(
  exposures: readonly CeilingExposure[],
  target: Level,
  table: CountryCeilingHaircuts,
): number {
  const risky = atRisk(exposures, table);
  const bucket = bucketOf(risky);
  return risky.reduce((sum, { ceiling, share }) => {
    const row = table.bands.find(({ lowest }) => atLeast(ceiling, lowest))?.haircuts[categoryOf(target)];
    return row ? sum + (share / bucket) * interpolate([0, ...table.buckets], [0, ...row], bucket) : sum;
  }, 0);
}

/** A ceiling is its country's, so one row gives it to the rest. The option wins over the tape. */
function ceilingsByCountry({ performing, defaulted }: LoanPool, { options }: Analysis): Map<string, Rating> {
  const onTape = new Map<string, Rating>();
  for (const { loan } of [...performing, ...defaulted]) {
    const ceiling = loan.country_ceiling as Rating | undefined;
    if (loan.country && ceiling && atLeast(onTape.get(loan.country) ?? "Aaa", ceiling))
      onTape.set(loan.country, ceiling);
  }
  for (const { country, ceiling } of options.countryCeilings ?? []) if (country) onTape.set(country, ceiling);
  return onTape;
}

/** What the tape holds at each ceiling, and what a reinvesting deal's country limits leave room for (section 8.2). */
function exposuresOfLoans(
  loans: LoanPool,
  reinvesting: boolean,
  analysis: Analysis,
): Record<"held" | "room", CeilingExposure[]> {
  const byCountry = ceilingsByCountry(loans, analysis);
  const shareOf = (test: (loan: Loan) => boolean): number =>
    totalPar(loans.performing.filter(({ loan }) => test(loan))) / totalPar(loans.performing);
  const limits = (reinvesting && analysis.deal.covenants.maxByCountry) || {};
  return {
    held: RATINGS.map((ceiling) => ({
      ceiling,
      share: shareOf((loan) => (byCountry.get(loan.country ?? "") ?? loan.country_ceiling) === ceiling),
    })),
    room: Object.entries(limits).map(([country, limit]) => ({
      ceiling: byCountry.get(country) ?? "Aaa",
      share: limit - shareOf((loan) => loan.country === country),
    })),
  };
}

/** Those at risk: the shares that the options give, or else the tape's. */
function exposuresOf(
  { loans, reinvesting }: Collateral,
  analysis: Analysis,
): { exposures: CeilingExposure[]; source: string } {
  const { options, tables, workings } = analysis;
  const table = tables.countryCeilingHaircuts.data;
  const entries = options.countryCeilings ?? [];
  const shares = entries.flatMap(({ ceiling, share }) => (share === undefined ? [] : [{ ceiling, share }]));
  if (shares.length < entries.length && (!loans || shares.length > 0)) {
    throw optionError(
      ["countryCeilings"],
      "names a country where shares are needed",
      "Give a share in every entry or, with a tape, a country in every entry.",
    );
  }
  const source = options.countryCeilings ? "The option countryCeilings" : "The loans";
  if (!loans) return { exposures: atRisk(shares, table), source };
  const { held, room } = exposuresOfLoans(loans, reinvesting, analysis);
  if (shares.length === 0) {
    const limits = atRisk(room, table).length > 0 ? ", with covenants.maxByCountry taken as full" : "";
    return { exposures: atRisk([...held, ...room], table), source: source + limits };
  }
  const onTape = bucketOf(atRisk(held, table));
  if (onTape > bucketOf(atRisk(shares, table)) + 1e-9) {
    const message = `The tape has ${formatValue(onTape, "rate")} of par under a low ceiling, but the option countryCeilings replaces that with less. Add it to the option's shares.`;
    workings.warn({ code: "ceilings-below-tape", message });
  }
  return { exposures: atRisk(shares, table), source };
}

/** The share of performing par that each level gives up for country risk. */
export function countryHaircuts(collateral: Collateral, analysis: Analysis): (level: Level) => number {
  const {
    options: { countryHaircut },
    tables,
    workings,
  } = analysis;
  if (countryHaircut !== undefined) {
    workings.stateOption("Par haircut for country risk", "countryHaircut", countryHaircut, "rate");
    return () => countryHaircut;
  }
  const table = tables.countryCeilingHaircuts;
  const { exposures, source } = exposuresOf(collateral, analysis);
  if (exposures.length === 0) {
    if (analysis.options.countryCeilings || table.replaced) workings.state(cite(table, "none applies"));
    return () => 0;
  }
  const beyond = beyondCeilingTables(exposures, table.data);
  if (beyond)
    throw lacking(
      `Moody's decides country risk case by case when ${beyond} (Appendix 13). Give your own view in the option countryHaircut, or the shares in countryCeilings.`,
    );
  const haircutAt = (level: Level): number => ceilingHaircut(exposures, level, table.data);
  const bucket = exposures.map(({ ceiling, share }) => `${formatValue(share, "rate")} at ${ceiling}`);
  workings.state(
    {
      name: "Par in countries with a low ceiling",
      value: bucket,
      basis: "user",
      source,
    },
    { ...cite(table, haircutAt("Aaa"), "rate"), name: "Par haircut for country risk at Aaa" },
  );
  return haircutAt;
}
