// Only the command line names code to load; a deal file never does.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "@clo-ratings/deal";
import type { Methodology } from "@clo-ratings/methodology";
import { resolve as resolveModule } from "import-meta-resolve";

const MEMBERS = {
  id: "string",
  name: "string",
  version: "string",
  document: "object",
  components: "object",
  scale: "object",
  measure: "object",
  options: "object",
  applies: "function",
  rate: "function",
} as const;

/** The URL of a file, a package's folder, or a package installed under the current folder. */
export function locate(specifier: string): string {
  const from = pathToFileURL(join(process.cwd(), "clo.js")).href;
  if (existsSync(specifier)) {
    const manifest = resolve(specifier, "package.json");
    const { name, exports } = existsSync(manifest) ? createRequire(from)(manifest) : { name: "", exports: undefined };
    if (name && exports) return resolveModule(name, pathToFileURL(manifest).href);
    return pathToFileURL(createRequire(from).resolve(resolve(specifier))).href;
  }
  if (/^[./\\]|:|\.[cm]?[jt]s$/.test(specifier)) throw new Error("no such file");
  return resolveModule(specifier, from);
}

export async function loadPlugIn(specifier: string): Promise<Methodology> {
  const refuse = (message: string, fix: string): InputError => new InputError([{ file: specifier, message, fix }]);
  let loaded: Record<string, unknown> | undefined;
  try {
    const { default: exported } = await import(locate(specifier));
    loaded = typeof exported === "function" ? await exported((await import("./plug-in-kit.js")).kit) : exported;
  } catch (error) {
    const [reason] = String(error instanceof Error ? error.message : error).split("\n");
    throw refuse(`the plug-in did not load (${reason})`, "Name a JavaScript file, or a package installed here.");
  }
  const lacking = Object.entries(MEMBERS).filter(([member, kind]) => typeof loaded?.[member] !== kind);
  if (lacking.length === 0) return loaded as unknown as Methodology;
  const message = `the plug-in's default export lacks ${lacking.map(([member]) => member).join(", ")}`;
  throw refuse(message, "Export a Methodology as the default; see docs/reference/plug-ins.md.");
}
