// Runs a turbo task with telemetry off, which a package script cannot do in the same way in every shell.
// Turbo writes to stderr, so that stdout holds only what the next command prints.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";

const [task, mode] = process.argv.slice(2);
const turbo = createRequire(import.meta.url).resolve("turbo/bin/turbo");
const { status, stdout, stderr } = spawnSync(process.execPath, [turbo, "run", task, "--output-logs=errors-only"], {
  cwd: join(import.meta.dirname, ".."),
  env: { ...process.env, TURBO_TELEMETRY_DISABLED: "1" },
  stdio: mode === "--quiet" ? "pipe" : ["ignore", process.stderr, process.stderr],
  maxBuffer: Number.POSITIVE_INFINITY,
});
if (status !== 0) {
  process.stderr.write(`${stdout ?? ""}${stderr ?? ""}`);
  process.exitCode = 1;
}
