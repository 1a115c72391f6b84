// The losses of the largest-obligor and largest-industry tests.
import { groupBy, totalPar } from "@clo-ratings/core-portfolio";
import { type Category, type ObligorCounts, RATINGS, type Rating } from "@clo-ratings/tables-sp";
import type { Asset } from "./loans/assets.js";
import type { Options } from "./options.js";
import { tableOf } from "./tables.js";

export interface Loss {
  /** Who defaults. */
  readonly what: string;
  readonly par: number;
  /** After recovery. */
  readonly loss: number;
}

/** The industry tests apply to AAA and AA alone. A class must survive one of the two. */
export interface Losses {
  readonly obligors: Loss;
  readonly industry?: Loss;
  readonly alternative?: Loss;
}

export const TESTS: Readonly<Record<keyof Losses, string>> = {
  obligors: "largest-obligor test",
  industry: "largest-industry test",
  alternative: "alternative industry test",
};

interface Obligor {
  readonly par: number;
  readonly notch: number;
}

/** Largest first. An obligor takes the lowest rating among its own and its affiliates' loans. */
function obligorsOf(assets: readonly Asset[]): Obligor[] {
  return Array.from(groupBy(assets, ({ holding }) => holding.obligor).values(), (held) => ({
    par: totalPar(held),
    notch: held.reduce((lowest, { notch }) => Math.max(lowest, notch), 0),
  })).sort((a, b) => b.par - a.par);
}

type Default = Omit<Loss, "loss">;

const worst = (all: readonly Default[]): Default =>
  all.reduce((most, one) => (one.par > most.par ? one : most), { what: "none", par: 0 });

function worstRow(obligors: readonly Obligor[], counts: ObligorCounts, category: Category): Default {
  return worst(
    Object.entries(counts).map(([rating, row]) => {
      const largest = obligors
        .filter(({ notch }) => notch > RATINGS.indexOf(rating as Rating))
        .slice(0, row[category] ?? 0);
      return { what: `${largest.length} largest rated ${rating} or lower`, par: totalPar(largest) };
    }),
  );
}

export function lossesOf(assets: readonly Asset[], options: Options): (category: Category) => Losses {
  const obligors = obligorsOf(assets);
  const industries = Array.from(
    groupBy(assets, ({ industry }) => industry),
    ([what, held]) => {
      return { what, par: totalPar(held), obligors: obligorsOf(held) };
    },
  );
  const [counts, inIndustry] = [
    tableOf(options, "largestObligorCounts"),
    tableOf(options, "alternativeIndustryCounts"),
  ];
  const lost = ({ what, par }: Default, recovery: "obligorRecovery" | "industryRecovery"): Loss => {
    return { what, par, loss: par * (1 - tableOf(options, recovery)) };
  };
  return (category) => {
    const largest = lost(worstRow(obligors, counts, category), "obligorRecovery");
    if (category !== "AAA" && category !== "AA") return { obligors: largest };
    const within = industries.map((industry) => {
      const { what, par } = worstRow(industry.obligors, inIndustry, category);
      return { what: `${what} in ${industry.what}`, par };
    });
    return {
      obligors: largest,
      industry: lost(worst(industries), "industryRecovery"),
      alternative: lost(worst(within), "obligorRecovery"),
    };
  };
}
