// Which scenarios can share the kernel's tables.
import type { Credit, Defaults, Scenario } from "../scenario.js";

/** Equal as plain data. */
function same(a: unknown, b: unknown): boolean {
  return a === b || sameInside(a, b);
}

function sameInside(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if ("length" in a) {
    const [left, right] = [a as ArrayLike<unknown>, b as ArrayLike<unknown>];
    if (left.length !== right.length) return false;
    for (let at = 0; at < left.length; at++) if (!same(left[at], right[at])) return false;
    return true;
  }
  const [left, right] = [a as Record<string, unknown>, b as Record<string, unknown>];
  for (const key in left) if (!same(left[key], right[key])) return false;
  for (const key in right) if (left[key] === undefined && right[key] !== undefined) return false;
  return Object.getPrototypeOf(a) === Object.prototype && Object.getPrototypeOf(b) === Object.prototype;
}

/** What stands for the shape of some defaults: their timing, `"cdr"`, or nothing if there are none. */
export function shapeOf(defaults: Defaults | undefined): unknown {
  return defaults && ("cdr" in defaults ? "cdr" : defaults.timing);
}

function sameCredit(a: Credit, b: Credit): boolean {
  return same(shapeOf(a.defaults), shapeOf(b.defaults)) && same(a.recoveries, b.recoveries);
}

function sameSecond({ second: a }: Scenario, { second: b }: Scenario): boolean {
  if (!a || !b) return a === b;
  return sameCredit(a, b) && same(a.indexPath, b.indexPath) && same(a.exchangeRates, b.exchangeRates);
}

/** The same in all but rates, defaults, recoveries and the second book. */
export function sameTerms(a: Scenario, b: Scenario): boolean {
  return (
    a.ocTests === b.ocTests &&
    a.reinvestmentTest === b.reinvestmentTest &&
    a.exerciseOptions === b.exerciseOptions &&
    a.defaultingInterest === b.defaultingInterest &&
    same(a.cpr, b.cpr) &&
    same(a.losses, b.losses)
  );
}

/** The same in all but how much defaults. */
export function sameSetting(a: Scenario, b: Scenario): boolean {
  return sameCredit(a, b) && same(a.rates, b.rates) && sameTerms(a, b) && sameSecond(a, b);
}
