// The scenario default rate (SDR) at each level.
import type { Basis, Shock, Warning } from "@clo-ratings/deal";
import { GAP_RANGE, LEVELS, type Level, type SdrFormula, type SdrGap } from "@clo-ratings/tables-sp";
import { BENCHMARKS, type Benchmarks, isComplete, type Quality } from "./benchmarks.js";
import type { Notes } from "./loans/found.js";
import type { Options } from "./options.js";
import { cite, tableOf, userSet } from "./tables.js";

export const SIGNS: Benchmarks = { spwarf: 1, drd: -1, odm: -1, idm: -1, rdm: -1, wal: 1 };

export function sdrOf(benchmarks: Benchmarks, formula: SdrFormula): number {
  return BENCHMARKS.reduce((sum, key) => sum + (SIGNS[key] * benchmarks[key]) / formula[key], formula.constant);
}

export function shocked(benchmarks: Partial<Benchmarks>, { warf = 1, diversity = 1 }: Shock): Partial<Benchmarks> {
  const { spwarf, odm, idm } = benchmarks;
  return {
    ...benchmarks,
    spwarf: spwarf && Math.min(10_000, spwarf * warf),
    odm: odm && Math.max(1, odm * diversity),
    idm: idm && Math.max(1, idm * diversity),
  };
}

/** The IDM of a typical broadly syndicated pool. */
export const PIVOT_IDM = 20;

/** A class that is not whole with no defaults breaks even at zero, which must pass no level. */
export const LEAST_SDR = 0.01;

/**
 * As fitted, the gap widens faster than the AAA formula rises when industries concentrate, so that concentration would
 * lower the SDR. Its industry term therefore stops at the pivot, and past it more industries never raise an SDR.
 */
function gapOf({ spwarf, wal, idm }: Benchmarks, gap: SdrGap, formula: SdrFormula): number {
  const spread = Math.max(idm, PIVOT_IDM);
  const industries = Math.max(gap.idm / spread, gap.idm / PIVOT_IDM - (spread - PIVOT_IDM) / formula.idm);
  return gap.constant + (gap.spwarf * spwarf) / 10_000 + gap.wal * wal + industries;
}

/** The formula at AAA, and the stand-in below it. */
function curveOf(benchmarks: Benchmarks, options: Options): number[] {
  const [formula, gaps] = [tableOf(options, "sdrFormula"), tableOf(options, "sdrGaps")];
  const top = sdrOf(benchmarks, formula);
  return LEVELS.map((level) => (level === "AAA" ? top : top - gapOf(benchmarks, gaps[level], formula)));
}

/** The user's SDRs, joined by the curve's shape. Beyond the first and the last, the curve is moved to meet them. */
function through(given: readonly (number | undefined)[], curve: readonly number[]): number[] {
  const known = given.flatMap((sdr, at) => (sdr === undefined ? [] : [{ at, sdr, on: curve[at] as number }]));
  return curve.map((on, at) => {
    const [above, below] = [known.findLast((point) => point.at <= at), known.find((point) => point.at >= at)];
    const nearest = above ?? below;
    if (!above || !below || above.on <= below.on) return nearest ? nearest.sdr + (on - nearest.on) : on;
    return above.sdr + (below.sdr - above.sdr) * Math.min(1, (above.on - on) / (above.on - below.on));
  });
}

function rangeWarnings({ assets }: Quality, benchmarks: Benchmarks): Warning[] {
  // A summary gives no count, and the ODM is the least that it can be.
  const obligors = assets ? new Set(assets.performing.map(({ holding }) => holding.obligor)).size : benchmarks.odm;
  const outside = (["spwarf", "wal", "idm", "obligors"] as const).flatMap((key) => {
    const [least, most] = GAP_RANGE[key];
    const [name, value] = key === "obligors" ? [key, obligors] : [key.toUpperCase(), benchmarks[key]];
    return value < least || value > most ? `${name} ${Number(value.toFixed(1))} (fitted on ${least} to ${most})` : [];
  });
  const message = `The SDRs below AAA are our stand-in, and this pool lies outside its range: ${outside.join(", ")}. Give S&P's own under the option sdr.`;
  return outside.length > 0 ? [{ code: "sdr-outside-fit", message }] : [];
}

export interface Sdrs extends Notes {
  readonly byLevel: Readonly<Record<Level, { readonly sdr: number; readonly basis: Basis }>>;
}

/** Undefined when the pool lacks a benchmark and the user has not given every level. */
export function sdrsOf(quality: Quality, options: Options, shock: Shock): Sdrs | undefined {
  const { sdr: own = {}, tables } = options;
  const given = LEVELS.map((level) => own[level]);
  const filled = LEVELS.filter((level) => own[level] === undefined);
  const [before, after] = [quality.benchmarks, shocked(quality.benchmarks, shock)].map((benchmarks) =>
    isComplete(benchmarks) ? curveOf(benchmarks, options) : undefined,
  );
  if (!before && filled.length > 0) return undefined;
  // A shock moves the user's SDRs as it moves the formula or, with no benchmarks, as it would a default probability.
  const sdrs =
    before && after
      ? through(given, before).map((sdr, at) => sdr + ((after[at] as number) - (before[at] as number)))
      : given.map((sdr = 0) => (shock.warf ? 1 - (1 - sdr) ** shock.warf : sdr));
  const isOwn = filled.length < LEVELS.length;
  const basisOf = (level: Level): Basis => {
    if (own[level] !== undefined) return "user";
    if (level === "AAA") return isOwn ? "stand-in" : tables.sdrFormula ? "user" : "published";
    return tables.sdrGaps?.[level] ? "user" : "stand-in";
  };
  const held = (at: number): number => Math.min(1, Math.max(given[at] ? 0 : LEAST_SDR, ...sdrs.slice(at)));
  const byLevel = Object.fromEntries(LEVELS.map((level, at) => [level, { sdr: held(at), basis: basisOf(level) }]));
  const standIns = LEVELS.filter((level) => basisOf(level) === "stand-in");
  const stated = (name: string, key: string, value: unknown) => (value ? [userSet(name, key, value, "number")] : []);
  const message = `The option sdr holds for the pool that it was run on, so a trade or a change to a loan does not move ${filled.length > 0 ? "those levels" : "the SDRs"}.`;
  const notes: Notes = {
    assumptions: [
      ...(isOwn ? [userSet("SDRs given", "sdr", own, "rate")] : []),
      ...(filled.length > 0 ? cite(options, "sdrFormula", "number") : []),
      ...(standIns.length > 0
        ? cite(
            options,
            "sdrGaps",
            "number",
            isOwn ? `the shape that gives ${standIns.join(", ")}` : "AAA's, less a fitted gap",
          )
        : filled.length > 0
          ? stated("SDRs below AAA", "tables.sdrGaps", tables.sdrGaps)
          : []),
    ],
    warnings: [
      ...(isOwn && quality.assets ? [{ code: "given-sdr", message }] : []),
      ...(standIns.length > 0 ? rangeWarnings(quality, quality.benchmarks as Benchmarks) : []),
    ],
  };
  return { byLevel: byLevel as Sdrs["byLevel"], ...notes };
}
