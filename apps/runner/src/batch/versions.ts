// Everything, besides a deal's own files, that its result depends on.
import { readdir, readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { isAbsolute } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import analysis from "@clo-ratings/analysis/package.json" with { type: "json" };
import portfolio from "@clo-ratings/core-portfolio/package.json" with { type: "json" };
import contract from "@clo-ratings/methodology/package.json" with { type: "json" };
import readers from "@clo-ratings/readers/package.json" with { type: "json" };
import { resolve } from "import-meta-resolve";
import runner from "../../package.json" with { type: "json" };
import { INSTALLED } from "../installed.js";
import type { Chosen, MethodologyFlags } from "../methodologies.js";
import { locate } from "../plug-ins.js";
import { digest } from "./digest.js";

/** Keys read as `@clo-ratings/readers`, `dbrs-cdr`, `dbrs-cdr's @clo-ratings/waterfall` and `house's code`. */
export type Versions = Readonly<Record<string, string>>;

export const SHARED_VERSIONS: Versions = Object.fromEntries(
  [runner, readers, portfolio, contract, analysis].map(({ name, version }) => [name, version]),
);

export const codeKey = (id: string): string => `${id}'s code`;

/** What is imported or required by name, and any quoted relative path, as in `new URL("./table.csv", …)`. */
const NAMED = /(?:\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)|["'`](\.{1,2}\/[^"'`\n]+))["'`]/g;

/** A digest of a plug-in and of all that it names, by content alone, so that it is the same on any machine. */
async function codeDigest(specifier: string): Promise<string> {
  const files = new Set([fileURLToPath(locate(specifier))]);
  const digests: string[] = [];
  for (const file of files) {
    const bytes = await readFile(file).catch(() => undefined);
    if (!bytes) continue;
    digests.push(digest(bytes));
    if (!/\.[cm]?js$/.test(file)) continue;
    for (const [, imported, path] of bytes.toString().matchAll(NAMED)) {
      const name = imported ?? path ?? "";
      const asImported = () => fileURLToPath(resolve(name, pathToFileURL(file).href));
      for (const find of [asImported, () => createRequire(file).resolve(name)]) {
        try {
          const found = find();
          if (isAbsolute(found)) files.add(found);
        } catch {
          // It was Node's own module, or only text that looks like a path.
        }
      }
    }
  }
  return digest(digests.join()).slice(0, 16);
}

export async function versionsOf({ methodologies, knownIds }: Chosen, flags: MethodologyFlags): Promise<Versions> {
  const specifiers = [...new Set(flags.plugin)];
  const pluggedIn = knownIds.filter((id) => !Object.hasOwn(INSTALLED, id));
  const versions = new Map(Object.entries(SHARED_VERSIONS));
  for (const { id, version, components } of methodologies) {
    versions.set(id, version);
    for (const [name, used] of Object.entries(components)) versions.set(`${id}'s ${name}`, String(used));
    const specifier = specifiers[pluggedIn.indexOf(id)];
    if (specifier !== undefined) versions.set(codeKey(id), await codeDigest(specifier));
  }
  return Object.fromEntries(versions);
}

/** Why a worker with the versions `held` may not run a job, or undefined if it may. */
export function mismatch(wanted: Versions, held: Versions): string | undefined {
  const differing = Object.entries(wanted).filter(([name, version]) => held[name] !== version);
  const lacking = differing.filter(([name]) => held[name] === undefined && !name.includes("'s "));
  const reasons = (lacking.length > 0 ? lacking : differing).map(([name, version]) =>
    held[name] === undefined ? `it lacks ${name} ${version}` : `${name} is ${held[name]} there and ${version} here`,
  );
  return reasons.length > 0 ? reasons.slice(0, 3).join("; ") : undefined;
}

/** A digest of this build of `clo`. Installed from git, its code can change while every version stays the same. */
export async function buildDigest(): Promise<string> {
  const folder = new URL(".", import.meta.url);
  const chunks = (await readdir(folder)).filter((name) => name.endsWith(".js")).sort();
  const digests = await Promise.all(chunks.map(async (name) => digest(await readFile(new URL(name, folder)))));
  return digest(digests.join()).slice(0, 16);
}
