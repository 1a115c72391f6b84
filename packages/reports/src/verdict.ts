import type { TradeReport } from "@clo-ratings/analysis";

export function tradeVerdict({ allowed }: Pick<TradeReport, "allowed">): string {
  return allowed
    ? "Allowed: no test is broken or made worse, and no rating falls."
    : "Not allowed: a test is broken or made worse, or a rating falls or cannot be confirmed.";
}
