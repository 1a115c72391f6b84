import { execFileSync } from "node:child_process";
import { chmodSync, lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../../../apps/runner/test/clo.js";
import { writeWhole } from "../src/files.js";

test("a file that cannot be written is bad input, and leaves nothing behind", async () => {
  const folder = scratch();
  await expect(writeWhole(join(folder, "absent", "out.csv"), "")).rejects.toThrow(/no such file or folder/);
  expect(readdirSync(folder)).toEqual([]);
});

test.each([0o600, 0o664])("a file keeps its mode of %d", async (mode) => {
  const file = join(scratch({ "out.csv": "old" }), "out.csv");
  chmodSync(file, mode);
  await writeWhole(file, "new");
  expect([readFileSync(file, "utf8"), lstatSync(file).mode & 0o777]).toEqual(["new", mode]);
});

test.each(["there.csv", "not-yet.csv"])("a link to %s stays a link", async (target) => {
  const folder = scratch({ "there.csv": "old" });
  symlinkSync(target, join(folder, "link.csv"));
  await writeWhole(join(folder, "link.csv"), "new");
  expect(lstatSync(join(folder, "link.csv")).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(folder, target), "utf8")).toBe("new");
});

test("a link to itself is refused", async () => {
  const link = join(scratch(), "link");
  symlinkSync("link", link);
  await expect(writeWhole(link, "")).rejects.toThrow(/leads back to itself/);
});

test.skipIf(process.platform === "win32")("a pipe is written into", async () => {
  const pipe = join(scratch(), "pipe");
  execFileSync("mkfifo", [pipe]);
  const [read] = await Promise.all([readFile(pipe, "utf8"), writeWhole(pipe, "new")]);
  expect([read, lstatSync(pipe).isFIFO()]).toEqual(["new", true]);
});
