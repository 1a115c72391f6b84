import type { Result } from "@clo-ratings/methodology";

/** What `clo rate` reports: every result asked for by name, or else those that apply, if any do. */
export function reportedResults(results: readonly Result[], { named }: { readonly named: boolean }): readonly Result[] {
  const applying = results.filter(({ status }) => status !== "not-applicable");
  return named || applying.length === 0 ? results : applying;
}
