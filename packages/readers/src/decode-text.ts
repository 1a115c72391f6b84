// Browsers and Node both have this class, and the package is compiled against neither's types.
declare const TextDecoder: new (label: string, options?: { fatal: boolean }) => { decode(bytes: Uint8Array): string };

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** Bytes 0x80 to 0x9F of Windows-1252, where it differs from Latin-1. Some releases of Node 20 decode them wrongly. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

function utf16Order(bytes: Uint8Array): Encoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no byte-order mark, digits, separators and Latin letters give it away: every other byte is zero.
  const pairs = Math.min(bytes.length >> 1, 2000);
  let [even, odd] = [0, 0];
  for (let pair = 0; pair < pairs; pair++) {
    if (bytes[2 * pair] === 0) even++;
    if (bytes[2 * pair + 1] === 0) odd++;
  }
  if (odd > pairs / 3 && even < odd / 4) return "utf-16le";
  return even > pairs / 3 && odd < even / 4 ? "utf-16be" : undefined;
}

/** A character of UTF-8, as its bytes look in Latin-1. */
const UTF_8 = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

function fromWindows1252(latin: string): string {
  return latin.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252.charAt(control.charCodeAt(0) - 0x80));
}

/** Text that is not valid UTF-8 is Windows-1252, or UTF-8 with a few such bytes pasted in. */
function decodeLegacy(bytes: Uint8Array): { text: string; encoding: Encoding } {
  const latin = new TextDecoder("utf-16le").decode(new Uint8Array(new Uint16Array(bytes).buffer));
  const count = (text: string, pattern: RegExp): number => text.length - text.replace(pattern, "").length;
  if (count(latin, UTF_8) <= count(latin, /[\x80-\xff]/g) * 0.75)
    return { text: fromWindows1252(latin), encoding: "windows-1252" };
  const utf8 = new TextDecoder("utf-8");
  const repaired = latin.replace(UTF_8, (sequence) =>
    utf8.decode(Uint8Array.from(sequence, (byte) => byte.charCodeAt(0))),
  );
  return { text: fromWindows1252(repaired), encoding: "utf-8" };
}

/** The text, and the encoding that it was read in. */
export function decode(bytes: Uint8Array): { text: string; encoding: Encoding } {
  const utf16 = utf16Order(bytes);
  if (utf16) return { text: new TextDecoder(utf16).decode(bytes), encoding: utf16 };
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes), encoding: "utf-8" };
  } catch {
    return decodeLegacy(bytes);
  }
}

/** Text from UTF-8 or UTF-16, with or without a byte-order mark, or else from Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).text;
}
