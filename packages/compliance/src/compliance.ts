import { measuresOf, type Pool } from "@clo-ratings/core-portfolio";
import type { Deal, Warning } from "@clo-ratings/deal";
import { haircutsOf, onMatrixCase, parInHand, poolOfDeal, summaryState } from "@clo-ratings/deal";
import { concentrationTests } from "./concentration.js";
import { type Collateral, collateralOf, coverageTests } from "./coverage.js";
import { type DealMeasures, qualityTests } from "./quality.js";
import type { ComplianceTest } from "./test.js";

export interface Compliance {
  readonly measures: DealMeasures;
  readonly collateral: Collateral;
  readonly tests: readonly ComplianceTest[];
  readonly warnings: readonly Warning[];
}

function measuresOfSummary({ portfolio: { summary } }: Deal): DealMeasures {
  const {
    defaulted,
    caaHaircut: _,
    longDated: _share,
    longDatedValue: _value,
    creditEstimates: _estimates,
    ...figures
  } = summary ?? {};
  return { ...figures, ...(defaulted && { defaultedPar: summaryState(summary).defaultedPar }) } as DealMeasures;
}

/** Every covenant, concentration limit and coverage test of a deal, on its actual pool at `asOf`. */
export function complianceOf(deal: Deal, pool: Pool | undefined = poolOfDeal(deal)): Compliance {
  const measures = pool ? measuresOf(pool) : measuresOfSummary(deal);
  const haircuts = pool && haircutsOf(deal, pool);
  const collateral = collateralOf(deal, measures, pool, haircuts);
  const tests = [
    ...qualityTests(deal, measures),
    ...concentrationTests(deal, pool, measures),
    ...coverageTests(pool ? deal : onMatrixCase(deal), measures, pool, collateral),
  ];
  const { warnings: unbacked } = parInHand(deal, measures.par, measures.unfundedPar ?? 0);
  return {
    measures,
    collateral,
    tests,
    warnings: [...(pool?.warnings ?? []), ...(haircuts?.warnings ?? []), ...unbacked],
  };
}
