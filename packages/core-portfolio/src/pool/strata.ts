import { countryName } from "../countries.js";
import { dbrsIndustryOf, moodysIndustryOf } from "../industries/industries.js";
import { NOTCH, ratingAt, SCALES } from "../ratings.js";
import { loanName } from "./faults.js";
import { groupBy, memoised, totalPar } from "./total.js";
import type { Holding, Pool } from "./types.js";

export interface Stratum {
  readonly name: string;
  readonly loans: number;
  readonly par: number;
  /** Of performing par. */
  readonly share: number;
}

export type Stratification = "rating" | "industry" | "obligor" | "country" | "lien" | "maturity" | "currency";

export const NOT_GIVEN = "Not given";

/** Performing par by `keyOf`, largest first. `nameOf` names a stratum whose key is not for showing. */
export function strataBy(
  { performing }: Pool,
  keyOf: (holding: Holding) => string | undefined,
  nameOf?: (own: readonly Holding[]) => string,
): Stratum[] {
  const total = totalPar(performing);
  const strata = Array.from(groupBy(performing, keyOf), ([key = NOT_GIVEN, own]) => {
    const par = totalPar(own);
    return { name: nameOf?.(own) ?? key, loans: own.length, par, share: par / total };
  });
  return strata.sort((a, b) => b.par - a.par || (a.name < b.name ? -1 : 1));
}

function obligorName(own: readonly Holding[]): string {
  const { loan, index } = own.findLast((holding) => holding.loan.group) ?? (own[0] as Holding);
  return loan.group ?? loan.obligor ?? loanName(loan, index);
}

function byRating(pool: Pool): Stratum[] {
  const place = ({ name }: Stratum): number => SCALES.moodys.indexOf(name) + 1 || NOTCH.D;
  const rows = strataBy(pool, ({ credit }) => (credit.source === "unrated" ? "Not rated" : ratingAt(credit.notch)));
  return rows.sort((a, b) => place(a) - place(b));
}

/** Ratings are default probability ratings before any review. Industries are DBRS's in an SME pool, else Moody's. */
export function stratify(pool: Pool, by: Stratification): Stratum[] {
  const { assetClass, currency } = pool.settings;
  switch (by) {
    case "rating":
      return byRating(pool);
    case "obligor":
      return strataBy(pool, ({ obligor }) => obligor, obligorName);
    case "industry": {
      const industryOf = assetClass === "sme" ? dbrsIndustryOf : moodysIndustryOf;
      const named = memoised((industry: string | undefined) => industryOf(industry, assetClass)?.name);
      return strataBy(pool, ({ loan }) =>
        loan.asset_type === "structured finance" ? "Structured finance" : named(loan.industry),
      );
    }
    case "country":
      return strataBy(pool, ({ loan }) => loan.country).map((row) => ({ ...row, name: countryName(row.name) }));
    case "lien":
      return strataBy(pool, ({ loan, lien }) => loan.lien && lien);
    case "currency":
      return strataBy(pool, ({ loan }) => loan.currency ?? currency);
    case "maturity":
      return strataBy(pool, ({ loan }) => loan.maturity?.slice(0, 4)).sort((a, b) => (a.name < b.name ? -1 : 1));
  }
}
