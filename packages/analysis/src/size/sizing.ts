// What a sizing reports.
import { type Deal, formatValue, targetOf, type Warning } from "@clo-ratings/deal";
import type { Result } from "@clo-ratings/methodology";
import type { Economics } from "./economics.js";
import type { Solution } from "./solver.js";
import { heldOf, type Stack } from "./stack.js";

export interface SizedTranche {
  readonly name: string;
  readonly target: string | null;
  readonly before: number;
  readonly after: number;
  readonly ocBefore: number | null;
  readonly ocAfter: number | null;
  /**
   * `impossible`: it misses its target at any size, and keeps its balance. `fixed`: it has no target, or a schedule
   * or an undrawn part.
   */
  readonly status: "sized" | "impossible" | "fixed" | "equity";
  /** The methodology that stops it from growing, or that it cannot satisfy. Null if only the equity's size does. */
  readonly binding: string | null;
  /** The junior class whose target holds it smaller than its own would. */
  readonly makesRoomFor?: string;
}

/** The stack with one methodology left out, and what adding it back changes. */
export interface AgencyCost {
  readonly methodology: string;
  readonly without: Economics;
  readonly change: Omit<Economics, "equity">;
}

export interface Sizing {
  /** Every target is met under every methodology that counts. */
  readonly feasible: boolean;
  readonly tranches: readonly SizedTranche[];
  readonly reinvestmentOc?: { readonly before: number; readonly after: number };
  /** The run on which equity IRR is quoted, in words. */
  readonly baseCase: string | null;
  readonly before: Economics;
  readonly after: Economics;
  readonly agencyCosts: readonly AgencyCost[];
  /** The sized deal's ratings under the methodologies that count. */
  readonly results: readonly Result[];
  readonly warnings: readonly Warning[];
  readonly sized: Deal;
}

export function tranchesOf(deal: Deal, sized: Deal, { ranks }: Stack, { sizes, limits }: Solution): SizedTranche[] {
  return deal.tranches.map((tranche, at) => {
    const { name, balance, oc, equity } = tranche;
    const rank = ranks.findIndex(({ notes }) => notes.some((note) => note.name === name));
    const solved = sizes[rank] === undefined ? "impossible" : "sized";
    const makesRoomFor = limits[rank]?.rank?.notes[0]?.name;
    return {
      name,
      target: tranche.target ?? targetOf(tranche) ?? null,
      before: balance,
      after: sized.tranches[at]?.balance ?? balance,
      ocBefore: oc ?? null,
      ocAfter: sized.tranches[at]?.oc ?? null,
      status: equity ? "equity" : rank < 0 ? "fixed" : solved,
      binding: limits[rank]?.methodology?.id ?? null,
      ...(makesRoomFor !== undefined && { makesRoomFor }),
    };
  });
}

export function holdingWarnings(deal: Deal, tranches: readonly SizedTranche[], lot: number): Warning[] {
  return tranches.flatMap(({ name, after, status }) => {
    const held = heldOf(deal, name);
    if (held === 0 || status === "fixed" || (status !== "impossible" && after >= held + lot)) return [];
    const message = `${name} is kept at ${formatValue(held, "amount")} or more, to cover what an instrument holds of it. Give the holding as a share to let it shrink.`;
    return [{ code: "held-by-instrument", message }];
  });
}

export function triggerWarnings(tranches: readonly SizedTranche[]): Warning[] {
  return tranches
    .filter(({ ocBefore, ocAfter }) => ocAfter !== null && ocAfter !== ocBefore && ocAfter <= 1.0001)
    .map(({ name }) => ({
      code: "trigger-at-floor",
      message: `The OC trigger of ${name} cannot keep its cushion and stay above 100%, so it is set at 100.01%.`,
    }));
}

/** A class with no target holds no senior back, so it may be left with little beneath it. */
export function unprotectedWarnings(tranches: readonly SizedTranche[]): Warning[] {
  let growth = 0;
  const names = tranches.flatMap(({ name, before, after, status, target }) => {
    growth += after - before;
    return status === "fixed" && target === null && before > 0 && growth > 0 ? name : [];
  });
  const message = `The debt above ${names.join(", ")} has grown, and sizing protects only a class with a target. Give each one that must keep its rating.`;
  return names.length > 0 ? [{ code: "junior-without-target", message }] : [];
}
