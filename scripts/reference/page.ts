// What the generated pages share.

export interface Page {
  /** Relative to the root. */
  readonly file: string;
  readonly text: string;
  /** The keys, columns, flags or codes that have no description. */
  readonly undescribed: readonly string[];
}

export const code = (text: unknown): string => `\`${text}\``;

export const codes = (words: readonly unknown[]): string => words.map(code).join(", ");

const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Marks the keys in a description that was written for a terminal, where it has no backticks. */
export const withKeys = (text: string): string =>
  text.replace(
    /`[^`]*`|(?<![\w-])--[a-z][a-z-]+|\b[a-z]+(?:(?:[A-Z][a-z\d]+)+\w*|_\w+|\.[a-z]\w+)(?:\.[a-z]\w+)*/g,
    (key) => (key.startsWith("`") ? key : code(key)),
  );

export const sentence = (text: string): string =>
  capital(withKeys(text).replace(/^(true|false)\b|\bclo [a-z]+(?!`)\b/g, code));

export function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [line(heads), `|${"---|".repeat(heads.length)}`, ...rows.map(line)].join("\n");
}

export function pageText(title: string, source: string, blocks: readonly string[]): string {
  const notice = `<!-- Written by \`pnpm reference\` from ${source}. Make any change there. -->`;
  return `${[`# ${title}`, notice, ...blocks.filter(Boolean)].join("\n\n")}\n`;
}
