// How the values of one column are read, and when the column cannot settle them.
import { describe, expect, test } from "vitest";
import { column, columnTape, failure, read } from "./tapes.js";

const none = undefined;

describe("reads", () => {
  test.each([
    ["par", "par", ["$1,250,000.50", "USD 750,000", "2.5E+06", "1.5mm"], [1_250_000.5, 750_000, 2_500_000, 1_500_000]],
    ["par", "par", ["1.250.000", "750.000"], [1_250_000, 750_000]],
    ["par", "par", ["1 250 000,5", "750,000"], [1_250_000.5, 750]],
    ["par", "par", ['="1250"', "'300", "１２"], [1250, 300, 12]],
    ["par", "Par ($000)", ["1,250.5", "750"], [1_250_500, 750_000]],
    ["par", "Balance (EUR m)", ["1.125", "0.75"], [1_125_000, 750_000]],
    ["spread", "Margin", ["3.25", "4"], [0.0325, 0.04]],
    ["spread", "Margin", ["0.0325", "0.04"], [0.0325, 0.04]],
    ["spread", "Margin", ["325", "1,000", "412.5"], [0.0325, 0.1, 0.04125]],
    [
      "spread",
      "Margin",
      ["S+325", "SOFR + 400", "3M EURIBOR+3.75%", "L+ 50 bps", "Fixed"],
      [0.0325, 0.04, 0.0375, 0.005, none],
    ],
    ["spread", "Margin", ["3,125", "4,375"], [0.03125, 0.04375]],
    ["spread", "Margin (bps)", ["25", "30"], [0.0025, 0.003]],
    ["spread", "Spread %", ["0.0325", "0.04"], [0.0325, 0.04]],
    ["floor", "Libor Floor", ["0", "0.75", "1", "--"], [0, 0.0075, 0.01, none]],
    ["floor", "Index Floor", ["0", "0.0075", "0.01"], [0, 0.0075, 0.01]],
    ["recovery", "Moody's Recovery Rate", ["45", "60"], [0.45, 0.6]],
    ["recovery", "Moody Recovery Rate(3)", ["0.45", "0.6"], [0.45, 0.6]],
    ["pd", "PD", ["0.0003", "0.02", "1"], [0.0003, 0.02, 1]],
    ["pd", "PD", ["0.03", "0.15", "12"], [0.0003, 0.0015, 0.12]],
    ["price", "Market_Value", ["98.5", "65"], [0.985, 0.65]],
    ["price", "Last Price", ["98,125", "99,875"], [0.98125, 0.99875]],
    ["ncf", "Underwritten Net Cash Flow ($)", ["(25,000.5)", "0"], [-25_000.5, 0]],
    ["debt_to_ebitda", "Debt/EBITDA", ["2.28x"], [2.28]],
    ["maturity", "maturity", ["02/11/2033", "29/09/2032"], ["2033-11-02", "2032-09-29"]],
    ["maturity", "maturity", ["02/11/2033", "9/29/32 12:00:00 AM"], ["2033-02-11", "2032-09-29"]],
    ["maturity", "maturity", ["02.11.2033"], ["2033-11-02"]],
    ["maturity", "Maturity (mm/dd/yyyy)", ["02/11/2033"], ["2033-02-11"]],
    [
      "maturity",
      "maturity",
      ["01-Apr-2026", "20260130", "2031-06", "47921"],
      ["2026-04-01", "2026-01-30", "2031-06-30", "2031-03-14"],
    ],
    [
      "maturity",
      "maturity",
      ["March 3rd, 2031", "3. März 2031", "03MAR2031", "Feb-32"],
      ["2031-03-03", "2031-03-03", "2031-03-03", "2032-02-29"],
    ],
    [
      "cfr",
      "cfr",
      ["(P)Ba3 (sf)", "NR", "WR", "N/A", "NAP", "ND5", "*", "--", "#N/A N/A"],
      ["Ba3", ...Array(8).fill(none)],
    ],
    ["watch", "cfr", ["B2 *-", "B2 *+", "B2"], ["down", "up", none]],
    ["watch", "Moody's Credit Watch", ["CWN", "CWP", "UPG", "DNG"], ["down", "up", "up", "down"]],
    ["defaulted", "Default Status", ["Defaulted", "Performing", "Y", "0.0"], [true, false, true, false]],
    ["defaulted", "Default Date", ["20251130", "", "1/0/1900", "0"], [true, none, none, none]],
    ["lien", "Lien Priority", ["1.0", "2.0", "0"], ["first lien", "second lien", none]],
    ["lien", "Seniority", ["1st Lien Sr Secured", "Sr. Secured 2nd Lien TL"], ["first lien", "second lien"]],
    ["current_pay", "Default Status", ["Current Pay", "Current"], [true, none]],
    ["unitranche", "Seniority", ["Unitranche", "First Lien"], [true, none]],
    ["state", "State", ["ND", "NM", "Various", "NAP"], ["ND", "NM", none, none]],
    ["currency", "par", ["€100", "£100", "$100"], ["EUR", "GBP", "USD"]],
    ["region", "Region", ["Europe", "North America"], [none, none]],
    [
      "amortisation",
      "amortisation",
      ["2027-03-31: 10; 2028-03-31: 20.5", "linear"],
      [
        [
          { date: "2027-03-31", amount: 10 },
          { date: "2028-03-31", amount: 20.5 },
        ],
        "linear",
      ],
    ],
  ])("%s from %s: %j", async (field, header, cells, values) => {
    expect(await column(field, header, cells)).toEqual(values);
  });

  test.each([
    ['par,Market Value\n2000000,"1,970,000.00"\n500000,"325,000.00"'],
    ["Par (millions),Market Value (millions)\n2,1.97\n0.5,0.325"],
    ["par;Market Value\n200.000,00;197.000\n500.000,00;325.000"],
  ])("a market value that is an amount: %j", async (tape) => {
    expect((await read(tape)).loans.map(({ price }) => price)).toEqual([0.985, 0.65]);
  });

  test.each([
    ["Par Amount ($M)", true],
    ["Par Amount ($MM)", false],
  ])("%s is in millions, and says so if it could be thousands", async (header, warns) => {
    const { loans, report } = await read(`id,${header}\nA,2.5\nB,1`);
    expect(loans[0].par).toBe(2_500_000);
    expect(report.warnings.some(({ code }) => code === "scale-assumed")).toBe(warns);
  });

  test("a bare industry number by the deal's kind and the header", async () => {
    const list = async (header: string, options = {}) =>
      (await read(columnTape(header, ["10"]), options)).report.columns[1]?.unit;
    expect(await list("industry")).toBe("moodys");
    expect(await list("industry", { assetClass: "sme" })).toBe("dbrs");
    expect(await list("AS42", { assetClass: "sme" })).toBe("nace");
    expect(await list("Moody's Industry", { assetClass: "sme" })).toBe("moodys");
  });

  test("amounts in the scale that the title gives", async () => {
    expect((await read("Holdings ($ in thousands)\nobligor,par\nA,1500")).loans[0]?.par).toBe(1_500_000);
  });
});

describe("stops, and the setting that it names settles it:", () => {
  test.each([
    [
      "maturity",
      ["02/11/2033", "03/04/2031"],
      /2033-11-02 or 2033-02-11.*units\.maturity/,
      "month-first",
      ["2033-02-11", "2031-03-04"],
    ],
    ["maturity", ["31-03-14", "29-11-02"], /its year or its day/, "day-first", ["2014-03-31", "2002-11-29"]],
    ["par", ["750.000", "900.000"], /750 or 750000.*units\.par/, "decimal-comma", [750_000, 900_000]],
    ["spread", ["0.22", "0.24"], /0.24% or 24%.*units\.spread/, "percent", [0.0022, 0.0024]],
    ["spread", ["3.25", "3.5", "0.04"], /:4: spread: "0.04" is 0.04%.*far below/, "percent", [0.0325, 0.035, 0.0004]],
    ["pd", ["0.1", "0.12", "0.9"], /0.12% or 12%/, "percent", [0.001, 0.0012, 0.009]],
  ])("%s %j", async (field, cells, message, unit, values) => {
    expect((await failure(columnTape(field, cells))).message).toMatch(message);
    expect(await column(field, field, cells, { units: { [field]: unit } })).toEqual(values);
  });

  test("an unknown word, once for all its rows, with a suggestion only for a slip", async () => {
    const cells = ["first lien", "secnd lien", "secnd lien", "Tier B"];
    const { faults } = await failure(columnTape("lien", cells));
    expect(faults.map(({ line }) => line)).toEqual([3, 5]);
    expect(faults[0].fix).toMatch(/nearest is "second lien".*portfolio\.values\.lien/);
    expect(faults[1].fix).toMatch(/^Use one of: first lien, .*map it under portfolio\.values\.lien\.$/);
    const values = { lien: { secndlien: "2L", "Tier B": null } };
    expect(await column("lien", "lien", cells, { values })).toEqual(["first lien", "second lien", "second lien", none]);
  });

  test("a mapping of ratings keeps their signs apart", async () => {
    const values = { cfr: { "B+": "B1", "B-": "B3" } };
    expect(await column("cfr", "cfr", ["B+", "B-"], { values })).toEqual(["B1", "B3"]);
  });
});

test.each([
  ["spread", ["3.25", "3.5", "400"], /:4: spread: "400" is 400% in a column read as percent/],
  ["Spread (bps)", ["3.25", "3.5"], /could be 0.035% or 3.5%/],
  ["par", ["1,000.50", "2,000.25", "3.000,75"], /:4: par: "3.000,75" does not fit/],
  ["par", ["1,00,0"], /not a number/],
  ["par", ["(500)"], /is negative/],
  ["par", ["5%"], /is a rate, not an amount/],
  ["par", ["1e400"], /not a number/],
  [
    "maturity",
    ["13/01/2031", "14/01/2031", "01/15/2031"],
    /:4: maturity: "01\/15\/2031" does not fit a column whose dates are day-first/,
  ],
  ["maturity", ["2031-02-30"], /not a date/],
  ["maturity", ["14-Mar"], /not a date/],
  ["maturity", ["2031"], /not a date/],
  ["group", ["#REF!"], /spreadsheet's error/],
  ["amortisation", ["2027-03-31: lots"], /not a schedule/],
  ["Principal Payment Frequency", ["1"], /not a known value of payments_per_year/],
])("refuses %s %j", async (header, cells, message) => {
  expect((await failure(columnTape(header, cells))).message).toMatch(message);
});

test("a column that is wrong throughout gives a bounded list, and says how to leave it unread", async () => {
  const tape = columnTape("price", Array(1000).fill("high"));
  const { faults } = await failure(tape);
  expect(faults).toHaveLength(26);
  expect(faults.at(-1)).toMatchObject({
    message: "975 more faults are not listed",
    fix: expect.stringContaining("columns.price"),
  });
  expect((await read(tape, { columns: { price: "none" } })).loans).toHaveLength(1000);
});
