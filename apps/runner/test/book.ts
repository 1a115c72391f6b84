// Small books of deals, and ways to run clo on them and to stop it.
import { spawn } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { bin, casePath, root, scratch } from "./clo.js";

const base = JSON.parse(readFileSync(casePath("us-static"), "utf8"));

/** A static deal. `pool` changes the summary of its portfolio. */
export const dealText = (name: string, pool: object = {}) =>
  JSON.stringify({ ...base, name, portfolio: { summary: { ...base.portfolio.summary, ...pool } } });

export const example = (path: string) => readFileSync(join(root, "examples", path), "utf8");

/**
 * An invented methodology that costs nothing, and whose ratings follow by hand: every class has the value
 * 3000 / WARF, against hurdles of 1.2 for AAA, 0.9 for AA and 0.6 for A. The environment can make it crash or hang.
 */
export const probe = (version = "1.0.0") => `
import { writeFileSync } from "node:fs";
import { HURDLES } from "./hurdles.mjs";
export default ({ z, methodology }) => ({
  id: "probe", name: "Probe", version: "${version}", components: {},
  document: { title: "Probe", edition: "first", standing: "It is invented." },
  scale: methodology.scaleOf(Object.keys(HURDLES)),
  measure: { value: "value", hurdle: "hurdle", unit: "number", passes: "at-least" },
  options: z.strictObject({}),
  applies: () => ({ status: "applies" }),
  rate(deal) {
    if (deal.name === "crashes") process.exit(7);
    if (deal.name === "throws") throw new Error("a slip");
    if (deal.name === process.env.PROBE_HANGS_ON) {
      writeFileSync("hanging", "");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    }
    const value = 3000 / (deal.portfolio.summary?.warf ?? 3000);
    const levels = Object.entries(HURDLES).map(([rating, hurdle]) => ({ rating, value, hurdle, passes: value >= hurdle }));
    return { tranches: [{ name: "A", levels }], assumptions: [], warnings: [] };
  },
});`;

const PLUG_IN = { "probe.mjs": probe(), "hurdles.mjs": "export const HURDLES = { AAA: 1.2, AA: 0.9, A: 0.6 };" };
export const PROBE = ["--plugin", "./probe.mjs", "-m", "probe"];

export function write(folder: string, files: Record<string, string>): string {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** A scratch folder with the plug-in and these files. */
export const desk = (files: Record<string, string> = {}) => write(scratch(), { ...PLUG_IN, ...files });

export const dealsNamed = (...names: string[]) =>
  Object.fromEntries(names.map((name) => [`book/${name}.json`, dealText(name)]));

export const read = (...path: string[]) => readFileSync(join(...path), "utf8");

/** Every result and CSV table in a folder, by name. */
export const contents = (...path: string[]) =>
  Object.fromEntries(
    readdirSync(join(...path))
      .filter((name) => name !== ".clo-batch" && !name.endsWith(".xlsx"))
      .map((name) => [name, read(...path, name)]),
  );

export const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: 100_000, interval: 50 });
export const untilExists = (...path: string[]) => until(() => existsSync(join(...path)));

/** Starts clo without waiting for it. It is killed when the test ends. */
export function start(args: string[], cwd: string, env: Record<string, string> = {}) {
  const child = spawn(process.execPath, [bin, ...args], { cwd, env: { ...process.env, ...env } });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  const ended = new Promise<number | null>((resolve) => child.on("close", resolve));
  const kill = (signal: NodeJS.Signals) => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => void (await kill("SIGKILL")));
  return { ended, kill, output: () => output, says: (text: string) => until(() => output.includes(text)) };
}
