import { BUILT_INS, builtInColumns } from "@clo-ratings/built-ins";
import { type DeclaredColumns, nearest } from "@clo-ratings/core-portfolio";
import { InputError } from "@clo-ratings/deal";
import { columnsOf, type Methodology } from "@clo-ratings/methodology";
import type { Command } from "commander";

/** The flags that `addMethodologyFlags` adds. */
export interface MethodologyFlags {
  readonly methodology?: readonly string[];
  readonly plugin?: readonly string[];
}

export interface Chosen {
  /** Those named with `-m`, or else all. */
  readonly methodologies: readonly Methodology[];
  /** The user named them, so each counts even if indicative. */
  readonly named: boolean;
  /** Every id that is installed or plugged in. */
  readonly knownIds: readonly string[];
  /** The columns of them all, so that a deal reads the same whichever is chosen. */
  readonly declaredColumns: DeclaredColumns;
  /** The URL of each plug-in, by its id. */
  readonly plugIns?: ReadonlyMap<string, string>;
}

export function addMethodologyFlags(command: Command): Command {
  return command
    .option(
      "-m, --methodology <id>",
      `use this one; may be repeated (${Object.keys(BUILT_INS).join(", ")})`,
      (ids: string, before: string[] = []) => [...before, ...ids.split(",")],
    )
    .option(
      "--plugin <path-or-package>",
      "load a methodology from outside; may be repeated",
      (specifier: string, before: string[] = []) => [...before, specifier],
    );
}

/** A fault in a tape's column does not stop a run that has no use for it. */
function columnsFor(used: readonly Methodology[], all: Parameters<typeof columnsOf>[0]): DeclaredColumns {
  const needed = columnsOf(used);
  return Object.fromEntries(
    Object.entries(columnsOf(all)).map(([name, column]) => [
      name,
      name in needed ? column : { ...column, spare: true },
    ]),
  );
}

export async function chooseMethodologies({ methodology = [], plugin = [] }: MethodologyFlags): Promise<Chosen> {
  const loaders = new Map(Object.entries(BUILT_INS).map(([id, { load }]) => [id, load]));
  const declarers = await builtInColumns();
  const plugIns = new Map<string, string>();
  for (const specifier of new Set(plugin)) {
    const { loadPlugIn, locate } = await import("./plug-ins.js");
    const loaded = await loadPlugIn(specifier);
    if (loaders.has(loaded.id)) {
      const fix = "Give the plug-in an id of its own.";
      throw new InputError([{ file: specifier, message: `the id "${loaded.id}" is taken`, fix }]);
    }
    loaders.set(loaded.id, async () => ({ default: loaded }));
    declarers.push(loaded);
    plugIns.set(loaded.id, locate(specifier));
  }
  const knownIds = [...loaders.keys()];
  const ids = methodology.length > 0 ? new Set(methodology.map((id) => id.trim().toLowerCase())) : knownIds;
  const modules = [...ids].map((id) => {
    const load = loaders.get(id);
    if (load) return load();
    const fix = `The nearest is ${nearest(id, knownIds)}; \`clo methodologies\` lists them all.`;
    throw new InputError([{ key: "--methodology", message: `"${id}" is not installed`, fix }]);
  });
  const methodologies = (await Promise.all(modules)).map((module) => module.default);
  return {
    methodologies,
    named: methodology.length > 0,
    knownIds,
    declaredColumns: columnsFor(methodologies, declarers),
    plugIns,
  };
}

/** For a command that takes no plug-in. */
export const builtInsOnly = async (): Promise<Pick<Chosen, "declaredColumns">> => ({
  declaredColumns: columnsFor([], await builtInColumns()),
});
