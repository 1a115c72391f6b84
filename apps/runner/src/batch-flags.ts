// What `clo batch` and `clo worker` share.
import { setFlagsFromString } from "node:v8";
import type { PanelSource } from "@clo-ratings/batch";
import { type Command, InvalidArgumentError } from "commander";
import type { MethodologyFlags } from "./methodologies.js";

const MOST_THREADS = 256;

export interface ThreadFlags extends MethodologyFlags {
  readonly threads?: number;
}

export function addThreadsFlag(command: Command): Command {
  return command.option("--threads <count>", "rate this many deals at once (default: one for each core)", (text) => {
    if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_THREADS) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_THREADS}.`);
  });
}

export function panelOf({ methodology, plugin }: MethodologyFlags): PanelSource {
  return { module: new URL("panel.js", import.meta.url), data: { methodology, plugin } };
}

/**
 * Nothing outlives a deal, yet left to itself V8 lets each heap swell over a long run. A tighter limit costs time: each
 * full collection also drops the optimised code of a finished deal's closures.
 */
export const holdHeapsDown = (): void => setFlagsFromString("--heap-growing-percent=100");
