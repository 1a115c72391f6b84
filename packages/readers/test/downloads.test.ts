// The layouts that users download: schedules of investments, funds' holdings, N-PORT, annexes and templates.
import { describe, expect, test } from "vitest";
import { bytesOf, column, columnTape, failure, read } from "./tapes.js";

const none = undefined;
const fixture = (name: string, options = {}) => read(bytesOf(`fixtures/${name}`), options);
const codes = ({ report }) => report.warnings.map(({ code }) => code);
const pick = ({ loans }, ...fields: string[]) => loans.map((loan) => fields.map((field) => loan[field]));

describe("a schedule of investments", () => {
  test("with headings, footnotes and nested totals", async () => {
    const tape = await fixture("bdc-schedule.csv");
    expect(pick(tape, "obligor", "par", "lien", "industry", "spread", "pik_rate", "price", "defaulted")).toEqual([
      ["Alder Aero LLC", 6e6, "first lien", "Aerospace & Defense", 0.0525, none, 0.99, none],
      ["Birch Rotor, Inc.", 2e6, "first lien", "Aerospace & Defense", 0.065, 0.02, 0.9, none],
      ["Cobalt Dental Corp.", 1e6, "first lien", "Health Care Providers & Services", 0.0575, none, 0.4, true],
      ["Dunmore Clinics", 5e5, "first lien", "Health Care Providers & Services", none, none, 1, none],
      ["Elm Parts Ltd.", 1.5e6, "first lien", none, 0.05, none, 1, none],
      ["Fenwick Code Inc.", 3e6, "second lien", "Software", 0.09, 0.01, 0.9, none],
    ]);
    expect(tape.report.asOf).toBe("2025-12-31");
    expect(codes(tape)).toEqual(["headings", "unknown-industry", "footnote-default", "cash-rows"]);
  });

  test("that names each borrower once, and keeps its signs in a column apart", async () => {
    const tape = await fixture("bdc-by-company.csv");
    expect(pick(tape, "obligor", "industry", "par", "lien", "spread", "coupon")).toEqual([
      ["Alder Foods LLC", "Food & Beverage", 4e6, "first lien", 0.0525, 0.0958],
      ["Alder Foods LLC", "Food & Beverage", 5e5, "first lien", 0.05, 0.0933],
      ["Birch Labs Inc.", "Healthcare Services", 2e6, "first lien", 0.0575, 0.1008],
      ["Birch Labs Inc.", "Healthcare Services", 1e6, "subordinated", none, 0.13],
    ]);
    expect(tape.report.total).toMatchObject({ printed: 7.5e6, read: 7.5e6 });
  });

  test("with the borrower on a row above its facilities", async () => {
    const rows = "Alder LLC,Software,,\nFirst Lien Term Loan,,100,2030-01-31\nSecond Lien Term Loan,,50,2031-01-31";
    expect(pick(await read(`Company,Industry,Principal,Maturity\n${rows}`), "obligor", "industry", "lien")).toEqual([
      ["Alder LLC", "Software", "first lien"],
      ["Alder LLC", "Software", "second lien"],
    ]);
  });

  test("a nameless row with an industry of its own is not the borrower above", async () => {
    const tape = await read("Issuer,Asset Type,Industry,Par\nAlder,Loan,Retail,1\n,Loan,Automotive,2");
    expect(pick(tape, "obligor").flat()).toEqual(["Alder", none]);
  });

  test("marks whose notes are missing are warned of", async () => {
    expect(codes(await read("Issuer,Par\nAlder (4)(7),100"))).toEqual(["footnotes"]);
  });

  test("a heading of defaults ends at its total", async () => {
    const rows = "Defaulted Obligations,,\nA,1,2031-01-01\nTotal,1,\nB,2,2031-01-01";
    expect(pick(await read(`Issuer,Par,Maturity\n${rows}`), "defaulted").flat()).toEqual([true, none]);
  });

  test.each([
    ["SOFR + 5.25%", { spread: 0.0525 }],
    ["3M SOFR plus 525 bps, 1.00% Floor", { spread: 0.0525, floor: 0.01 }],
    ["L+575 (Floor 0.75%)", { spread: 0.0575, floor: 0.0075 }],
    ["10.58% (S + 6.25%)", { spread: 0.0625, coupon: 0.1058 }],
    ["SOFR + 7.00% (2.00% PIK)", { spread: 0.07, pik_rate: 0.02 }],
    ["SOFR + 5.00% + 2.00% PIK", { spread: 0.07, pik_rate: 0.02 }],
    ["SOFR + 8.00% PIK", { spread: 0.08, pik_rate: 0.08 }],
    ["12.00% (10.00% Cash, 2.00% PIK)", { coupon: 0.12, pik_rate: 0.02 }],
    ["14.00% PIK", { coupon: 0.14, pik_rate: 0.14 }],
    ["Fixed 9.5%", { coupon: 0.095 }],
  ])("%s reads alike under a spread and a rate", async (cell, terms) => {
    for (const header of ["Spread", "Interest Rate"])
      expect((await read(columnTape(header, [cell]))).loans).toEqual([{ obligor: "Firm 0", par: 100, ...terms }]);
  });

  test("an exponent is no index", async () => {
    expect(await column("spread", "Spread", ["3.25E+00"])).toEqual([0.0325]);
    expect(await column("coupon", "Coupon", ["4.1E+00"])).toEqual([0.041]);
  });

  test("a centred title still gives the scale", async () => {
    expect((await read(",,(in thousands)\nIssuer,Par,Cost\nA,5,4")).loans[0].par).toBe(5000);
  });

  test("a rate with a part that is not understood stops the reading", async () => {
    expect((await failure(columnTape("Spread", ["SOFR + 5%, 9% cap"]))).message).toMatch(/is not a number/);
  });

  test.each([
    ["First Lien Debt", "first lien"],
    ["Senior Secured Second Lien Term Loan", "second lien"],
    ["First Lien/Last Out", "first lien last out"],
    ["Senior Subordinated Note", "subordinated"],
    ["Unsecured Debt", "senior unsecured"],
    ["Term Loan", none],
  ])("%s is %s, as a type and as a lien", async (cell, lien) => {
    for (const header of ["investment_type", "Security Type", "Lien"])
      expect(await column("lien", header, [cell])).toEqual([lien]);
  });

  test("a denial gives no lien", async () => {
    expect((await failure(columnTape("Lien", ["Non-Senior Secured Loan"]))).message).toMatch(/not a known lien/);
  });
});

describe("a fund's holdings", () => {
  test("lose their cash and forwards, and keep one borrower's facilities together", async () => {
    const tape = await fixture("fund-holdings.csv");
    expect(pick(tape, "par", "group", "cfr", "sp_rating", "lien")).toEqual([
      [3e6, "ALDER FOODS", "B1", "B+", none],
      [1e6, "ALDER FOODS", "Caa1", "CCC+", "second lien"],
      [2e6, none, none, "B", none],
      [1e6, none, "B3", none, none],
    ]);
    expect(codes(tape)).toEqual(["cash-rows", "one-borrower", "all-fixed"]);
  });

  test("tell cash by its name, and shares by having no terms", async () => {
    const loans = ["Dollar Cash Stores", "Metro Cash and Carry"].map((name) => `${name},7,2031-03-14,100`);
    const others = ["HARBOUR GOVT MONEY MARKET FUND,3.7,2030-12-31,70", "US DOLLAR,0,-,4", "Cobalt Holdings,0,,9"];
    const { report } = await read(["Name,Coupon,Maturity,Shares/Par Value", ...loans, ...others].join("\n"));
    expect(report.skipped.map(({ line, reason }) => [line, reason.split(":")[0]])).toEqual([
      [4, "cash"],
      [5, "cash"],
      [6, "equity"],
    ]);
  });

  test.each([
    "CASH",
    "Cash (USD)",
    "U.S. DOLLARS",
    "EURO CURRENCY",
    "POUND STERLING",
    "Harbour Government Cash Management",
    "Harbour Liquidity Funds T-Fund",
    "Harbour Government Obligations Class X",
    "Harbour Institutional Liquid Reserves",
    "US TREASURY BILL 0% 03/26",
  ])("%s is cash", async (name) => {
    const { loans } = await read(`Name,Spread,Coupon,Maturity,Par\nA,3,7,2031-03-14,1\n${name},-,3,2030-12-31,2`);
    expect(loans.map(({ par }) => par)).toEqual([1]);
  });

  test("all-in coupons are warned of, until the user says what they are", async () => {
    const tape = "Issuer,Security Type,Par,Coupon\nA,Term Loan,100,7";
    expect(codes(await read(tape))).toEqual(["all-fixed"]);
    expect(codes(await read(tape, { units: { coupon: "fixed" } }))).toEqual([]);
    expect((await read(tape, { units: { coupon: "floating" } })).loans[0].rate_type).toBe("floating");
    expect(codes(await read(tape.replace("Term Loan", "Bond")))).toEqual([]);
    expect(codes(await read(tape.replace("Term Loan", "Fixed Income")))).toEqual(["all-fixed"]);
  });

  test.each([
    ["B+/B1", "B1", "B+"],
    ["Caa1 / CCC+", "Caa1", "CCC+"],
    ["NR/B3", "B3", none],
    ["B-/N/A", none, "B-"],
    ["D/C", "C", "D"],
  ])("%s is Moody's %s and S&P's %s", async (cell, cfr, sp) => {
    expect(pick(await read(columnTape("Rating", [cell])), "cfr", "sp_rating")).toEqual([[cfr, sp]]);
  });
});

describe("N-PORT", () => {
  test("as the SEC's data sets name its fields", async () => {
    const tape = await fixture("nport.tsv");
    expect(pick(tape, "id", "currency", "fx_rate", "price", "rate_type", "lien", "pik", "defaulted")).toEqual([
      [none, "USD", none, 0.99, "floating", "first lien", false, false],
      [none, "EUR", 1.25, 0.9, "floating", "second lien", true, false],
      ["000000AE1", "USD", none, 0.3, "fixed", "senior unsecured", false, true],
    ]);
  });

  test("a value in dollars prices a loan in euros only through a rate", async () => {
    const tape = "name,balance,units,curCd,valUSD\nA,2000,PA,EUR,2250\nB,45000,NS,USD,900";
    expect(pick(await read(tape, { fxRates: { EUR: 1.25 } }), "currency", "price")).toEqual([["EUR", 0.9]]);
    expect(codes(await read(tape))).toEqual(["foreign-value"]);
  });
});

describe("a stacked header", () => {
  test("is read whole, and its last row is not matched alone", async () => {
    const tape = await fixture("stacked-annex.csv");
    expect(pick(tape, "obligor", "par", "ltv")).toEqual([
      ["Fennel Plaza", 3e7, 0.6],
      ["Gantry Works", 2e7, 0.5],
    ]);
    expect([tape.report.assetClass, tape.report.asOf, codes(tape)]).toEqual(["cre", none, []]);
  });

  test("even where few names reach the upper row", async () => {
    const tape = await read(",,,Related,Appraisal\nID,Property Name,Balance,Borrower,As-of Date\n1,A,9,No,2025-03-20");
    expect([tape.loans[0].obligor, tape.report.asOf]).toEqual(["A", none]);
  });
});

test("property types alone make a CRE pool, which a corporate deal is told", async () => {
  const tape = "Property Name,Balance,General Property Type,Interest Rate\nA,9,Retail,5.5%";
  expect((await read(tape)).report).toMatchObject({ assetClass: "cre", warnings: [] });
  expect(codes(await read(tape, { assetClass: "corporate" }))).toContain("asset-class");
});

describe("templates", () => {
  test("the ECB's lists under its names alone", async () => {
    const tape = await fixture("sme-ecb-names.csv");
    expect(pick(tape, "lien", "amortisation", "payments_per_year", "rate_type", "balloon", "industry")).toEqual([
      ["first lien", "annuity", 12, "floating", none, "NACE C"],
      ["senior unsecured", "linear", 4, "fixed", 50_000, "NACE G"],
    ]);
    expect(new Set(codes(tape))).toEqual(new Set(["template-codes"]));
  });

  test.each([
    ["AS25 Asset Type", "5", "asset_type", "loan"],
    ["Amortisation Type", "2", "amortisation", "annuity"],
    ["AS33", "Ba2", "cfr", "Ba2"],
    ["AS44", "20", "deposits", 20],
    ["AS66", "60", "balloon", 60],
    ["AS82", "1.0", "floor", 0.01],
    ["AS124", "2025-08", "defaulted", true],
    ["CRPL10", "ITC4C", "country", "IT"],
    ["CRPL31", "Y", "pik", true],
    ["CRPL46", "DEXX", "amortisation", "annuity"],
    ["CRPL51", "60", "balloon", 60],
    ["CRPL52", "FLCF", "rate_type", "fixed"],
    ["CRPL79", "OTHR", "defaulted", none],
    ["CRPL82", "2025-03-01", "default_date", "2025-03-01"],
  ])("%s of %s", async (header, cell, field, value) => {
    expect(await column(field, header, [cell], { assetClass: "sme" })).toEqual([value]);
  });
});

describe("industries", () => {
  test.each([
    ["NACE Code", ["111", "150", "561", "4711"], ["NACE 01.11", "NACE 01.50", "NACE 56.1", "NACE 47.11"]],
    ["NACE Code", ["0111", "141", "4711"], ["NACE 01.11", "NACE 14.1", "NACE 47.11"]],
    ["NACE Code", ["141", "471"], ["NACE 14.1", "NACE 47.1"]],
    ["SIC Code", ["111", "7372"], ["SIC 0111", "SIC 7372"]],
    ["NAICS", ["513210", "22"], ["NAICS 513210", "NAICS 22"]],
  ])("%s %j", async (header, cells, expected) => {
    expect(await column("industry", header, cells)).toEqual(expected);
  });

  test("an unknown one is left empty and named, with a suggestion only for a slip", async () => {
    const tape = await read(columnTape("industry", ["Hospitality", "Widget Refurbishing", "Automotiv"]));
    expect(pick(tape, "industry").flat()).toEqual(["Hospitality", none, none]);
    expect(tape.report.warnings[0].message).toContain(
      '"Widget Refurbishing" on line 3; "Automotiv" on line 4 (the nearest is "Automotive")',
    );
  });
});

describe("a column is judged by its values", () => {
  test.each([
    [
      ["Performing", "Watch List", "Defaulted", "Non-Accrual", "Active"],
      [false, false, true, true, none],
    ],
    [
      ["Settled", "Traded"],
      [none, none],
    ],
    [
      ["Y", "N"],
      [none, none],
    ],
  ])("a status of %j", async (cells, expected) => {
    expect(await column("defaulted", "status", cells)).toEqual(expected);
  });

  test.each([
    ["defaulted", [...Array(1500).fill("Fine"), "In Default"], true],
    ["currency", ["USD", "EUR"], "EUR"],
    ["cfr", ["B2", "Caa1"], "Caa1"],
    ["sp_rating", ["B+", "CCC"], "CCC"],
    ["lien", ["1st Lien", "Second Lien Debt"], "second lien"],
    ["rate_type", ["Fixed", "3M SOFR"], "floating"],
  ])("one that looks like %s is warned of, with the setting that reads it", async (field, cells, last) => {
    const { report } = await read(columnTape("X7", cells));
    expect(report.warnings).toEqual([
      { code: "unread-column", message: expect.stringContaining(`portfolio.columns.${field} to "X7"`) },
    ]);
    const values = { [field]: { Fine: null } };
    expect((await column(field, "X7", cells, { columns: { [field]: "X7" }, values })).at(-1)).toBe(last);
    expect(codes(await read(columnTape("X7", cells), { columns: { [field]: "none" } }))).toEqual([]);
  });

  test.each([[["A", "B", "C"]], [["1", "2"]], [["NY", "TX"]], [["Prime Holdings", "Alder Bank", "Birch Bank"]]])(
    "%j is not",
    async (cells) => {
      expect(codes(await read(columnTape("X7", cells)))).toEqual([]);
    },
  );
});
