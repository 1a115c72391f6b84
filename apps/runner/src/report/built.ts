import { existsSync } from "node:fs";
import { join } from "node:path";

/** A path in the comparison app's build, which the runner's build copies beside the command. */
export function builtPath(path: string): string {
  const full = join(import.meta.dirname, "comparison", path);
  if (!existsSync(full)) throw new Error("this clo was built without the comparison app. Run `pnpm build`.");
  return full;
}
