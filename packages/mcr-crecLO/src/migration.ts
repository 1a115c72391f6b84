// Programmatic Adjustments: the manager score, and the risk that the pool's credit drifts.

import type { Concentration } from "@clo-ratings/compliance";
import type { PropertyType } from "@clo-ratings/core-portfolio";
import { type Deal, formatValue, isReinvesting } from "@clo-ratings/deal";
import { actualDays, years30E360 } from "@clo-ratings/waterfall";
import { VOLATILE_TYPES } from "./figures.js";
import { MIGRATION_RISKS } from "./options.js";
import type { Workings } from "./workings.js";

type Risk = (typeof MIGRATION_RISKS)[number];

interface Finding<Class> {
  readonly is: Class;
  readonly text: string;
}

const LIMIT_NAMES = { ltv: "loan-to-value", state: "one state", volatileRoom: "room for volatile types" } as const;

const CLASS_LIMITS = ["smallRamp", "reinvestmentYears", "tightEligibility", "weakEligibility"] as const;

export function managerFactor(workings: Workings): number {
  const { manager, managerFactors } = workings.options;
  const source = manager ? "Option manager" : "No score is given (option manager)";
  const score = workings.state("Manager score", manager ?? "average", "text", manager ? "user" : "interpreted", source);
  if (score === "average" && managerFactors?.average === undefined) return 1;
  return workings.takePart("managerFactors", score, "Manager factor", "factor");
}

/** How far the limits let the pool move into office, retail and hotel, from where it is. */
function volatileRoom(deal: Deal, pool: Concentration): number | undefined {
  const limits = deal.cre?.eligibility?.maxPropertyType;
  if (!limits) return undefined;
  const held = (type: PropertyType): number => (pool.propertyTypes.get(type) ?? 0) / pool.par;
  // A type that is over its own limit takes no room from the others.
  const room = VOLATILE_TYPES.reduce((sum, type) => sum + Math.max(0, (limits[type] ?? 1) - held(type)), 0);
  const rest = VOLATILE_TYPES.reduce((left, type) => left - held(type), 1);
  return Math.max(0, Math.min(room, rest));
}

function eligibilityOf(deal: Deal, pool: Concentration, workings: Workings): Finding<"tight" | "ordinary" | "weak"> {
  const { maxLtv, maxStabilisedLtv, maxState, maxPropertyType } = deal.cre?.eligibility ?? {};
  // A loan may be modelled on either basis, so the looser limit counts.
  const ltv = (maxLtv ?? maxStabilisedLtv) === undefined ? undefined : Math.max(maxLtv ?? 0, maxStabilisedLtv ?? 0);
  const limits = { ltv, state: maxState, volatileRoom: volatileRoom(deal, pool) };
  const judged = (Object.keys(limits) as (keyof typeof limits)[]).flatMap((key) => {
    const [limit, name] = [limits[key], LIMIT_NAMES[key]];
    if (limit === undefined) return [];
    const tight = limit <= workings.takePart("tightEligibility", key, `Tight limit: ${name}`, "rate") + 1e-9;
    const weak = limit > workings.takePart("weakEligibility", key, `Weak limit: ${name}`, "rate") + 1e-9;
    return [{ tight, weak, text: `${name} ${formatValue(limit, "rate")}` }];
  });
  if (judged.length === 0) {
    const message =
      "The deal can buy loans but states no limit on loan-to-value, state or property type, so its criteria are taken as neither tight nor weak. Add cre.eligibility, or set the option migration.";
    workings.warn("no-eligibility", message);
    return { is: "ordinary", text: "eligibility not stated" };
  }
  const unstated = Object.entries({ maxLtv, maxState, maxPropertyType }).flatMap(([key, limit]) =>
    limit === undefined ? key : [],
  );
  const tight = unstated.length === 0 && judged.every((limit) => limit.tight);
  const is = judged.some((limit) => limit.weak) ? "weak" : tight ? "tight" : "ordinary";
  if (unstated.length > 0 && is !== "weak") {
    const message = `cre.eligibility has no ${unstated.join(" or ")}, so its criteria are taken as neither tight nor weak. Add what is missing, as 100% if the deal has no such limit.`;
    workings.warn("no-eligibility", message);
  }
  return { is, text: `${is} eligibility (${judged.map(({ text }) => text).join(", ")})` };
}

function rampOf({ dates }: Deal, share: number, workings: Workings): Finding<"small" | "large"> | undefined {
  if (share <= 0) return undefined;
  const days = Math.max(0, actualDays(dates.asOf, dates.effective ?? dates.asOf));
  const small = share < workings.takePart("smallRamp", "share", "Small ramp-up: share under", "rate") - 1e-9;
  // A ramp-up with no end in sight is not known to be short.
  const short = days > 0 && days <= workings.takePart("smallRamp", "days", "Short ramp-up: days up to", "number");
  const length = days > 0 ? ` over ${days} days` : " with no dates.effective ahead";
  return { is: small || short ? "small" : "large", text: `ramp-up of ${formatValue(share, "rate")}${length}` };
}

function reinvestmentOf({ dates }: Deal, workings: Workings): Finding<"short" | "ordinary" | "long"> | undefined {
  if (!isReinvesting(dates)) return undefined;
  const years = years30E360(dates.asOf, dates.reinvestmentEnd as string);
  const short = years <= workings.takePart("reinvestmentYears", "short", "Short reinvestment: up to", "years");
  const long = years > workings.takePart("reinvestmentYears", "long", "Long reinvestment: over", "years");
  const text = `reinvestment for ${formatValue(years, "years")} years`;
  return { is: long ? "long" : short ? "short" : "ordinary", text };
}

function classify(deal: Deal, pool: Concentration, rampShare: number, workings: Workings): Finding<Risk> {
  const ramp = rampOf(deal, rampShare, workings);
  const reinvestment = reinvestmentOf(deal, workings);
  if (!ramp && !reinvestment) return { is: "none", text: "a static pool with no ramp-up" };
  const eligibility = eligibilityOf(deal, pool, workings);
  const text = [ramp, reinvestment, eligibility].flatMap((finding) => finding?.text ?? []).join("; ");
  const worries = [ramp?.is === "large", eligibility.is === "weak", reinvestment?.is === "long"].filter(Boolean).length;
  const contained = !reinvestment || (reinvestment.is === "short" && eligibility.is === "tight");
  return { is: MIGRATION_RISKS[Math.min(3, (contained ? 1 : 2) + worries)] as Risk, text };
}

export function migrationFactor(deal: Deal, pool: Concentration, rampShare: number, workings: Workings): number {
  const { migration, migrationFactors } = workings.options;
  const { is: risk, text } = migration
    ? { is: migration, text: "Option migration" }
    : classify(deal, pool, rampShare, workings);
  if (migration) workings.warnIfSet(CLASS_LIMITS, "the option migration sets the class");
  if (migration) workings.state("Migration risk", risk, "text", "user", text);
  else workings.state("Migration risk", risk, "text", "interpreted", `From ${text} (option migration)`);
  if (risk === "none" && migrationFactors?.none === undefined) return 1;
  return workings.takePart("migrationFactors", risk, "Migration factor", "factor");
}
