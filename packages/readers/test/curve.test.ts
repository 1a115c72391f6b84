import { expect, test } from "vitest";
import { readCurve } from "../src/index.js";
import { serial, workbook } from "./workbook.js";

const read = (text: string, options = {}) => readCurve(Buffer.from(text), { file: "curve.csv", months: 3, ...options });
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
  ["FRED's holidays", "observation_date,SOFR\n2026-01-15,3.65\n2026-01-19,\n2026-04-15,3.525"],
  ["FRED's older layout", "DATE,USD3MTD156N\n2026-01-15,3.65\n2026-01-19,.\n2026-04-15,3.525"],
  [
    "the ECB portal's layout",
    '"DATE","TIME PERIOD","Euribor 3-month (FM.M)"\n"2026-01-15","2026Jan","3.6500"\n"2026-04-15","2026Apr","3.5250"',
  ],
  [
    "the ECB's series layout",
    "KEY,FREQ,TIME_PERIOD,OBS_VALUE,DECIMALS\nFM.D,D,2026-01-15,3.65,4\nFM.D,D,2026-04-15,3.525,4",
  ],
  [
    "the New York Fed's layout",
    "Effective Date,Rate Type,Rate (%),1st Percentile (%),Volume ($Billions)\n04/15/2026,SOFR,3.525,3.5,3100\n01/15/2026,SOFR,3.65,3.6,3200",
  ],
  [
    "the Bundesbank's description",
    '"";BBIG1.D;BBIG1.D_FLAGS\n"";EURIBOR Dreimonatsgeld;\nDezimalstellen;3;\nEinheit;% p.a.;\nStand vom;16.04.2026 11:00:00 Uhr;\n2026-01-15;3,650;\n2026-01-17;.;Kein Wert vorhanden\n2026-04-15;3,525;',
  ],
  ["a flag on a later row", "2026-01-15;3,650;\n2026-01-17;.;closed\n2026-04-15;3,525;"],
  [
    "a column for each tenor",
    "Date;1 week;1 month;3 months;12 months\n15.01.2026;3,1;3,2;3,65;4\n15.04.2026;3,1;3,2;3,525;4",
  ],
  [
    "a row for each tenor",
    "date,tenor,rate\n2026-01-15,1m,3.2\n2026-01-15,3m,3.65\n2026-04-15,1m,3.1\n2026-04-15,3m,3.525",
  ],
  ["a column for each day", ",15/01/2026,15/04/2026\n1w,3.1,3.0\n3m,3.65,3.525\n12m,4,4.1"],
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
  ["date,1M SOFR,6M SOFR\n2026-01-15,3.6,3.7", /no column for rate.*Name one of them "rate"/],
  ["date,rate\n01/02/2026,3.6\n01/03/2026,3.5", /curve.csv:2: date: .*day or the month.*YYYY-MM-DD/],
  ["date,rate\n2026-01-15,0.15\n2026-04-15,0.2", /could be 0.2% or 20%.*with % or bp/],
  ["date,rate\n2026-01-15,\n2026-04-15,", /has no rates/],
  ["date,rate\n2026-01-15,3.6\n,3.7", /curve.csv:3: has no date/],
  ["date,rate\n2026-01-15,3.6\nQ3,3.7", /curve.csv:3: .*not a date/],
  ["date,SOFR\n2021-01-15,0.07\n2021-04-15,0.02", /:2: .*could be 0.07% or 7%.*rates.units/],
  ["date,SARON\n2025-07-15,-0.04\n2025-10-15,-0.03", /could be -0.04% or -4%.*rates.units/],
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

test.each([
  ["observation_date,SOFR\n2021-01-15,0.07\n2021-04-15,0.02", 0.0007, "percent", []],
  ["observation_date,SOFR30DAYAVG\n2021-01-15,0.08667\n2021-04-15,0.01033", 0.0008667, "percent", []],
  ["observation_date,DFF\n2015-01-15,0.12\n2015-04-15,0.13", 0.0012, "percent", []],
  ["observation_date,SOFR\n2019-01-02,3.15\n2020-06-01,0.06\n2021-06-01,0.01", 0.0315, "percent", []],
  ["date,rate\n2014-06-02,0.309\n2015-02-02,0.055\n2015-03-02,0.038", 0.00309, "percent", []],
  [
    '"",BBIG1,FLAGS\nDecimals,3,\nunit,% p.a.,\n2015-01-02,0.076,\n2015-01-03,.,No value\n"",A closing note',
    0.00076,
    "percent",
    [],
  ],
  ["Date,Rate (%)\n2021-01-15,0.07\n2021-04-15,0.02", 0.0007, undefined, []],
  ["observation_date,SOFR\n2026-01-15,0.0368\n2026-04-15,0.0364", 0.0368, "fraction", []],
  ["date,rate\n2019-01-15,0.0246\n2021-04-15,0.0231", 0.0246, "fraction", []],
  ["date,rate\n2026-01-15,0.04\n2027-01-15,0.03", 0.04, "fraction", ["curve-unit"]],
  ["date,rate\n2026-01-15,3.6%\n2026-04-15,\n2026-07-15,3.5%", 0.036, undefined, ["curve-gap"]],
  ["date,1M,3M\n2026-01-15,3.5,3.6", 0.036, "percent", ["curve-tenor"]],
])("says what it took for %j", async (text, rate, unit, codes) => {
  const { points, unitTaken, report } = await read(text);
  expect([points[0].rate, unitTaken, report.warnings.map(({ code }) => code)]).toEqual([rate, unit, codes]);
});

test("takes the user's row from a file with a column for each day", async () => {
  const text = ",15/01/2026,15/04/2026\n3m,3,3\n6m,3.65,3.525";
  expect((await read(text, { columns: { rate: "6M" } })).points).toEqual(points);
  await expect(read(text, { columns: { rate: "9m" } })).rejects.toThrow(/"9m" is not a header/);
});
