import { describe, expect, test } from "vitest";
import { bytesOf, columnTape, failure, read } from "./tapes.js";

describe("an SME tape", () => {
  test("with the ECB's codes and numbered lists", async () => {
    const { loans, report } = await read(bytesOf("fixtures/sme-ecb.csv"), { assetClass: "sme" });
    expect(report).toMatchObject({ asOf: "2025-12-31", unused: [], warnings: [] });
    expect(loans[0]).toMatchObject({
      id: "L001",
      obligor: "B01",
      par: 125_000.5,
      country: "ES",
      currency: "EUR",
      industry: "NACE 47.11",
    });
    expect(loans[0]).toMatchObject({ pd: 0.0125, spread: 0.019, coupon: 0.041, maturity: "2031-06-30" });
    expect(
      loans.map((loan) => [
        loan.lien,
        loan.amortisation,
        loan.payments_per_year,
        loan.rate_type,
        loan.days_past_due,
        loan.defaulted,
      ]),
    ).toEqual([
      ["first lien", "annuity", 12, "floating", 0, false],
      ["senior unsecured", "linear", 4, "fixed", 35, false],
      ["first lien", "bullet", undefined, "floating", 12, false],
      ["subordinated", "linear", 2, "floating", 120, true],
      [undefined, undefined, 1, "fixed", 0, false],
    ]);
  });

  test("collateral that is not real estate has no property type", async () => {
    const tape = "CRPL39,CRPC9,CRPC10\n100,RBLD,300\n100,MCHT,300\n100,Personal guarantee,300\n100,OTRE,300";
    const { loans } = await read(tape, { assetClass: "sme" });
    expect(loans.map((loan) => loan.property_type)).toEqual(["residential", undefined, undefined, "other"]);
    expect(loans[0].property_value).toBe(300);
  });

  test("with ESMA's codes above their names", async () => {
    const tape = [
      "CRPL2;CRPL4;CRPL14;CRPL27;CRPL34;CRPL37;CRPL38;CRPL39;CRPL46;CRPL48;CRPL53;CRPL56;CRPL78;CRPL79",
      "Exposure;Obligor;NACE;Seniority;Maturity;Currency;Original;Current;Amortisation;Frequency;Rate;Margin;Arrears;Status",
      "E1;O1;10.71;SNDB;2030-05-31;EUR;900;800,5;FRXX;MNTH;4,2;1,5;0;PERF",
      "E2;O2;47.11;JUND;2029-01-31;EUR;900;700;BLLT;OTHR;5;ND5;200;DFLT",
      "E3;O3;47.11;OTHR;2029-01-31;EUR;900;600;OTHR;YEAR;5;ND5;0;REBR",
    ].join("\n");
    const { loans, report } = await read(tape, { assetClass: "sme" });
    expect(loans).toMatchObject([
      {
        id: "E1",
        par: 800.5,
        industry: "NACE 10.71",
        amortisation: "annuity",
        payments_per_year: 12,
        spread: 0.015,
        defaulted: false,
      },
      {
        id: "E2",
        par: 700,
        lien: "subordinated",
        amortisation: "bullet",
        coupon: 0.05,
        days_past_due: 200,
        defaulted: true,
      },
    ]);
    expect(report.skipped).toEqual([{ line: 5, reason: 'repurchased by the seller: "E3"' }]);
  });

  test("does not guess whose list a seniority of 2 is on", async () => {
    expect((await failure(columnTape("Seniority", ["1", "2"]), { assetClass: "sme" })).message).toMatch(
      /:3: Seniority: "2".*values\.lien/,
    );
  });
});

describe("a CRE annex", () => {
  const annex = bytesOf("fixtures/cre-annex.csv").toString();
  const properties = [
    { name: "Invented Depot", par: 18_000_000, property_type: "industrial", state: "WI", value: 30_000_000 },
    {
      name: "Invented Lockers",
      par: 12_000_000,
      property_type: "self-storage",
      state: "OH",
      value: 20_000_000,
      ncf: 1_500_000,
    },
  ];

  test("has loans with their properties, and the piece's own leverage", async () => {
    const { loans } = await read(annex, { assetClass: "cre" });
    expect(loans.map(({ par }) => par)).toEqual([40_000_000, 30_000_000, 20_000_000]);
    expect(loans.map(({ sponsor }) => sponsor)).toEqual([undefined, "Group 1", "Group 1"]);
    expect(loans[1]?.properties).toEqual(properties);
    expect(loans[2]).toMatchObject({
      obligor: "Invented Mall",
      ltv: 0.43,
      whole_loan_balance: 200_000_000,
      coupon: 0.055,
      property_type: "retail",
    });
  });

  test("takes the order of its maturities from its other dates, and says so", async () => {
    const { loans, report } = await read(annex);
    expect(loans.map(({ maturity }) => maturity)).toEqual(["2035-01-06", "2035-02-11", "2034-09-01"]);
    expect(report.warnings.map(({ code }) => code)).toEqual(["date-order"]);
  });

  test("with no flag column, tells properties by their numbers", async () => {
    const { loans } = await read(annex.replace(/^([^,]*),[^,]*/gm, "$1"));
    expect(loans.map((loan) => loan.properties)).toEqual([undefined, properties, undefined]);
  });

  test("allocates nothing from properties that repeat their loan's balance", async () => {
    const { loans } = await read(
      "Loan/Property Flag,Property Name,Balance,State\nLoan,Both,90,\nProperty,A,90,TX\nProperty,B,90,ND",
    );
    expect(loans).toEqual([
      {
        obligor: "Both",
        par: 90,
        properties: [
          { name: "A", state: "TX" },
          { name: "B", state: "ND" },
        ],
      },
    ]);
  });
});
