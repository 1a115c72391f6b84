import { plain } from "@clo-ratings/reports";

export interface Progress {
  /** `done` runs from 0 to 1. */
  update(done: number): void;
  stop(): void;
}

const LOG_INTERVAL = 5000;

/** Progress on stderr: a line that redraws on a terminal, a line now and then in a log, and nothing for quick work. */
export function progress(label: string): Progress {
  const { isTTY } = process.stderr;
  const started = performance.now();
  let next = started + (isTTY ? 250 : 2000);
  let drawn = false;
  return {
    update(done) {
      const now = performance.now();
      if (now < next) return;
      // A line in a log stays there, so it is written only when there is a wait still to come.
      if (!isTTY && (now - started) * (1 - done) < LOG_INTERVAL * done) return;
      next = now + (isTTY ? 250 : LOG_INTERVAL);
      drawn = true;
      const line = `${plain(label)}: ${Math.floor(done * 100)}%`;
      process.stderr.write(isTTY ? `\r\u001b[K${line}` : `${line}\n`);
    },
    stop() {
      if (drawn && isTTY) process.stderr.write("\r\u001b[K");
    },
  };
}
