// What a rating does with the terms that are a choice or a forecast, not a promise, and with those that do nothing.
import { actualDays, addMonths, isRepaid, paymentDayOf, periodsOf } from "@clo-ratings/waterfall";
import { formatValue } from "../../format-value.js";
import type { Warning } from "../../workings.js";
import { buysLoans, type Liabilities, namesOf } from "./shared.js";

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

/** Not a fault, since a facility expires as a deal seasons. */
function idleFacilityWarnings({ liquidityFacility, dates }: Liabilities): Warning[] {
  const expiry = liquidityFacility?.expiry;
  if (expiry === undefined || expiry >= dates.firstPayment) return [];
  return [
    {
      code: "expired-facility",
      message: `The liquidity facility expires on ${expiry}, before the first payment, so it is never drawn.`,
    },
  ];
}

/** In mid-period, the notes have accrued and the pool has paid. One without the other misleads. */
function midPeriodWarnings({ dates, paymentsPerYear, portfolio }: Liabilities): Warning[] {
  const { asOf, firstPayment, accrualStart } = dates;
  if (accrualStart !== undefined) {
    if (accrualStart === asOf || portfolio?.interestCash !== undefined) return [];
    const message = `The notes accrue from ${accrualStart}, but the pool's interest for the ${actualDays(accrualStart, asOf)} days up to asOf is taken as nil, which can make a class miss its first coupon. Give portfolio.interestCash.`;
    return [{ code: "no-interest-cash", message }];
  }
  const last = addMonths(firstPayment, -12 / paymentsPerYear, paymentDayOf(dates));
  if (!portfolio?.interestCash || last >= asOf) return [];
  const message = `portfolio.interestCash is counted, but the notes accrue only from asOf, which flatters every class. Give dates.accrualStart, which is probably ${last}.`;
  return [{ code: "no-accrual-start", message }];
}

function noteWarnings(deal: Liabilities): Warning[] {
  const tranches = deal.tranches.filter((note) => !isRepaid(note, deal));
  const late = namesOf(tranches.filter(({ arrears }) => arrears)).join(", ");
  const strips = namesOf(tranches.filter(({ notional }) => notional !== undefined)).join(", ");
  const inArrears = `Interest that cannot be deferred is in arrears on ${late}. The ratings look only at what is paid from now on, and an agency may treat that as a default already.`;
  const interestOnly = `No text here sets out how to rate an interest-only class, such as ${strips}. It is tested as any note is, on the coupons that it is promised. Coupons that end because notes are repaid early count as no loss.`;
  return [
    ...(late ? [{ code: "interest-in-arrears", message: inArrears }] : []),
    ...(strips ? [{ code: "interest-only", message: interestOnly }] : []),
  ];
}

export function optionWarnings(deal: Liabilities): Warning[] {
  return [
    ...(["call", "refinancing"] as const).flatMap((key) => (deal[key] ? [optionWarning(key, deal[key])] : [])),
    ...projectionWarnings(deal),
    ...liquidationWarnings(deal),
    ...idleHedgeWarnings(deal),
    ...idleFacilityWarnings(deal),
    ...midPeriodWarnings(deal),
    ...noteWarnings(deal),
    ...idlePurchaseWarnings(deal),
  ];
}
