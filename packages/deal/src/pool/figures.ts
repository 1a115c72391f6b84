// The figures that the corporate methodologies model: the pool's own, or its covenants where the manager may trade.

import { formatValue } from "../format-value.js";
import { isReinvesting } from "../schema/dates.js";
import type { Deal } from "../schema/deal.js";
import type { Assumption, Unit, Warning } from "../workings.js";
import { type Shock, shockedWarf } from "./shock.js";

export type Figure = "warf" | "diversity" | "was" | "wac" | "warr" | "wal" | "firstLien";

export type Figures = Partial<Record<Figure, number>>;

interface Terms {
  readonly name: string;
  readonly covenant: "maxWarf" | "minDiversity" | "minWas" | "minWac" | "minWarr" | "maxWal" | "minFirstLien";
  /** What the loans must have to give it. */
  readonly column: string;
  readonly unit: Unit;
}

export const TERMS: Readonly<Record<Figure, Terms>> = {
  warf: { name: "WARF", covenant: "maxWarf", column: "ratings or PDs", unit: "number" },
  diversity: { name: "Diversity score", covenant: "minDiversity", column: "industries", unit: "number" },
  was: { name: "WAS", covenant: "minWas", column: "spreads", unit: "rate" },
  wac: { name: "WAC", covenant: "minWac", column: "coupons", unit: "rate" },
  warr: { name: "WARR", covenant: "minWarr", column: "liens or recoveries", unit: "rate" },
  wal: { name: "WAL", covenant: "maxWal", column: "maturities", unit: "years" },
  firstLien: { name: "First-lien share", covenant: "minFirstLien", column: "liens", unit: "rate" },
};

export interface ModelledFigure {
  readonly value: number;
  readonly assumption: Assumption;
  readonly warning?: Warning;
}

type Choice = { readonly value: number; readonly source: string; readonly interpreted?: boolean };

/** An indenture sets a floor under first liens, or caps the other liens, which comes to the same. */
export function covenantOf(figure: Figure, { covenants }: Deal): Choice | undefined {
  const { covenant: key } = TERMS[figure];
  const value = covenants[key];
  if (value !== undefined) return { value, source: `covenants.${key}` };
  if (figure !== "firstLien" || covenants.maxSecondLien === undefined) return undefined;
  const caps = (["maxSecondLien", "maxUnsecured"] as const).filter((cap) => covenants[cap] !== undefined);
  const left = caps.reduce((share, cap) => share - (covenants[cap] ?? 0), 1);
  const source = `What is left by ${caps.map((cap) => `covenants.${cap}`).join(" and ")}`;
  return { value: Math.max(0, left), source, interpreted: true };
}

const ALL_FIRST_LIEN: Choice = { value: 1, source: "The default of portfolio.summary.firstLien", interpreted: true };

function choose(figure: Figure, actual: number | undefined, deal: Deal): Choice | undefined {
  const { covenant: key, unit } = TERMS[figure];
  const limit = covenantOf(figure, deal);
  const covenant = limit?.value;
  const own = deal.portfolio.summary ? `portfolio.summary.${figure}` : "The loans";
  const reinvesting = isReinvesting(deal.dates);
  if (actual === undefined)
    return limit ?? (figure === "firstLien" && deal.portfolio.summary ? ALL_FIRST_LIEN : undefined);
  if (!limit || !reinvesting) return { value: actual, source: own };
  const breached = key.startsWith("max") ? actual > limit.value : actual < limit.value;
  return breached
    ? { value: actual, source: `${own}: worse than the covenant of ${formatValue(covenant, unit)}` }
    : { ...limit, source: `${limit.source}; the pool is at ${formatValue(actual, unit)}` };
}

/** The binomial needs a whole number of assets, and Moody's Appendix 4 rounds down. */
function shocked(figure: Figure, value: number, shock: Shock): number {
  if (figure === "warf") return shockedWarf(value, shock);
  if (figure === "diversity") return Math.max(1, Math.floor(value * (shock.diversity ?? 1) + 1e-9));
  return value;
}

/** It names every usual covenant that the deal lacks, so that all figures and methodologies give the one warning. */
export function noCovenant(figure: Figure, deal: Deal): Warning {
  const usual = (Object.keys(TERMS) as Figure[]).filter((one) => one !== "wac");
  const lacking = (figure === "wac" ? [figure] : usual).filter((one) => !covenantOf(one, deal));
  const keys = lacking.map((one, at) => (at === 0 ? "covenants." : "") + TERMS[one].covenant);
  const message = `The deal reinvests but has no ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(keys)}, so the pool's own figures are used, which trading could worsen. Add the covenants that it has.`;
  return { code: "no-covenant", message };
}

/** Undefined when neither the pool nor a covenant gives the figure. */
export function modelledFigure(
  figure: Figure,
  actual: number | undefined,
  deal: Deal,
  shock: Shock,
): ModelledFigure | undefined {
  const choice = choose(figure, actual, deal);
  if (!choice) return undefined;
  const { name, unit } = TERMS[figure];
  const value = shocked(figure, choice.value, shock);
  const factor = figure === "warf" || figure === "diversity" ? (shock[figure] ?? 1) : 1;
  const source = factor === 1 ? choice.source : `${choice.source}; moved from ${formatValue(choice.value, unit)}`;
  const assumption: Assumption = { name, value, unit, basis: choice.interpreted ? "interpreted" : "user", source };
  const unlimited = isReinvesting(deal.dates) && actual !== undefined && !covenantOf(figure, deal);
  return { value, assumption, warning: unlimited ? noCovenant(figure, deal) : undefined };
}
