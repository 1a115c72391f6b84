// Everything, besides a deal's own files, that its result depends on.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { isAbsolute } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { resolve } from "import-meta-resolve";
import { digest } from "./digest.js";

/** Keys read as `@clo-ratings/readers`, `dbrs-cdr`, `dbrs-cdr's @clo-ratings/waterfall` and `house's code`. */
export type Versions = Readonly<Record<string, string>>;

/** Installed from git, code can change while every version stays the same, so a digest of it counts as one. */
export const BUILD = "the build";

export const codeKey = (id: string): string => `${id}'s code`;

/** What is imported or required by name, and any quoted relative path, as in `new URL("./table.csv", …)`. */
const NAMED = /(?:\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)|["'`](\.{1,2}\/[^"'`\n]+))["'`]/g;

/** A digest of some modules and of all that they name, by content alone, so that it is the same on any machine. */
export async function codeDigest(...modules: readonly (string | URL)[]): Promise<string> {
  const files = new Set(modules.map((url) => fileURLToPath(url)));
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

/** Why a worker with the versions `held` may not run a job, or undefined if it may. */
export function mismatch(wanted: Versions, held: Versions): string | undefined {
  const differing = Object.entries(wanted).filter(([name, version]) => held[name] !== version);
  const lacking = differing.filter(([name]) => held[name] === undefined && !name.includes("'s "));
  const reasons = (lacking.length > 0 ? lacking : differing).map(([name, version]) =>
    held[name] === undefined ? `it lacks ${name} ${version}` : `${name} is ${held[name]} there and ${version} here`,
  );
  return reasons.length > 0 ? reasons.slice(0, 3).join("; ") : undefined;
}
