// The fifth law: every key moves some result or draws a warning.

import { isIsoDate } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import { isInputError, parseDeal } from "@clo-ratings/deal";
import { type Methodology, type RateContext, type Result, rateDeal } from "@clo-ratings/methodology";
import { CLAUSES } from "./clauses.js";
import type { Kind } from "./deals.js";
import { drawOf } from "./draw.js";
import { type Key, keysOf, placesOf, valueAt, withValueAt } from "./schema-walk.js";
import { assetClassesOf, specimenOf } from "./specimens.js";
import { variantsOf } from "./variants.js";

export interface Observer {
  /** Something that a user is told about a deal, as plain data. Undefined if it has nothing to say of this one. */
  readonly see: (deal: Deal) => unknown;
  /** How many more deals it is shown in each round of a search. A slow observer gets few. */
  readonly breadth: number;
}

/** A result without its assumptions, which may only repeat an input, or the warnings that an input had no use. */
function observed(result: Result): unknown {
  const warnings = result.warnings.filter(({ code }) => !code.startsWith("idle-"));
  return { ...result, assumptions: [], warnings };
}

/** `work` is done once for each deal. A deal that it refuses gives undefined. */
function onceEach<T>(work: (text: string) => T): (text: string) => T | undefined {
  const done = new Map<string, T | undefined>();
  return (text) => {
    try {
      if (!done.has(text)) done.set(text, work(text));
    } catch (error) {
      if (!isInputError(error)) throw error;
      done.set(text, undefined);
    }
    return done.get(text);
  };
}

/** The deal, then the deal with another value of the key: in every place at once, and then in each of the first few. */
function* trialsOf(
  host: Deal,
  key: Key,
  example: unknown,
  isSound: (deal: unknown) => boolean,
): Generator<[base: unknown, changed: unknown, isName?: boolean]> {
  const places = placesOf(host, key.path);
  const given = places.filter((place) => valueAt(host, place) !== undefined);
  const singly = places.length > 1 ? [...new Set([...given, ...places])].slice(0, 8).map((place) => [place]) : [];
  for (const group of [given.length > 0 ? given : places, ...singly]) {
    const [first] = group;
    if (!first) continue;
    const value = valueAt(host, first);
    // An object that has to be added to hold the key may itself move a result, so both deals have it if they can.
    const opened = withValueAt(host, first, value);
    const base = value === undefined && isSound(opened) ? opened : host;
    for (const variant of variantsOf(key, value, example)) {
      yield [
        base,
        group.reduce((deal, place) => withValueAt(deal, place, variant), base),
        typeof variant === "string" && !isIsoDate(variant),
      ];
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
  const parsed = onceEach((text) => parseDeal(JSON.parse(text)));
  const isSound = (deal: unknown): boolean => parsed(JSON.stringify(deal)) !== undefined;
  const sights = observers.map(({ see, breadth }) => {
    const seen = onceEach((text) => {
      const deal = parsed(text);
      return deal && JSON.stringify(see(deal));
    });
    return { seen, breadth };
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
    const searches = sights.map(({ seen, breadth }) => {
      return { breadth, byHost: likeliest.map((host) => ({ seen, trials: trialsOf(host, key, example, isSound) })) };
    });
    const moves = ({ seen, trials }: (typeof searches)[number]["byHost"][number]): boolean => {
      for (let trial = trials.next(); !trial.done; trial = trials.next()) {
        const [base = "", changed = ""] = trial.value.slice(0, 2).map((deal) => JSON.stringify(deal));
        if (seen(base) === undefined) return false;
        if (seen(changed) !== undefined) return seen(changed) !== seen(base);
        // A name that must match something else in the deal says so by being refused.
        if (trial.value[2] && !parsed(changed)) return true;
      }
      return false;
    };
    // Each deal gets one try in turn, since one in which the key has no use would waste them all.
    for (let round = 1; round <= rounds; round++) {
      if (searches.some(({ breadth, byHost }) => byHost.slice(0, Math.floor(breadth * round)).some(moves))) return true;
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
  const summary = at % 7 === 6;
  return {
    assetClass,
    reinvesting: at % 2 === 0,
    age,
    summary,
    mess: at === 10 || at === 13 ? 0 : 1,
    clauses,
    paymentsPerYear: 1,
  };
}

/** A middle class at the top of the scale, where most inputs show. */
const oneRung = ({ scale }: Methodology): RateContext => ({ focus: [{ tranche: "C", notch: scale[0]?.notch ?? 1 }] });

/** What a deal's methodology says of one rung, which is quick to get, and then all that it says. */
export function observersOf(methodologyOf: (deal: Deal) => Methodology, breadth: number): Observer[] {
  return [
    { breadth, see: (deal) => observed(rateDeal(methodologyOf(deal), deal, {}, oneRung(methodologyOf(deal)))) },
    { breadth: 0.5, see: (deal) => observed(rateDeal(methodologyOf(deal), deal)) },
  ];
}

/** Deals in each of the methodology's modes, and some with its defaults. */
function hostsOf(methodology: Methodology): Deal[] {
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

  return idleKeys(
    keys,
    hostsOf(methodology),
    observersOf(() => methodology, 4),
    8,
  ).map(({ path }) => path.slice(2).join("."));
}
