import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const LOANS_A_COPY = 2000;

export const scratchFolder = (): string => mkdtempSync(join(tmpdir(), "clo-bench-"));

/** The SME example, with each copy of its loans lent to other obligors, and every amount in the deal scaled to match. */
export function largeSmeDeal(folder: string, count: number): string {
  cpSync("examples/sme", folder, { recursive: true });
  const [header = "", ...rows] = readFileSync(join(folder, "loans.csv"), "utf8").trim().split(/\r?\n/);
  const isName = header.split(",").map((column) => ["id", "obligor", "collateral_id"].includes(column));
  const copies = Array.from({ length: count }, (_, copy) =>
    rows
      .slice(0, LOANS_A_COPY)
      .map((row) => row.split(",").map((cell, at) => (cell && isName[at] ? `${cell}-${copy}` : cell)))
      .join("\n"),
  );
  writeFileSync(join(folder, "loans.csv"), [header, ...copies].join("\n"));
  const deal = join(folder, "deal.yaml");
  const scale = (count * LOANS_A_COPY) / rows.length;
  const scaled = (_: string, key: string, amount: string): string => `${key}: ${Math.round(Number(amount) * scale)}`;
  writeFileSync(deal, readFileSync(deal, "utf8").replace(/(balance|mitigant|target|seniorExpenses): (\d+)/g, scaled));
  return deal;
}

/** The time and peak memory of one command, from start-up to its printed answer. */
export function measured(...command: string[]): string {
  const usage = `data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))`;
  const started = performance.now();
  const args = ["--import", usage, "apps/runner/dist/clo.js", ...command];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split("\n").at(-1) ?? "");
  const cpu = `${((userCPUTime + systemCPUTime) / 1e6).toFixed(2)} s of CPU`;
  return `${seconds.toFixed(2)} s, ${cpu}, peak ${(maxRSS / 1024).toFixed(0)} MB`;
}
