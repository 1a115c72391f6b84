// What a result states, beyond the modelled pool and the tables.
import type { Assumption, ModelledPool, Shock } from "@clo-ratings/deal";
import type { Options } from "./options.js";
import { type Blend, goesByRecovery } from "./seniority.js";
import { standIn, supplied } from "./tables.js";

interface Worked {
  readonly probability: number;
  readonly blend: Blend;
  readonly warr: number;
  readonly years: number;
  readonly shock: Shock;
}

const reading = (name: string, value: string, source: string): Assumption => ({
  name,
  value,
  basis: "interpreted",
  source,
});

export function methodAssumptions({
  probability,
  blend: { inFull, ...shares },
  warr,
  years,
  shock: { recovery = 1 },
}: Worked): Assumption[] {
  const rate = (name: string, value: Assumption["value"], source: string): Assumption => {
    return { name, value, unit: "rate", basis: "interpreted", source };
  };
  const stress: Assumption = {
    name: "Recovery stress",
    value: recovery,
    unit: "factor",
    basis: "user",
    source: "A what-if",
  };
  return [
    rate("Default probability", probability, "Section I.3: the table at the WARS and WAL, read in straight lines"),
    rate(
      "Shares by seniority",
      inFull > 0 ? { ...shares, inFull } : shares,
      "Section VI. What a summary or covenant does not hold as first lien is second lien",
    ),
    rate("WARR", warr, "Section VI: those shares at the AAA recovery rates"),
    ...(recovery === 1 ? [] : [stress]),
    {
      name: "Years over which defaults fall",
      value: years,
      basis: "interpreted",
      source: "Section IV's span, cut to the pool's amortisation and the deal's maturity, with the weights rescaled",
    },
    { name: "Interest rates", value: "the forward curve alone", basis: "published", source: "Section V" },
    { name: "Discounting of cash received", value: "the risk-free rate", basis: "published", source: "Section VIII" },
    reading("Risk-free rate", "the index, unfloored, actual/360", "Section VIII does not name one"),
    reading(
      "Least loss in a scenario",
      "zero",
      "Section VIII has no floor, so spread earned in good scenarios would cancel losses",
    ),
    reading(
      "Default rates asked and survived",
      "for comparison only",
      "Asked: the binomial quantile at the level's own default rate. Survived: the break-even with the spike in year 1",
    ),
  ];
}

/** The tables and readings that only a tape or a long-dated basket calls on. */
export function loanAssumptions({ pools, loans, actual }: ModelledPool, { tables }: Options): Assumption[] {
  const table = (name: string, key: "industryDiversity" | "liquidationValues", from: string): Assumption => {
    const own = tables[key];
    return own ? supplied(name, key, `${own.length} rows`) : standIn(name, key, "Moody's table", from);
  };
  return [
    loans !== undefined &&
      reading(
        "Loans' ratings",
        "Moody's, else the lowest of the others', else B-; a notch lower under review for downgrade or of uncertain direction",
        "Section I does not say whose ratings it reads",
      ),
    loans !== undefined &&
      actual.diversity !== undefined &&
      table("Industry diversity scores", "industryDiversity", "Moody's Appendix 4"),
    pools.at(-1)?.longDatedValue !== undefined &&
      table("Value of long-dated loans", "liquidationValues", "Moody's Exhibit 3"),
    Boolean(loans?.defaulted.length || pools[0].defaulted) &&
      reading("Value of defaulted loans", "the lower of recovery rate and price", "The text is silent"),
    Boolean(loans?.performing.some(goesByRecovery)) &&
      reading(
        "Structured finance, and loans with a recovery rate and no lien",
        "placed by that rate at AAA",
        "Section VI does not say how it adjusts the rate by level",
      ),
  ].filter((assumption) => assumption !== false);
}
