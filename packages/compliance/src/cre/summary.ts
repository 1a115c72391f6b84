import { type Pool, parWeighted } from "@clo-ratings/core-portfolio";
import { creLoansOf, type Deal } from "@clo-ratings/deal";
import { bucketsOf, concentrationOf, effectiveCount } from "./concentration.js";
import { asIsLeverage, stabilisedLeverage, withLotsJoined } from "./leverage.js";

type CreSummary = Pick<
  NonNullable<Deal["portfolio"]["summary"]>,
  "ltv" | "loans" | "propertyTypes" | "herfindahl" | "effectiveMsas" | "effectiveStates"
>;

/** The CRE keys of the summary that stands for these loans. Those marked `stabilise` count at their stabilised LTV. */
export function creSummaryOf(pool: Pool): CreSummary {
  const joined = withLotsJoined(creLoansOf(pool));
  const ltvs = new Map(
    joined.map((loan, at) => [
      pool.performing[at],
      ((loan.stabilise && stabilisedLeverage(loan)) || asIsLeverage(loan))?.ltv,
    ]),
  );
  const { par, loans, propertyTypes, states, exposures } = concentrationOf(joined);
  return {
    ltv: parWeighted(pool.performing, (holding) => ltvs.get(holding)),
    loans: loans.size,
    propertyTypes: Object.fromEntries([...propertyTypes].flatMap(([type, own]) => (type ? [[type, own / par]] : []))),
    herfindahl: Math.min(loans.size, effectiveCount(loans)),
    effectiveMsas: effectiveCount(bucketsOf(exposures, ({ msa, state }) => msa ?? state)),
    effectiveStates: effectiveCount(states),
  };
}
