import { readFileSync } from "node:fs";
import { readTape, TapeError, type TapeOptions } from "../src/index.js";

type Options = Partial<TapeOptions>;

export const bytesOf = (path: string) => readFileSync(new URL(path, import.meta.url));

export const read = (tape: string | Uint8Array, options: Options = {}) =>
  readTape(typeof tape === "string" ? Buffer.from(tape) : tape, { file: "tape.csv", ...options });

export async function failure(tape: string | Uint8Array, options: Options = {}): Promise<TapeError> {
  const outcome = await read(tape, options).catch((error) => error);
  if (outcome instanceof TapeError) return outcome;
  throw outcome instanceof Error ? outcome : new Error(`The tape was read: ${JSON.stringify(outcome.loans)}`);
}

/** A tape with these cells under one header, beside an obligor and a par of 100 unless the header is par's. */
export function columnTape(header: string, cells: readonly string[]): string {
  const par = (text: string) => (/^(par|balance)\b/i.test(header) ? "" : `\t${text}`);
  return [`obligor\t${header}${par("par")}`, ...cells.map((cell, at) => `Firm ${at}\t${cell}${par("100")}`)].join("\n");
}

export async function column(field: string, header: string, cells: readonly string[], options: Options = {}) {
  const { loans } = await read(columnTape(header, cells), options);
  return loans.map((loan) => loan[field as keyof typeof loan]);
}
