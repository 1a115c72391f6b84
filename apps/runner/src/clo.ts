#!/usr/bin/env node
import { EXIT } from "./exit.js";
import { run } from "./program.js";

// Warnings that cannot be shown are no reason to stop work, or to change its exit code.
process.stderr.on("error", () => undefined);

let lost = false;
process.stdout.on("error", ({ code, message }: NodeJS.ErrnoException) => {
  // A reader that stops early, such as `head`, is no fault.
  if (code === "EPIPE" || lost) return;
  lost = true;
  const reason = code === "ENOSPC" ? "the disk is full" : message;
  process.stderr.write(`error: the output could not be written (${reason}). Send it elsewhere.\n`);
  process.once("exit", () => {
    process.exitCode = EXIT.badInput;
  });
});

await run(process.argv.slice(2));
