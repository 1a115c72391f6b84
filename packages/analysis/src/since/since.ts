// What became of a deal's ratings between two runs.
import type { Result, TrancheResult } from "@clo-ratings/methodology";
import { changeOf } from "../solve/changes.js";

/** One hundredth of a percentage point: less would not show in print. */
const LEAST_SHRINKAGE = 1e-4;

type Standing = Pick<TrancheResult, "rating" | "cushion"> & Pick<Result, "indicative" | "outOfScope">;

export interface Migration {
  readonly tranche: string;
  readonly change: "downgrade" | "upgrade" | "cushion-shrank" | "newly-rated" | "no-longer-rated" | "repaid";
  /** Null when that run did not rate the tranche. Within it, a null rating means that no level passes. */
  readonly before: Standing | null;
  readonly after: Standing | null;
  /** Negative for a downgrade. Null unless both runs rated the tranche. */
  readonly notches: number | null;
}

/** A package whose version differs. Null: that run did not use it. */
export interface VersionChange {
  readonly name: string;
  readonly before: string | null;
  readonly after: string | null;
}

export interface ResultSince {
  readonly methodology: string;
  /** Of the methodology itself, its engine and its tables. */
  readonly versions: readonly VersionChange[];
  readonly migrations: readonly Migration[];
}

function standings(result: Result | undefined): Map<string, Standing> {
  if (!result) return new Map();
  const { tranches, instruments = [], indicative, outOfScope } = result;
  return new Map(
    [...tranches.filter(({ repaid }) => !repaid), ...instruments].map(({ name, rating, cushion }) => [
      name,
      { rating, cushion, indicative, outOfScope },
    ]),
  );
}

function migrationsOf(earlier: Result | undefined, later: Result | undefined): Migration[] {
  const [was, now] = [standings(earlier), standings(later)];
  const moves = earlier && later ? changeOf(earlier, later).tranches : [];
  return [...new Set([...now.keys(), ...was.keys()])].flatMap((tranche): Migration[] => {
    const [before = null, after = null] = [was.get(tranche), now.get(tranche)];
    const notches = moves.find(({ name }) => name === tranche)?.notches ?? null;
    const migration = (change: Migration["change"]): Migration[] => [{ tranche, change, before, after, notches }];
    if (later?.tranches.some(({ name, repaid }) => name === tranche && repaid)) return migration("repaid");
    if (!before || !after) return migration(after ? "newly-rated" : "no-longer-rated");
    if (notches) return migration(notches < 0 ? "downgrade" : "upgrade");
    // A cushion is measured at the tranche's own rating, so two compare only while that holds.
    const shrank =
      before.cushion !== null && after.cushion !== null && before.cushion - after.cushion >= LEAST_SHRINKAGE;
    return shrank ? migration("cushion-shrank") : [];
  });
}

function versionChanges(earlier: Result, later: Result): VersionChange[] {
  const versionsOf = ({ methodology, version, components }: Result): Map<string, string> =>
    new Map([[methodology, version], ...Object.entries(components)]);
  const [was, now] = [versionsOf(earlier), versionsOf(later)];
  return [...new Set([...now.keys(), ...was.keys()])]
    .map((name) => ({ name, before: was.get(name) ?? null, after: now.get(name) ?? null }))
    .filter(({ before, after }) => before !== after);
}

/** Upgrades, downgrades and shrinking cushions between two sets of one deal's results, for each methodology in either. */
export function changesSince(earlier: readonly Result[], later: readonly Result[]): ResultSince[] {
  const ids = new Set([...later, ...earlier].map(({ methodology }) => methodology));
  return [...ids].map((methodology) => {
    const [was, now] = [earlier, later].map((results) => results.find((result) => result.methodology === methodology));
    return { methodology, versions: was && now ? versionChanges(was, now) : [], migrations: migrationsOf(was, now) };
  });
}
