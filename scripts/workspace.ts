import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const root: string = join(import.meta.dirname, "..");

export const SCOPE = "@clo-ratings/";

export interface WorkspacePackage {
  /** Relative to the root, such as `packages/waterfall`. */
  readonly folder: string;
  readonly name: string;
  readonly version: string;
  /** It is versioned, but not published. */
  readonly private?: boolean;
  readonly exports?: Readonly<Record<string, string | { readonly types: string }>>;
  readonly dependencies: Readonly<Record<string, string>>;
}

export function workspacePackages(): WorkspacePackage[] {
  return ["tables", "packages", "apps"]
    .filter((group) => existsSync(join(root, group)))
    .flatMap((group) => readdirSync(join(root, group)).map((entry) => `${group}/${entry}`))
    .filter((folder) => existsSync(join(root, folder, "package.json")))
    .map((folder) => {
      return { folder, dependencies: {}, ...JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8")) };
    });
}

/** The files under `folder` whose names match, relative to the root. */
export function filesUnder(folder: string, pattern: RegExp): string[] {
  if (!existsSync(join(root, folder))) return [];
  return readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((file) => pattern.test(file))
    .sort()
    .map((file) => join(folder, file));
}

/** What a module's import and export statements name, with or without its white space. */
export function specifiersIn(source: string): string[] {
  const statements = /(?<=^|[;}])(?:(?:import|export)\b[^;"`=()]*?\bfrom ?|import ?)"([^"]+)"|\bimport\("([^"]+)"\)/gm;
  return [...source.matchAll(statements)].map((match) => match[1] ?? match[2] ?? "");
}

/** The package that a specifier such as `zod/v4` is in. */
export function packageOf(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

/** The ids of the built-in methodologies, which are also their packages' names. */
export const METHODOLOGIES: readonly string[] = workspacePackages()
  .flatMap(({ name, dependencies }) => (name === `${SCOPE}built-ins` ? Object.keys(dependencies) : []))
  .map((name) => name.slice(SCOPE.length))
  .filter((name) => name !== "methodology");
