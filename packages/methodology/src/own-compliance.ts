import { tested } from "@clo-ratings/compliance";
import { type Deal, onMatrixCase, poolOfDeal } from "@clo-ratings/deal";
import { unreadRefusal } from "./columns.js";
import type { Methodology } from "./contract.js";
import type { OwnCompliance, PoolSubject } from "./own-tests.js";
import { optionsOf } from "./rate-deal.js";

function ownCompliance(methodology: Methodology, { deal, pool }: PoolSubject): OwnCompliance {
  const { id, name } = methodology;
  const options = deal ? optionsOf(methodology, deal) : methodology.options.parse({});
  const found = (deal && unreadRefusal(methodology, deal)) ?? methodology.compliance?.({ deal, pool }, options) ?? {};
  if ("status" in found) {
    return { name, status: found.status, reason: found.reason, measures: {}, figures: [], tests: [], warnings: [] };
  }
  const { measures: figures = [], tests = [], warnings = [] } = found;
  // Comparisons with NaN are false, which would pass for a failed test.
  const broken =
    figures.find(({ value }) => !Number.isFinite(value ?? 0)) ??
    tests.find(({ level, limit }) => !Number.isFinite((level ?? 0) + limit));
  if (broken) throw new Error(`${id} gave no finite figure for ${broken.key}`);
  return {
    name,
    status: "measured",
    measures: Object.fromEntries(
      figures.flatMap(({ key, value }) => (typeof value === "number" ? [[key, value]] : [])),
    ),
    figures,
    tests: tests.flatMap((test) => tested({ ...test, group: "quality" })),
    warnings,
  };
}

/**
 * The measures and tests of each methodology that has any, by id. One that does not apply is left out unless it was
 * `named`. Faulty options throw an `InputError`.
 */
export function complianceUnder(
  methodologies: readonly Methodology[],
  { deal, pool }: PoolSubject,
  named = false,
): Record<string, OwnCompliance> {
  const measuring = methodologies.filter(({ compliance }) => compliance);
  if (measuring.length === 0) return {};
  const subject = { deal: deal && onMatrixCase(deal), pool: pool ?? poolOfDeal(deal as Deal) };
  const found = measuring.map((methodology) => [methodology.id, ownCompliance(methodology, subject)] as const);
  return Object.fromEntries(found.filter(([, { status }]) => named || status !== "not-applicable"));
}
