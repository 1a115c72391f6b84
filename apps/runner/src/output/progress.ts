// Progress on stderr: a line that redraws on a terminal, a line now and then in a log, and nothing for quick work.
import { Worker } from "node:worker_threads";
import { plain } from "@clo-ratings/reports";
import { ProgressLine } from "./progress-line.js";

export interface Progress {
  /** `done` runs from 0 to 1. */
  update(done: number): void;
  stop(): void;
}

/** A thread costs a little to start, so work that has lasted this long gets one. */
const SLOW_MS = 1000;

const line = new ProgressLine(Boolean(process.stderr.isTTY));
let drawer: Worker | undefined;
let label = "";
/** What stands for the steps that report nothing, in a command that is known to be slow. */
let meanwhile = "";

function drawFromThread(): void {
  const workerData = { isTTY: line.isTTY, memory: line.memory };
  drawer ??= new Worker(new URL("progress.worker.js", import.meta.url), { workerData, execArgv: [] }).on(
    "error",
    () => undefined,
  );
  drawer.unref();
}

function show(next: string, waited = Boolean(meanwhile)): void {
  label = plain(next);
  line.show(label, waited);
}

export function progress(name: string): Progress {
  const started = performance.now();
  show(name);
  return {
    update(done) {
      // Several may be open at once, and the line is that of the last to report.
      if (label !== plain(name)) show(name, true);
      line.draw(done);
      if (!drawer && performance.now() - started > SLOW_MS) drawFromThread();
    },
    stop: () => show(meanwhile),
  };
}

/** For a large input, on which any step may be long: shows `name` now, and progress until the answer is printed. */
export function expectLongWork(name: string): void {
  show(name);
  meanwhile = "Working";
  drawFromThread();
}

/** Ends the step that `expectLongWork` named. */
export const stepDone = (): void => show(meanwhile);

/** Takes the line away while `write` prints. After the answer itself, nothing more is awaited. */
export function withoutProgress(write: () => void, isAnswer: boolean): void {
  const was = isAnswer && label === meanwhile ? "" : label;
  if (isAnswer) meanwhile = "";
  show("", true);
  write();
  show(was, true);
}
