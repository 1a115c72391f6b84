// Each class's enhancement against what every level requires.

import { type Deal, formatValue } from "@clo-ratings/deal";
import {
  type Ask,
  type Ladder,
  type Level,
  type RateContext,
  type Rating,
  shortfallWarnings,
} from "@clo-ratings/methodology";
import { breakEvensOfEach, createEngine, type Pool, ranksOf, type Scenario } from "@clo-ratings/waterfall";
import { type CashFlowTerms, scenariosUnder } from "./cash-flows.js";
import { loansExhibit, lossExhibit, type RatedLevel, stressExhibit, walkExhibit } from "./exhibits.js";
import { allHurdles, someHurdles } from "./hurdles.js";
import type { Model } from "./model.js";
import { SCALE } from "./scale.js";
import { subordinationOf, unrescued } from "./solver.js";
import { someOf } from "./workings.js";

/** Under half a basis point prints as zero. */
const NEGLIGIBLE = 5e-5;

/** For each note, the highest default probability that leaves it whole at a level's severity, in every run. */
function survivalsAt({ trial, stress }: RatedLevel, terms: CashFlowTerms | undefined): number[] {
  if (!trial || !terms) return [];
  const survivals = (own: CashFlowTerms, pool: Pool): number[][] => {
    const searches = own.rateStresses.map((omega) => {
      const path = { ...own, rateStresses: [omega] };
      return (defaultProbability: number) => scenariosUnder(path, { ...stress, defaultProbability })[0] as Scenario;
    });
    return breakEvensOfEach(createEngine(trial.structure, pool), searches);
  };
  const early = terms.early && trial.early ? survivals(terms.early, trial.early.pool) : [];
  return [...survivals(terms, trial.pool), ...early].reduce((worst, levels) =>
    worst.map((level, at) => Math.min(level, levels[at] as number)),
  );
}

/** The level of a class's rating, or the lowest if none passes. */
function bindingIndex(rungs: readonly Level[]): number {
  const passing = rungs.findIndex(({ passes }) => passes);
  return passing < 0 ? rungs.length - 1 : passing;
}

/** A negative benefit matters where it sets the rating, or denies the next one up. */
function warnOfNegativeBenefit(ladders: readonly Ladder[], levels: readonly RatedLevel[], model: Model): void {
  const hit = ladders.flatMap(({ name, levels: rungs }) => {
    const binding = bindingIndex(rungs);
    const [worst] = [binding, binding - 1].flatMap((at) => {
      const [rung, level] = [rungs[at], levels[at]];
      const cost = rung && level ? rung.hurdle - level.enhancement : 0;
      return cost > NEGLIGIBLE ? `${name} by ${formatValue(cost, "rate")} at ${rung?.rating}` : [];
    });
    return worst ?? [];
  });
  if (hit.length === 0) return;
  const message = `The benefit of the structure is negative, so the cash flows ask for more than the credit model: ${someOf(hit)}. The usual causes are principal that pays interest or junior notes, income that falls short when rates move, and reinvestment that keeps par at risk beyond the WAL. Check the spreads, the coverage tests and the loans' maturities.`;
  model.workings.warn("negative-benefit", message);
}

/** The text runs one default rate at each level, which need not be the hardest for a class. */
function warnOfMilderFailures(ladders: readonly Ladder[], levels: readonly RatedLevel[], { workings }: Model): void {
  const names = ladders.flatMap(({ name, levels: rungs }) => {
    const at = bindingIndex(rungs);
    const { passes, survives = 1 } = rungs[at] as Level;
    return passes && survives + NEGLIGIBLE < (levels[at] as RatedLevel).stress.defaultProbability ? [name] : [];
  });
  if (names.length === 0) return;
  const message = `Some classes are whole at the default rate of their rating, but not at every lower one on every rate path: ${someOf(names)}. They rely on recoveries or on a tripped test for their cash, so their ratings may be high. Check the excess spread and any hedge.`;
  workings.warn("fails-with-fewer-defaults", message);
}

function asksOf(levels: readonly RatedLevel[], { workings }: Model): Ask[] {
  const basis = workings.assumptions.some((assumption) => assumption.basis === "stand-in") ? "stand-in" : "user";
  return levels.map(({ rating, stress }) => {
    return { rating, defaultRate: stress.defaultProbability, recovery: 1 - stress.severity, basis };
  });
}

function explained(
  ladders: readonly Ladder[],
  levels: readonly RatedLevel[],
  model: Model,
): Pick<Rating, "tranches" | "asks" | "exhibits"> {
  const { terms, workings } = model;
  const listed = levels.filter(({ rating }) => workings.options.listLoansAt?.includes(rating));
  const byLoan = levels.some(({ loans }) => loans.length > 0);
  const mildest = levels.at(-1)?.trial;
  const unstressed = mildest ? createEngine(mildest.structure, unrescued(mildest)).run({}).notes : [];
  workings.warnings.push(...shortfallWarnings(unstressed));
  warnOfMilderFailures(ladders, levels, model);
  // A Class X is repaid from interest, so the credit model's enhancement was never its measure.
  const isClassX = ({ name }: Ladder): boolean =>
    mildest?.structure.tranches.some((note) => note.name === name && note.schedule) ?? false;
  warnOfNegativeBenefit(
    ladders.filter((ladder) => !isClassX(ladder)),
    levels,
    model,
  );
  const tranches = ladders.map(({ name, levels: rungs }, at): Ladder => {
    const hurdles = rungs.map(({ hurdle }) => hurdle);
    const binding = levels[bindingIndex(rungs)] as RatedLevel;
    const exhibits = [walkExhibit(name, levels, hurdles), ...(byLoan ? [lossExhibit(binding, false)] : [])];
    return { name, wal: unstressed[at]?.life, levels: rungs, exhibits };
  });
  const exhibits = [
    ...(byLoan ? [loansExhibit(levels), ...listed.map((level) => lossExhibit(level, true))] : []),
    model.diversity,
    ...(terms ? [stressExhibit(levels, terms)] : []),
  ];
  return { tranches, asks: asksOf(levels, model), exhibits };
}

export function rateModel(deal: Deal, model: Model, { focus, cache, onProgress }: RateContext): Rating {
  const wanted = (notch: number, name?: string): boolean =>
    focus?.some((rung) => rung.notch === notch && rung.tranche === (name ?? rung.tranche)) ?? true;
  const levels = SCALE.filter(({ notch }) => wanted(notch)).map((level) => ({ ...level, ...model.at(level.notch) }));
  const ladders = ranksOf(deal.tranches)
    .flat()
    .map(({ name }) => ({ name, levels: [] as Level[] }));

  const hurdleOf = focus ? someHurdles(model, cache) : allHurdles(model);
  // From the lowest level up, since each hurdle needs those below it.
  levels.toReversed().forEach((level, done) => {
    const survivals = focus ? [] : survivalsAt(level, model.terms);
    ladders.forEach(({ name, levels: rungs }, at) => {
      if (!wanted(level.notch, name)) return;
      const [value, hurdle] = [subordinationOf(deal, model.collateral.total, name), hurdleOf(level.notch, name)];
      rungs.unshift({ rating: level.rating, value, hurdle, passes: value >= hurdle, survives: survivals[at] });
    });
    onProgress?.((done + 1) / levels.length);
  });
  const rated = focus
    ? { tranches: ladders.filter(({ levels }) => levels.length > 0) }
    : explained(ladders, levels, model);
  const { assumptions, warnings } = model.workings;
  return { ...rated, assumptions, warnings, collateral: model.collateral.total };
}
