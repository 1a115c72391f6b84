import "../no-eval.js";
import { isInputError } from "@clo-ratings/deal";
import { JOBS, type JobName } from "./jobs.js";
import type { Reply } from "./lane.js";

const reply = (message: Reply): void => self.postMessage(message);

const PROGRESS_EVERY_MS = 100;

self.onmessage = async ({ data }: MessageEvent<{ name: JobName; input: never }>): Promise<void> => {
  let last = performance.now();
  const onProgress = (progress: number): void => {
    if (performance.now() - last < PROGRESS_EVERY_MS) return;
    last = performance.now();
    reply({ progress });
  };
  try {
    reply({ value: await JOBS[data.name](data.input, onProgress) });
  } catch (error) {
    const message = `Internal fault: ${error instanceof Error ? error.message : String(error)}`;
    reply({ faults: isInputError(error) ? error.faults : [{ message }] });
  }
};
