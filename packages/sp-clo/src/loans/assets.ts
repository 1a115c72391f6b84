// The loans as S&P sees them. Every benchmark and supplemental loss is a sum over these.
import { type Pool, ratingAt, totalPar } from "@clo-ratings/core-portfolio";
import type { Assumption } from "@clo-ratings/deal";
import type { Rating } from "@clo-ratings/tables-sp";
import { years30E360 } from "@clo-ratings/waterfall";
import type { Options } from "../options.js";
import { cite, tableOf, unconfirmed } from "../tables.js";
import { joined, type Notes, type SpHolding, warnOf } from "./found.js";
import { industriesOf, regionsOf } from "./groups.js";
import { LOWEST, type Rated, ratingsOf, SOURCES, type Source } from "./ratings.js";
import { type Recovery, recoveriesOf } from "./recoveries.js";

export interface DefaultedAsset {
  readonly holding: SpHolding;
  readonly par: number;
  readonly recovery: Recovery;
}

/** A loan rated CCC- or better. Its obligor, with affiliates, is `holding.obligor`. */
export interface Asset extends DefaultedAsset, Rated {
  readonly rating: Rating;
  readonly factor: number;
  readonly industry: string;
  readonly region: string;
  /** To maturity. Undefined when no loan has one. */
  readonly years: number | undefined;
}

export interface Assets extends Notes {
  readonly performing: readonly Asset[];
  readonly defaulted: readonly DefaultedAsset[];
  /** The shared pool, with the loans that S&P rates CC or lower among the defaulted. */
  readonly pool: Pool;
  /** Of performing par, by where its rating comes from. */
  readonly sources: Readonly<Partial<Record<Source, number>>>;
}

/** The shared pool's warnings on Moody's ratings and industries, which S&P reads in its own way. */
const NOT_FOR_SP =
  /^(unrated-loans|unmapped-pd|no-cfr|undated-credit-estimate|riskcalc-.*|no-(instrument|facility)-rating|no-industry|mapped-industries|defaulted-elsewhere|structured-finance-basket)$/;

function ratingAssumptions(sources: Assets["sources"], performing: readonly SpHolding[]): Assumption[] {
  const rules: (Assumption | false)[] = [
    { name: "Par by source of rating", value: sources, unit: "rate", basis: "user", source: "The loans" },
    performing.some(({ loan }) => loan.sp_watch) &&
      unconfirmed("Loans on watch", "moved one notch", "up or down with the watch, and no lower than CCC-"),
    "issue rating" in sources &&
      unconfirmed(
        "Ratings from an issue rating",
        "by seniority",
        "secured one down, unsecured the same, subordinated one up",
      ),
    "Moody's rating" in sources &&
      unconfirmed("Ratings from Moody's", "one or two notches lower", "one at Baa3 or better, and two below"),
  ];
  return rules.filter((rule) => rule !== false);
}

export function assetsOf(shared: Pool, options: Options): Assets {
  const ratedOf = ratingsOf([...shared.performing, ...shared.defaulted]);
  const rated = new Map(shared.performing.map((holding) => [holding as SpHolding, ratedOf(holding)]));
  const fails = (holding: SpHolding): boolean => (rated.get(holding) as Rated).notch > LOWEST;
  const from = (source: Source) => (holding: SpHolding) => rated.get(holding)?.source === source;
  const performing = shared.performing.filter((holding) => !fails(holding));
  const failed = shared.performing.filter(fails).map((holding) => {
    return { ...holding, par: holding.funded, reason: "rated CC or lower by S&P", carryingRate: 0 };
  });
  const defaulted = [...shared.defaulted, ...failed];
  const [industries, regions] = [industriesOf(performing), regionsOf(performing, options)];
  const recoveries = recoveriesOf(performing, defaulted, options);
  const factors = tableOf(options, "ratingFactors");
  const sources = Object.fromEntries(
    SOURCES.map((source) => [source, totalPar(performing.filter(from(source))) / totalPar(performing)] as const).filter(
      ([, share]) => share > 0,
    ),
  );
  const ratings: Notes = {
    assumptions: [
      ...cite(options, "ratingFactors", "number", "AAA to CCC-"),
      ...ratingAssumptions(sources, performing),
    ],
    warnings: [
      ...warnOf(
        "unrated-loans",
        performing,
        from("none"),
        "no S&P or Moody's rating, so CCC- is assumed. Add sp_rating.",
      ),
      ...warnOf(
        "ratings-from-moodys",
        performing,
        from("Moody's rating"),
        "no S&P rating, so Moody's is used, less one or two notches. Add sp_rating or sp_credit_estimate.",
      ),
      ...warnOf(
        "rated-below-ccc",
        shared.performing,
        fails,
        "an S&P rating of CC or lower and no default flag. Such a loan counts as defaulted.",
      ),
    ],
  };
  return {
    performing: performing.map((holding) => {
      const { par, maturity } = holding;
      const own = rated.get(holding) as Rated;
      const rating = ratingAt(own.notch, "sp") as Rating;
      const years = maturity === undefined ? undefined : Math.max(0, years30E360(shared.settings.asOf, maturity));
      const [industry, region, recovery] = [industries.of(holding), regions.of(holding), recoveries.of(holding)];
      return { holding, par, ...own, rating, factor: factors[rating], industry, region, recovery, years };
    }),
    defaulted: defaulted.map((holding) => ({ holding, par: holding.par, recovery: recoveries.of(holding) })),
    pool: { ...shared, performing, defaulted, warnings: shared.warnings.filter(({ code }) => !NOT_FOR_SP.test(code)) },
    sources,
    ...joined(ratings, industries, regions, recoveries),
  };
}
