// Runs the built command as a user would.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

export const root = join(import.meta.dirname, "../../..");
export const bin = join(root, "apps/runner/dist/clo.js");

export function clo(args: string[], cwd = root) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...args], {
    cwd,
    encoding: "utf8",
    maxBuffer: 1e8,
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** A folder that is removed after the test. */
export function scratch(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "clo-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export const casePath = (name: string) => join(root, "examples/cases/deals", `${name}.json`);

/** The path of a copy of a reference deal, after `change` has edited it. */
export function changedCase(name: string, change): string {
  const deal = JSON.parse(readFileSync(casePath(name), "utf8"));
  change(deal);
  return join(scratch({ "deal.json": JSON.stringify(deal, null, 2) }), "deal.json");
}
