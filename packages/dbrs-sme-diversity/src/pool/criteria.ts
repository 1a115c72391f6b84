// Which of a revolving deal's criteria the worst-case pool lacks, and which it cannot use.
import { complianceOf } from "@clo-ratings/compliance";
import type { Deal } from "@clo-ratings/deal";
import { percent, type Workings } from "../workings.js";

/** Covenants on measures that this model does not have, with the key that does their job here. */
const FOREIGN = {
  maxWarf: "maxPd",
  minWarr: "minSecured",
  minFirstLien: "minSecured",
  maxUnsecured: "minSecured",
} as const;

/** Table 3 correlates industries and not regions, so a regional limit can be tested but cannot move the hurdle. */
export function reviewRegions(deal: Deal, workings: Workings): void {
  if ((deal.covenants.maxRegion ?? deal.covenants.maxByRegion) === undefined) return;
  const source = "The Diversity Model has no regional factor; selection takes your view of a crowded region";
  workings.assume("Regional limits", "Tested, but not modelled", "text", "interpreted", source);
  for (const { key, name, level, limit, passes, note } of complianceOf(deal).tests) {
    if (!/^covenants\.max(By)?Region/.test(key)) continue;
    if (passes === false) {
      const message = `${name} is ${percent(level ?? 0)} of par, over the ${percent(limit)} of ${key}. The model has no regional factor, so allow for it with selection.`;
      workings.warn("regional-limit", message);
    } else if (note) workings.warn("regional-limit", `${key} may not hold. ${note}`);
  }
}

export function reviewCriteria({ assetClass, covenants, sme }: Deal, workings: Workings): void {
  if (assetClass === "corporate") {
    const source = "They are on Moody's measures, which this model does not use";
    workings.assume("WARF, diversity and recovery covenants", "Not modelled", "text", "interpreted", source);
    return;
  }
  const criteria = {
    "sme.revolving.maxPd": sme?.revolving?.maxPd,
    "sme.revolving.minSecured": sme?.revolving?.minSecured,
    // Limits on named industries leave all the others open.
    "covenants.maxIndustry": covenants.maxIndustry,
    "covenants.maxObligor": covenants.maxObligor ?? sme?.revolving?.maxTopObligors,
    "covenants.minWas": covenants.minWas ?? covenants.minWac,
  };
  const open = Object.entries(criteria).flatMap(([key, limit]) => (limit === undefined ? key : []));
  if (open.length > 0) {
    const message = `The pool revolves without ${open.join(", ")}. Those figures stay as they are today, which may flatter it.`;
    workings.warn("open-replenishment-criteria", message);
  }
  for (const [key, ours] of Object.entries(FOREIGN)) {
    if (!(key in covenants) || sme?.revolving?.[ours] !== undefined) continue;
    workings.warn("unused-covenant", `covenants.${key} does not move this model's pool. Give sme.revolving.${ours}.`);
  }
}
