import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readCurve } from "@clo-ratings/readers";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { writeWorkbook } from "../src/batch/workbook.js";
import { scratch } from "./clo.js";

test("rows that arrive in pieces read back whole and in order", async () => {
  const points = Array.from({ length: 900 }, (_, day) => ({
    date: new Date(Date.UTC(2026, 0, 1 + day)).toISOString().slice(0, 10),
    rate: (3000 + day) / 100_000,
  }));
  const rows = points.map(({ date, rate }) => [date, rate]);
  async function* more() {
    for (let at = 100; at < rows.length; at += 100) yield rows.slice(at, at + 100);
  }
  const file = join(scratch(), "out.xlsx");
  const columns = [
    { name: "date", unit: "text" },
    { name: "rate", unit: "rate" },
  ] as const;
  await writeWorkbook(file, [{ title: "Curve", columns, rows: rows.slice(0, 100), more: more() }]);
  expect((await readCurve(readFileSync(file), { file })).points).toEqual(points);
});

test("text stays text, in any column", async () => {
  const file = join(scratch(), "out.xlsx");
  const columns = Array.from({ length: 28 }, (_, at) => ({ name: `${at}`, unit: "text" as const }));
  await writeWorkbook(file, [{ title: "Text", columns, rows: [[...Array(27).fill(null), "=1+1 <f>&\u0001"]] }]);
  expect(strFromU8(unzipSync(readFileSync(file))["xl/worksheets/sheet1.xml"]!)).toContain(
    '<c r="AB2" s="0" t="inlineStr"><is><t xml:space="preserve">=1+1 &#60;f&#62;&#38; </t>',
  );
});
