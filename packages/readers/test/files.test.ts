// Workbooks, other kinds of file, and the limits.
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { TapeError } from "../src/index.js";
import { bytesOf, failure, read } from "./tapes.js";
import { type TestCell, workbook } from "./workbook.js";

const sheet = (name: string, par: number) => ({
  name,
  rows: [
    ["Issuer", "Par"],
    ["A", par],
  ],
});
const oneCell = (header: string, cell: TestCell, options = {}) =>
  workbook(
    [
      {
        name: "Loans",
        rows: [
          ["Par", header],
          [100, cell],
        ],
      },
    ],
    options,
  );

describe("a workbook", () => {
  test.each([
    ["spread", { value: 0.0022, format: "0.00%" }, 0.0022],
    ["spread", { value: 3.25, format: '0.00"%"' }, 0.0325],
    ["spread", { xml: "><f>A1/2</f><v>3.2500000000000004</v>" }, 0.0325],
    ["maturity", { value: 47_921.75, format: "m/d/yy h:mm" }, "2031-03-14"],
    ["maturity", 47_921, "2031-03-14"],
    ["maturity", { xml: 't="d"><v>2031-03-14T00:00:00</v>' }, "2031-03-14"],
    ["defaulted", true, true],
    ["obligor", "A & B <Holdings>_x000D_ Ltd", "A & B <Holdings> Ltd"],
    ["obligor", { xml: 't="inlineStr"><is><r><t>Rich </t></r><r><t>text</t></r></is>' }, "Rich text"],
    ["cfr", { xml: 't="e"><v>#N/A</v>' }, undefined],
  ])("gives %s from %j", async (field, cell, value) => {
    const [loan] = (await read(oneCell(field, cell))).loans;
    expect(loan?.[field as "par"]).toBe(value);
  });

  test("may count days from 1904", async () => {
    const bytes = oneCell("maturity", { value: 47_921 - 1462, format: "yyyy-mm-dd" }, { from1904: true });
    expect((await read(bytes)).loans[0]?.maturity).toBe("2031-03-14");
  });

  test("stops on a formula that was never calculated", async () => {
    expect((await failure(oneCell("unfunded", { xml: "><f>A2*2</f>" }))).message).toMatch(
      /:2: unfunded: .*formulas have values/,
    );
  });

  test("with two like sheets needs the user's choice", async () => {
    const bytes = workbook([sheet("December", 90), sheet("January", 100)]);
    const { message, report } = await failure(bytes);
    expect(message).toMatch(/"December", "January".*portfolio\.sheet/);
    expect(report.sheets).toEqual(["December", "January"]);
    expect((await read(bytes, { sheet: "january" })).loans[0]?.par).toBe(100);
    expect((await failure(bytes, { sheet: "Janury" })).message).toMatch(/nearest is "January"/);
  });

  test("passes over hidden sheets, and reads hidden rows with a warning", async () => {
    const { loans, report } = await read(
      workbook([
        { ...sheet("Old", 90), hidden: true },
        { ...sheet("New", 100), hiddenRows: [2] },
      ]),
    );
    expect(loans[0]?.par).toBe(100);
    expect(report.warnings.map(({ code }) => code)).toEqual(["hidden-rows"]);
  });
});

/** A workbook whose archive states this size for its first part. */
function stating(size: number, archive = workbook([sheet("Loans", 100)])): Uint8Array {
  const bytes = Buffer.from(archive);
  bytes.writeUInt32LE(size, bytes.indexOf("PK\x01\x02", 0, "latin1") + 24);
  return bytes;
}

test.each([
  ["an old workbook", () => Buffer.from("d0cf11e0a1b11ae1", "hex"), /old \.xls workbook.*save it as \.xlsx/],
  ["a PDF", () => "%PDF-1.7", /is a PDF/],
  ["a web page", () => "<html><table>", /web page or XML/],
  ["an archive", () => zipSync({ "tape.csv": strToU8("par\n1") }), /zip archive and not a workbook/],
  ["an OpenDocument sheet", () => zipSync({ "content.xml": strToU8("<a/>") }), /OpenDocument/],
  ["binary data", () => Uint8Array.from({ length: 256 }, (_, at) => at), /not text or a workbook/],
  ["an empty file", () => " \n", /is empty/],
  ["half a workbook", () => workbook([sheet("Loans", 100)]).subarray(0, 400), /damaged or incomplete/],
  ["a workbook that understates its size", () => stating(60), /damaged or incomplete/],
  [
    "a workbook that unpacks too far",
    () => stating(600_000_000, zipSync({ "a.xml": strToU8("<a/>") }, { level: 0 })),
    /over the limit of 500 MB/,
  ],
  ["too many bytes", () => new Uint8Array(250_000_001), /over 250 MB/],
  ["too many rows", () => `par\n${"1\n".repeat(1_000_200)}`, /over 1,000,000 rows/],
  ["too many cells", () => `id,par\n${"1,2\n".repeat(200_000)}${",".repeat(50_000_000)}`, /over 50,000,000 cells/],
  ["too many columns", () => `par${",x".repeat(2000)}\n1`, /over 2,000 columns/],
])("refuses %s", async (_, file, message) => {
  expect((await failure(file())).message).toMatch(message);
});

test("a stray byte does not garble the rest of a UTF-8 file", async () => {
  const bytes = Buffer.concat([Buffer.from("obligor,par\nFjällgård,1\nCaf"), Buffer.from([0xe9]), Buffer.from(",2")]);
  expect((await read(bytes)).loans.map(({ obligor }) => obligor)).toEqual(["Fjällgård", "Café"]);
});

test("names in another code page are warned of", async () => {
  const { report } = await read(Buffer.from("obligor,par\n\xcc\xe8\xf1\xe8,1", "latin1"));
  expect(report.warnings.map(({ code }) => code)).toEqual(["encoding"]);
});

test("a corrupted file is read or refused, and never crashes or gives a number that is not finite", async () => {
  const files = ["trustee-report.csv", "sme-ecb.csv", "cre-annex.csv"].map((name) => bytesOf(`fixtures/${name}`));
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from(',"\n.-0%')))), {
    maxLength: 4,
  });
  const property = fc.asyncProperty(
    fc.constantFrom(...files, workbook([sheet("Loans", 100)])),
    edits,
    async (file, changes) => {
      const bytes = Uint8Array.from(file);
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      const outcome = await read(bytes).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(TapeError);
      else expect(JSON.stringify(outcome.loans)).not.toContain(":null");
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});
