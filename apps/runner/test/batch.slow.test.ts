import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import {
  contents,
  dealsNamed,
  dealText,
  desk,
  example,
  PROBE,
  probe,
  read,
  start,
  untilExists,
  write,
} from "./book.js";
import { clo } from "./clo.js";

const batch = (folder: string, ...more: string[]) =>
  clo(["batch", "book", "--out", "out", ...PROBE, "--threads", "1", "--json", ...more], folder);
const by = (field: string, run) => Object.fromEntries(run.json().deals.map((deal) => [deal.file, deal[field]]));
const rated = (run) => run.json().deals.flatMap(({ name, status }) => (status === "rated" ? name : []));

test("each result is what clo rate prints, a broken deal is listed, and the rest go on", () => {
  const folder = desk({
    ...dealsNamed("static"),
    "book/broken.yaml": "name: [",
    "book/taped.yaml": example("corporate/deal.yaml"),
    "book/loans.csv": example("corporate/loans.csv"),
  });
  const run = clo(["batch", "book", "missing.yaml", "--out", "out", "-m", "dbrs-cdr"], folder);
  expect(run.status).toBe(2);
  expect(run.stdout).toContain("4 deals: 2 rated, 0 unchanged, 2 failed.");
  expect(run.stderr).toMatch(/error: book.broken.yaml:1: cannot be read.*\nerror: missing.yaml: no such file/);
  const files = contents(folder, "out");
  expect(Object.keys(files)).toEqual(["static.json", "summary.csv", "taped.json"]);
  expect(files["static.json"]).toBe(clo(["rate", "book/static.json", "-m", "dbrs-cdr", "--json"], folder).stdout);
  expect(files["taped.json"]).toBe(clo(["rate", "book/taped.yaml", "-m", "dbrs-cdr", "--json"], folder).stdout);

  const [senior] = JSON.parse(files["static.json"]!).results[0].tranches;
  expect(files["summary.csv"]).toContain(`,rated,A,190000000,${senior.rating},${senior.notch},${senior.cushion},`);
  expect(files["summary.csv"]).toMatch(/\nbroken,book.broken.yaml,,,,,,failed,.*cannot be read/);
  const workbook = Object.values(unzipSync(readFileSync(join(folder, "out/summary.xlsx")))).map((xml) =>
    strFromU8(xml),
  );
  for (const text of ["Summary", "Problems", "cannot be read", "190000000"]) expect(workbook.join()).toContain(text);
});

test("--stress adds what clo stress prints, and a run without it takes that away", () => {
  const folder = desk(dealsNamed("a"));
  const flags = ["-m", "dbrs-cdr", "--no-distances"];
  expect(clo(["batch", "book", "--out", "out", "--stress", ...flags], folder).status).toBe(0);
  const files = contents(folder, "out");
  expect(files["a.stress.json"]).toBe(clo(["stress", "book/a.json", "--json", ...flags], folder).stdout);
  expect(files["a.json"]).toBe(clo(["rate", "book/a.json", "--json", "-m", "dbrs-cdr"], folder).stdout);
  // Five classes under the seven standard stresses that need no tape.
  expect(files["stresses.csv"]!.trim().split("\n")).toHaveLength(1 + 5 * 7);
  batch(folder);
  expect(Object.keys(contents(folder, "out"))).toEqual(["a.json", "summary.csv"]);
});

test("a rerun rates only what has changed, is damaged or is missing", () => {
  const tape = example("corporate/loans.csv");
  const folder = desk({
    ...dealsNamed("same", "edited", "damaged", "deleted", "unrecorded"),
    "book/taped.yaml": example("corporate/deal.yaml"),
    "book/loans.csv": tape,
  });
  expect(rated(batch(folder))).toHaveLength(6);
  const first = contents(folder, "out");
  expect(rated(batch(folder))).toEqual([]);
  expect(contents(folder, "out")).toEqual(first);

  write(folder, {
    "book/edited.json": dealText("edited", { warf: 2000 }),
    "book/loans.csv": `${tape}\n`,
    "out/damaged.json": first["damaged.json"]!.replace('"AA"', '"AAA"'),
    "out/.clo-batch/unrecorded.record": "{",
  });
  rmSync(join(folder, "out/deleted.json"));
  expect(rated(batch(folder))).toEqual(["damaged", "deleted", "edited", "taped", "unrecorded"]);
  expect(read(folder, "out/damaged.json")).toBe(first["damaged.json"]);
});

test("a rerun rates again when the flags, a version or any of a plug-in's code changes", () => {
  const folder = desk(dealsNamed("a"));
  batch(folder);
  write(folder, { "hurdles.mjs": "export const HURDLES = { AAA: 0.5 };" });
  expect(rated(batch(folder))).toEqual(["a"]);
  expect(JSON.parse(read(folder, "out/a.json")).results[0].tranches[0].rating).toBe("AAA");
  write(folder, { "probe.mjs": probe("1.0.1") });
  expect(rated(batch(folder))).toEqual(["a"]);
  expect(rated(batch(folder, "-m", "mcr-creclo"))).toEqual(["a"]);
});

test("a deal that turns broken loses its result and keeps its name", () => {
  const folder = desk(dealsNamed("a"));
  batch(folder);
  write(folder, { "book/a.json": dealText("a", { warf: -1 }) });
  expect(batch(folder).status).toBe(2);
  expect(Object.keys(contents(folder, "out"))).toEqual(["summary.csv"]);
  write(folder, { "book/a.json": dealText("a"), "book/0/a.json": dealText("other") });
  expect(by("name", batch(folder))).toEqual({ "book/a.json": "a", "book/0/a.json": "0-a" });
});

test("names differ on any disk, spare the user's files, and hold as deals are added and the book moves", () => {
  const names = {
    "book/x/deal.json": "x-deal",
    "book/y/Deal.json": "y-Deal",
    "book/y/deal.yaml": "y-deal-2",
    "book/Summary.json": "book-Summary",
    "book/mine.json": "book-mine",
    "book/solo.json": "solo",
    "book/solo.stress.json": "solo_stress",
  };
  const folder = desk(Object.fromEntries(Object.keys(names).map((file) => [file, dealText(file)])));
  write(folder, { "out/MINE.json": "the user's", "out/solo-notes.txt": "kept" });
  expect(by("name", batch(folder, "book/solo.json", "./book/x"))).toEqual(names);
  for (const [file, name] of Object.entries(names))
    expect(JSON.parse(read(folder, `out/${name}.json`)).deal).toBe(file);

  write(folder, { "book/a/solo.json": dealText("new"), "out/solo.stress.json": "the user's" });
  write(folder, { "book/solo.json": dealText("edited") });
  expect(by("name", batch(folder))).toEqual({ ...names, "book/a/solo.json": "a-solo" });
  for (const file of ["MINE.json", "solo.stress.json"]) expect(read(folder, "out", file)).toBe("the user's");

  renameSync(join(folder, "book"), join(folder, "moved"));
  const moved = clo(["batch", "moved", "--out", "out", ...PROBE, "--json"], folder);
  expect(moved.json().counts).toEqual({ rated: 0, unchanged: 8, failed: 0 });
});

test("results inside a folder of deals are not read as deals, nor a second batch's written over", () => {
  const folder = desk({ ...dealsNamed("a"), "other/a.json": dealText("other") });
  for (const out of ["book/out", "book/out", "book/later"]) {
    expect(by("name", batch(folder, "--out", out))).toEqual({ "book/a.json": "a" });
  }
  const other = clo(["batch", "other", "--out", "book/out", ...PROBE], folder);
  expect(other.stderr).toContain("also holds 1 result of other deals");
  expect(Object.keys(contents(folder, "book/out"))).toEqual(["a.json", "other-a.json", "summary.csv"]);
});

test.each([
  [["--out", "book"], "is both a folder of deals and --out"],
  [["--out", "taken"], "Summary.csv: is in the way"],
  [["--out", "probe.mjs"], "probe.mjs: "],
  [["--since", "out"], "is also --out"],
  [["--since", "book"], "holds no earlier run"],
  [["--threads", "0"], "Give a whole number"],
  [["--no-distances"], "needs --stress"],
])("%j is refused, and nothing is rated", (flags, message) => {
  const folder = desk({ ...dealsNamed("a"), "taken/Summary.csv": "the user's" });
  const { status, stderr } = batch(folder, ...flags);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(contents(folder, "taken")).toEqual({ "Summary.csv": "the user's" });
  expect(contents(folder, "book")).toEqual({ "a.json": dealText("a") });
});

test("a thread that crashes fails one deal", () => {
  const run = batch(desk({ ...dealsNamed("a", "crashes", "z"), "book/b.json": dealText("throws") }));
  expect([run.status, rated(run)]).toEqual([1, ["a", "z"]]);
  expect(run.stderr).toMatch(/b.json: internal fault.*a slip\n.*crashes.json: internal fault.*thread crashed/);
});

test("a plug-in that cannot start on a thread fails every deal, and the run ends", () => {
  const run = batch(desk({ ...dealsNamed("a", "b", "c"), "probe.mjs": `process.chdir(".");${probe()}` }));
  expect(run.json().counts).toEqual({ rated: 0, unchanged: 0, failed: 3 });
  expect(run.stderr).toContain("the plug-in did not load");
});

test.each([
  ["SIGINT", 130],
  ["SIGKILL", null],
] as const)("after %s a rerun finishes the book, as if it had never stopped", async (signal, status) => {
  const folder = desk(dealsNamed("a", "b", "c", "d"));
  const stopped = start(["batch", "book", "--out", "out", ...PROBE, "--threads", "1"], folder, { PROBE_HANGS_ON: "c" });
  await Promise.all(["hanging", "out/a.json", "out/b.json"].map((file) => untilExists(folder, file)));
  expect(batch(folder).stderr).toContain("another batch is writing here");
  expect(await stopped.kill(signal)).toBe(status);
  expect(existsSync(join(folder, "out/summary.csv"))).toBe(false);

  write(folder, { "out/.c.json.0b0e7c1e-5d0a-4c53-9d0c-3f6c1f1f7a11.tmp": "{ half" });
  expect(rated(batch(folder))).toEqual(["c", "d"]);
  batch(folder, "--out", "unbroken");
  expect(contents(folder, "out")).toEqual(contents(folder, "unbroken"));
  expect(readdirSync(join(folder, "out/.clo-batch")).join()).not.toContain("lock");
});

test("a stop between a new record and its result does not leave the old result taken for fresh", () => {
  const folder = desk(dealsNamed("a"));
  batch(folder);
  const old = read(folder, "out/a.json");
  write(folder, { "book/a.json": dealText("a", { warf: 2000 }) });
  batch(folder);
  write(folder, { "out/a.json": old });
  expect(rated(batch(folder))).toEqual(["a"]);
});

test("--since lists what moved and why, though the book is in another folder", () => {
  const folder = desk(dealsNamed("down", "up", "thinner", "same", "breaks", "gone", "lost"));
  batch(folder, "--out", "june");
  rmSync(join(folder, "book/gone.json"));
  rmSync(join(folder, "june/lost.json"));
  cpSync(join(folder, "book"), join(folder, "july"), { recursive: true });
  write(folder, {
    "july/down.json": dealText("down", { warf: 4000 }),
    "july/up.json": dealText("up", { warf: 2000 }),
    "july/thinner.json": dealText("thinner", { warf: 3200 }),
    "july/breaks.json": "{",
    "july/new.json": dealText("new"),
  });
  const since = (...more: string[]) =>
    clo(["batch", "july", "--out", "out", "--since", "june", ...PROBE, ...more], folder);
  const { changes } = since("--json").json();
  expect(changes.map(({ name, change }) => `${name} ${change}`)).toEqual([
    "down downgrade",
    "breaks not-compared",
    "lost not-compared",
    "thinner cushion-shrank",
    "up upgrade",
    "new new-deal",
    "gone dropped",
  ]);
  const causes = { inputsChanged: true, methodologyChanged: false };
  expect(changes[0]).toMatchObject({ before: { rating: "AA" }, after: { rating: "A" }, notches: -3, ...causes });
  expect(read(folder, "out/changes.csv")).toContain("down,down,probe,A,downgrade,AA,A,-3,");

  write(folder, {
    "probe.mjs": probe("2.0.0"),
    "hurdles.mjs": "export const HURDLES = { AAA: 1.2, AA: 0.9, A: 0.5 };",
  });
  const { stdout } = since();
  expect(stdout).toContain("Since june: 1 downgrade, 1 upgrade, 1 shrinking cushion.");
  // 3000 / 3050 and 3000 / 3200, over the hurdle of 0.9.
  expect(stdout).toMatch(/thinner +probe +A +cushion shrank +AA to AA +9.29% to 4.17% +inputs changed/);
  expect(stdout).toMatch(/same +probe +held +methodology changed: probe 1.0.0 to 2.0.0/);
});

test("--since gives a command that explains each move, even of a deal that was edited in place", () => {
  const folder = desk(dealsNamed("a", "same"));
  batch(folder, "--out", "june");
  write(folder, { "book/a.json": dealText("a", { warf: 4000 }) });
  const [{ command }] = batch(folder, "--since", "june").json().changes;
  expect(command).toBe("clo diff june/a.json book/a.json -m probe --plugin ./probe.mjs");
  const { steps } = clo([...command.split(" ").slice(1), "--json"], folder).json().results[0];
  expect([steps[0], steps.at(-1)].map(({ tranches }) => tranches[0].rating)).toEqual(["AA", "A"]);
});

test("results of another build are rated again though no version moved, and a move is put down to it", () => {
  const folder = desk(dealsNamed("a"));
  batch(folder);
  const report = read(folder, "out/a.json").replace(
    '"rating": "AA",\n          "notch": 3',
    '"rating": "AAA", "notch": 1',
  );
  const record = JSON.parse(read(folder, "out/.clo-batch/a.record"));
  const digest = createHash("sha256").update(report).digest("hex");
  Object.assign(record.result, { build: "older", recipe: "of the older build", report: digest });
  write(folder, { "out/a.json": report, "out/.clo-batch/a.record": JSON.stringify(record) });
  expect(batch(folder, "--out", "later", "--since", "out").json().changes).toMatchObject([
    { change: "downgrade", inputsChanged: false, methodologyChanged: true },
  ]);
  expect(rated(batch(folder))).toEqual(["a"]);
});
