// Results go to stdout; warnings, errors and progress to stderr.
import { styleText } from "node:util";

export type Style = "bold" | "dim" | "red" | "green" | "yellow";

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what it is there to find
const CONTROLS = /[\u0000-\u001f\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Users' text with nothing left in it that a terminal would act on. */
export function plain(text: string): string {
  return text.replace(/[\t\r\n]+/g, " ").replace(CONTROLS, escaped);
}

/** `text` made plain, then coloured if the stream is a terminal that wants colour. */
export function styled(text: string, style?: Style, stream: NodeJS.WriteStream = process.stdout): string {
  const coloured = style && stream.isTTY && stream.hasColors();
  return coloured ? styleText(style, plain(text), { validateStream: false }) : plain(text);
}

/** Prints blocks with a blank line between them. Users' text in them has been through `plain`, `styled` or `table`. */
export function print(...blocks: readonly (string | false | undefined)[]): void {
  process.stdout.write(`${blocks.filter(Boolean).join("\n\n")}\n`);
}

/** JSON as it is printed and saved. */
export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, null, 2).replace(CONTROLS, (c) => (c === "\n" ? c : escaped(c)))}\n`;
}

export function printJson(value: unknown): void {
  process.stdout.write(jsonText(value));
}

export function printWarning(message: string): void {
  process.stderr.write(`${styled("warning", "yellow", process.stderr)}: ${plain(message)}\n`);
}

export function printError(message: string): void {
  process.stderr.write(`${styled("error", "red", process.stderr)}: ${plain(message)}\n`);
}
