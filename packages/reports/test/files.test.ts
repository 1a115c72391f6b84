import { readCurve } from "@clo-ratings/readers";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { csvOf, xlsxOf } from "../src/index.js";

async function whole(pieces) {
  const all = [];
  for await (const piece of pieces) all.push(Buffer.from(piece));
  return Buffer.concat(all);
}
const partOf = async (sheets, path) => strFromU8(unzipSync(await whole(xlsxOf(sheets)))[path]);

const sheet = {
  title: "Class A/B: [all]",
  columns: [
    { name: "=Class", unit: "text" },
    { name: "Rate", unit: "rate" },
    { name: "Paid", unit: "cents" },
  ],
  rows: [
    ["=1+1", -0.5, "-12.30"],
    [" @SUM(A1)", null, "0.00"],
    ["A;=2", 0.035, "1.00"],
  ],
};

test("in CSV, text cannot open a formula and numbers are untouched", async () => {
  expect(String(await whole(csvOf(sheet)))).toBe(
    `\ufeff'=Class,Rate,Paid\n'=1+1,-0.5,-12.30\n' @SUM(A1),,0.00\n"A;=2",0.035,1.00\n`,
  );
});

test("a CSV file holds nothing that a terminal would act on", async () => {
  const csv = await whole(csvOf({ ...sheet, rows: [["\u001b[2JA\rB\u009b", null, null]] }));
  expect(String(csv)).toContain(String.raw`\u001b[2JA\u000dB\u009b,,`);
});

test("in XLSX, text is text, money is a number and tab names are legal", async () => {
  const cells = await partOf([sheet], "xl/worksheets/sheet1.xml");
  expect(cells).not.toContain("<f>");
  expect(cells).toContain("<v>-12.3</v>");
  expect(await partOf([sheet, sheet], "xl/workbook.xml")).toMatch(/name="Class A B +all".*name="Class A B +all 2"/s);
});

test.each([
  ["=1+1 <f>&\u0001", "=1+1 &#60;f&#62;&#38; "],
  ["constructor", "constructor"],
  ["toString", "toString"],
  ["__proto__", "__proto__"],
])("%j stays text, in any column", async (text, written) => {
  const columns = Array.from({ length: 28 }, (_, at) => ({ name: `${at}`, unit: "text" }));
  const rows = [[...Array(27).fill(null), text]];
  expect(await partOf([{ title: text, columns, rows }], "xl/worksheets/sheet1.xml")).toContain(
    `<c r="AB2" s="0" t="inlineStr"><is><t xml:space="preserve">${written}</t>`,
  );
});

test("rows that arrive in pieces read back whole and in order", async () => {
  const points = Array.from({ length: 900 }, (_, day) => ({
    date: new Date(Date.UTC(2026, 0, 1 + day)).toISOString().slice(0, 10),
    rate: (3000 + day) / 100_000,
  }));
  const rows = points.map(({ date, rate }) => [date, rate]);
  async function* more() {
    for (let at = 100; at < rows.length; at += 100) yield rows.slice(at, at + 100);
  }
  const columns = [
    { name: "date", unit: "text" },
    { name: "rate", unit: "rate" },
  ];
  const bytes = await whole(xlsxOf([{ title: "Curve", columns, rows: rows.slice(0, 100), more: more() }]));
  expect((await readCurve(bytes, { file: "out.xlsx" })).points).toEqual(points);
});
