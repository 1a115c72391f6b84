// Packs every published package once, into a folder outside the repository.
import { execFileSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root, workspacePackages } from "../../scripts/workspace.js";

export default function pack({ provide }) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "clo-packaging-")));
  const filters = workspacePackages().flatMap((one) => (one.private ? [] : ["--filter", one.name]));
  execFileSync("pnpm", [...filters, "pack", "--pack-destination", scratch], { cwd: root });
  provide("scratch", scratch);
  return () => rmSync(scratch, { recursive: true, force: true });
}
