// The workings that `clo explain` prints.
import type { Exhibit } from "@clo-ratings/deal";
import type { Level } from "@clo-ratings/methodology";
import { cumulativeRateAt } from "@clo-ratings/tables-moodys";
import type { Estimate } from "./losses.js";
import type { Model, Rung } from "./model.js";

export function levelsExhibit({ rungs }: Model): Exhibit {
  const rates = ["Stressed PD", "First lien", "Second lien", "Subordinated", "Pool", "Received"];
  return {
    title: "What each level assumes",
    columns: [
      { name: "Level", unit: "text" },
      { name: "Rating score", unit: "number" },
      { name: "Stress", unit: "factor" },
      ...rates.map((name) => ({ name, unit: "rate" as const })),
    ],
    rows: rungs.map(({ rating, score, stress, probability, recoveries, carrying, received }) => {
      const { firstLien, secondLien, subordinated } = recoveries;
      return [rating, score, stress, probability, firstLien, secondLien, subordinated, carrying, received];
    }),
    note: "The last five are recovery rates. Defaulted par is carried at the pool's rate until the rate received arrives.",
  };
}

/** Section IX: down from AAA until the loss under a level's stresses maps to that level or better. */
export function stepDownExhibit({ rungs }: Model, levels: readonly Level[], life: number): Exhibit {
  const mapsTo = (loss: number): string =>
    rungs.find(({ lossRates }) => loss < cumulativeRateAt(lossRates, life))?.rating ?? "below CCC-";
  const last = levels.findIndex(({ passes }) => passes);
  return {
    title: "Step-down search",
    columns: [
      { name: "Stresses of", unit: "text" },
      { name: "Estimated loss", unit: "loss" },
      { name: "Maps to", unit: "text" },
      { name: "Outcome", unit: "text" },
    ],
    rows: levels
      .slice(0, last < 0 ? undefined : last + 1)
      .map(({ rating, value, passes }) => [rating, value, mapsTo(value), passes ? "stop" : "step down"]),
  };
}

export function timingExhibit({ rating, cases }: Rung, { byCase }: Estimate): Exhibit {
  return {
    title: `Estimated loss at ${rating} by default timing`,
    columns: [
      { name: "Spike year", unit: "number" },
      { name: "Weight", unit: "rate" },
      { name: "Estimated loss", unit: "loss" },
    ],
    rows: cases.map(({ weight }, at) => [at + 1, weight, byCase[at] ?? null]),
  };
}
