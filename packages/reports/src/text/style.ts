// Text for a terminal. Colour is always written; whoever prints takes it out where it is not wanted.
import { plain } from "../escape.js";

export type Style = "bold" | "dim" | "red" | "green" | "yellow";

const CODES: Readonly<Record<Style, readonly [on: number, off: number]>> = {
  bold: [1, 22],
  dim: [2, 22],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
};

/** `text` made plain, then coloured. */
export function styled(text: string, style?: Style): string {
  if (!style || text === "") return plain(text);
  const [on, off] = CODES[style];
  return `\u001b[${on}m${plain(text)}\u001b[${off}m`;
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: users' own are escaped by now, so these are ours
export const uncoloured = (text: string): string => text.replace(/\u001b\[\d+m/g, "");
