import { expect, test } from "vitest";
import { calculator, interpolated, yearTable } from "../src/index.js";

const column = (key, cells) => ({ key, name: key, unit: "number", cells });
const loans = {
  id: "loans",
  columns: [
    column("par", [10, 30, 60]),
    column("group", [1, 2, 1]),
    column("life", [2, null, "n/a"]),
    { key: "share", formula: "{par}/Total" },
  ],
};
const worked = (formula, tables = [loans], names = [{ name: "Total", value: { formula: "SUM({loans.par})" } }]) =>
  calculator(tables, names).of({ formula });

test.each([
  ["1+2*3-4/2", 5],
  ["-2^2", 4],
  ["2^3^2", 64],
  ["10-3-2", 5],
  ['IF(1+1>=2,"yes",1/0)', "yes"],
  ["{loans.share#1}", 0.3],
  ["SUM({loans.par:group#0:1})", 43],
  ["SUMIF({loans.group},1,{loans.par})", 70],
  ["SUMPRODUCT({loans.par},{loans.life})", 20],
  ["MIN({loans.life#1},5)", 5],
  ["MATCH(59,{loans.par},1)+10*MATCH(2,{loans.group},0)", 22],
  ["ROUND(1.005,2)", 1.01],
  ["ROUNDUP(0.1*3*10,0)", 3],
  ["BINOMDIST(4,4,1,FALSE)+BINOMDIST(3,4,1,FALSE)", 1],
])("%s is %s, as in a spreadsheet", (formula, value) => {
  expect(worked(formula)).toBe(value);
});

test("the binomial weight of 2 defaults among 5 at 10% is 10 × 0.01 × 0.729", () => {
  expect(worked("BINOMDIST(2,5,0.1,FALSE)")).toBeCloseTo(0.0729, 14);
});

test.each([
  ['IF(TRUE,1,WEBSERVICE("x"))', /WEBSERVICE is not among/],
  ["IF(TRUE,1,A1)", /No cell is named "A1"/],
  ["1+", /cannot be read/],
  ["cmd|x!A0", /cannot be read/],
  ["{loans.price}", /is no column/],
  ["{loans.par#3}", /outside its table/],
  ["{loans.par}*2", /needs one value/],
  ['COUNTIF({loans.life},">1")', /plain word/],
  ["1/0", /gives Infinity/],
])("%s is refused", (formula, message) => {
  expect(() => worked(formula)).toThrow(message);
});

test("a circle, and a name that a spreadsheet would take for an address, are refused", () => {
  expect(() => worked("Own", [], [{ name: "Own", value: { formula: "Own+1" } }])).toThrow(/depends on itself/);
  for (const name of ["CDR1", "R", "R1C1", "a b"])
    expect(() => worked("1", [], [{ name, value: 1 }])).toThrow(/cannot name/);
});

test("rates are linear from zero, go on at the last slope, and stop at 1", () => {
  const rates = yearTable({ id: "rates" }, ["A", "B"], [[0.1, 0.3, 0.4], [0.2]]);
  const at = (row, years) => worked(rates.rateAt(row, years, rates.yearOf(years)), [rates.table], []);
  const found = [at(0, "0"), at(0, "0.5"), at(0, "1.25"), at(0, "5"), at(1, "2.5"), at(1, "9")];
  expect(found).toEqual([0, 0.05, 0.15, 0.6, 0.5, 1].map((rate) => expect.closeTo(rate, 14)));
});

test("a look-up is linear between rows, and held at the ends", () => {
  const at = (x) => worked("Y", [loans], interpolated({ name: "Y" }, x, "{loans.par}", "{loans.group}"));
  expect(["0", "15", "30", "45", "60", "99"].map(at)).toEqual([1, 1.25, 2, 1.5, 1, 1]);
});
