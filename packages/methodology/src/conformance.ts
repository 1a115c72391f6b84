// The checks that every methodology passes, ours and plug-ins alike. They need no test runner.

import { declarationFaults, type Loan } from "@clo-ratings/core-portfolio";
import { type Deal, parseDeal, poolOfDeal } from "@clo-ratings/deal";
import type { Methodology } from "./contract.js";
import { complianceUnder } from "./own-compliance.js";
import { rateDeal } from "./rate-deal.js";
import type { Result, TrancheResult } from "./result.js";
import { workingsFailures } from "./workings-conformance.js";

const BASES: readonly string[] = ["published", "interpreted", "stand-in", "user"];

/** Places in `value` that would not survive a trip through JSON. */
function unserialisable(value: unknown, path: string): string[] {
  if (typeof value === "number") return Number.isFinite(value) ? [] : [`${path} is ${value}`];
  if (value === null || typeof value === "string" || typeof value === "boolean") return [];
  if (Array.isArray(value)) return Array.from(value).flatMap((item, at) => unserialisable(item, `${path}[${at}]`));
  if (typeof value !== "object" || Object.getPrototypeOf(value) !== Object.prototype) {
    return [`${path} is not plain JSON`];
  }
  return Object.entries(value).flatMap(([key, item]) =>
    item === undefined ? [] : unserialisable(item, `${path}.${key}`),
  );
}

function descriptionFailures({ id, version, document, scale, options }: Methodology): string[] {
  return [
    !/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(id) && "its id is not in kebab-case",
    !/^\d+\.\d+\.\d+/.test(version) && "its version is not a semantic version",
    !(document.title && document.edition && document.standing) && "its document lacks a title, edition or standing",
    scale.length === 0 && "its scale is empty",
    scale.some(({ notch }, at) => notch <= (scale[at - 1]?.notch ?? 0)) && "its scale is not ordered best first",
    !options.safeParse({}).success && "its options do not accept {}",
    options.safeParse({ "not an option": 1 }).success && "its options accept an unknown key",
  ].filter((failure) => failure !== false);
}

function columnFailures({ columns = {} }: Methodology): string[] {
  const faults = declarationFaults(columns);
  if (faults.length > 0) return faults.map(({ name, message }) => `its column ${name} ${message}`);
  return Object.entries(columns).flatMap(([name, { description, parse, expects }]) => [
    ...(description ? [] : [`its column ${name} has no description`]),
    ...(parse && !expects ? [`its column ${name} does not say what it expects`] : []),
  ]);
}

/** A deal is checked again after a trade, so a value must come through `parse` a second time unchanged. */
function parseFailures({ columns = {} }: Methodology, { portfolio: { loans = [] } }: Deal): string[] {
  return Object.entries(columns).flatMap(([name, { parse }]) => {
    const values = new Set(loans.flatMap((loan) => (loan[name as keyof Loan] as string | undefined) ?? []));
    const changed = parse && [...values].find((value) => parse(value) !== value);
    return changed ? [`its column ${name} does not accept its own "${changed}"`] : [];
  });
}

function complianceFailures(methodology: Methodology, deal: Deal): string[] {
  const measure = (subject: Parameters<typeof complianceUnder>[1]) =>
    complianceUnder([methodology], subject, true)[methodology.id];
  const found = measure({ deal });
  if (!found) return [];
  const pool = poolOfDeal(deal);
  const repeats = (list: readonly { key: string }[]): boolean => new Set(list.map(({ key }) => key)).size < list.length;
  const all = [...found.figures, ...found.tests];
  return [
    // A tape may be measured with no deal around it.
    ...unserialisable([found, pool ? measure({ pool }) : null], "compliance"),
    (repeats(found.figures) || repeats(found.tests)) && "two of its measures or tests share a key",
    all.some(({ key, name, unit }) => !(key && name && unit)) && "a measure or test lacks a key, name or unit",
    found.tests.some(({ kind }) => kind !== "min" && kind !== "max") && "a test is neither a min nor a max",
    all.some(({ basis, source }) => basis && !(BASES.includes(basis) && source)) &&
      "a measure or test has an unknown basis, or a basis with no source",
    found.status !== "measured" && !found.reason && "it declines to measure without a reason",
    JSON.stringify(measure({ deal })) !== JSON.stringify(found) && "a second run gives other measures or tests",
  ].filter((failure) => failure !== false);
}

function ladderFailures({ scale, measure }: Methodology, { name, levels, repaid }: TrancheResult): string[] {
  if (repaid) return [];
  const ordered = levels.length === scale.length && levels.every(({ rating }, at) => rating === scale[at]?.rating);
  const misjudged = levels.filter(
    ({ value, hurdle, passes }) => passes !== (measure.passes === "below" ? value < hurdle : value >= hurdle),
  );
  return [
    ...(ordered ? [] : [`the ladder of ${name} is not the whole scale, best first`]),
    ...misjudged.map(({ rating }) => `for ${name} at ${rating}, passes disagrees with value and hurdle`),
  ];
}

function ratedFailures(methodology: Methodology, deal: Deal, result: Result): string[] {
  const notes = deal.tranches.filter((tranche) => !tranche.equity).map((tranche) => tranche.name);
  const complete = JSON.stringify(result.tranches.map((tranche) => tranche.name)) === JSON.stringify(notes);
  return [
    ...(complete ? [] : ["it does not rate every note once, most senior first"]),
    ...[...result.tranches, ...(result.instruments ?? [])].flatMap((tranche) => ladderFailures(methodology, tranche)),
    ...(result.assumptions.length > 0 ? [] : ["it states no assumption"]),
    ...result.assumptions
      .filter(({ basis, source }) => !BASES.includes(basis) || !source)
      .map(({ name }) => `the assumption "${name}" lacks a basis or a source`),
    ...result.warnings.filter(({ code, message }) => !code || !message).map(() => "a warning lacks a code or message"),
  ];
}

/** A solver asks for one rung, and must get the figures of the whole ladder. */
function focusFailures(methodology: Methodology, deal: Deal, whole: Result): string[] {
  const tranche = whole.tranches.at(-1);
  const rung = tranche?.levels[tranche.levels.length >> 1];
  if (!tranche || !rung) return [];
  const focused = rateDeal(methodology, deal, {}, { focus: [{ tranche: tranche.name, notch: rung.notch }] });
  const again = focused.tranches.find(({ name }) => name === tranche.name)?.levels.find((l) => l.notch === rung.notch);
  const near = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 + 1e-6 * Math.abs(b);
  const same = again && near(again.value, rung.value) && near(again.hurdle, rung.hurdle);
  return same ? [] : [`a focus on ${tranche.name} at ${rung.rating} changes its figures`];
}

function dealFailures(methodology: Methodology, deal: Deal, result: Result, before: string): string[] {
  const text = JSON.stringify(result);
  const cache = new Map<string, unknown>();
  const repeats = (): boolean => JSON.stringify(rateDeal(methodology, deal, {}, { cache })) === text;
  return [
    ...unserialisable(result, "result"),
    ...(result.status === "rated" ? ratedFailures(methodology, deal, result) : []),
    ...(result.status === "rated" || result.reason ? [] : ["it refuses without a reason"]),
    ...(repeats() ? [] : ["a second run gives another result"]),
    ...(cache.size === 0 || repeats() ? [] : ["a run from its cache gives another result"]),
    ...focusFailures(methodology, deal, result),
    ...workingsFailures(methodology, deal, result, cache),
    ...parseFailures(methodology, deal),
    ...complianceFailures(methodology, deal),
    ...(JSON.stringify(deal) === before ? [] : ["it changes the deal that it is given"]),
  ];
}

/** What the methodology gets wrong on these deals, of which it must rate at least one. Empty when it conforms. */
export function checkConformance(methodology: Methodology, deals: readonly unknown[]): string[] {
  const failures = [...descriptionFailures(methodology), ...columnFailures(methodology)];
  const { columns: declaredColumns = {} } = methodology;
  if (declarationFaults(declaredColumns).length > 0) return failures;
  let ratedAny = false;
  for (const deal of deals.map((input) => parseDeal(JSON.parse(JSON.stringify(input)), { declaredColumns }))) {
    const before = JSON.stringify(deal);
    try {
      const result = rateDeal(methodology, deal);
      ratedAny ||= result.status === "rated";
      failures.push(...dealFailures(methodology, deal, result, before).map((failure) => `${deal.name}: ${failure}`));
    } catch (error) {
      failures.push(`${deal.name}: it throws ${String(error)}`);
    }
  }
  return ratedAny ? failures : [...failures, "it rates none of the deals"];
}
