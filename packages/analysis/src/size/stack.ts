// The capital stack as the solver sees it: a whole number of lots for each rank that has a target.
import { notchOf } from "@clo-ratings/core-portfolio";
import { collateralPar, type Deal, targetOf } from "@clo-ratings/deal";
import type { Methodology } from "@clo-ratings/methodology";
import { claimOf, ranksOf, resizeTranches } from "@clo-ratings/waterfall";

type Tranche = Deal["tranches"][number];

/** No rank, and not the equity, is sized below this share of par. */
const THINNEST = 0.005;

export interface Rank {
  /** They grow and shrink in proportion. */
  readonly notes: readonly Tranche[];
  /** The notch of its most demanding target. */
  readonly notch: number;
  readonly opening: number;
  readonly least: number;
}

export interface Stack {
  readonly ranks: readonly Rank[];
  readonly lot: number;
  /** The most that the ranks can add up to. */
  readonly room: number;
  /** The deal with these sizes. A rank with none keeps its balances. */
  dealAt(sizes: readonly (number | undefined)[]): Deal;
}

const total = (notes: readonly Tranche[]): number => notes.reduce((sum, { balance }) => sum + balance, 0);

/** A Class X is set by its schedule, and a note not yet drawn by its commitment. One with no balance has no size. */
export function isSized(note: Tranche, methodologies: readonly Methodology[]): boolean {
  return (
    methodologies.some((methodology) => targetOf(note, methodology) !== undefined) &&
    note.balance > 0 &&
    !note.schedule &&
    !note.undrawn
  );
}

/** The least balance that covers the face amounts which the deal's instruments hold of a class. */
export function heldOf({ instruments = [] }: Deal, tranche: string): number {
  const needs = instruments.map(({ holds, vertical = 0 }) => {
    const amount = holds?.find((held) => held.tranche === tranche)?.amount;
    return amount === undefined ? 0 : amount / (1 - vertical);
  });
  return Math.max(0, ...needs);
}

export function stackOf(deal: Deal, methodologies: readonly Methodology[]): Stack {
  const sized = (note: Tranche): boolean => isSized(note, methodologies);
  /** The least total of classes that move in proportion. */
  const heldOfAll = (notes: readonly Tranche[]): number =>
    Math.max(0, ...notes.map(({ name, balance }) => (heldOf(deal, name) * total(notes)) / balance));
  const collateral = collateralPar(deal);
  // A round amount between 0.005% and 0.05% of par.
  const lot = 10 ** Math.floor(Math.log10(collateral / 2000));
  const thinnest = Math.ceil((THINNEST * collateral) / lot);
  const ranks = ranksOf(deal.tranches)
    .map((rank) => rank.filter(sized))
    .filter((notes) => notes.length > 0)
    .map((notes): Rank => {
      const held = Math.ceil(heldOfAll(notes) / lot - 1e-9);
      const opening = Math.max(1, held, Math.round(total(notes) / lot));
      const notch = Math.min(...notes.map((note) => notchOf(targetOf(note)) ?? 0));
      return { notes, notch, opening, least: Math.max(held, Math.min(opening, thinnest)) };
    });
  const debt = deal.tranches.filter(({ equity }) => !equity);
  const equities = deal.tranches.filter(({ equity }) => equity);
  const equity = total(equities);
  const leastEquity = Math.max(heldOfAll(equities), Math.min(equity / 2, thinnest * lot));
  // The equity keeps its face amount while a seasoned pool repays or loses par, so only what collateral covers is room.
  const owed = debt.reduce((sum, note) => sum + claimOf(note) + (note.revolving ? 0 : (note.undrawn ?? 0)), 0);
  const covered = collateral - owed;
  const spare = Math.max(0, equity > 0 ? Math.min(equity, covered) - leastEquity : covered);
  const room = Math.floor((total(debt.filter(sized)) + spare) / lot + 1e-9);

  const cents = (amount: number): number => Math.round(amount * 100) / 100;
  // Rounded as an indenture would write it, so that the file that is saved is the deal that was rated.
  const written = (moved: number, was?: number): number =>
    moved === was ? moved : Math.round(moved * 10_000) / 10_000;
  const dealAt = (sizes: readonly (number | undefined)[]): Deal => {
    const balances = ranks.flatMap(({ notes }, at) => {
      const size = sizes[at];
      return size === undefined
        ? []
        : notes.map(({ name, balance }) => [name, cents((size * lot * balance) / total(notes))] as const);
    });
    const resized = resizeTranches(deal, new Map(balances), collateral);
    const test = resized.reinvestmentTest;
    return {
      ...resized,
      tranches: resized.tranches.map((note, at) => ({
        ...note,
        balance: cents(note.balance),
        ...(note.oc !== undefined && { oc: written(note.oc, deal.tranches[at]?.oc) }),
      })),
      ...(test && { reinvestmentTest: { ...test, oc: written(test.oc, deal.reinvestmentTest?.oc) } }),
    };
  };
  return {
    ranks,
    lot,
    room: Math.max(
      room,
      ranks.reduce((sum, { least }) => sum + least, 0),
    ),
    dealAt,
  };
}
