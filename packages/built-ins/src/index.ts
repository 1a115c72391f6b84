import type { DeclaredColumns, Methodology } from "@clo-ratings/methodology";

interface BuiltIn {
  load(): Promise<{ default: Methodology }>;
  /** Its `columns`, from a module that holds little else: every deal is read with them, whichever methodology rates it. */
  columns?(): Promise<{ default: DeclaredColumns }>;
}

/** The methodologies of the command and the page, by id, in the order in which they are shown. Each loads when used. */
export const BUILT_INS: Readonly<Record<string, BuiltIn>> = {
  "moodys-bet": { load: () => import("@clo-ratings/moodys-bet") },
  "dbrs-cdr": { load: () => import("@clo-ratings/dbrs-cdr") },
  ejr: { load: () => import("@clo-ratings/ejr") },
  "dbrs-sme-diversity": { load: () => import("@clo-ratings/dbrs-sme-diversity") },
  "mcr-creclo": { load: () => import("@clo-ratings/mcr-creclo") },
  "sp-clo": { load: () => import("@clo-ratings/sp-clo"), columns: () => import("@clo-ratings/sp-clo/columns") },
};

/** For `columnsOf`. It loads no methodology. */
export function builtInColumns(): Promise<Pick<Methodology, "id" | "columns">[]> {
  return Promise.all(
    Object.entries(BUILT_INS).map(async ([id, { columns }]) => ({ id, columns: (await columns?.())?.default })),
  );
}
