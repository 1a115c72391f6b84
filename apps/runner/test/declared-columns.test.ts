import { parseDeal } from "@clo-ratings/deal";
import { columnsOf, complianceUnder, rateDeal } from "@clo-ratings/methodology";
import { readDeal, readTape, readTrades, tapeColumns } from "@clo-ratings/readers";
import { expect, test } from "vitest";
import * as z from "zod";

const declaredColumns = {
  own_grade: { kind: "rating", scale: ["A+", "A-", "W"], spellings: { Watchlist: "W" } },
  own_issue_rating: { kind: "rating", agency: "sp" },
  own_watch: { kind: "watch", of: "sp_rating" },
  own_point: { kind: "rate", typical: [0.05, 1] },
  own_score: { kind: "number", max: 10, integer: true },
  own_listed: { kind: "flag" },
  own_seen: { kind: "date" },
  own_desk: { kind: "word", words: ["North & East", "South"] },
  own_industry: { kind: "text", headers: ["S&P Industry"] },
  own_recovery: {
    kind: "text",
    headers: ["Recovery Band"],
    expects: "Write it as 3(65%).",
    parse: (text) => /^(\d) ?\((\d\d)%?\)$/.exec(text)?.slice(1).join("(").concat("%)"),
  },
};

const read = (text, settings = {}) => readTape(Buffer.from(text), { file: "t.csv", declaredColumns, ...settings });
const faultsOf = async (work) =>
  (
    await work().then(
      () => ({ faults: [] }),
      (error) => error,
    )
  ).faults;

const WRITTEN = {
  sp_rating: "B *-",
  own_grade: "a-",
  own_issue_rating: "bb- (sf)",
  own_point: "65%",
  own_score: 7,
  own_listed: "Y",
  own_seen: "15 Jan 2026",
  own_desk: "north and east",
  own_recovery: "3 (65)",
};
const MEANT = {
  sp_rating: "B",
  own_watch: "down",
  own_grade: "A-",
  own_issue_rating: "BB-",
  own_point: 0.65,
  own_score: 7,
  own_listed: true,
  own_seen: "2026-01-15",
  own_desk: "North & East",
  own_recovery: "3(65%)",
};

const dealWith = (portfolio) => ({
  formatVersion: 1,
  name: "Declared",
  assetClass: "corporate",
  currency: "USD",
  dates: { asOf: "2026-01-15", firstPayment: "2026-04-15", maturity: "2034-01-15" },
  paymentsPerYear: 4,
  rates: { forward: 0.04 },
  portfolio,
  tranches: [{ name: "A", balance: 60, spread: 0.01 }],
});

test("each kind reads the same from a tape and inline, and the checked deal checks again as plain JSON", async () => {
  const { loans } = await read(`obligor,par,${Object.keys(WRITTEN)}\nAlder,100,${Object.values(WRITTEN)}`);
  expect(loans[0]).toMatchObject(MEANT);
  const deal = parseDeal(dealWith({ loans: [{ obligor: "Alder", par: 100, ...WRITTEN }] }), { declaredColumns });
  expect(deal.portfolio.loans).toEqual(loans);
  expect(parseDeal(JSON.parse(JSON.stringify(deal)))).toEqual(deal);
});

test("a deal with none of the columns is as it would be without them", () => {
  const written = dealWith({ loans: [{ par: 100 }] });
  expect(parseDeal(written, { declaredColumns })).toEqual([written].map(parseDeal)[0]);
});

test("a bad value has its line and fix, and the settings apply", async () => {
  const tape = "obligor,par,Band,Recovery Band,own_point\nAlder,100,A+,3(65),50\nBirch,100,Good,high,60";
  const columns = { own_grade: "Band" };
  expect(await faultsOf(() => read(tape, { columns }))).toMatchObject([
    { file: "t.csv", line: 3, key: "Band", fix: expect.stringMatching(/A\+, A-, W.*portfolio.values.own_grade/) },
    { line: 3, key: "Recovery Band", fix: expect.stringContaining("Write it as 3(65%).") },
  ]);
  const values = { own_grade: { Good: "Watchlist" }, own_recovery: { high: null } };
  const { loans } = await read(tape, { columns, values, units: { own_point: "bp" } });
  expect(loans[1]).toEqual({ obligor: "Birch", par: 100, own_grade: "W", own_point: 0.006 });
  expect(tapeColumns(declaredColumns).own_point).toContain("percent");
});

test.each([
  [{ own_grade: "B" }, { declaredColumns }, /loans\[0\].own_grade: "B" is not.*A\+, A-, W/],
  [{ own_score: 11 }, { declaredColumns }, /own_score: 11 is out of range/],
  [{ own_grde: "W" }, { declaredColumns }, /nearest is "own_grade"/],
  [{ own_grade: "W" }, {}, /own_grade: is not a known key.*declaredColumns/],
])("inline %j is refused", (loan, settings, message) => {
  expect(() => parseDeal(dealWith({ loans: [{ par: 100, ...loan }] }), settings)).toThrow(message);
});

test("one header serves a built-in column and a declared one, and yields to Moody's for the first", async () => {
  for (const columns of [{}, { industry: "S&P Industry" }, { own_industry: "S&P Industry" }]) {
    const { loans } = await read("obligor,par,S&P Industry\nAlder,100,Software", { columns });
    expect(loans[0]).toMatchObject({ industry: "Software", own_industry: "Software" });
  }
  const { loans } = await read("obligor,par,S&P Industry,Moody's Industry\nAlder,100,Software,Retail");
  expect(loans[0]).toMatchObject({ industry: "Retail", own_industry: "Software" });
});

test("a spare column with a fault is left unread, with a warning", async () => {
  const spare = { own_grade: { ...declaredColumns.own_grade, spare: true } };
  const { loans, report } = await read("id,par,own_grade\nL1,10,W\nL2,20,Z", { declaredColumns: spare });
  expect(loans).toEqual([
    { id: "L1", par: 10 },
    { id: "L2", par: 20 },
  ]);
  expect(report).toMatchObject({
    unused: ["own_grade"],
    warnings: [{ code: "spare-column", message: expect.stringContaining("line 3") }],
  });
});

test("lots join only where their declared values agree, and trades carry them", async () => {
  const { loans } = await read("id,par,own_grade\nL1,10,W\nL1,20,W\nL1,40,A+");
  expect(loans.map(({ par }) => par)).toEqual([30, 40]);
  const file = Buffer.from("side,id,par,own_grade\nbuy,L1,10,W");
  expect((await readTrades(file, { file: "t.csv", declaredColumns })).trades[0].loan.own_grade).toBe("W");
});

test("a methodology refuses a tape that was read without its columns, but not one whose column the user declined", async () => {
  const refusal = { status: "missing-data", reason: "Its own reason." };
  const own = {
    id: "own",
    options: z.strictObject({}),
    columns: declaredColumns,
    applies: () => refusal,
    compliance: () => refusal,
  };
  const load = async () => ({ file: "t.csv", bytes: Buffer.from("obligor,par,Recovery Band\nAlder,100,3(65)") });
  const open = async (settings, source) =>
    (
      await readDeal(Buffer.from(JSON.stringify(dealWith({ tape: "t.csv", ...settings }))), {
        file: "d.json",
        load,
        ...source,
      })
    ).deal;
  const deal = await open({}, {});
  expect(rateDeal(own, deal).reason).toMatch(/"Recovery Band" went unread/);
  expect(complianceUnder([own], { deal }).own.reason).toMatch(/went unread/);
  expect(rateDeal(own, await open({ columns: { own_recovery: "none" } }, { declaredColumns })).reason).toBe(
    refusal.reason,
  );
});

test.each([
  [{ sp_rating: { kind: "text" } }, "is built in"],
  [{ grade2: { kind: "text" } }, "with a prefix"],
  [{ a_b: { kind: "rating" } }, "needs an agency or a scale"],
  [{ a_b: { kind: "watch", of: "par" } }, "no rating column"],
  [{ a_b: { kind: "word", words: ["x"], spellings: { y: "z" } } }, "a value that it lacks"],
  [{ own_listed: { kind: "text" } }, "declared in another way by own"],
])("the declaration %j is refused", (columns, message) => {
  expect(() =>
    columnsOf([
      { id: "own", columns: declaredColumns },
      { id: "other", columns },
    ]),
  ).toThrow(message);
});
