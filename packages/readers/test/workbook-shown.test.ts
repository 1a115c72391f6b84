// What a workbook shows, where that is more than it stores.
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { failure, read } from "./tapes.js";
import { workbook } from "./workbook.js";

const book = (rows, merges = [], calcPr = "") => workbook([{ name: "Loans", rows, merges }], { calcPr });
const codes = ({ warnings }) => warnings.map(({ code }) => code);

test.each([
  ["Par ($000s)", 4_000_000, "#,##0,"],
  ["Par ($000s)", 4_000, "#,##0"],
  ["Par", 4_000_000, "#,##0,"],
  ["Par ($mm)", 4_000_000, "0.0,,_);(0.0,,)"],
  ["Par ($mm)", 4_000, "0.0,"],
  ["Par ($000s)", 4_000_000, '0.0,,"m"'],
  ["Par ($000s)", 4_000_000, '#,##0,"M"'],
  ["Par ($mm)", 4, '0.0"mm"'],
  ["Par", 4_000, '#,##0"k"'],
  ["Par", 4_000_000, '[>=1000000]0.0,,"M";[>=1000]0,"K";0'],
])("%s of %d in the format %s is 4,000,000", async (header, value, format) => {
  const rows = [
    ["Issuer", header],
    ["A", { value, format }],
    ["Total", { value, format }],
  ];
  const { loans, report } = await read(book(rows));
  expect([loans[0].par, report.total?.printed]).toEqual([4_000_000, 4_000_000]);
});

test.each([
  ["[$£-809]#,##0", "GBP"],
  ['"£"#,##0_);\\("£"#,##0\\)', "GBP"],
  ["#,##0.00\\ [$€-407]", "EUR"],
  ['_-* #,##0\\ "€"_-;\\-* #,##0\\ "€"_-', "EUR"],
  ["[$CHF]\\ #,##0", "CHF"],
  ['#,##0" EUR"', "EUR"],
  ["[$$-1009]#,##0", "CAD"],
  ["#,##0\\ [$kr-41D]", "SEK"],
  ["$#,##0", "USD"],
  ["[$-409]#,##0", undefined],
  ["#,##0_€", undefined],
])("the format %s gives the currency %s", async (format, currency) => {
  const { loans } = await read(
    book([
      ["Issuer", "Par"],
      ["A", { value: 100, format }],
    ]),
  );
  expect([loans[0].par, loans[0].currency]).toEqual([100, currency]);
});

test("a format may print basis points", async () => {
  const { loans } = await read(
    book([
      ["Par", "Spread"],
      [100, { value: 15, format: '0" bps"' }],
    ]),
  );
  expect(loans[0].spread).toBe(0.0015);
});

test("a merged cell counts in every row, but for a header, a subtotal and an amount", async () => {
  const rows = [
    ["Issuer", "Par", "Moody's", "", "Maturity", "Unfunded"],
    ["", "", "CFR", "Facility Rating"],
    ["A", 100, "B2", "B1", "2031-03-14", 7],
    ["", 200, "", "B3", "2032-03-14"],
    ["", 300],
    ["B", 50, "Caa1", "", "2030-03-14"],
  ];
  const merges = ["A1:A2", "B1:B2", "C1:D1", "E1:E2", "F1:F2", "A3:A5", "C3:C5", "F3:F4", "C6:D6"];
  const { loans, report } = await read(book(rows, merges));
  expect(loans.map((loan) => [loan.obligor, loan.par, loan.cfr, loan.facility_rating, loan.unfunded])).toEqual([
    ["A", 100, "B2", "B1", 7],
    ["A", 200, "B2", "B3", undefined],
    ["B", 50, "Caa1", "Caa1", undefined],
  ]);
  expect(codes(report)).toContain("merged-amount");
});

const formula = (value) => ({ xml: `><f>X1</f><v>${value}</v>` });

test.each(["Spread", "Maturity", "Moody's CFR", "Defaulted", "Issuer"])(
  "stops on a stand-in 0 under %s",
  async (header) => {
    const { message } = await failure(
      book(
        [
          ["Par", header],
          [100, formula(0)],
        ],
        [],
        'fullCalcOnLoad="1"',
      ),
    );
    expect(message).toMatch(/:2: .*never calculated/);
  },
);

test("a formula's 0 is read if the workbook was calculated, and doubted if only its column was", async () => {
  const rows = [
    ["Par", "Unfunded"],
    [100, formula(0)],
    [100, formula(5)],
  ];
  expect(codes((await read(book(rows.slice(0, 2)))).report)).not.toContain("formula-zero");
  const { loans, report } = await read(book(rows, [], 'fullCalcOnLoad="1"'));
  expect(loans.map(({ unfunded }) => unfunded)).toEqual([0, 5]);
  expect(codes(report)).toContain("formula-zero");
});

test("a figure that no longer fits the archive's checksum is refused", async () => {
  const bytes = Buffer.from(zipSync(unzipSync(book([["Par"], [123_456]])), { level: 0 }));
  expect((await read(bytes)).loans[0].par).toBe(123_456);
  bytes.write("9", bytes.indexOf("123456"));
  expect((await failure(bytes)).message).toMatch(/damaged/);
});
