// What `clo portfolio` and `clo trade` show: the benchmarks, the recoveries and the Monitor test.
import type { Refusal, Warning } from "@clo-ratings/deal";
import type { Findings, OwnMeasure, OwnTest, PoolSubject } from "@clo-ratings/methodology";
import { lacking, type Quality, qualityOf } from "./benchmarks.js";
import { assetsOf } from "./loans/assets.js";
import type { Source } from "./loans/ratings.js";
import { type Monitor, monitorOf } from "./monitor.js";
import type { Options } from "./options.js";
import { hasSpData, NO_SP_DATA, outsideScope } from "./scope.js";

const SHARES: Readonly<Record<Source, [key: string, name: string]>> = {
  "issuer rating": ["fromIssuerRating", "Par with an issuer rating"],
  "credit estimate": ["fromCreditEstimate", "Par with a credit estimate"],
  "issue rating": ["fromIssueRating", "Par rated from an issue rating"],
  "Moody's rating": ["fromMoodys", "Par rated from Moody's"],
  none: ["unrated", "Par assumed to be CCC-"],
};

function sharesOf({ assets }: Quality): OwnMeasure[] {
  return Object.entries(assets?.sources ?? {}).map(([source, value]) => {
    const [key, name] = SHARES[source as Source];
    return { key, name, value, unit: "rate", basis: "user", source: "The loans" };
  });
}

/** The SDR is the limit, so it moves with the pool. */
function testOf({ sdr, adjustedBdr, lacks }: Monitor, { monitor }: Options): OwnTest[] {
  if (!sdr || monitor?.c0 === undefined) return [];
  const { basis, source } = sdr;
  return [
    {
      key: "monitor",
      name: "S&P CDO Monitor",
      kind: "min",
      unit: "rate",
      level: adjustedBdr?.value ?? null,
      limit: sdr.value,
      basis,
      source,
      ...(lacks && { note: `It needs ${lacks}.` }),
    },
  ];
}

const ALL_DERIVED: Warning = {
  code: "ratings-from-moodys",
  message:
    "The tape has no S&P column, so its S&P measures rest on Moody's ratings less one or two notches. Add sp_rating, sp_industry and sp_recovery_rating.",
};

export function findingsOf({ deal, pool }: PoolSubject, options: Options): Findings | Refusal {
  const refusal = outsideScope(deal?.assetClass ?? pool?.settings.assetClass);
  if (refusal) return refusal;
  const quality = qualityOf(deal, pool && assetsOf(pool, options), options);
  if ("status" in quality) return quality;
  if (quality.assets?.sources.none === 1 && options.spwarf === undefined) return NO_SP_DATA;
  const monitor = monitorOf(deal, quality, options);
  if (!monitor.sdr && (!pool || options.monitor)) return lacking(quality);
  const loans = pool?.performing.map(({ loan }) => loan);
  const warnings = loans && !hasSpData(loans, options) ? [ALL_DERIVED] : quality.warnings;
  return {
    measures: [...monitor.figures, ...sharesOf(quality)],
    tests: testOf(monitor, options),
    warnings: warnings.filter(({ code }) => code !== "recoveries-by-level"),
  };
}
