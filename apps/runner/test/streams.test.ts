import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, openSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dealsNamed, desk, PROBE } from "./book.js";
import { bin, casePath, changedCase } from "./clo.js";

/** The exit code of a run whose reader has already gone. */
async function unheard(args, cwd) {
  const child = spawn(process.execPath, [bin, ...args], { cwd });
  child.stdout.destroy();
  child.stderr.destroy();
  return (await once(child, "exit"))[0];
}

test("a closed stdout and stderr stop no work and change no exit code", async () => {
  const folder = desk({ ...dealsNamed("a", "b"), "book/broken.json": "{" });
  expect(await unheard(["batch", "book", "--out", "out", ...PROBE], folder)).toBe(2);
  expect(existsSync(join(folder, "out/summary.csv"))).toBe(true);
  const missed = changedCase("us-static", (deal) => Object.assign(deal.tranches[4], { target: "Aaa" }));
  expect(await unheard(["rate", missed, "--check", "-m", "dbrs-cdr"], folder)).toBe(3);
});

test.runIf(existsSync("/dev/full"))("a full disk is one line of error", () => {
  const args = [bin, "waterfall", casePath("us-static")];
  const stdio = ["ignore", openSync("/dev/full", "w"), "pipe"];
  const { status, stderr } = spawnSync(process.execPath, args, { stdio, encoding: "utf8" });
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/^error: the output could not be written \(the disk is full\).*\n$/),
  ]);
});
