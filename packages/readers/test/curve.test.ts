import { expect, test } from "vitest";
import { readCurve } from "../src/index.js";
import { serial, workbook } from "./workbook.js";

const read = (text: string) => readCurve(Buffer.from(text), { file: "curve.csv" });
const points = [
  { date: "2026-01-15", rate: 0.0365 },
  { date: "2026-04-15", rate: 0.03525 },
];

test.each([
  ["fractions", "date,rate\n2026-01-15,0.0365\n2026-04-15,0.03525"],
  ["percent signs, newest first", "Date,Forward Rate\n04/15/2026,3.525%\n01/15/2026,3.65%"],
  ["decimal commas under the index's name", "Datum;3M Euribor\n15.01.2026;3,65\n15.04.2026;3,525"],
  ["basis points", "Reset Date\tSOFR (bp)\n15-Jan-26\t365\n15-Apr-26\t352.5"],
  ["a title and a note", "Forward curve\n\nDate,SOFR\n20260115,3.65\n20260415,3.525\n\nSource: invented"],
  ["no header", "2026-01-15;3,65\n2026-04-15;3,525"],
])("reads a curve with %s", async (_, text) => {
  expect((await read(text)).points).toEqual(points);
});

test("reads a curve from a workbook", async () => {
  const rows = points.map(({ date, rate }) => [
    { value: serial(date), format: "d-mmm-yy" },
    { value: rate, format: "0.00%" },
  ]);
  const bytes = workbook([{ name: "Curve", rows: [["Date", "Term SOFR"], ...rows] }]);
  expect((await readCurve(bytes, { file: "curve.xlsx" })).points).toEqual(points);
});

test("reads negative rates in percent", async () => {
  const curve = await read("date,rate\n2021-12-15,-0.55\n2022-12-15,-0.3\n2026-12-15,0.1");
  expect(curve.points.map(({ rate }) => rate)).toEqual([-0.0055, -0.003, 0.001]);
});

test.each([
  ["date,1M SOFR,3M SOFR\n2026-01-15,3.6,3.7", /no column for rate.*Name one of them "rate"/],
  ["date,rate\n01/02/2026,3.6\n01/03/2026,3.5", /curve.csv:2: date: .*day or the month.*YYYY-MM-DD/],
  ["date,rate\n2026-01-15,0.15\n2026-04-15,0.2", /could be 0.2% or 20%.*with % or bp/],
  ["date,rate\n2026-01-15,3.6\n2026-04-15,", /curve.csv:3: has no rate/],
  ["date,rate\n2026-01-15,3.6\n2026-01-15,3.7", /curve.csv:3: gives 2026-01-15 a second rate/],
])("stops on %j", async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test("takes the user's column and unit, and refuses a unit that it does not know", async () => {
  const bytes = Buffer.from("date,1M,3M\n2026-01-15,0.1,0.15");
  const options = { file: "curve.csv", columns: { rate: "3M" } };
  expect((await readCurve(bytes, { ...options, units: { rate: "percent" } })).points[0]?.rate).toBe(0.0015);
  await expect(readCurve(bytes, { ...options, units: { rate: "pc" } })).rejects.toThrow(/"pc" is not a unit of rate/);
});
