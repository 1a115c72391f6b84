import type { Warning } from "@clo-ratings/deal";
import type { NoteOutcome } from "@clo-ratings/waterfall";

/** Names the notes that are not whole in a run with no defaults, which no ladder shows the reason for. */
export function shortfallWarnings(notes: readonly NoteOutcome[]): Warning[] {
  const faults = notes
    .filter(({ whole }) => !whole)
    .map(({ name, missedInterest, missedMaturity }) => {
      if (missedMaturity) return `${name} is not repaid by its own maturity`;
      return `${name} ${missedInterest ? "misses interest that it cannot defer" : "is not repaid in full"}`;
    });
  if (faults.length === 0) return [];
  const message = `Even with no further defaults, ${faults.join("; ")}. Unless the deal is distressed, check its balances, dates and deferrable flags; its cash flows show each payment.`;
  return [{ code: "short-without-defaults", message }];
}
