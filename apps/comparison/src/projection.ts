// One run of the waterfall, cut down from its ledger to what the charts draw.

import type { Deal } from "@clo-ratings/deal";
import { type Cashflows, cashflows, type Methodology } from "@clo-ratings/methodology";

/** The scenario in which `clo size` quotes equity IRR. It is a market convention, not any agency's. */
export const BASE_CASE = { cdr: "2%", recovery: "70%" } as const;

export interface Projection extends Pick<Cashflows, "description" | "classes"> {
  readonly balances: readonly { readonly date: string; readonly name: string; readonly balance: number }[];
  readonly tests: readonly {
    readonly date: string;
    readonly name: string;
    readonly ratio: number;
    readonly trigger: number;
    readonly passes: boolean;
  }[];
}

export function projectionOf({ description, classes, periods, asOf }: Cashflows, { tranches }: Deal): Projection {
  const notes = classes.filter(({ equity }) => !equity);
  const deferredOf = (name: string): number => tranches.find((note) => note.name === name)?.deferredInterest ?? 0;
  const opening = notes.map(({ name, balance }) => ({ date: asOf, name, balance: Number(balance) + deferredOf(name) }));
  const later = periods.flatMap(({ date, notes }) =>
    notes.map(({ name, balance, deferred }) => ({ date, name, balance: Number(balance) + Number(deferred) })),
  );
  const tests = periods.flatMap(({ date, tests }) =>
    tests.map(({ name, ratio, trigger, passes }) => ({ date, name, ratio, trigger, passes })),
  );
  return { description, classes, balances: [...opening, ...later], tests };
}

/** A run of the user's own, as `clo cashflows` makes it: only a pool that is not corporate needs a methodology's model. */
export function ownRun(
  deal: Deal,
  methodologies: readonly Methodology[],
  request: Parameters<typeof cashflows>[1] = BASE_CASE,
): Cashflows {
  const modelling = methodologies.filter(({ scenarios }) => scenarios && deal.assetClass !== "corporate");
  return cashflows(deal, request, modelling);
}
