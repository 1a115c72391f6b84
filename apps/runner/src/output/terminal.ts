// Results go to stdout; warnings, errors and progress to stderr.
import { jsonText, plain } from "@clo-ratings/reports";
import { styled, uncoloured } from "@clo-ratings/reports/text";
import { withoutProgress } from "./progress.js";

function write(stream: NodeJS.WriteStream, line: string): void {
  const text = `${stream.isTTY && stream.hasColors() ? line : uncoloured(line)}\n`;
  withoutProgress(() => stream.write(text), stream === process.stdout);
}

/** Prints blocks with a blank line between them. Users' text in them has been through `plain`, `styled` or `table`. */
export function print(...blocks: readonly (string | false | undefined)[]): void {
  write(process.stdout, blocks.filter(Boolean).join("\n\n"));
}

export function printJson(value: unknown): void {
  const text = jsonText(value);
  withoutProgress(() => process.stdout.write(text), true);
}

export function printWarning(message: string): void {
  write(process.stderr, `${styled("warning", "yellow")}: ${plain(message)}`);
}

export function printError(message: string): void {
  write(process.stderr, `${styled("error", "red")}: ${plain(message)}`);
}
