import { workForQueue } from "@clo-ratings/batch";
import { plain } from "@clo-ratings/reports";
import type { Command } from "commander";
import { addThreadsFlag, holdHeapsDown, panelOf, type ThreadFlags } from "../batch-flags.js";
import { onInterrupt } from "../interrupt.js";
import { addMethodologyFlags } from "../methodologies.js";
import { printWarning } from "../output/terminal.js";

interface Flags extends ThreadFlags {
  readonly queue: string;
}

export function define(command: Command): void {
  command.requiredOption("--queue <address>", "take jobs from this Redis, as in redis://HOST:6379");
  addThreadsFlag(addMethodologyFlags(command)).action(async (flags: Flags) => {
    holdHeapsDown();
    await workForQueue(flags.queue, {
      methodologies: panelOf(flags),
      threads: flags.threads,
      signal: onInterrupt(),
      onLog: (line) => process.stderr.write(`${plain(line)}\n`),
      onWarning: printWarning,
    });
    // BullMQ's own connections wait for a Redis that has stopped answering.
    process.exit();
  });
}
