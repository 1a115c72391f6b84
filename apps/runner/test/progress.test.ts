import { afterEach, expect, test, vi } from "vitest";
import { ProgressLine } from "../src/output/progress-line.js";

afterEach(() => void vi.useRealTimers());

/** What a log holds after work of this length, looked at four times a second. */
function logOf(seconds: number, reports: boolean): string[] {
  vi.useFakeTimers();
  const log = [];
  const write = (text) => log.push(text);
  const line = new ProgressLine(false, undefined, write);
  const otherThread = new ProgressLine(false, line.memory, write);
  line.show("Reading");
  for (let spent = 0.25; spent < seconds; spent += 0.25) {
    vi.advanceTimersByTime(250);
    if (reports) line.draw(spent / seconds);
    otherThread.draw();
  }
  line.show("");
  vi.advanceTimersByTime(60_000);
  otherThread.draw();
  return log;
}

test("short work leaves a log empty", () => {
  expect([logOf(1.9, false), logOf(3, true)]).toEqual([[], []]);
});

test("long work gets a line after two seconds, and then every five", () => {
  expect(logOf(8, true)).toEqual(["Reading: 25%\n"]);
  expect(logOf(16, true)).toEqual(["Reading: 12%\n", "Reading: 43%\n", "Reading: 75%\n"]);
});

test("work that reports nothing is counted in seconds by the other thread", () => {
  expect(logOf(8, false)).toEqual(["Reading: 2 s\n", "Reading: 7 s\n"]);
});
