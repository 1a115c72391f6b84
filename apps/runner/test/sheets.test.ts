import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { writeCsv, writeXlsx } from "../src/output/sheets.js";
import { scratch } from "./clo.js";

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
  const file = join(scratch(), "out.csv");
  await writeCsv(file, sheet);
  expect(readFileSync(file, "utf8")).toBe(
    `\ufeff'=Class,Rate,Paid\n'=1+1,-0.5,-12.30\n' @SUM(A1),,0.00\n"A;=2",0.035,1.00\n`,
  );
});

test("in XLSX, text is text, money is a number and tab names are legal", async () => {
  const file = join(scratch(), "out.xlsx");
  await writeXlsx(file, [sheet, sheet]);
  const parts = unzipSync(readFileSync(file));
  const cells = strFromU8(parts["xl/worksheets/sheet1.xml"]);
  expect(cells).not.toContain("<f>");
  expect(cells).toContain("<v>-12.3</v>");
  expect(strFromU8(parts["xl/sharedStrings.xml"])).toContain("=1+1");
  expect(strFromU8(parts["xl/workbook.xml"])).toMatch(/name="Class A B +all".*name="Class A B +all 2"/s);
});

test("a file that cannot be written is bad input, and leaves nothing behind", async () => {
  const folder = scratch();
  await expect(writeCsv(join(folder, "absent", "out.csv"), sheet)).rejects.toThrow(/no such file or folder/);
  expect(readdirSync(folder)).toEqual([]);
});
