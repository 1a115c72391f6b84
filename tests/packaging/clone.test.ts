// The README's commands, on a clone of the last commit and a machine with no pnpm.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { root } from "../../scripts/workspace.js";
import { emptyFolder, run } from "./project.js";

const clone = emptyFolder();
const pnpm = (folder: string, ...args: string[]) =>
  run(join(clone, folder), "npx", "-y", manifest.packageManager, ...args);

let started: string;

beforeAll(async () => {
  await expect(run(clone, "pnpm", "--version")).rejects.toMatchObject({ code: "ENOENT" });
  await run(clone, "git", "clone", "--quiet", root, ".");
  started = (await pnpm(".", "start")).stdout;
});

test("start installs, builds and compares, and changes no tracked file", async () => {
  expect(started).toMatch(/Moody's.*Morningstar.*Egan-Jones/);
  expect(started).toMatch(/Aaa.*AAA/);
  expect((await run(clone, "git", "status", "--porcelain")).stdout).toBe("");
});

test("clo reads paths from the user's folder and prints nothing but its JSON", async () => {
  // So that this run has to install first, as one in a fresh clone does.
  rmSync(join(clone, "node_modules"), { recursive: true });
  const { stdout } = await pnpm("examples/summary", "-s", "clo", "rate", "deal.yaml", "--json");
  expect(JSON.parse(stdout).results[0].status).toBe("rated");
});

test("clo's exit code comes through", async () => {
  await expect(pnpm(".", "-s", "clo", "rate", "absent.yaml")).rejects.toMatchObject({ code: 2, stdout: "" });
});
