import { spawn } from "node:child_process";
import { onTestFinished } from "vitest";
import { bin, root } from "./clo.js";

/** Starts `clo serve` for the length of the test, and gives its address. */
export function serve(...args: string[]): Promise<string> {
  const child = spawn(process.execPath, [bin, "serve", "--port", "0", ...args], { cwd: root });
  onTestFinished(() => void child.kill());
  return new Promise((resolve, reject) => {
    child.stdout.once("data", (line) => resolve(String(line).trim()));
    child.once("exit", () => reject(new Error(`clo serve stopped: ${child.stderr.read()}`)));
  });
}
