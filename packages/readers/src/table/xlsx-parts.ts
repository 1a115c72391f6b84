/// <reference path="./libraries.d.ts" />
// The zip archive of a workbook, and the XML parts in it (ECMA-376).
import type { InputError } from "@clo-ratings/deal";
import crc32 from "crc-32";
import { unzipSync } from "fflate/browser";
import { decode, Parser } from "saxen";
import { grouped, LIMITS, refusal } from "./sheet.js";

declare const TextDecoder: new () => { decode(bytes: Uint8Array, options?: { stream: boolean }): string };

const CHUNK_BYTES = 1 << 16;

export interface XmlVisitor {
  open?(name: string, attributes: () => Record<string, string>): void;
  text?(text: string): void;
  close?(name: string): void;
  /** Asked after each chunk: true leaves the rest unread. */
  done?(): boolean;
}

export interface Archive {
  readonly names: readonly string[];
  /** Visits the elements of a part, named without their namespace prefix. A part that is absent has none. */
  read(name: string | undefined, visitor: XmlVisitor): void;
  /** The text that follows the last `mark` in a part, without parsing what comes before. */
  textAfter(name: string, mark: string): string;
}

/** 0 for A1, 27 for AB7. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

export function damaged(file: string): InputError {
  return refusal(file, "is a damaged or incomplete workbook", "Download it again, or open it and save it anew.");
}

const local = (name: string): string => (name.length < 3 ? name : name.slice(name.indexOf(":") + 1));

function parseXml(bytes: Uint8Array, visitor: XmlVisitor, file: string): void {
  const parser = new Parser();
  let depth = 0;
  parser.on("openTag", (name, attributes) => {
    depth++;
    visitor.open?.(local(name), attributes);
  });
  parser.on("closeTag", (name) => {
    depth--;
    visitor.close?.(local(name));
  });
  parser.on("text", (text) => visitor.text?.(text.includes("&") ? decode(text) : text));
  parser.on("cdata", (text) => visitor.text?.(text));
  parser.on("error", () => {
    throw damaged(file);
  });
  const decoder = new TextDecoder();
  // A chunk ends just before a tag, so that no text or entity is split between two events.
  for (let from = 0; from < bytes.length; ) {
    const next = bytes.indexOf(0x3c, from + CHUNK_BYTES);
    const to = next < 0 ? bytes.length : next;
    parser.write(decoder.decode(bytes.subarray(from, to), { stream: true }));
    if (visitor.done?.()) return;
    from = to;
  }
  parser.end();
  if (depth !== 0) throw damaged(file);
}

function lastIndexOf(bytes: Uint8Array, mark: string): number {
  const codes = [...mark].map((character) => character.charCodeAt(0));
  let at = bytes.length;
  do at = bytes.subarray(0, at).lastIndexOf(codes[0] ?? 0);
  while (at >= 0 && !codes.every((code, offset) => bytes[at + offset] === code));
  return at;
}

/** The CRC-32 of each entry, in the order of the archive's directory (APPNOTE 4.3.12 to 4.3.16). fflate checks none. */
function checksumsOf(bytes: Uint8Array, count: number): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = lastIndexOf(bytes, "PK\x05\x06");
  let at = view.getUint32(end + 16, true);
  if (at === 0xffffffff) at = view.getUint32(view.getUint32(end - 12, true) + 48, true);
  return Array.from({ length: count }, () => {
    const checksum = view.getInt32(at + 16, true);
    at += 46 + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
    return checksum;
  });
}

export function openArchive(bytes: Uint8Array, file: string): Archive {
  const unzip = (filter: (entry: { name: string; size: number; originalSize: number }) => boolean) => {
    try {
      return unzipSync(bytes, { filter });
    } catch {
      throw damaged(file);
    }
  };
  const names: string[] = [];
  let unpacked = 0;
  let understated = false;
  unzip(({ name, size, originalSize }) => {
    names.push(name);
    unpacked += originalSize;
    understated ||= size > originalSize * 1.1 + 1000;
    return false;
  });
  // No part is unpacked past the size that the archive states for it, so the sum bounds the memory used.
  if (unpacked > LIMITS.unpackedBytes) {
    const message = `unpacks to ${grouped(Math.ceil(unpacked / 1e6))} MB, over the limit of ${LIMITS.unpackedBytes / 1e6} MB`;
    throw refusal(file, message, "Save the one sheet as CSV.");
  }
  if (understated) throw damaged(file);
  const parts = new Map<string, Uint8Array | undefined>();
  const isIntact = (name: string, part: Uint8Array): boolean => {
    try {
      return crc32.buf(part) === checksumsOf(bytes, names.length)[names.lastIndexOf(name)];
    } catch {
      return false;
    }
  };
  const partOf = (name: string): Uint8Array | undefined => {
    if (parts.has(name)) return parts.get(name);
    const part = unzip((entry) => entry.name === name)[name];
    if (part && !isIntact(name, part)) throw damaged(file);
    parts.set(name, part);
    return part;
  };
  return {
    names,
    read(name, visitor) {
      const part = name === undefined ? undefined : partOf(name);
      if (part) parseXml(part, visitor, file);
    },
    textAfter(name, mark) {
      const part = partOf(name);
      const at = part ? lastIndexOf(part, mark) : -1;
      return part && at >= 0 ? new TextDecoder().decode(part.subarray(at)) : "";
    },
  };
}
