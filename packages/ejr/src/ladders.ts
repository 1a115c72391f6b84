import { collateralIn, formatValue, type Warning } from "@clo-ratings/deal";
import { defaultQuantile, likelyOutcomes } from "@clo-ratings/expected-loss";
import {
  type Ask,
  type Distribution,
  type Ladder,
  type Level,
  type RateContext,
  type Rating,
  shortfallWarnings,
} from "@clo-ratings/methodology";
import { cumulativeRateAt } from "@clo-ratings/tables-moodys";
import type { NoteOutcome, Pool } from "@clo-ratings/waterfall";
import { levelsExhibit, stepDownExhibit, timingExhibit } from "./exhibits.js";
import { type Estimate, lossesOf } from "./losses.js";
import { type Model, outcomesAt, type Rung } from "./model.js";

/** The default rate that the pool exceeds as seldom as debt of each rating defaults. */
function asksOf(model: Model): Ask[] {
  return model.rungs.map((rung) => {
    const defaultRate = defaultQuantile(outcomesAt(model, rung), cumulativeRateAt(rung.defaultRates, model.wal));
    return { rating: rung.rating, defaultRate, recovery: rung.received, basis: "interpreted" };
  });
}

function distributionOf(model: Model, rung: Rung, { grid }: Estimate, note: number): Distribution {
  const outcomes = likelyOutcomes(outcomesAt(model, rung));
  const rows = grid.rows(outcomes);
  const points = outcomes.map(({ defaults, probability }, at) => {
    return { defaultRate: defaults, probability, loss: rows[at]?.mean[note] ?? 0 };
  });
  return { rating: rung.rating, points };
}

/** Smaller than any hurdle, and larger than the rounding in a present value. */
const NEGLIGIBLE = 1e-12;

/** Section VIII discounts at the risk-free rate, so a coupon below it is a loss even when it is paid in full. */
function couponWarnings(unstressed: readonly NoteOutcome[]): Warning[] {
  return unstressed
    .filter(({ whole, loss }) => whole && loss > NEGLIGIBLE)
    .map(({ name, loss }) => ({
      code: "coupon-below-index",
      message: `${name} is paid in full with no defaults, yet shows a loss of ${formatValue(loss, "loss")}: it earns less than the forward curve, at which the text discounts. Its rating reflects that gap and not only its credit.`,
    }));
}

export function ratingOf(model: Model, { focus, detail, cache, onProgress }: RateContext): Rating {
  const losses = lossesOf(model, cache);
  const unstressed = losses.unstressed();
  const rungs = model.rungs.filter(({ notch }) => focus?.some((wanted) => wanted.notch === notch) ?? true);
  const worked = rungs.map((rung, at) => {
    onProgress?.(at / rungs.length);
    return { rung, estimates: losses.estimates(rung), survives: focus ? undefined : losses.survives(rung) };
  });

  function ladderOf({ name }: { name: string }, note: number): Ladder {
    const life = unstressed[note]?.life ?? 0;
    const levels = worked.map(({ rung, estimates, survives }): Level => {
      const { value, range } = estimates[note] as Estimate;
      const hurdle = cumulativeRateAt(rung.lossRates, life);
      return {
        rating: rung.rating,
        value,
        hurdle,
        passes: value < hurdle,
        range,
        ...(survives && { survives: survives[note] }),
      };
    });
    // With no level passed, -1 picks the lowest.
    const own = worked.at(levels.findIndex(({ passes }) => passes));
    const estimate = own?.estimates[note];
    if (!own || !estimate) return { name, wal: life, levels };
    return {
      name,
      wal: life,
      levels,
      ...(!focus && { exhibits: [stepDownExhibit(model, levels, life), timingExhibit(own.rung, estimate)] }),
      ...(detail && { distribution: distributionOf(model, own.rung, estimate, note) }),
    };
  }

  return {
    tranches: model.deal.tranches
      .filter(({ equity }) => !equity)
      .map(ladderOf)
      .filter(({ name }) => focus?.some(({ tranche }) => tranche === name) ?? true),
    collateral: collateralIn(model.deal, model.rungs[0]?.pools[0] as Pool),
    assumptions: model.assumptions,
    warnings: [...model.warnings, ...shortfallWarnings(unstressed), ...couponWarnings(unstressed)],
    ...(!focus && { asks: asksOf(model), exhibits: [levelsExhibit(model)] }),
  };
}
