// Section 2, Recovery: what recovers as a first lien, once any unitranche loans have been moved to second.
import { type Holding, totalPar } from "@clo-ratings/core-portfolio";
import { type Assumption, faultAt, InputError, type ModelledPool } from "@clo-ratings/deal";
import type { Options } from "./options.js";
import { userSet } from "./parameters.js";

export interface Liens {
  /** The share of par that is moved to second lien. */
  readonly moved: number;
  /** The share of par that is left as first lien. */
  readonly firstLien: number;
  /** The share of one holding that is. */
  firstLienOf(holding: Holding): number;
  readonly assumptions: readonly Assumption[];
}

const isUnitranche = ({ lien, loan }: Holding): boolean => lien === "first lien" && loan.unitranche === true;

function assumptionsOf(own: Options["unitrancheAsSecondLien"], moved: number, flagged: number): Assumption[] {
  if (own !== false)
    return [userSet("Unitranche share, taken as second lien", "unitrancheAsSecondLien", moved, "rate")];
  if (flagged === 0) return [];
  const source = "Section 2 may take it as second lien; see the option unitrancheAsSecondLien";
  return [
    { name: "Unitranche share, taken as first lien", value: flagged, unit: "rate", basis: "interpreted", source },
  ];
}

export function liensOf(
  { loans, actual, firstLien }: ModelledPool<"firstLien">,
  { unitrancheAsSecondLien: own }: Options,
): Liens {
  const held = actual.firstLien ?? firstLien;
  const flagged = loans ? totalPar(loans.performing.filter(isUnitranche)) / totalPar(loans.performing) : 0;
  if (typeof own === "number" && own > held) {
    const path = ["methodologies", "dbrs-cdr", "unitrancheAsSecondLien"];
    throw new InputError([
      faultAt(path, "is more than the pool's first-lien share", "Give unitranche par as a share of all par."),
    ]);
  }
  const moved = own === true ? flagged : Number(own);
  return {
    moved,
    // A first-lien covenant counts unitranche loans, so they come off the covenant too.
    firstLien: Math.max(0, firstLien - moved),
    firstLienOf(holding) {
      if (holding.lien !== "first lien") return 0;
      if (own === true) return Number(!isUnitranche(holding));
      // A share names no loans, so it falls on every first lien alike.
      return moved > 0 ? 1 - moved / held : 1;
    },
    assumptions: assumptionsOf(own, moved, flagged),
  };
}
