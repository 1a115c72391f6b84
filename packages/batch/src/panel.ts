// The methodologies of a batch. Functions cannot pass between threads, so each thread loads them from one module.
import analysis from "@clo-ratings/analysis/package.json" with { type: "json" };
import portfolio from "@clo-ratings/core-portfolio/package.json" with { type: "json" };
import { columnsOf, type DeclaredColumns, type Methodology } from "@clo-ratings/methodology";
import contract from "@clo-ratings/methodology/package.json" with { type: "json" };
import readers from "@clo-ratings/readers/package.json" with { type: "json" };
import { BUILD, codeDigest, codeKey, type Versions } from "./versions.js";

export interface PanelSource {
  /** Its default export is a list of methodologies, or a function from `data` to a `Panel`. */
  readonly module: string | URL;
  /** Plain data, such as which methodologies to load. */
  readonly data?: unknown;
}

export interface Panel {
  readonly methodologies: readonly Methodology[];
  /** The user named each one, so one that does not apply to a deal is reported all the same. */
  readonly named?: boolean;
  /** Every id that a deal may give options for. Default: those of `methodologies`. */
  readonly knownIds?: readonly string[];
  /** Every column that a deal may have. Default: those of `methodologies`. */
  readonly declaredColumns?: DeclaredColumns;
  /** By id, the URL of any methodology's code that `build` does not cover. */
  readonly plugIns?: ReadonlyMap<string, string>;
  /** Further versions that the results depend on, by package name. */
  readonly versions?: Readonly<Record<string, string>>;
  /** Changes whenever the code does. Default: a digest of the module and of all that it imports. */
  readonly build?: string;
}

export type LoadedPanel = Required<
  Pick<Panel, "methodologies" | "named" | "knownIds" | "declaredColumns" | "versions">
>;

export const THREAD: URL = new URL("batch.worker.js", import.meta.url);

export async function loadPanel({ module, data }: PanelSource): Promise<LoadedPanel> {
  const { default: given } = await import(String(module));
  const panel: Panel = typeof given === "function" ? await given(data) : { methodologies: given };
  if (!Array.isArray(panel?.methodologies))
    throw new TypeError(`${module} must export a list of methodologies as its default.`);
  const { methodologies, named = false, knownIds = methodologies.map(({ id }) => id) } = panel;
  const shared = [readers, portfolio, contract, analysis].map(({ name, version }) => [name, version]);
  const versions = new Map<string, string>(
    Object.entries({ ...panel.versions, ...Object.fromEntries(shared) } as Versions),
  );
  for (const { id, version, components } of methodologies) {
    versions.set(id, version);
    for (const [name, used] of Object.entries(components)) versions.set(`${id}'s ${name}`, String(used));
    const code = panel.plugIns?.get(id);
    if (code) versions.set(codeKey(id), await codeDigest(code));
  }
  versions.set(BUILD, panel.build ?? (await codeDigest(module, THREAD)));
  const { declaredColumns = columnsOf(methodologies) } = panel;
  return { methodologies, named, knownIds, declaredColumns, versions: Object.fromEntries(versions) };
}
