// Interest rate, basis and currency stresses by level (Interest Rates). The agency's are in other methodologies.

import type { Holding } from "@clo-ratings/core-portfolio";
import { isUnhedged } from "@clo-ratings/core-portfolio";
import { type Deal, isReinvesting } from "@clo-ratings/deal";
import { LEVELS, type Level } from "@clo-ratings/tables-dbrs";
import { forwardRate, periodsOf, type Scenario } from "@clo-ratings/waterfall";
import { type ByLevel, entryAt, halving, rateAt } from "../levels.js";
import type { Options, RateStress } from "../options.js";
import type { Holdings } from "../pool/holdings.js";
import { parOf, standIn, type Workings } from "../workings.js";

export interface RatePath {
  readonly name: string;
  readonly rates: Scenario["rates"];
}

/** What the markets do at one level. */
export interface Markets {
  readonly paths: readonly RatePath[];
  /** How far the loans' index stays below the notes'. */
  readonly basis: number;
  /** The shares of performing and of defaulted par that a fall in their currencies takes. */
  readonly devalued: { readonly performing: number; readonly defaulted: number };
}

/** These two are fitted to the two published ratings of CaixaBank PYMES 10. */
const RISE = halving(0.04);
const BASIS = halving(0.003);
const DEVIATIONS = [0, 2, -2];
const DEVALUATION = halving(0.4);

function fitted(key: string): ReturnType<typeof standIn> {
  const { basis, source } = standIn(key, "interest rate");
  return { basis, source: `Fitted to CaixaBank PYMES 10's ratings. ${source}` };
}

const signed = (value: number): string => `${value < 0 ? "" : "+"}${Number(value.toPrecision(6))}`;

/** `label` tells one curve from another. */
function pathOf(stress: RateStress, label: string, deal: Deal): RatePath {
  if (typeof stress === "number")
    return { name: stress === 0 ? "forward" : `${signed(stress)}sd`, rates: { omega: stress } };
  if ("shift" in stress) return { name: `${signed(stress.shift * 10_000)}bp`, rates: stress };
  const curve = stress.curve.toSorted((a, b) => (a.date < b.date ? -1 : 1));
  return { name: `curve-${label}`, rates: { path: periodsOf(deal).starts.map((date) => forwardRate(curve, date)) } };
}

/** Each level's paths, best level first. */
function pathsOf(deal: Deal, { rateStresses: own }: Options, workings: Workings): (readonly RatePath[])[] {
  const listed = (stresses: readonly RateStress[], level?: Level): RatePath[] =>
    stresses.map((stress, at) => pathOf(stress, `${level ? `${level.replace(/[ ()]/g, "")}-` : ""}${at + 1}`, deal));
  const names = (paths: readonly RatePath[]): string[] => paths.map(({ name }) => name);
  const name = "Interest rate stresses";
  if (Array.isArray(own)) {
    const paths = listed(own);
    workings.option(name, names(paths), "text", "rateStresses");
    return LEVELS.map(() => paths);
  }
  const given = LEVELS.flatMap((level) => (own?.[level] ? [[level, listed(own[level], level)] as const] : []));
  const table: Partial<Record<Level, RatePath[]>> = Object.fromEntries(given);
  if (own)
    workings.option(name, Object.fromEntries(given.map(([at, paths]) => [at, names(paths)])), "text", "rateStresses");

  // A level that is left out meets the stresses of the one above it. Above the first, the stand-in's are added.
  let above: RatePath[] | undefined;
  const paths = LEVELS.map((level) => {
    const category = level.startsWith("CCC") ? (table[level] ?? table.CCC) : entryAt(table, level);
    above = category ?? above;
    return above ?? [...listed([...DEVIATIONS, { shift: rateAt(RISE, level) }]), ...(given[0]?.[1] ?? [])];
  });
  if (!table.AAA) {
    const { basis, source } = standIn("rateStresses", "interest rate");
    const where = given[0] ? `, above ${given[0][0]}` : "";
    workings.assume(name + where, [...names(listed(DEVIATIONS)), "a rise"], "text", basis, source);
    workings.assume(`Rise in interest rates${where}`, RISE, "rate", basis, fitted("rateStresses").source);
  }
  return paths;
}

/** Small companies borrow on indices and reset dates that the notes do not share. */
function basisOf(floats: boolean, deal: Deal, { basisStress, rateStresses }: Options, workings: Workings): ByLevel {
  if (!floats || !deal.tranches.some(({ spread }) => spread !== undefined)) {
    if (basisStress !== undefined) workings.warnUnused("basisStress", "it needs floating-rate loans and notes");
    return 0;
  }
  if (basisStress === undefined && deal.assetClass !== "sme") return 0;
  const name = "Basis stress on floating-rate loans";
  const source =
    "Your rateStresses replace the stand-in for interest rates, of which it is part. Add it with basisStress";
  const ours = rateStresses
    ? { name, value: 0, basis: "interpreted" as const, source }
    : { name, value: BASIS, ...fitted("basisStress") };
  return workings.chooseByLevel("basisStress", basisStress, { ...ours, unit: "rate" }, Math.max);
}

/** The shares in other currencies with no hedge, and how far those currencies fall. */
function currenciesOf({ performing, defaulted }: Holdings, deal: Deal, options: Options, workings: Workings) {
  const isExposed = ({ loan }: Holding): boolean => isUnhedged(loan, deal.currency);
  const shareOf = (some: readonly Holding[]): number => parOf(some.filter(isExposed)) / (parOf(some) || 1);
  const allowed = (isReinvesting(deal.dates) && deal.covenants.maxUnhedged) || 0;
  const shares = { performing: Math.max(shareOf(performing), allowed), defaulted: shareOf(defaulted) };
  if (shares.performing + shares.defaulted === 0) {
    if (options.currencyStress !== undefined)
      workings.warnUnused("currencyStress", "no loan is in another currency with no hedge");
    return { ...shares, fall: 0 };
  }
  const source = allowed > shareOf(performing) ? "covenants.maxUnhedged" : workings.origin;
  workings.assume("Par in other currencies with no hedge", shares.performing, "rate", "user", source);
  const ours = { name: "Fall in those currencies, at once and for good", value: DEVALUATION, unit: "rate" } as const;
  const fall = workings.chooseByLevel(
    "currencyStress",
    options.currencyStress,
    { ...ours, ...standIn("currencyStress", "currency stress") },
    Math.max,
  );
  return { ...shares, fall };
}

/** One for each level, best first. `floats` says whether any loan that is modelled does. */
export function marketsOf(
  holdings: Holdings,
  floats: boolean,
  deal: Deal,
  options: Options,
  workings: Workings,
): Markets[] {
  const paths = pathsOf(deal, options, workings);
  const basis = basisOf(floats, deal, options, workings);
  const { performing, defaulted, fall } = currenciesOf(holdings, deal, options, workings);
  return LEVELS.map((level, at) => ({
    paths: paths[at] as RatePath[],
    basis: rateAt(basis, level),
    devalued: { performing: performing * rateAt(fall, level), defaulted: defaulted * rateAt(fall, level) },
  }));
}
