import { expect, test } from "vitest";
import { decodeText } from "../src/index.js";

const text = "obligor;par\nFjällgård’s – AB;€1";
const le = (value: string) => Buffer.from(value, "utf16le");

test.each([
  ["UTF-8", Buffer.from(text)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
  ["UTF-16 LE", le(text)],
  ["UTF-16 LE with a mark", le(`\ufeff${text}`)],
  ["UTF-16 BE", le(text).swap16()],
  ["UTF-16 BE with a mark", le(`\ufeff${text}`).swap16()],
  ["Windows-1252", Buffer.from("obligor;par\nFj\xe4llg\xe5rd\x92s \x96 AB;\x801", "latin1")],
])("decodes %s", (_, bytes) => {
  expect(decodeText(bytes)).toBe(text);
});
