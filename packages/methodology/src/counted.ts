import type { Deal } from "@clo-ratings/deal";
import { targetedIds } from "@clo-ratings/deal";
import type { Result } from "./result.js";

/**
 * The results that a summary across agencies counts. An indicative rating is no second opinion, and one outside its
 * text's scope is less than that, so each counts only when nothing better rates the deal.
 */
export function countedResults(results: readonly Result[]): Result[] {
  const rated = results.filter((result) => result.status === "rated");
  const inScope = rated.filter((result) => result.outOfScope === undefined);
  const pool = inScope.length > 0 ? inScope : rated;
  const firm = pool.filter((result) => !result.indicative);
  return firm.length > 0 ? firm : pool;
}

/** The results that must meet the deal's targets: those that count, and any that a note's `targets` names. */
export function heldToTargets(deal: Deal, results: readonly Result[]): Result[] {
  const counted = countedResults(results);
  const named = targetedIds(deal).map(({ id }) => id);
  return results.filter((result) => counted.includes(result) || named.includes(result.methodology));
}
