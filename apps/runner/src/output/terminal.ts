// Results go to stdout; warnings, errors and progress to stderr.
import { jsonText, plain } from "@clo-ratings/reports";
import { styled, uncoloured } from "@clo-ratings/reports/text";

function write(stream: NodeJS.WriteStream, line: string): void {
  stream.write(`${stream.isTTY && stream.hasColors() ? line : uncoloured(line)}\n`);
}

/** Prints blocks with a blank line between them. Users' text in them has been through `plain`, `styled` or `table`. */
export function print(...blocks: readonly (string | false | undefined)[]): void {
  write(process.stdout, blocks.filter(Boolean).join("\n\n"));
}

export function printJson(value: unknown): void {
  process.stdout.write(jsonText(value));
}

export function printWarning(message: string): void {
  write(process.stderr, `${styled("warning", "yellow")}: ${plain(message)}`);
}

export function printError(message: string): void {
  write(process.stderr, `${styled("error", "red")}: ${plain(message)}`);
}
