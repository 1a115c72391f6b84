import { plain } from "./terminal.js";

export interface Progress {
  /** `done` runs from 0 to 1. */
  update(done: number): void;
  stop(): void;
}

/** Progress on stderr: a line that redraws on a terminal, a line now and then in a log, and nothing for quick work. */
export function progress(label: string): Progress {
  const { isTTY } = process.stderr;
  const interval = isTTY ? 250 : 2000;
  let last = performance.now();
  let drawn = false;
  return {
    update(done) {
      if (performance.now() - last < interval) return;
      last = performance.now();
      drawn = true;
      const line = `${plain(label)}: ${Math.floor(done * 100)}%`;
      process.stderr.write(isTTY ? `\r\u001b[K${line}` : `${line}\n`);
    },
    stop() {
      if (drawn && isTTY) process.stderr.write("\r\u001b[K");
    },
  };
}
