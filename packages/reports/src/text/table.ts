import { type Exhibit, formatValue } from "@clo-ratings/deal";
import { eastAsianWidth } from "get-east-asian-width";
import { plain } from "../escape.js";
import { type Style, styled } from "./style.js";

export type Cell = string | { readonly text: string; readonly style?: Style };

export interface Column {
  readonly name: string;
  /** Default right, as numbers are. */
  readonly align?: "left" | "right";
}

export const PAGE_WIDTH = 110;

function widthOf(text: string): number {
  let width = 0;
  for (const character of text.replace(/[\p{M}\p{Cf}]/gu, "")) width += eastAsianWidth(character.codePointAt(0) ?? 0);
  return width;
}

/** Breaks `text` between words. A word longer than `width` stays whole. */
function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Prose, made plain and wrapped to the page. */
export function paragraph(text: string, style?: Style): string {
  return wrap(plain(text), PAGE_WIDTH)
    .map((line) => styled(line, style))
    .join("\n");
}

/** Columns aligned with spaces, so that the table survives being pasted into an email. Long text wraps. */
export function table(columns: readonly Column[], rows: readonly (readonly Cell[])[], wrapAt = 56): string {
  const head = columns.map(({ name }): Cell => ({ text: name, style: "bold" }));
  const cells = [head, ...rows].map((row) =>
    columns.map((_, at) => {
      const cell = row[at] ?? "";
      const { text, style } = typeof cell === "string" ? { text: cell, style: undefined } : cell;
      return { lines: wrap(plain(text), wrapAt), style };
    }),
  );
  const widths = columns.map((_, at) =>
    cells.reduce((widest, row) => Math.max(widest, ...(row[at]?.lines ?? []).map(widthOf)), 0),
  );
  const [top = "", ...body] = cells.map((row) =>
    Array.from({ length: Math.max(...row.map(({ lines }) => lines.length)) }, (_, line) =>
      row
        .map(({ lines, style }, at) => {
          const text = lines[line] ?? "";
          const padding = " ".repeat((widths[at] ?? 0) - widthOf(text));
          return columns[at]?.align === "left" ? styled(text, style) + padding : padding + styled(text, style);
        })
        .join("  ")
        .trimEnd(),
    ).join("\n"),
  );
  return [top, widths.map((width) => "-".repeat(width)).join("  "), ...body].join("\n");
}

export function exhibitTable({ title, columns, rows, note }: Exhibit): string {
  const body = table(
    columns.map(({ name, unit }) => ({ name, align: unit === "text" ? "left" : "right" })),
    rows.map((row) => row.map((value, at) => formatValue(value, columns[at]?.unit))),
  );
  return [styled(title, "bold"), body, note && paragraph(note, "dim")].filter(Boolean).join("\n");
}
