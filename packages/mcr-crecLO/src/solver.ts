// The subordination solver: how little must rank below a class for it to stay whole.
import {
  claimOf,
  createEngine,
  type Pool,
  ranksOf,
  resizeTranches,
  type Scenario,
  type Structure,
  type Tranche,
} from "@clo-ratings/waterfall";

/** Subordination is solved in steps of 0.001 of a percentage point. */
const STEPS = 100_000;
const NEAR = STEPS / 200;

/** The share of the collateral that a rank keeps when it has no more par to give up. */
const SLIVER = 1e-4;

/** A trial's trigger may fall under 100%, or its test would fail from the start and flatter it. Zero means no test. */
const LOWEST_TRIGGER = 1e-6;

export interface Runs {
  readonly pool: Pool;
  readonly scenarios: readonly Scenario[];
}

/** One level's runs, in all of which a class must be whole. */
export interface Trial extends Runs {
  readonly structure: Structure;
  /** The par that subordination is a share of. */
  readonly collateral: number;
  /** What the OC tests count at `asOf`, with the proceeds of any notes that are taken as drawn. */
  readonly tested: number;
  /** The same defaults, with the loans repaid early. */
  readonly early?: Runs;
}

function debtOf(notes: readonly { balance: number }[]): number {
  return notes.reduce((sum, { balance }) => sum + balance, 0);
}

/** Deferred interest and arrears, which rank with a class but are no part of what the solver moves. */
function interestOwed(notes: readonly Tranche[]): number {
  return notes.reduce((sum, note) => sum + claimOf(note) - note.balance, 0);
}

/** A rank with no balance has no par to move, so it stands with the nearest above it that has, or else the first. */
function rankAndSeniors(structure: Structure, name: string): Record<"rank" | "seniors", Structure["tranches"]> {
  const ranks = ranksOf(structure.tranches);
  const own = ranks.findIndex((rank) => rank.some((note) => note.name === name));
  const at = Math.max(
    ranks.findLastIndex((rank, place) => place <= own && debtOf(rank) > 0),
    ranks.findIndex((rank) => debtOf(rank) > 0),
  );
  return { rank: ranks[at] ?? [], seniors: ranks.slice(0, at).flat() };
}

/** The share of the collateral that ranks below a class's whole rank. */
export function subordinationOf(structure: Structure, collateral: number, name: string): number {
  const { rank, seniors } = rankAndSeniors(structure, name);
  const notes = [...seniors, ...rank];
  return (collateral - debtOf(notes) - interestOwed(notes)) / collateral;
}

/**
 * The structure with par moved between a class's rank and the equity until it has this subordination. Where the
 * classes above it leave no room for that, they shrink too.
 */
export function withSubordination({ structure, collateral, tested }: Trial, name: string, share: number): Structure {
  const { rank, seniors } = rankAndSeniors(structure, name);
  const debt = Math.max(1 - share - interestOwed([...seniors, ...rank]) / collateral, 1 / STEPS) * collateral;
  const own = Math.max(debt - debtOf(seniors), Math.min(SLIVER * collateral, debt / 2));
  const scaled = (notes: Structure["tranches"], total: number): [string, number][] =>
    notes.filter(({ balance }) => balance > 0).map((note) => [note.name, (note.balance / debtOf(notes)) * total]);
  const balances = new Map([...scaled(seniors, debt - own), ...scaled(rank, own)]);
  return resizeTranches(structure, balances, tested, LOWEST_TRIGGER);
}

function isWhole(structure: Structure, { pool, scenarios, early }: Runs & Pick<Trial, "early">, name: string): boolean {
  if (early && !isWhole(structure, early, name)) return false;
  const engine = createEngine(structure, pool);
  return scenarios.every((scenario) => engine.run(scenario).notes.some((note) => note.name === name && note.whole));
}

/** Whether a class is whole with this subordination, and also as written if it has that much. */
export function holdsAt(trial: Trial, name: string, share: number): boolean {
  const actual = subordinationOf(trial.structure, trial.collateral, name);
  if (share <= actual && !isWhole(trial.structure, trial, name)) return false;
  return isWhole(withSubordination(trial, name, share), trial, name);
}

/** The pool with no more defaults, and with nothing recovered in time for the first payment. */
export function unrescued({ pool, structure }: Trial): Pool {
  const later = 2 / structure.paymentsPerYear;
  return { ...pool, defaulted: pool.defaulted?.map((loan) => ({ ...loan, lag: Math.max(loan.lag, later) })) };
}

/** Recoveries are cash, so defaults can rescue a class that would miss a payment without them. That is no pass. */
function runsFor(trial: Trial, name: string): Runs[] {
  const sound = { pool: unrescued(trial), scenarios: [{}] };
  return [isWhole(trial.structure, sound, name) ? [] : sound, trial.early ?? [], trial]
    .flat()
    .flatMap(({ pool, scenarios }) => scenarios.map((scenario) => ({ pool, scenarios: [scenario] })));
}

/**
 * The least subordination that leaves a class whole, or 100% if none does. Moving a trigger can move cash, so
 * wholeness need not be monotone: the search keeps to the side that the deal's own run points to, and the class
 * passes exactly when it is whole as written.
 */
export function solveSubordination(trial: Trial, name: string): number {
  const runs = runsFor(trial, name);
  const actual = subordinationOf(trial.structure, trial.collateral, name);
  const wholeAsWritten = runs.every((run) => isWhole(trial.structure, run, name));
  const wholeAt = (steps: number, run: Runs): boolean => {
    const share = steps / STEPS;
    if (wholeAsWritten ? share >= actual : share <= actual) return wholeAsWritten;
    return isWhole(withSubordination(trial, name, share), run, name);
  };
  // One run sets the answer, so each is searched only if it fails at what the others need.
  let whole = 0;
  for (let at = 0, held = 0; held < runs.length && whole < STEPS; at++, held++) {
    const run = runs[at % runs.length] as Runs;
    if (wholeAt(whole, run)) continue;
    let broken = whole;
    [whole, held] = [wholeAsWritten ? Math.min(STEPS, Math.max(broken, Math.ceil(actual * STEPS)) + 1) : STEPS, 0];
    // Where runs differ at all, it is mostly by under a point.
    for (let reach = broken > 0 ? NEAR : STEPS; whole - broken > 1; reach *= 4) {
      const middle = Math.min(broken + reach, (broken + whole) >> 1);
      if (wholeAt(middle, run)) whole = middle;
      else broken = middle;
    }
  }
  return wholeAsWritten ? Math.min(whole / STEPS, Math.max(0, actual)) : whole / STEPS;
}
