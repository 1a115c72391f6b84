import { expect, test } from "vitest";
import { parse } from "yaml";
import { editDeal, readTrades } from "../src/index.js";

const edits = [
  { path: ["tranches", 0, "balance"], value: 61 },
  { path: ["tranches", 0, "oc"], value: "121.5%" },
];

test.each([
  [
    "# Mine\r\ntranches:\r\n  - { balance: 60,   oc: 120% } # Senior\r\n",
    "# Mine\r\ntranches:\r\n  - { balance: 61,   oc: 121.5% } # Senior\r\n",
  ],
  ['{"tranches": [ {"balance": 60, "oc": 1.2} ]}', '{"tranches": [ {"balance": 61, "oc": "121.5%"} ]}'],
])("only the values change (%#)", (text, expected) => {
  expect(editDeal(text, edits)).toBe(expected);
});

test("a value that an anchor shares changes in one place only", () => {
  const text = "# Mine\ntranches:\n  - &note { balance: 60, oc: 120% } # Senior\n  - { <<: *note, name: B } # Junior\n";
  const edited = editDeal(text, edits);
  expect(parse(edited, { merge: true }).tranches).toEqual([
    { balance: 61, oc: "121.5%" },
    { balance: 60, oc: "120%", name: "B" },
  ]);
  expect(edited).toMatch(/# Mine.*# Senior.*# Junior/s);
});

const trades = (text: string) => readTrades(Buffer.from(text), { file: "trades.csv" });

test("trades are a tape with a side", async () => {
  const read = await trades("Buy/Sell,LoanX ID,Par Amount,Price\nSELL,LX1,1000000,99.5\nPurchase,LX2,500000,98\n");
  expect(read.trades).toMatchObject([
    { side: "sell", line: 2, loan: { id: "LX1", par: 1e6, price: 0.995 } },
    { side: "buy", line: 3, loan: { id: "LX2", par: 5e5, price: 0.98 } },
  ]);
});

test.each([
  ["id,par\nLX1,100\n", /no column for the side/],
  ["side,id,par\nhold,LX1,100\n", /trades.csv:2: side: "hold" is not a side/],
  ["side,id,par\nbuy,LX1,100\nsell,LX2,\n", /trades.csv:3: the trade has no par/],
])("no trade is passed over (%#)", async (text, expected) => {
  await expect(trades(text)).rejects.toThrow(expected);
});
