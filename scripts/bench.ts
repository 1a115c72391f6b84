// Runs each bench/*.bench.ts in a process of its own. Arguments choose benchmarks by part of their path.
import { spawnSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { filesUnder, root, workspacePackages } from "./workspace.js";

const filters = process.argv.slice(2);
const files = workspacePackages()
  .flatMap(({ folder }) => filesUnder(join(folder, "bench"), /\.bench\.ts$/))
  .filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)));

if (files.length === 0) {
  console.error(`No benchmark's path contains ${filters.join(" or ")}.`);
  process.exit(2);
}
console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const file of files) {
  console.log(`\n## ${file}`);
  const { status } = spawnSync(process.execPath, ["--import", "tsx", file], { cwd: root, stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
