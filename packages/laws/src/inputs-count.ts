// The fifth law: every key moves some result or draws a warning.

import type { Deal } from "@clo-ratings/deal";
import { isInputError } from "@clo-ratings/deal";
import type { Methodology, RateContext, Result } from "@clo-ratings/methodology";
import { CLAUSES } from "./clauses.js";
import { checked, type Kind } from "./deals.js";
import { drawOf } from "./draw.js";
import { type Key, keysOf, placesOf, valueAt, withValueAt } from "./schema-walk.js";
import { assetClassesOf, ratedOrNot, specimenOf } from "./specimens.js";
import { variantsOf } from "./variants.js";

/** Something that a user is told about a deal, as plain data. Undefined if it has nothing to say of this one. */
export type Observer = (deal: Deal) => unknown;

/** A result without its assumptions, which may only repeat an input, or the warnings that an input had no use. */
function observed(result: Result | undefined): unknown {
  const warnings = result?.warnings.filter(({ code }) => !code.startsWith("idle-"));
  return result && { ...result, assumptions: [], warnings };
}

/** The deal, then the deal with another value of the key: in every place at once, and then in each of the first few. */
function* trialsOf(host: Deal, key: Key, example: unknown): Generator<[unknown, unknown]> {
  const places = placesOf(host, key.path);
  const given = places.filter((place) => valueAt(host, place) !== undefined);
  const singly = places.length > 1 ? [...new Set([...given, ...places])].slice(0, 8).map((place) => [place]) : [];
  for (const group of [given.length > 0 ? given : places, ...singly]) {
    const [first] = group;
    if (!first) continue;
    const value = valueAt(host, first);
    // An object that has to be added to hold the key may itself move a result, so both deals have it.
    const base = withValueAt(host, first, value);
    for (const variant of variantsOf(key, value, example)) {
      yield [base, group.reduce((deal, place) => withValueAt(deal, place, variant), base)];
    }
    // Weights that must add up can only change in pairs.
    const siblings = Object.entries(valueAt(host, first.slice(0, -1)) ?? {});
    const total = siblings.reduce((sum, [, weight]) => sum + Number(weight), 0);
    for (const [name, other] of Math.abs(total - 1) < 1e-9 ? siblings : []) {
      if (typeof other !== "number" || typeof value !== "number" || other === value) continue;
      const swapped = withValueAt(withValueAt(host, first, other), first.with(-1, name), value);
      yield [host, swapped];
    }
  }
}

/** Those of the keys for which so many rounds of tries on the hosts find no value that changes what an observer says. */
export function idleKeys(
  keys: readonly Key[],
  hosts: readonly Deal[],
  observers: readonly Observer[],
  rounds: number,
): Key[] {
  const sights = observers.map((observer) => {
    const seen = new Map<string, string | undefined>();
    return (deal: unknown): string | undefined => {
      const text = JSON.stringify(deal);
      try {
        if (!seen.has(text)) seen.set(text, JSON.stringify(observer(checked(deal))));
      } catch (error) {
        if (!isInputError(error)) throw error;
        seen.set(text, undefined);
      }
      return seen.get(text);
    };
  });
  const counts = (key: Key): boolean => {
    const held = (host: Deal): number =>
      Math.max(
        0,
        ...placesOf(host, key.path).map(
          (place) => place.filter((_, at) => valueAt(host, place.slice(0, at + 1)) !== undefined).length,
        ),
      );
    const likeliest = hosts.toSorted((a, b) => held(b) - held(a));
    const [example] = likeliest.flatMap((host) => placesOf(host, key.path).map((place) => valueAt(host, place)));
    const searches = sights.map((see) => likeliest.map((host) => ({ see, trials: trialsOf(host, key, example) })));
    const moves = ({ see, trials }: (typeof searches)[number][number]): boolean => {
      for (let trial = trials.next(); !trial.done; trial = trials.next()) {
        const [base, changed] = trial.value;
        if (see(base) === undefined) return false;
        if (see(changed) !== undefined) return see(changed) !== see(base);
      }
      return false;
    };
    // Each deal gets one try in turn, since one in which the key has no use would waste them all. A later observer is
    // a slower one, and starts on fewer deals.
    for (let round = 1; round <= rounds; round++) {
      if (searches.some((own, at) => own.slice(0, at === 0 ? 5 * round : round - 1).some(moves))) return true;
    }
    return false;
  };
  return keys.filter((key) => !counts(key));
}

/** Kinds of deal that have everything, with yearly payments so that they are quick to rate. */
export function richKind(assetClass: Kind["assetClass"], at: number): Kind {
  const clauses = Object.keys(CLAUSES).filter((name, place) =>
    name === "own waterfall" ? at % 4 === 3 : place % 3 === at % 3,
  );
  const age = at % 5 === 4 ? "ramping" : "seasoned";
  const summary = assetClass === "corporate" && at % 7 === 6;
  return {
    assetClass,
    reinvesting: at % 2 === 0,
    age,
    summary,
    mess: at % 11 === 10 ? 0 : 1,
    clauses,
    paymentsPerYear: 1,
  };
}

/** A middle class at the top of the scale, where most inputs show. */
const oneRung = ({ scale }: Methodology): RateContext => ({ focus: [{ tranche: "C", notch: scale[0]?.notch ?? 1 }] });

/** What a methodology says of one rung, which is quick to get, and then all that it says. */
export const observersOf = (methodology: Methodology): Observer[] => [
  (deal) => observed(ratedOrNot(methodology, deal, oneRung(methodology))),
  (deal) => observed(ratedOrNot(methodology, deal)),
];

/** Deals in each of the methodology's modes, and some with its defaults. */
export function hostsOf(methodology: Methodology): Deal[] {
  const modes = [undefined, undefined, undefined, ...Object.keys(methodology.laws?.modes ?? {})];
  return assetClassesOf(methodology).flatMap((assetClass) =>
    modes.flatMap((mode, at) => {
      // A mode's deal has clauses only if it needs them, since they slow every run.
      const kindAt = (attempt: number): Kind => {
        const kind = richKind(assetClass, mode ? attempt >> 1 : at + attempt);
        return mode && attempt % 2 === 0 ? { ...kind, clauses: [] } : kind;
      };
      return specimenOf(methodology, kindAt, mode, drawOf(5, at), () => oneRung(methodology))?.deal ?? [];
    }),
  );
}

/** The options that nothing shows to work. An option's own keys are each tried, and what lies below them as a whole. */
export function idleOptions(methodology: Methodology): string[] {
  const keys = keysOf(methodology.options, 2).map((key) => ({
    ...key,
    path: ["methodologies", methodology.id, ...key.path],
  }));

  return idleKeys(keys, hostsOf(methodology), observersOf(methodology), 8).map(({ path }) => path.slice(2).join("."));
}
