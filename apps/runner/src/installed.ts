import type { Methodology } from "@clo-ratings/methodology";

/** The methodologies that ship with `clo`, in the order in which they are shown. Each loads only when used. */
export const INSTALLED: Readonly<Record<string, () => Promise<{ default: Methodology }>>> = {
  "moodys-bet": () => import("@clo-ratings/moodys-bet"),
  "dbrs-cdr": () => import("@clo-ratings/dbrs-cdr"),
  ejr: () => import("@clo-ratings/ejr"),
  "dbrs-sme-diversity": () => import("@clo-ratings/dbrs-sme-diversity"),
  "mcr-creclo": () => import("@clo-ratings/mcr-creclo"),
};
