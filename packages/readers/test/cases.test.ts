// The reference pool, saved in every way, gives the reference measures.
import { measuresOf, resolvePool } from "@clo-ratings/core-portfolio";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesOf, read } from "./tapes.js";
import { serial, type TestCell, workbook } from "./workbook.js";

const reference = (name: string) => bytesOf(`../../../examples/cases/tapes/${name}`);
const expected = JSON.parse(reference("expected.json").toString());
const clean = reference("clean.csv").toString();
const [headers = [], ...rows] = clean
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split(/,(?! )/).map((cell) => cell.replaceAll('"', "")));

async function expectReference(tape: string | Uint8Array) {
  const { loans, report } = await read(tape);
  const measures = measuresOf(resolvePool(loans, { asOf: expected.asOf }));
  for (const [name, value] of Object.entries(expected.measures)) {
    expect(measures[name as keyof typeof measures], name).toBeCloseTo(value as number, 5);
  }
  return report;
}

test.each(["clean.csv", "european-spreadsheet.csv", "terminal-export.csv"])("%s", async (name) => {
  expect((await expectReference(reference(name))).warnings).toEqual([]);
});

test("with the Ca loan's default flag cleared", async () => {
  expect(clean).toContain(",yes");
  await expectReference(clean.replace(",yes", ",no"));
});

test("as a workbook with a cover sheet, a title and formatted cells", async () => {
  const typed = (cell: string): TestCell => {
    if (cell.endsWith("%")) return { value: Number.parseFloat(cell) / 100, format: "0.00%" };
    if (/^\d{4}-/.test(cell)) return { value: serial(cell), format: "dd/mm/yyyy" };
    return /^\d/.test(cell) ? { value: Number(cell), format: '#,##0.00_);[Red]\\(#,##0.00\\);"-"' } : cell;
  };
  const title = ["As of", { value: serial("2026-01-15"), format: "[$-409]d-mmm-yy;@" }];
  const sheets = [
    { name: "Cover", rows: [["Invented CLO"], ["Par", 19_200_000.5]] },
    { name: "Loans", rows: [title, [], headers, ...rows.map((row) => row.map(typed))] },
  ];
  expect(await expectReference(workbook(sheets))).toMatchObject({ sheet: "Loans", headerLine: 3, asOf: "2026-01-15" });
});

test("the report on the terminal's export", async () => {
  const { report, lines } = await read(reference("terminal-export.csv"));
  expect(report).toMatchObject({ format: "csv", encoding: "utf-8", separator: ",", headerLine: 2, asOf: "2026-01-15" });
  expect(report.total).toEqual({ line: 16, printed: 19_200_000.5, read: 19_200_000.5 });
  expect(report.skipped).toEqual([{ line: 16, reason: "a total" }]);
  expect(report.columns).toContainEqual({
    field: "spread",
    header: "Margin",
    position: 6,
    unit: "percent",
    chosenBy: "name",
  });
  expect([lines[0], lines.at(-1)]).toEqual([3, 14]);
});

test("in any mix of separator, encoding, case, order, and spelling of numbers and dates", async () => {
  const style = fc.record({
    separator: fc.constantFrom(",", ";", "\t", "|"),
    newline: fc.constantFrom("\n", "\r\n", "\r"),
    encoding: fc.constantFrom("utf8", "utf16le", "latin1"),
    locale: fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN"),
    useGrouping: fc.boolean(),
    rate: fc.constantFrom([0.01, ""], [1, ""], [100, ""], [1, " %"], [100, "bps"]),
    date: fc.constantFrom("$3/$2/$1", "$2/$3/$1", "$3.$2.$1", "$1$2$3", "$1/$2/$3 00:00:00", "$2-$3-$1"),
    casing: fc.constantFrom("toUpperCase", "toLowerCase", "toString"),
    order: fc.shuffledSubarray([...headers.keys()], { minLength: headers.length }),
    pad: fc.constantFrom("", " "),
  });
  const property = fc.asyncProperty(style, async ({ separator, locale, useGrouping, rate, order, pad, ...rest }) => {
    const number = (value: number) =>
      value
        .toLocaleString(locale, { useGrouping, maximumFractionDigits: 6 })
        .replace(/\s/g, "\u00a0")
        .replace(/’/g, "'");
    const spell = (cell: string) => {
      if (cell.endsWith("%")) return number(Number.parseFloat(cell) * rate[0]) + rate[1];
      if (/^\d{4}-/.test(cell)) return cell.replace(/(\d+)-(\d+)-(\d+)/, rest.date);
      return /^\d/.test(cell) ? number(Number(cell)) : cell[rest.casing]();
    };
    const quote = (cell: string) => pad + (cell.includes(separator) ? `"${cell}"` : cell) + pad;
    const lines = [headers, ...rows].map((row) => order.map((at) => quote(spell(row[at]!))).join(separator));
    await expectReference(Buffer.from(lines.join(rest.newline), rest.encoding));
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
