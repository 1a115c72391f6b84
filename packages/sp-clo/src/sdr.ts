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

/** The user's SDRs hold for one pool, so the steps between them are a fixed pool's, and do not move with this one. */
const TYPICAL: Benchmarks = { spwarf: 2720, drd: 600, odm: 200, idm: PIVOT_IDM, rdm: 1.2, wal: 4.7 };

export const shapeOf = (options: Options): number[] => curveOf(TYPICAL, options);

/** The user's SDRs, joined and continued downwards in the steps of `shape`. Undefined above the highest. */
function through(given: readonly (number | undefined)[], shape: readonly number[]): (number | undefined)[] {
  const known = given.flatMap((sdr, at) => (sdr === undefined ? [] : [{ at, sdr, on: shape[at] as number }]));
  return shape.map((on, at) => {
    const [above, below] = [known.findLast((point) => point.at <= at), known.find((point) => point.at >= at)];
    if (!above || !below || above.on <= below.on) return above && above.sdr + (on - above.on);
    return above.sdr + (below.sdr - above.sdr) * Math.min(1, (above.on - on) / (above.on - below.on));
  });
}

/** The ODM stands for the count of obligors, so that a tape and its summary warn alike. */
function rangeWarnings(benchmarks: Benchmarks): Warning[] {
  const outside = (["spwarf", "wal", "idm", "odm"] as const).flatMap((key) => {
    const [[least, most], value] = [GAP_RANGE[key === "odm" ? "obligors" : key], benchmarks[key]];
    const said = `${key.toUpperCase()} ${Number(value.toFixed(1))} (fitted on ${least} to ${most})`;
    return value < least || value > most ? said : [];
  });
  const message = `The SDRs below AAA are our stand-in, and this pool lies outside its range: ${outside.join(", ")}. Give S&P's own under the option sdr.`;
  return outside.length > 0 ? [{ code: "sdr-outside-fit", message }] : [];
}

export interface Sdrs extends Notes {
  readonly byLevel: Readonly<Record<Level, { readonly sdr: number; readonly basis: Basis }>>;
}

function notesOf(quality: Quality, options: Options, standIns: readonly Level[]): Notes {
  const { sdr: own = {}, tables } = options;
  const isOwn = Object.keys(own).length > 0;
  const byFormula = own.AAA === undefined;
  const brief = isOwn ? `the steps that give ${standIns.join(", ")}` : "AAA's, less a fitted gap";
  const gaps = standIns.length > 0 || (tables.sdrGaps && LEVELS.some((level) => own[level] === undefined));
  const message =
    "The option sdr holds for the pool that it was run on, so a trade or a change to a loan does not move it.";
  return {
    assumptions: [
      ...(isOwn ? [userSet("SDRs given", "sdr", own, "rate")] : []),
      ...(byFormula ? cite(options, "sdrFormula", "number") : []),
      ...(gaps ? cite(options, "sdrGaps", "number", brief) : []),
    ],
    warnings: [
      ...(isOwn && quality.assets ? [{ code: "given-sdr", message }] : []),
      ...(byFormula && standIns.length > 0 ? rangeWarnings(quality.benchmarks as Benchmarks) : []),
    ],
  };
}

/** Undefined when the pool lacks a benchmark and the user gives no SDR at AAA. */
export function sdrsOf(quality: Quality, options: Options, shock: Shock): Sdrs | undefined {
  const { sdr: own = {}, tables } = options;
  const given = LEVELS.map((level) => own[level]);
  const [before, after] = [quality.benchmarks, shocked(quality.benchmarks, shock)].map((benchmarks) =>
    isComplete(benchmarks) ? curveOf(benchmarks, options) : undefined,
  );
  if (!before && own.AAA === undefined) return undefined;
  // A shock moves the user's SDRs as it moves the formula or, with no benchmarks, as it would a default probability.
  const sdrs = through(given, shapeOf(options)).map((sdr, at) => {
    const [was, now] = [before?.[at], after?.[at]];
    if (sdr === undefined) return now as number;
    if (was !== undefined && now !== undefined) return sdr + (now - was);
    return shock.warf ? 1 - (1 - sdr) ** shock.warf : sdr;
  });
  const basisOf = (level: Level, isLifted: boolean): Basis => {
    if (own[level] !== undefined) return "user";
    if (level === "AAA") return tables.sdrFormula || isLifted ? "user" : "published";
    return tables.sdrGaps?.[level] ? "user" : "stand-in";
  };
  const entries = LEVELS.map((level, at) => {
    const sdr = Math.min(1, Math.max(Math.min(given[at] ?? 1, LEAST_SDR), ...sdrs.slice(at)));
    return [level, { sdr, basis: basisOf(level, sdr > (sdrs[at] as number)) }] as const;
  });
  const standIns = entries.flatMap(([level, { basis }]) => (basis === "stand-in" ? level : []));
  return { byLevel: Object.fromEntries(entries) as Sdrs["byLevel"], ...notesOf(quality, options, standIns) };
}
