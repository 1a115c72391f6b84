// The solvers in units of one full moodys-bet ladder, on one thread, and the command's start-up time.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { sizeDeal } from "@clo-ratings/analysis";
import dbrsCdr from "@clo-ratings/dbrs-cdr";
import { parseDeal } from "@clo-ratings/deal";
import ejr from "@clo-ratings/ejr";
import { rateDeal } from "@clo-ratings/methodology";
import moodysBet, { matrix } from "@clo-ratings/moodys-bet";

const file = "examples/cases/us-with-clauses.json";
const deal = parseDeal(JSON.parse(readFileSync(file, "utf8")));

/** The median of several runs, in seconds, after one to warm up. */
function seconds(work: () => unknown, runs: number): number {
  work();
  const times = Array.from({ length: runs }, () => {
    const started = performance.now();
    work();
    return (performance.now() - started) / 1000;
  });
  return times.sort((a, b) => a - b)[runs >> 1]!;
}

const ladder = seconds(() => rateDeal(moodysBet, deal), 7);
console.log(`moodys-bet ladder: ${ladder.toFixed(3)} s`);
for (const [name, work] of Object.entries({
  "matrix of 28 cells": () => matrix(deal),
  "sizing five classes for three agencies": () => sizeDeal(deal, [moodysBet, dbrsCdr, ejr], { countAll: true }),
})) {
  const time = seconds(work, 3);
  console.log(`${name}: ${time.toFixed(2)} s, ${(time / ladder).toFixed(1)} ladders`);
}

const clo = "apps/runner/dist/clo.js";
for (const args of [
  ["-e", ""],
  [clo, "--version"],
  [clo, "rate", "--help"],
  [clo, "rate", file, "-m", "moodys-bet"],
  [clo, "compare", file],
]) {
  console.log(`node ${args.join(" ")}: ${seconds(() => spawnSync(process.execPath, args), 9).toFixed(3)} s`);
}
