import type { Lien } from "../loan.js";
import { NOTCH } from "../ratings.js";
import { diversityOf } from "./diversity.js";
import { groupBy, parWeighted, Total, totalPar } from "./total.js";
import type { Holding, Pool } from "./types.js";

/** Of the performing loans. A figure is undefined when no loan has the data for it. Shares are of `par`. */
export interface Measures {
  /** Funded plus unfunded. */
  readonly par: number;
  readonly unfundedPar: number;
  readonly defaultedPar: number;
  /** Lots with one id are one loan. */
  readonly loans: number;
  readonly obligors: number;
  readonly warf?: number;
  readonly diversity?: number;
  /** Of the floating-rate loans, without floors. */
  readonly was?: number;
  /** With what floors add at the options' `index`. */
  readonly wasWithFloors?: number;
  /** The average floor of the floating-rate loans, with zero for those that have none. */
  readonly floor?: number;
  /** Of the fixed-rate loans. */
  readonly wac?: number;
  readonly warr?: number;
  readonly wal?: number;
  readonly firstLien?: number;
  readonly fixedRate: number;
  /** Instruments rated Caa1 or lower. */
  readonly caa?: number;
  /** Loans to obligors rated Caa1, CCC+ or lower. */
  readonly ccc?: number;
  /** Loans whose rating was assumed. */
  readonly unrated?: number;
  readonly parByLien: Readonly<Partial<Record<Lien, number>>>;
  readonly price?: number;
  /** One-year probability of default. */
  readonly pd?: number;
}

/** Section 4.1.1: the margin is earned on what is funded, and the commitment fee on the rest. */
function incomeOf({ par, funded, margin = 0, loan }: Holding, extra = 0): number {
  return (funded * (margin + extra) + (par - funded) * (loan.commitment_fee ?? 0)) / par;
}

function averageMargin(holdings: readonly Holding[], extra?: (holding: Holding) => number): number | undefined {
  if (holdings.every(({ margin }) => margin === undefined)) return undefined;
  return parWeighted(holdings, (holding) => incomeOf(holding, extra?.(holding)));
}

function countLoans(holdings: readonly Holding[]): number {
  const owners = new Map<string, string>();
  return holdings.filter(({ loan: { id }, obligor }) => {
    if (id === undefined) return true;
    const seen = owners.get(id) === obligor;
    owners.set(id, obligor);
    return !seen;
  }).length;
}

export function measuresOf(pool: Pool): Measures {
  const { performing, defaulted, settings } = pool;
  const { index, assetClass } = settings;
  const par = totalPar(performing);
  const share = (test: (holding: Holding) => boolean): number =>
    par > 0 ? totalPar(performing.filter(test)) / par : 0;
  const floating = performing.filter(({ fixed }) => !fixed);
  const was = averageMargin(floating);
  const floored = floating.some(({ loan }) => loan.floor);
  const floorBenefit = ({ loan }: Holding): number => Math.max(0, (loan.floor ?? 0) - Math.max(0, index ?? 0));
  // Only in a corporate pool is an assumed rating the agencies' own rule.
  const rated = performing.some(({ credit }) => assetClass === "corporate" || credit.source !== "unrated");
  const liens = performing.some(({ loan }) => assetClass === "sme" || loan.lien);
  const recoveries = liens || performing.some(({ recovery }) => recovery.source === "tape");
  const byLien = Array.from(
    groupBy(performing, ({ lien }) => lien),
    ([lien, own]) => [lien, totalPar(own)],
  );
  return {
    par,
    unfundedPar: performing.reduce((sum, holding) => sum.add(holding.par).add(-holding.funded), new Total()).value,
    defaultedPar: totalPar(defaulted),
    loans: countLoans(performing),
    obligors: new Set(performing.map(({ obligor }) => obligor)).size,
    ...(rated && {
      warf: parWeighted(performing, ({ credit }) => credit.factor),
      caa: share(({ instrumentNotch }) => instrumentNotch >= NOTCH.Caa1),
      ccc: share(({ credit }) => credit.notch >= NOTCH.Caa1),
      unrated: share(({ credit }) => credit.source === "unrated"),
    }),
    diversity: performing.some(({ industry }) => industry) ? diversityOf(pool).score : undefined,
    was,
    wasWithFloors: !floored ? was : index === undefined ? undefined : averageMargin(floating, floorBenefit),
    floor: parWeighted(floating, ({ loan }) => loan.floor ?? 0),
    wac: averageMargin(performing.filter(({ fixed }) => fixed)),
    warr: recoveries ? parWeighted(performing, ({ recovery }) => recovery.rate) : undefined,
    wal: parWeighted(performing, ({ life }) => life),
    firstLien: liens ? share(({ lien }) => lien === "first lien") : undefined,
    fixedRate: share(({ fixed }) => fixed),
    parByLien: Object.fromEntries(byLien),
    price: parWeighted(performing, ({ loan }) => loan.price),
    pd: parWeighted(performing, ({ loan }) => loan.pd),
  };
}
