// What a rating does with the terms that are a choice or a forecast, not a promise, and with those that do nothing.
import { periodsOf } from "@clo-ratings/waterfall";
import { formatValue } from "../../format.js";
import type { Warning } from "../../result.js";
import { buysLoans, type Liabilities } from "./shared.js";

function optionWarning(
  key: "call" | "refinancing",
  { date, noticeGiven }: { date: string; noticeGiven?: boolean },
): Warning {
  const effect =
    key === "call"
      ? "It sells even the loans that the run would go on to default, which can raise a rating"
      : "That moves lives and losses";
  const message = noticeGiven
    ? `The ${key} is used from ${date} in every run that allows it. ${effect}. Remove ${key}.noticeGiven to rate without it.`
    : `The ratings do not count on the optional ${key} from ${date}, since the choice is the equity's. If it is certain, set ${key}.noticeGiven.`;
  return { code: `optional-${key}`, message };
}

function projectionWarnings({ projection = {} }: Liabilities): Warning[] {
  const keys = Object.entries(projection).flatMap(([key, value]) => (value === undefined ? [] : [`projection.${key}`]));
  const message = `Every run uses the deal's own ${keys.join(", ")}, which no agency has assumed. Remove "projection" to rate on the methodology's assumptions alone.`;
  return keys.length > 0 ? [{ code: "own-projection", message }] : [];
}

function liquidationWarnings({ eventOfDefault }: Liabilities): Warning[] {
  const price = eventOfDefault?.liquidationPrice;
  if (price === undefined) return [];
  const message = `A run that accelerates sells every performing loan at ${formatValue(price, "rate")}, even those that it would go on to default, which can raise a rating. No agency has assumed that price. Remove eventOfDefault.liquidationPrice to let the pool run off.`;
  return [{ code: "liquidation-price", message }];
}

/** Not a fault, since a hedge expires as a deal seasons. */
function idleHedgeWarnings(deal: Liabilities): Warning[] {
  if (!deal.hedges) return [];
  const { starts, dates } = periodsOf(deal);
  return deal.hedges
    .filter(({ start = "", end }) => !dates.some((date, p) => (starts[p] ?? "") >= start && date <= (end ?? date)))
    .map(({ name }) => ({
      code: "idle-hedge",
      message: `The hedge ${name} changes nothing, since no whole period lies between its start and its end.`,
    }));
}

/** Not a fault, since reinvestment ends as a deal seasons. */
function idlePurchaseWarnings(deal: Liabilities): Warning[] {
  const { projection: { reinvestmentPrice, reinvestmentSpread } = {}, liquidityFacility } = deal;
  const terms = [
    reinvestmentPrice !== undefined && "projection.reinvestmentPrice",
    reinvestmentSpread !== undefined && "projection.reinvestmentSpread",
    liquidityFacility?.draws === "parLoss" && "liquidityFacility.draws",
  ].filter(Boolean);
  if (terms.length === 0 || buysLoans(deal)) return [];
  const message = `The deal buys no loans, so there is no use for ${terms.join(" or ")}. Check dates.reinvestmentEnd.`;
  return [{ code: "no-purchases", message }];
}

export function optionWarnings(deal: Liabilities): Warning[] {
  return [
    ...(["call", "refinancing"] as const).flatMap((key) => (deal[key] ? [optionWarning(key, deal[key])] : [])),
    ...projectionWarnings(deal),
    ...liquidationWarnings(deal),
    ...idleHedgeWarnings(deal),
    ...idlePurchaseWarnings(deal),
  ];
}
