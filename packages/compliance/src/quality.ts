// The collateral quality tests.
import type { Measures } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import { parInHand, testedCase } from "@clo-ratings/deal";
import { type ComplianceTest, tested } from "./test.js";

/** The measures of a deal's loans, or as many of them as its summary gives. */
export type DealMeasures = Partial<Measures> & Pick<Measures, "par" | "fixedRate">;

const TESTS = [
  ["maxWarf", "WARF", "warf", "number"],
  ["minDiversity", "Diversity score", "diversity", "number"],
  ["minWas", "WAS", "was", "rate"],
  ["minWac", "WAC", "wac", "rate"],
  ["minWarr", "WARR", "warr", "rate"],
  ["maxWal", "WAL", "wal", "years"],
] as const;

function targetParTest(deal: Deal, measures: DealMeasures): ComplianceTest[] {
  const { covenants, dates } = deal;
  const { par, principalCash } = parInHand(deal, measures.par, measures.unfundedPar ?? 0);
  const test = {
    key: "covenants.targetPar",
    name: "Target par",
    group: "quality",
    kind: "min",
    unit: "amount",
  } as const;
  const { effective = dates.asOf, asOf } = dates;
  const level = par + (effective > asOf ? 0 : principalCash);
  return tested({ ...test, level, limit: covenants.targetPar }).map((result) =>
    effective === asOf ? result : { ...result, passes: null, note: `It binds only on ${effective}.` },
  );
}

export function qualityTests(written: Deal, measures: DealMeasures): ComplianceTest[] {
  const { deal, notes } = testedCase(written, measures);
  const { covenants, portfolio } = deal;
  const tests = TESTS.flatMap(([covenant, name, figure, unit]) => {
    const floored = figure === "was" && covenants.wasWithFloors && !portfolio.summary;
    const level = measures[floored ? "wasWithFloors" : figure];
    const noLoans = measures.fixedRate === (figure === "wac" ? 0 : figure === "was" ? 1 : undefined);
    const lacking = portfolio.summary ? `It needs portfolio.summary.${figure}.` : "The loans lack the data.";
    return tested({
      key: `covenants.${covenant}`,
      name: floored ? "WAS with floors" : name,
      group: "quality",
      kind: covenant.startsWith("max") ? "max" : "min",
      unit,
      level,
      limit: covenants[covenant],
      ...(notes[`covenants.${covenant}`] && { note: notes[`covenants.${covenant}`] }),
      ...(level === undefined && { note: noLoans ? "The pool has no such loans." : lacking }),
    });
  });
  return [...targetParTest(deal, measures), ...tests];
}
