// Writes a deal's accounts, events and options, as `kernel/terms.ts` has them.
import { ROUNDING } from "../features/events.js";
import type { Machine } from "../machine.js";
import type { Note } from "../payments/note.js";
import { periodFrom } from "../periods.js";
import type { LiquidityFacility } from "../structure.js";
import type { Heap, Values } from "./heap.js";
import type { NoteWriter } from "./notes.js";
import type { Places } from "./places.js";

type Terms<Field extends keyof Values<"Deal">> = Pick<Values<"Deal">, Field>;
type Draws = Pick<Values<"FacilityTerms">, "drawsOnInterest" | "drawsOnParLoss">;

/** A shortfall is drawn by the steps that name the facility as their source. */
const DRAWS: Readonly<Record<NonNullable<LiquidityFacility["draws"]>, Draws>> = {
  shortfall: { drawsOnInterest: false, drawsOnParLoss: false },
  interest: { drawsOnInterest: true, drawsOnParLoss: false },
  parLoss: { drawsOnInterest: false, drawsOnParLoss: true },
};

export function writeAccounts(
  heap: Heap,
  places: Places,
  { features, state }: Machine,
): Terms<"reserves" | "facility" | "hedges" | "incentive"> {
  const { facility, hurdleGrowth } = features;
  return {
    reserves: heap.chain("ReserveTerms", features.reserves, (reserve, next) => {
      const { balance, target, targetShare, releaseTo } = reserve.terms;
      return {
        balance,
        target: target ?? (targetShare === undefined ? balance : 0),
        targetShare: targetShare ?? 0,
        at: places.of(reserve),
        releasedFrom: reserve.releasedFrom,
        releasesToPrincipal: releaseTo === "principal",
        next,
      };
    }),
    facility: facility
      ? heap.record("FacilityTerms", {
          limit: facility.terms.limit,
          spread: facility.terms.spread ?? 0,
          drawn: facility.terms.drawn ?? 0,
          share: facility.terms.share ?? 1,
          at: places.of(facility),
          lastDraw: facility.lastDraw,
          feeRates: heap.seriesOf(state.periods.count, (p) => facility.feeRates[p] as number),
          ...DRAWS[facility.terms.draws ?? "shortfall"],
        })
      : 0,
    hedges: heap.chain("HedgeTerms", features.hedges, (hedge, next, position) => {
      return { at: places.of(hedge), gainRow: places.hedgeRow(position), next };
    }),
    incentive:
      hurdleGrowth && places.needed.incentive
        ? heap.record("Incentive", {
            share: state.incentiveShare,
            invested: features.invested,
            growth: heap.seriesOf(state.periods.count, (p) => hurdleGrowth[p] as number),
          })
        : 0,
  };
}

export function writeEvents(
  heap: Heap,
  places: Places,
  writer: NoteWriter,
  { features, state: { periods } }: Machine,
): Terms<"triggers" | "eventOfDefault"> {
  const { eventOfDefault } = features;
  return {
    triggers: heap.chain("TriggerTerms", features.triggers, (trigger, next) => {
      const { cumulativeDefaults = Number.MAX_VALUE, defaultsToDate = 0, poolFactor = -1, date } = trigger.terms;
      return {
        cumulativeDefaults: cumulativeDefaults + ROUNDING,
        defaultsToDate,
        poolFactor: poolFactor - ROUNDING,
        at: places.of(trigger),
        starts: date === undefined ? periods.count : periodFrom(periods, date),
        failing: writer.rankOf(trigger.rank),
        curable: trigger.curable,
        next,
      };
    }),
    eventOfDefault: eventOfDefault
      ? heap.record("EventOfDefault", {
          oc: eventOfDefault.terms.oc ?? 0,
          liquidationPrice: eventOfDefault.terms.liquidationPrice ?? 0,
          rank: writer.rankOf(eventOfDefault.rank),
          missedPayment: eventOfDefault.terms.missedPayment === true,
          liquidates: eventOfDefault.terms.liquidationPrice !== undefined,
        })
      : 0,
  };
}

export function writeOptions(
  heap: Heap,
  places: Places,
  writer: NoteWriter,
  { features: { call, partialCall, refinancing }, state: { periods } }: Machine,
): Terms<"call" | "partialCall" | "refinancing"> {
  return {
    call: call ? heap.record("Call", { price: call.price, starts: call.from }) : 0,
    partialCall: partialCall
      ? heap.record("PartialCall", {
          price: partialCall.terms.price ?? 1,
          share: partialCall.terms.share ?? 1,
          starts: partialCall.from,
          notes: writer.members(partialCall.notes),
        })
      : 0,
    refinancing: refinancing
      ? heap.record("Refinancing", {
          cost: refinancing.terms.cost ?? 0,
          starts: refinancing.from,
          expensesAt: places.of(refinancing.expenses),
          classes: heap.chain("Refinanced", refinancing.terms.tranches, ({ balance }, next, at) => {
            const note = writer.termsOf(refinancing.notes[at] as Note);
            return { balance: balance ?? 0, resized: balance !== undefined, note, next };
          }),
          onOneDate: refinancing.onOneDate,
          buysCollateral: refinancing.terms.proceedsTo === "collateral",
          reinvestingPeriods: periods.reinvesting,
          matures: refinancing.matures,
        })
      : 0,
  };
}
