import { expect, test } from "vitest";
import { readDefaultHistory } from "../src/default-history.js";

const read = (...lines) => readDefaultHistory(new TextEncoder().encode(lines.join("\n")), { file: "history.csv" });
const cohortsOf = async (...lines) => (await read(...lines)).cohorts;

test("a row for each cohort, by number and by amount", async () => {
  const { cohorts, warnings } = await read(
    "Originator's loan book",
    "Vintage;Segment;Months Observed;Number of Loans;Number of Defaults;Originated Amount (€000);Default Amount (€000)",
    "2019;Micro;60;1000;90;1.250,5;100,25",
    "2019;Total;60;1500;110;3.000,0;180,5",
    "Total;;;2500;200;4.250,5;280,75",
  );
  expect(cohorts).toEqual([
    {
      cohort: "2019",
      subPool: "Micro",
      years: 5,
      loans: 1000,
      defaults: 90,
      amount: 1_250_500,
      defaultedAmount: 100_250,
    },
    { cohort: "2019", years: 5, loans: 1500, defaults: 110, amount: 3_000_000, defaultedAmount: 180_500 },
  ]);
  expect(warnings.map(({ code }) => code)).toEqual(["skipped-row"]);
});

test.each([
  ["each period's defaults", ["cohort,quarters,loans,defaults,repaid", "2020,2,100,3,10", "2020,4,100,2,0"]],
  ["a running total", ["cohort,quarters,loans,cumulative defaults,repaid", "2020,2,100,3,10", "2020,4,100,5,0"]],
  ["what was outstanding", ["cohort,months,loans,defaults,repaid", "2020,6,100,3,10", "2020,12,87,2,0"]],
  ["merged cells", ["cohort,years,loans,defaults,repaid", "2020,0.5,100,3,10", ",1,,2,0"]],
])("a row for each period, with %s", async (_, lines) => {
  expect(await cohortsOf(...lines)).toEqual([
    { cohort: "2020", years: 0.5, loans: 100, defaults: 3, repaid: 10 },
    { cohort: "2020", years: 0.5, loans: 87, defaults: 2, repaid: 0 },
  ]);
});

test("a triangle gives each cohort's latest rate", async () => {
  const rows = ["2022,200,,0,1%,2.5%", "2022,,8000000,0.5%,1%,2%", "2023,400,,0.25%,1%,"];
  expect(await cohortsOf("Cohort,Loans,Amount,Q2,Q4,Q6", ...rows)).toEqual([
    { cohort: "2022", years: 1.5, loans: 200, defaults: 5 },
    { cohort: "2022", years: 1.5, amount: 8_000_000, defaultedAmount: 160_000 },
    { cohort: "2023", years: 1, loans: 400, defaults: 4 },
  ]);
});

test.each(["1.000", "1,000", "1 000"])("%s loans are a thousand", async (count) => {
  expect(await cohortsOf("cohort;years;loans;defaults", `2020;1;${count};3`)).toMatchObject([{ loans: 1000 }]);
});

const running = [1, 2, 3, 4, 5, 6, 7].map((year) => `2015,${year},500,${year * 9}`);

test.each([
  [/history.csv:1: does not say how long/, ["cohort,loans,defaults", "2020,100,3"]],
  [
    /history.csv:2: defaults: 103 defaulted or repaid is more than the 100/,
    ["cohort,years,loans,defaults", "2020,1,100,103"],
  ],
  [/:2: defaulted_amount: is missing/, ["cohort,years,amount", "2020,1,100"]],
  [/:3: repeats cohort 2020/, ["cohort,years,loans,defaults", "2020,1,100,3", "2020,1,50,1"]],
  [/:2: has no time observed/, ["cohort,years,loans,defaults", "2020,,100,3"]],
  [/looks like a running total/, ["cohort,years,loans,defaults", ...running]],
  [/:3: cumulative_defaults: is below/, ["cohort,years,loans,cumulative_defaults", "2020,1,100,3", "2020,2,100,2"]],
  [/:2: Y1: 1.2 has no unit/, ["cohort,loans,Y1", "2020,100,1.2"]],
  [/:2: Y2: is below the period before/, ["cohort,loans,Y1,Y2", "2020,100,2%,1%"]],
  [/:2: has both a number of loans and an amount/, ["cohort,loans,amount,Y1", "2020,100,5000,2%"]],
  [/has no cohorts/, ["cohort,years,loans,defaults", "Total,1,100,3"]],
])("refuses with %s", async (message, lines) => {
  await expect(read(...lines)).rejects.toThrow(message);
});
