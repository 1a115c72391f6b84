// The runs behind a rating, by name, for `clo cashflows`.

import { formatValue } from "@clo-ratings/deal";
import { type GridCase, scenarioOf } from "@clo-ratings/expected-loss";
import type { ScenarioGrid } from "@clo-ratings/methodology";
import { createEngine, type Pool, type Scenario } from "@clo-ratings/waterfall";
import { lossesInRun } from "./losses.js";
import { type Model, outcomesAt, type Rung } from "./model.js";
import { LEVELS } from "./scale.js";

const counting = (from: number, to: number): string[] =>
  Array.from({ length: to - from + 1 }, (_, at) => `${from + at}`);

/** A ledger discounts each note at its own coupon, so its losses are not the ones that section VIII weighs. */
function ratedLosses(model: Model, pool: Pool, scenario: Scenario): string {
  const { deal } = model;
  const losses = lossesInRun(model, createEngine(deal, pool), scenario);
  const each = Array.from(losses, (loss, at) => `${deal.tranches[at]?.name} ${formatValue(loss, "loss")}`);
  return `The rating weighs the losses at the risk-free rate, not at each coupon: ${each.join(", ")}.`;
}

/** Each pool's part of a `--scenario`. */
export function poolChoices({ pools }: Rung): string[] {
  const shares = new Set(pools.map(({ fixedRate }) => fixedRate)).size;
  const hasHaircut = pools.some(({ haircut }) => haircut);
  const ways = hasHaircut ? pools.length / 2 : pools.length;
  return pools.map(({ haircut }, at) =>
    [
      shares > 1 && `fixed=${at % shares === 0 ? "none" : "most"}`,
      ways > shares && `basket=${at % ways < shares ? "held" : "full"}`,
      hasHaircut && `haircut=${haircut ? "reported" : "none"}`,
    ]
      .filter(Boolean)
      .join(","),
  );
}

export function gridOf(model: Model): ScenarioGrid {
  const { diversity, rungs } = model;
  const top = rungs[0] as Rung;
  const expected = Math.round(top.probability * diversity);
  const fixed = {
    name: "fixed",
    meaning: "fixed-rate loans, up to the covenant",
    values: ["none", "most"],
    default: "none",
  };
  const basket = {
    name: "basket",
    meaning: "long-dated loans, up to the covenant",
    values: ["full", "held"],
    default: "full",
  };
  const haircut = {
    name: "haircut",
    meaning: "what the OC tests take off par",
    values: ["reported", "none"],
    default: "reported",
  };
  const hasHaircut = top.pools.some((pool) => pool.haircut);
  const poolsWith = ({ pools }: Rung, choice?: string): readonly Pool[] =>
    hasHaircut ? pools.filter((pool) => !pool.haircut === (choice === "none")) : pools;
  const fixedShares = new Set(top.pools.map(({ fixedRate }) => fixedRate)).size;
  return {
    axes: [
      { name: "level", meaning: "the rating level, which sets the recovery", values: LEVELS, default: top.rating },
      {
        name: "defaults",
        meaning: `how many of the ${diversity} independent assets default`,
        values: counting(0, diversity),
        default: `${expected}`,
      },
      { name: "spike", meaning: "the year of the default spike", values: counting(1, top.cases.length), default: "1" },
      ...(fixedShares > 1 ? [fixed] : []),
      ...(poolsWith(top).length > fixedShares ? [basket] : []),
      ...(hasHaircut ? [haircut] : []),
    ],
    pick({ level, defaults = `${expected}`, spike = "1", fixed: share, basket: filled, haircut: cut }) {
      const rung = rungs.find(({ rating }) => rating === level) ?? top;
      const { probability = 0 } = outcomesAt(model, rung)[Number(defaults)] ?? {};
      const all = poolsWith(rung, cut);
      const pools = filled === "held" ? all.slice(0, fixedShares) : all.slice(-fixedShares);
      const pool = pools.at(share === "most" ? -1 : 0) as Pool;
      const scenario = scenarioOf(rung.cases[Number(spike) - 1] as GridCase, {
        defaults: Number(defaults) / diversity,
      });
      return {
        description: `${defaults} of ${diversity} assets default (a likelihood of ${formatValue(probability, "loss")} at ${rung.rating}), with the spike in year ${spike} and ${formatValue(rung.received, "rate")} recovered. ${ratedLosses(model, pool, scenario)}`,
        pool,
        scenario,
      };
    },
  };
}
