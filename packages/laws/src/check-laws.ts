import type { Deal } from "@clo-ratings/deal";
import type { Methodology, RateContext } from "@clo-ratings/methodology";
import { notchOrLast } from "@clo-ratings/methodology";
import { ranksOf } from "@clo-ratings/waterfall";
import { kindOf } from "./deals.js";
import { drawOf, shuffled } from "./draw.js";
import type { Breach, LawFinding, LawReport } from "./findings.js";
import { nothingFromNowhere } from "./from-nowhere.js";
import { idleOptions } from "./inputs-count.js";
import { neverBetter } from "./never-better.js";
import { agreesWithSummary, REWRITINGS, ratesTheSame } from "./same-pool.js";
import { assetClassesOf, everyRung, ratedOrNot, type Specimen, specimenOf } from "./specimens.js";
import { WORSENINGS } from "./worsenings.js";

export interface LawSettings {
  /** Default: 1. */
  readonly seed?: number;
  /** How many deals to generate. Default: 30. */
  readonly deals?: number;
  /** The number of the first. Each deal depends only on the seed and its number. Default: 0. */
  readonly first?: number;
  /** How many changes for the worse to make to each deal, one at a time. Default: 4. */
  readonly worsenings?: number;
  /** `false` leaves out the fifth law's walk through the options, which does not depend on the seed. */
  readonly options?: boolean;
}

/** The sixth law: a class that is rated above a senior one draws a warning. */
function stackInOrder(methodology: Methodology, { deal, result }: Specimen): Breach[] {
  const ranks = ranksOf(deal.tranches).map((rank) =>
    result.tranches.filter(({ name, repaid }) => !repaid && rank.some((note) => note.name === name)),
  );
  const overtaken = ranks.flatMap((rank, at) => {
    const best = Math.min(
      ...ranks
        .slice(at + 1)
        .flat()
        .map(notchOrLast),
    );
    return rank.filter((senior) => best < notchOrLast(senior));
  });
  if (overtaken.length === 0) return [];
  const warnings = ratedOrNot(methodology, deal)?.warnings.filter(({ code }) => code === "junior-above-senior");
  return overtaken
    .filter(({ name }) => !warnings?.some(({ message }) => message.includes(`above ${name} (`)))
    .map(({ name }) => ({ message: `${name} is rated below a junior class, with no warning` }));
}

/** Every other deal has the methodology's defaults, and the rest take its modes in turn. */
function modeOf({ laws }: Methodology, number: number): string | undefined {
  const modes = Object.keys(laws?.modes ?? {});
  return number % 2 === 0 ? modes[(number / 2) % modes.length] : undefined;
}

/**
 * Tests a methodology on generated deals against the laws of a rating. The fourth law is not about any one
 * methodology, and is left to the tests of stresses and trades.
 */
export function checkLaws(methodology: Methodology, settings: LawSettings = {}): LawReport {
  const { seed = 1, deals = 30, first = 0, worsenings = 4, options = true } = settings;
  const changes = Object.entries({ ...WORSENINGS, ...methodology.laws?.worsenings });
  const rewritings = Object.keys(REWRITINGS);
  const assetClasses = assetClassesOf(methodology);
  const findings: LawFinding[] = [];
  const done = { deals: 0, worsenings: 0 };

  for (let number = first; number < first + deals && assetClasses.length > 0; number++) {
    const [draw, mode] = [drawOf(seed, number), modeOf(methodology, number)];
    let specimen: Specimen | undefined;
    const test = (law: number, check: () => readonly Breach[]): void => {
      const found = (breach: Breach): number => findings.push({ law, number, mode, deal: specimen?.deal, ...breach });
      try {
        check().forEach(found);
      } catch (error) {
        found({ message: `it throws ${String(error)}` });
      }
    };
    const assetClass = draw.pick(assetClasses);
    test(5, () => {
      // Exhibits take time and decide nothing, so only some deals are rated with them.
      const contextOf = (deal: Deal): RateContext => (number % 5 === 4 ? {} : everyRung(methodology, deal));
      specimen = specimenOf(methodology, () => kindOf(assetClass, draw), mode, draw, contextOf);
      return specimen ? [] : [{ message: `it rates no generated deal${mode ? ` in the mode "${mode}"` : ""}` }];
    });
    if (!specimen) continue;
    const rated = specimen;
    done.deals++;

    const worse = shuffled(changes, draw)
      .map(([name, worsen]) => ({ name, deal: worsen(rated.deal, draw) }))
      .filter(({ deal }) => deal && JSON.stringify(deal) !== JSON.stringify(rated.deal))
      .slice(0, worsenings);
    for (const { name, deal = rated.deal } of worse) test(1, () => neverBetter(methodology, rated, name, deal));
    done.worsenings += worse.length;
    // Each law has draws of its own, so that its cases do not change with the number of worsenings.
    const own = drawOf(seed, -1 - number);
    const how = own.pick([...rewritings, ...(assetClass === "corporate" ? [undefined] : [])]);
    test(2, () =>
      how ? ratesTheSame(methodology, rated, how, own) : agreesWithSummary(methodology, kindOf(assetClass, own), own),
    );
    test(3, () => nothingFromNowhere(methodology, rated, own));
    test(6, () => stackInOrder(methodology, rated));
  }

  if (assetClasses.length === 0) findings.push({ law: 5, message: "it covers none of the generated deals" });
  for (const option of options && done.deals > 0 ? idleOptions(methodology) : []) {
    findings.push({
      law: 5,
      message: `the option ${option} moves no result and draws no warning. If it needs a certain deal, add a mode for it`,
    });
  }
  return {
    seed,
    ...done,
    failures: findings.filter(({ excusedBy }) => !excusedBy),
    excused: findings.filter(({ excusedBy }) => excusedBy),
  };
}
