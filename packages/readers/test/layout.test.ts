// Headers, totals and the rows that are not loans, as trustees and terminals lay them out.
import { describe, expect, test } from "vitest";
import { bytesOf, failure, read } from "./tapes.js";

const HEAD = "id,obligor,par,lien,cfr,spread,maturity\n";
const row = (id: string, obligor: string, par: number | string) =>
  `${id},${obligor},${par},first lien,B2,3.5%,2031-03-14\n`;
const TWO = HEAD + row("1", "Alder", 100) + row("2", "Birch", 250);
const codes = ({ report }: Awaited<ReturnType<typeof read>>) => report.warnings.map(({ code }) => code);

test("a trustee's report, untouched", async () => {
  const tape = await read(bytesOf("fixtures/trustee-report.csv"));
  const { loans, report } = tape;
  expect(loans.map(({ obligor, par, unfunded, lien }) => [obligor, par, unfunded, lien])).toEqual([
    ["Alder Health Partners", 2_500_000, 0, "first lien"],
    ["Total Comfort Heating", 1_000_000, 0, "first lien last out"],
    ["Birchline Labs", 0, 400_000, "first lien"],
    ["Cobalt Ridge Software", 750_000, 0, "second lien"],
    ["Harrow Cable", 900_000, 0, "senior unsecured"],
  ]);
  expect(loans[0]).toMatchObject({
    group: "G1",
    spread: 0.0325,
    floor: 0.0075,
    recovery: 0.45,
    price: 0.985,
    purchase_price: 0.995,
    country: "US",
  });
  expect(loans[0]).toMatchObject({ default_probability_rating: "B2", sp_rating: "B", maturity: "2031-03-14" });
  expect(loans[2]?.commitment_fee).toBe(0.005);
  expect(report.asOf).toBe("2026-01-08");
  expect(report.total).toEqual({ line: 22, printed: 5_150_000, read: 5_150_000 });
  expect(report.unused).toEqual(["Original Principal Balance", "Par (%)"]);
  expect(report.skipped.map(({ line, reason }) => `${line} ${reason.split(":")[0]}`)).toEqual([
    "7 a note",
    "9 a lot, added to the loan on line 8",
    "12 a par of zero",
    "13 a total",
    "14 a note",
    "15 the header again",
    "16 the header again",
    "17 the header again",
    "20 equity",
    "22 a total",
    "23 a summary",
    "24 a note",
  ]);
  expect(codes(tape)).toEqual([]);
});

describe("headers", () => {
  test.each([
    ["footnote marks and padding", " ISSUER_NAME* , Par Amount (1)(2) ,Moody’s CF Rating²\nA,100,B2"],
    ["a line break in a cell", '"Issuer\nName","Principal\r\nBalance",CFR\nA,100,B2'],
    ["a merged band", ",,Moody's,\nIssuer,Par,Industry,CF Rating\nA,100,,B2"],
    ["bands that name nothing", "Asset,Position,Ratings\nIssuer,Par,CFR\nA,100,B2"],
    ["blank and duplicate ones", ",Issuer,Par,,Par,CFR,CFR\n1,A,100,x,100,,B2"],
    ["a date in one", "Issuer,Current Balance as of 1/15/2026,CFR\nA,100,B2"],
    ["a separator line", "sep=;\nIssuer;Par;CFR\nA;100;B2"],
    ["a block of facts above", "Deal,Invented CLO\nCurrency,USD\nPar,100\n\nIssuer,Par,CFR\nA,100,B2"],
    ["a line of facts just above", "Manager,Invented LLC\nIssuer,Par,CFR\nA,100,B2"],
    ["a separator after every row", "Issuer,Par,CFR\nA,100,B2,"],
  ])("with %s", async (_, tape) => {
    expect((await read(tape)).loans).toEqual([{ obligor: "A", par: 100, cfr: "B2" }]);
  });

  test("a row of units belongs to the header", async () => {
    const { loans } = await read("Issuer,Par,Margin\n,($000),(bps)\nA,100,30");
    expect(loans).toEqual([{ obligor: "A", par: 100_000, spread: 0.003, currency: "USD" }]);
  });

  test("the lower half of Original Balance is not par", async () => {
    expect((await failure("Issuer,Original,Agent\nName,Balance,Rating\nA,100,B2")).message).toMatch(
      /no column for par/,
    );
  });

  test("two columns of one name that differ are the user's to choose between", async () => {
    const tape = "Issuer,Par,Par\nA,100,90";
    expect((await failure(tape)).message).toMatch(/"Par" \(#2\) and "Par" \(#3\).*columns\.par/);
    expect((await read(tape, { columns: { par: "#3" } })).loans[0]?.par).toBe(90);
  });

  test("unknown headers come back in the report, and can be mapped", async () => {
    const tape = "Bestand\nSchuldner;Restschuld\nA;100";
    expect((await failure(tape)).report).toMatchObject({ headerLine: 2, headers: ["Schuldner", "Restschuld"] });
    const { loans, report } = await read(tape, { columns: { obligor: "schuldner", par: "Restschuld" } });
    expect(loans).toEqual([{ obligor: "A", par: 100 }]);
    expect(report.columns.map(({ chosenBy }) => chosenBy)).toEqual(["user", "user"]);
  });

  test("an unread column that may matter is warned of", async () => {
    const { report } = await read("Issuer,Par,Mdy Corp Rtg\nA,100,B2");
    expect(report.warnings).toEqual([
      { code: "unread-column", message: expect.stringContaining('portfolio.columns.cfr to "Mdy Corp Rtg"') },
    ]);
  });

  test.each([
    [{ columns: { sprad: "spread" } }, /"sprad" is not a column that we read. The nearest is "spread"/],
    [{ columns: { par: "Parr" } }, /"Parr" is not a header. The nearest is "par"/],
    [{ units: { spread: "bips" } }, /units.spread: "bips" is not a unit of spread. Use one of: percent, fraction, bp/],
    [{ values: { industy: {} } }, /nearest is "industry"/],
  ])("a mistaken setting is refused: %j", async (options, message) => {
    expect((await failure(TWO, options)).message).toMatch(message);
  });
});

describe("totals", () => {
  test.each([
    ["Total,,350"],
    [",Grand Total:,350.00,,,3.5%,5.2"],
    ["Total / Wtd. Avg.,,350,,B2,3.5%,2031-03-14"],
    [",,350"],
    [",Invented CLO,350"],
    [",Total (2 loans),350"],
  ])("%s is checked", async (line) => {
    const { loans, report } = await read(TWO + line);
    expect(loans).toHaveLength(2);
    expect(report.total).toEqual({ line: 4, printed: 350, read: 350 });
  });

  test("one that disagrees stops the reading until its line is skipped", async () => {
    const { message, report } = await failure(`${TWO}Total,,450`);
    expect(message).toMatch(/:4: par: the total is 450, but the loans add up to 350.*portfolio.skipRows\.$/);
    expect(report.total).toEqual({ line: 4, printed: 450, read: 350 });
    expect((await read(`${TWO}Total,,450`, { skipRows: [4] })).loans).toHaveLength(2);
  });

  test("a loan that the user leaves out still counts towards it", async () => {
    expect((await read(`${TWO}Total,,350`, { skipRows: [2] })).loans).toHaveLength(1);
  });

  test("rows rounded to thousands may miss it by their rounding", async () => {
    const { report } = await read("Issuer,Par (000s),Maturity\nA,1000,2031-03-14\nB,2000,2031-03-14\nTotal,3001");
    expect(report.total).toMatchObject({ printed: 3_001_000, read: 3_000_000 });
  });

  test("a row of cash is not taken for a loan", async () => {
    expect((await failure(`${TWO},Principal Cash,75`)).message).toMatch(
      /:4: par: "Principal Cash" has a par but none of a loan's terms/,
    );
  });

  test("a summary below it is skipped", async () => {
    const { loans, report } = await read(`${TWO}Total,,350\n\n,Rating,Amount\n,Single B,300`);
    expect(loans).toHaveLength(2);
    expect(report.skipped.map(({ line }) => line)).toEqual([4, 6, 7]);
  });

  test("a borrower named Total is a loan", async () => {
    expect((await read(TWO + row("3", "Total", 40))).loans).toHaveLength(3);
  });

  test("a total dressed as a loan is warned of", async () => {
    expect(codes(await read(TWO + row("3", "Cobalt", 50) + row("4", "All", 400)))).toEqual(["hidden-total"]);
  });
});

describe("rows", () => {
  test("lots are added exactly, unless they were bought at different prices", async () => {
    const tape = "id,par,purchase_price\nX,0.1,99\nX,0.2,99\nX,5,78";
    expect((await read(tape)).loans.map(({ par }) => par)).toEqual([0.3, 5]);
  });

  test.each([
    ["repeated-row", TWO + row("2", "Birch", 250), "line 4"],
    ["repeated-row", HEAD + row("", "Alder", 100) + row("", "Birch", 100) + row("", "Alder", 100), "on line 4,"],
    ["no-par", TWO + row("3", "Cobalt", "N/A"), "line 4"],
    ["no-par", "side,id,par\nbuy,LX1,5\nsell,LX2,", "line 3"],
    ["no-par", "id,par\nLX1,5\nLX2,", "line 3"],
    ["no-maturity", `${TWO}3,Cobalt,5,first lien,B2,3%,`, "line 4"],
    ["no-rate", `${TWO}3,Cobalt,5,first lien,B2,,2031-03-14`, "line 4"],
    ["short-rows", "obligor,par,maturity,note\nA,1,2031-03-14,x\nB,2,2031-03-14", "line 3"],
    ["low-price", "par,price\n1000,98\n1000,99\n1000,0.97", "line 4"],
    ["zero-spread", "par,spread,coupon\n1,0,6.5", "line 2"],
    ["fixed-spread", "par,spread,Coupon Type\n1,6.5,FXD", "line 2"],
    ["default-date", "par,defaulted,Default Date\n1,N,2025-11-30", "line 2"],
    ["as-of", "As Of Date,par\n2025-11-30,1\n2025-12-31,1", "2 dates"],
  ])("warns: %s", async (code, tape, words) => {
    expect((await read(tape)).report.warnings).toEqual([{ code, message: expect.stringContaining(words) }]);
  });

  test.each([
    [
      "a separator in a name",
      `${TWO}3,Cobalt, Inc.,5,first lien,B2,3%,2031-03-14`,
      /:4: has 8 cells, and the header has 7/,
    ],
    ["an open quote", `${HEAD}1,"Alder,100\n${row("2", "Birch", 250)}`, /:2: has a quote that is not closed/],
    ["a loan above the header", row("0", "Early", 5) + TWO, /:1: looks like a row of the table.*portfolio.skipRows\./],
    ["no loans", HEAD + row("1", "Alder", 0), /has no loan with a par/],
  ])("stops on %s", async (_, tape, message) => {
    expect((await failure(tape)).message).toMatch(message);
  });

  test("every fault comes at once, on the line where its row starts, with the report", async () => {
    const { faults, report } = await failure(
      `${HEAD}1,"Alder\nHealth",x,first lien,B2,3%,2031-03-14\n\n2,Birch,5,third,B9,3%,soon`,
    );
    expect(faults.map(({ line, key }) => `${line} ${key}`)).toEqual(["2 par", "5 lien", "5 maturity", "5 cfr"]);
    expect(report.columns).toHaveLength(7);
  });

  test("a caller's extra column keeps a purchase and a sale apart", async () => {
    const { extra, lines } = await read("id,par,Buy/Sell\nX,5,Buy\nX,6,Sell", { extraColumns: { side: ["Buy/Sell"] } });
    expect({ extra, lines }).toEqual({ extra: { side: ["Buy", "Sell"] }, lines: [2, 3] });
  });
});
