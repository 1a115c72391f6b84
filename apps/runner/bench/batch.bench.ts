// Rates books of invented static deals with the built command. CLO_BENCH_DEALS=10,40 sets other sizes.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const bin = join(import.meta.dirname, "../dist/clo.js");
const base = JSON.parse(
  readFileSync(join(import.meta.dirname, "../../../examples/cases/deals/us-static.json"), "utf8"),
);
const sizes = (process.env.CLO_BENCH_DEALS ?? "100,1000").split(",").map(Number);
const folder = mkdtempSync(join(tmpdir(), "clo-bench-"));

function writeBook(size: number): string {
  const book = join(folder, `book-${size}`);
  mkdirSync(book);
  for (let at = 0; at < size; at += 1) {
    const summary = { ...base.portfolio.summary, warf: 2600 + ((at * 37) % 701), diversity: 40 + (at % 25) };
    const deal = { ...base, name: `Invented CLO ${at}`, portfolio: { summary } };
    writeFileSync(join(book, `deal-${at}.json`), JSON.stringify(deal));
  }
  return book;
}

/** Even one thread has its compiling, collecting and writing done on a spare core, so only pinning gives one core. */
const CASES = {
  "one core": { threads: 1, cores: "0" },
  "one thread, two cores": { threads: 1, cores: "0,1" },
  "two cores": { threads: 2, cores: "0,1" },
};
const canPin = spawnSync("taskset", ["-c", "0,1", "true"]).status === 0;
if (!canPin) console.log("Without taskset and two cores, nothing is pinned: the cases differ only in their threads.");

function run(book: string, { threads, cores }: { threads: number; cores: string }) {
  const out = `${book}-${threads}-on-${cores}`;
  const batch = ["batch", book, "--out", out, "--threads", `${threads}`, "-m", "moodys-bet,dbrs-cdr"];
  const pin = canPin ? ["taskset", "-c", cores] : [];
  const [command, ...args] = [...pin, process.execPath, "--require", "./usage.cjs", bin, ...batch];
  const started = performance.now();
  const { status, stderr } = spawnSync(command!, args, { cwd: folder });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(String(stderr));
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(readFileSync(join(folder, "usage.json"), "utf8"));
  return { seconds, cpu: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

try {
  writeFileSync(
    join(folder, "usage.cjs"),
    `if (require("node:worker_threads").isMainThread)
       process.on("exit", () => require("node:fs").writeFileSync("usage.json", JSON.stringify(process.resourceUsage())));`,
  );
  for (const size of sizes) {
    const book = writeBook(size);
    const [one, , two] = Object.entries(CASES).map(([name, where]) => {
      const { seconds, cpu, megabytes } = run(book, where);
      const each = `${((1000 * seconds) / size).toFixed(0)} ms a deal`;
      const cost = `${cpu.toFixed(1)} s of CPU, peak ${megabytes.toFixed(0)} MB`;
      console.log(`${size} deals, ${name}: ${seconds.toFixed(1)} s, ${each}, ${cost}`);
      return seconds;
    });
    console.log(`${size} deals: two cores give ${(one! / two!).toFixed(2)} times one`);
    console.log(`${size} deals, rerun with nothing changed: ${run(book, CASES["two cores"]).seconds.toFixed(1)} s`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
