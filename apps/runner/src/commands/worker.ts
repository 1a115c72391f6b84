import type { Command } from "commander";
import { onInterrupt } from "../batch/interrupt.js";
import { parseAddress } from "../batch/queue/address.js";
import { addThreadsFlag, onThreads, type ThreadFlags, threadCount } from "../batch/threads.js";
import { versionsOf } from "../batch/versions.js";
import { addMethodologyFlags, chooseMethodologies } from "../methodologies.js";

interface Flags extends ThreadFlags {
  readonly queue: string;
}

export function define(command: Command): void {
  command.requiredOption("--queue <address>", "take jobs from this Redis, as in redis://HOST:6379");
  addThreadsFlag(addMethodologyFlags(command)).action(async (flags: Flags) => {
    const address = parseAddress(flags.queue);
    const versions = await versionsOf(await chooseMethodologies(flags), flags);
    const { serve } = await import("../batch/queue/serve.js");
    const executor = onThreads(flags);
    try {
      await serve({ address, versions, threads: threadCount(flags), executor, signal: onInterrupt() });
    } finally {
      await executor.close();
    }
  });
}
