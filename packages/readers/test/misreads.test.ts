// Tapes that could be read into a plausible but wrong pool.
import { describe, expect, test } from "vitest";
import { readTrades } from "../src/index.js";
import { column, columnTape, failure, read } from "./tapes.js";

const none = undefined;
const codesOf = async (tape: string) => (await read(tape)).report.warnings.map(({ code }) => code);

test.each([
  ["group", "AffiliateID", ["0", "0.0", "7", "No"], [none, none, "7", none]],
  ["group", "group", ["0", "0", "1", "1"], ["0", "0", "1", "1"]],
  ["sponsor", "Related Group", ["No", "Group 1", "Various"], [none, "Group 1", none]],
  ["watch", "Moody's Credit Watch", ["-", "+", ""], ["down", "up", none]],
  ["watch", "Moody's Credit Watch", ["-", "Review for possible downgrade", "0"], [none, "down", none]],
  ["asset_type", "Asset Type", ["Senior Secured Floating Rate Note"], ["bond"]],
])("%s under %s: %j", async (field, header, cells, expected) => {
  expect(await column(field, header, cells)).toEqual(expected);
});

describe("a second column for a field", () => {
  test.each([
    ["industry", "Moody's Industry\tS&P Industry", ["Retail\tSoftware", "\tSoftware"], ["Retail", "Software"]],
    ["cfr", "Moody's Issuer Rating\tMoody's CF Rating", ["B2\tNR", "B1\tB3 *-"], ["B2", "B3"]],
    ["defaulted", "Default Status\tDefault Obligation", ["N\tNo", "N\tYes"], [false, true]],
    ["price", "Market Value\tLast Price", ["0.99\t98", "0.5\t"], [0.98, 0.5]],
  ])("fills the gaps in %s, and says so", async (field, headers, cells, expected) => {
    const { loans, report } = await read(columnTape(headers, cells));
    expect(loans.map((loan) => loan[field])).toEqual(expected);
    expect(report.warnings.map(({ code }) => code)).toEqual(["second-column"]);
    expect(report.unused).toEqual([]);
  });

  test("is not read once the user has chosen, or if it may be another agency's", async () => {
    const columns = { industry: "Moody's Industry" };
    const cells = ["Retail\t", "\tSoftware"];
    expect(await column("industry", "Moody's Industry\tS&P Industry", cells, { columns })).toEqual(["Retail", none]);
    expect(await column("cfr", "Moody's CFR\tRating", ["B2\tA1", "\tA2"])).toEqual(["B2", none]);
  });

  test("stops nothing where it cannot be read", async () => {
    expect(await column("industry", "Industry\tSector", ["Retail\tOdd", "\tOdder"])).toEqual(["Retail", none]);
  });
});

test("a watch or recovery under S&P's name is not Moody's", async () => {
  const tape = ",,Moody's,S&P,,\nIssuer,Par,Issuer Rating,Issuer Rating,Credit Watch,Recovery Rate\nA,1,B2,B,CWN,65";
  expect((await read(tape)).loans).toEqual([{ obligor: "A", par: 1, cfr: "B2", sp_rating: "B" }]);
});

test("numbers under S&P Industry are read as Moody's, with a warning", async () => {
  expect(await codesOf(columnTape("S&P Industry", ["22"]))).toEqual(["industry-codes"]);
});

describe("dates that their own column does not settle", () => {
  test.each([
    [["02/11/2033\t01/25/2025"], "2033-02-11"],
    [["02.11.2033\t01.25.2025"], "2033-02-11"],
    [["02.11.2033\t01/25/2025"], "2033-11-02"],
  ])("%j are read with a warning", async (cells, expected) => {
    const tape = columnTape("Maturity\tTrade Date", cells);
    expect((await read(tape)).loans[0]?.maturity).toBe(expected);
    expect(await codesOf(tape)).toEqual(["date-order"]);
  });

  test("take no order from text in another style", async () => {
    const { message } = await failure(columnTape("Maturity\tSort Code", ["02/11/2033\t14-03-22"]));
    expect(message).toMatch(/could be 2033-11-02 or 2033-02-11.*units\.maturity/);
  });
});

test("dates that a spreadsheet has half converted are warned of", async () => {
  const cells = ["14/03/2031", "29/09/2030", "2029-02-11", "2028-05-08"];
  expect(await codesOf(columnTape("Maturity", cells))).toEqual(["swapped-dates"]);
  expect(await codesOf(columnTape("Maturity", [...cells, "2028-05-18"]))).toEqual([]);
});

describe("rows", () => {
  const HEADER = "Issuer,Par,Moody's CFR,Maturity,Margin,Industry";
  const LOANS = "A,100,B2,2031-01-01,3,Retail\nB,200,B2,2031-01-01,3,Retail";

  test("a total with no label and no maturity stops the reading", async () => {
    const { message } = await failure(`${HEADER}\nThe fund,300,B2,,3,\n${LOANS}`);
    expect(message).toMatch(/:2: Par: the par is the sum of all the others/);
  });

  test("shares are no loan, though their number stands under par", async () => {
    const { loans, report } = await read(`${HEADER}\n${LOANS}\nC Common Stock,5000,NR,N/A,N/A,Retail`);
    expect(loans.map(({ par }) => par)).toEqual([100, 200]);
    expect(report.skipped).toEqual([{ line: 4, reason: 'equity: "C Common Stock"' }]);
  });

  test("a total's label may follow its par", async () => {
    const { report } = await read("Par,Moody's CFR,Issuer,Maturity\n100,B2,A,2031-01-01\n100,Total,,");
    expect(report.total).toEqual({ line: 3, printed: 100, read: 100 });
  });

  test("a heading of defaulted loans is warned of", async () => {
    expect(await codesOf(`${HEADER}\nDefaulted Obligations,,,,,\n${LOANS}`)).toEqual(["defaulted-section"]);
  });

  test("a default date does not flag a loan that is current pay", async () => {
    const cells = ["2025-11-01\tY", "2025-11-01\tN"];
    expect(await column("defaulted", "Default Date\tCurrent Pay", cells)).toEqual([none, true]);
  });

  test("a sale needs no terms, whatever its name and size", async () => {
    const file = [
      "side,obligor,par,price,spread,maturity",
      "buy,A,100,99%,3%,2031-01-01",
      "buy,B,100,99%,3%,2031-01-01",
      "sell,Total Safety,50,82%,,",
      "sell,Hazel Equity,250,82%,,",
      "Proposed by the desk,,,,,",
    ];
    const trades = async (lines: string[]) => (await readTrades(Buffer.from(lines.join("\n")), { file: "t" })).trades;
    expect((await trades(file.slice(0, 5))).map(({ loan }) => loan.par)).toEqual([100, 100, 50, 250]);
    const whole = await readTrades(Buffer.from(file.join("\n")), { file: "t" });
    expect([whole.trades.length, whole.report.warnings]).toEqual([4, []]);
  });
});
