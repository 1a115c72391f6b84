// Whole commands on a deal with common clauses, against the first release. Each is a fresh process.
import { execSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";

const RELEASE = "6b774af";
const DEAL = "examples/cases/us-with-clauses.json";
const CLO = "apps/runner/dist/clo.js";

/** The release's command: the one that `CLO_BENCH_RELEASE` names, or else built once from this repository's history. */
function releasedCommand(): string {
  if (process.env.CLO_BENCH_RELEASE) return process.env.CLO_BENCH_RELEASE;
  const folder = resolve("node_modules/.cache/clo-releases", RELEASE);
  const command = resolve(folder, CLO);
  if (existsSync(command)) return command;
  if (spawnSync("git", ["cat-file", "-e", `${RELEASE}^{commit}`]).status !== 0) {
    console.log(`Skipped: this clone lacks commit ${RELEASE}. Fetch it, or set CLO_BENCH_RELEASE to its built clo.js.`);
    process.exit();
  }
  console.log(`Building commit ${RELEASE}, once.`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  execSync("tar -x", { cwd: folder, input: execSync(`git archive ${RELEASE}`, { maxBuffer: 1 << 28 }) });
  execSync("pnpm install --frozen-lockfile --prefer-offline --ignore-scripts", { cwd: folder, stdio: "pipe" });
  execSync("node build.mjs", { cwd: resolve(folder, "apps/runner") });
  return command;
}

const REPORT_PEAK = `data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))`;

function once(command: string, args: readonly string[]): { seconds: number; megabytes: number } {
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--import", REPORT_PEAK, command, ...args], {
    encoding: "utf8",
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${stderr}`);
  return { seconds, megabytes: Number([...stderr.matchAll(/peak (\d+)/g)].at(-1)?.[1]) / 1024 };
}

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!;

const commands = [releasedCommand(), CLO];
const works = [
  // The CRE methodology does not apply, so this loads the program, reads the deal and stops short of any run.
  { name: "start-up", args: ["rate", DEAL, "-m", "mcr-creclo"], rounds: 9 },
  { name: "clo rate -m moodys-bet", args: ["rate", DEAL, "-m", "moodys-bet"], rounds: 9, target: 5 },
  { name: "clo size", args: ["size", DEAL], rounds: 3, target: 6 },
].map((work) => ({ ...work, runs: commands.map((): ReturnType<typeof once>[] => []) }));

// All take turns, so that a slow spell of the machine falls on each.
for (let round = 0; works.some(({ rounds }) => round < rounds); round++) {
  for (const { args, rounds, runs } of works)
    if (round < rounds) for (const [at, command] of commands.entries()) runs[at]!.push(once(command, args));
}

const medians = works.map(({ runs }) =>
  runs.map((own) => ({
    seconds: median(own.map(({ seconds }) => seconds)),
    megabytes: median(own.map(({ megabytes }) => megabytes)),
  })),
);
for (const [at, { name, target }] of works.entries()) {
  const [then, now] = medians[at]!.map(
    ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`,
  );
  const [before, after] = medians[at]!.map(({ seconds }, command) => seconds - medians[0]![command]!.seconds);
  const ratio = target ? `; less start-up, ${(before! / after!).toFixed(1)} times as fast (target ${target})` : "";
  console.log(`${name.padEnd(24)}${RELEASE}: ${then}; now: ${now}${ratio}`);
}
