import dbrsCdr from "@clo-ratings/dbrs-cdr";
import dbrsSmeDiversity from "@clo-ratings/dbrs-sme-diversity";
import ejr from "@clo-ratings/ejr";
import mcrCreClo from "@clo-ratings/mcr-creclo";
import type { Methodology } from "@clo-ratings/methodology";
import moodysBet from "@clo-ratings/moodys-bet";

/** In the order in which the command line shows them. */
export const METHODOLOGIES: readonly Methodology[] = [moodysBet, dbrsCdr, ejr, dbrsSmeDiversity, mcrCreClo];

export function methodologyOf(id: string): Methodology {
  const found = METHODOLOGIES.find((methodology) => methodology.id === id);
  if (!found) throw new RangeError(`${id} is not installed.`);
  return found;
}
