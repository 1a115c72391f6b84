// Each loan's recovery in every rating category.
import { totalPar } from "@clo-ratings/core-portfolio";
import {
  type AssetType,
  type ByCategory,
  type CountryGroup,
  groupACountries,
  recoveriesByRating,
} from "@clo-ratings/tables-sp";
import type { Options } from "../options.js";
import { parseRecoveryRating, type RecoveryRating } from "../recovery-rating.js";
import { byCategory } from "../scale.js";
import { cite, cited, tableOf, userSet } from "../tables.js";
import { type Found, type SpHolding, type SpLoan, warnOf } from "./found.js";

export interface Recovery {
  /** The point estimate that heads its row of the recovery-rating table. Absent: it goes by asset type. */
  readonly estimate?: number;
  readonly assetType: AssetType;
  readonly countryGroup: CountryGroup;
  /** The share of it that recovers as subordinated debt, since the pool holds too many second liens. */
  readonly excess: number;
  readonly rates: ByCategory<number>;
}

/** The row of a recovery rating. Where rating and estimate disagree, the lower counts. */
export function rowOf({ rating, estimate }: Partial<RecoveryRating>): { estimate: number; agrees: boolean } {
  const rows = recoveriesByRating.data.filter((row) => (rating ?? row.rating) === row.rating);
  const [top = 0, bottom = 0] = [rows[0]?.estimate, rows.at(-1)?.estimate];
  const rounded = estimate === undefined ? bottom : 5 * Math.floor(estimate / 5 + 1e-9);
  return { estimate: Math.min(top, rounded), agrees: rounded >= bottom && rounded <= top };
}

function rowOn({ sp_recovery_rating: written, sp_point_estimate: own }: SpLoan): ReturnType<typeof rowOf> | undefined {
  if (written === undefined && own === undefined) return undefined;
  const { rating, estimate } = parseRecoveryRating(written ?? "") ?? {};
  const estimates = [estimate, own === undefined ? own : own * 100].filter((given) => given !== undefined);
  return rowOf({ rating, estimate: estimates.length > 0 ? Math.min(...estimates) : undefined });
}

function assetTypeOf({ lien, loan }: SpHolding): AssetType {
  if (lien === "subordinated" || loan.asset_type === "structured finance") return "subordinated";
  if (lien === "first lien") return loan.cov_lite ? "covLite" : "firstLien";
  return lien === "other secured" ? "covLite" : "secondLien";
}

export function recoveriesOf(
  performing: readonly SpHolding[],
  defaulted: readonly SpHolding[],
  options: Options,
): Found<Recovery> {
  const [byRating, byType] = [tableOf(options, "recoveriesByRating"), tableOf(options, "recoveriesByAssetType")];
  const { countryGroups: own = {} } = options;
  const listed = ({ loan: { country = "" } }: SpHolding): CountryGroup | undefined =>
    own[country] ?? (groupACountries.data.includes(country) ? "A" : undefined);
  const lowest = Object.values(own).includes("C") ? "C" : "B";
  const junior = totalPar(performing.filter((holding) => assetTypeOf(holding) === "secondLien"));
  const over = junior - tableOf(options, "secondLienLimit") * totalPar(performing);
  const excess = over > 1e-9 * junior ? over / junior : 0;

  function of(holding: SpHolding): Recovery {
    const { estimate } = rowOn(holding.loan) ?? {};
    const [assetType, countryGroup] = [assetTypeOf(holding), listed(holding) ?? (holding.loan.country ? "B" : lowest)];
    const row = estimate === undefined ? undefined : byRating[estimate];
    if (row) return { estimate, assetType, countryGroup, excess: 0, rates: row };
    const [usual, lower] = [byType[assetType][countryGroup], byType.subordinated[countryGroup]];
    const share = assetType === "secondLien" ? excess : 0;
    const rates = share > 0 ? byCategory((at) => usual[at] * (1 - share) + lower[at] * share) : usual;
    return { assetType, countryGroup, excess: share, rates };
  }

  const all = [...performing, ...defaulted];
  const byAssetType = new Set(all.filter(({ loan }) => !rowOn(loan)));
  const some = (test: (holding: SpHolding) => boolean) => (holding: SpHolding) =>
    byAssetType.has(holding) && test(holding);
  const flagged = all.some(({ loan }) => loan.cov_lite !== undefined);
  const limited = all.some(some((holding) => of(holding).excess > 0)) || options.tables.secondLienLimit !== undefined;
  return {
    of,
    assumptions: [
      ...(byAssetType.size < all.length ? cite(options, "recoveriesByRating", "rate", "by point estimate") : []),
      ...(byAssetType.size > 0
        ? [
            ...cite(options, "recoveriesByAssetType", "rate", "for loans with no recovery rating"),
            cited(
              groupACountries,
              groupACountries.data.filter((country) => !own[country]),
              "text",
            ),
            ...(options.countryGroups ? [userSet("Country groups", "countryGroups", own, "text")] : []),
          ]
        : []),
      ...(limited ? cite(options, "secondLienLimit", "rate") : []),
    ],
    warnings: [
      ...warnOf(
        "recovery-estimate-out-of-range",
        all,
        ({ loan }) => rowOn(loan)?.agrees === false,
        "a point estimate outside its recovery rating's range, so the lower of the two counts. Check sp_recovery_rating.",
      ),
      ...warnOf(
        "country-group",
        all,
        some((holding) => !listed(holding) && holding.loan.country !== undefined),
        "no recovery rating and a country that is not known to be in group A, so group B is assumed. Give its group under countryGroups.",
      ),
      ...warnOf(
        "no-country",
        all,
        some(({ loan }) => loan.country === undefined),
        `no recovery rating and no country, so group ${lowest}'s lower recoveries are assumed. Add a country column.`,
      ),
      ...warnOf(
        "no-cov-lite",
        all,
        some((holding) => !flagged && assetTypeOf(holding) === "firstLien"),
        "no recovery rating, and the tape flags no loan as cov-lite or not. Cov-lite loans recover less, so add cov_lite or sp_recovery_rating.",
      ),
      ...warnOf(
        "structured-finance-recovery",
        all,
        some(({ loan }) => loan.asset_type === "structured finance"),
        "no recovery table here, being structured finance, so the rates of subordinated debt are used. Give sp_point_estimate to change that.",
      ),
    ],
  };
}
