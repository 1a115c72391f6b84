import { mkdirSync, readdirSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../../../apps/runner/test/clo.js";
import { lock } from "../src/lock.js";
import { openOutFolder } from "../src/out-folder.js";

function folders() {
  const folder = scratch();
  mkdirSync(join(folder, ".clo-batch"));
  return [folder, join(folder, ".clo-batch")];
}

/** As if whoever holds the folder had been paused for two minutes. */
function age(records) {
  const then = new Date(Date.now() - 120_000);
  for (const name of readdirSync(records)) utimesSync(join(records, name), then, then);
}

test("of batches that start together over a dead one's lock, no two get in", async () => {
  const round = async () => {
    const [folder, records] = folders();
    writeFileSync(join(records, "lock"), `${process.pid}\n${hostname()}\n`);
    const tries = await Promise.allSettled([lock(folder), lock(folder), lock(folder)]);
    return tries.filter(({ status }) => status === "fulfilled").length;
  };
  expect(Math.max(...(await Promise.all(Array.from({ length: 25 }, round))))).toBe(1);
});

const deal = { name: "a", file: "a.json", real: "/book/a.json", place: "a.json" };
const rated = (report) => ({ deal: "a", report, warnings: [] });
const inputs = { deal: "", files: [] };

test("a batch that wakes to find its folder taken writes nothing, and leaves the other's lock", async () => {
  const [folder, records] = folders();
  const paused = await openOutFolder(folder, { versions: {} }, []);
  age(records);
  const other = await lock(folder);
  await expect(paused.save(deal, inputs, rated("{}"))).rejects.toThrow(/no longer holds the folder/);
  await paused.close();
  expect(readdirSync(folder)).toEqual([".clo-batch"]);
  await expect(other.confirm()).resolves.toBeUndefined();
});

test("a result that is not this run's does not reach the summary", async () => {
  const [folder] = folders();
  const out = await openOutFolder(folder, { versions: {} }, []);
  const { report } = await out.save(deal, inputs, rated('{"deal":"Fund A"}'));
  expect(await out.read("a.json", report)).toEqual({ deal: "Fund A" });
  writeFileSync(join(folder, "a.json"), '{"deal":"Fund B"}');
  await expect(out.read("a.json", report)).rejects.toThrow(/was changed during this run/);
});
