// The final enhancement. Recoveries are cash, so a milder level can be the harder one, and a level asks for both.
import type { RateContext } from "@clo-ratings/methodology";
import type { Model } from "./model.js";
import { SCALE } from "./scale.js";
import { holdsAt, solveSubordination, type Trial } from "./solver.js";

/** What each class needs at a level: enough to be whole there and at every level below it. */
export type Hurdles = (notch: number, name: string) => number;

function trialsFrom(model: Model, notch: number): Trial[] {
  return SCALE.filter((level) => level.notch >= notch).flatMap((level) => model.at(level.notch).trial ?? []);
}

/** For a few rungs: a lower level is solved only if the class would not be whole there. */
export function someHurdles(model: Model, cache?: RateContext["cache"]): Hurdles {
  return (notch, name) => {
    const [own, ...milder] = trialsFrom(model, notch);
    if (!own) return model.at(notch).enhancement;
    const key = `mcr-creclo ${JSON.stringify([name, own, milder.map(({ structure: _, ...rest }) => rest)])}`;
    const hurdle =
      (cache?.get(key) as number | undefined) ??
      milder.reduce(
        (most, trial) => (holdsAt(trial, name, most) ? most : Math.max(most, solveSubordination(trial, name))),
        solveSubordination(own, name),
      );
    cache?.set(key, hurdle);
    return hurdle;
  };
}

/** For whole ladders, in which every level is solved anyway. */
export function allHurdles(model: Model): Hurdles {
  const solved = new Map<Trial, Map<string, number>>();
  const solve = (trial: Trial, name: string): number => {
    const byName = solved.get(trial) ?? new Map<string, number>();
    solved.set(trial, byName.set(name, byName.get(name) ?? solveSubordination(trial, name)));
    return byName.get(name) as number;
  };
  return (notch, name) =>
    model.terms
      ? Math.max(...trialsFrom(model, notch).map((trial) => solve(trial, name)))
      : model.at(notch).enhancement;
}
