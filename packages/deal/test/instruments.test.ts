import { periodsOf } from "@clo-ratings/waterfall";
import { describe, expect, test } from "vitest";
import { parseDeal } from "../src/index.js";
import { instrumentPayer } from "../src/instruments/payments.js";
import { instrumentsOf } from "../src/instruments/resolve.js";

const dealWith = (instrument) =>
  parseDeal({
    formatVersion: 1,
    name: "Three years",
    assetClass: "corporate",
    currency: "USD",
    dates: { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2029-01-15" },
    paymentsPerYear: 1,
    rates: { forward: "2%" },
    portfolio: { summary: { par: 400, was: "4%", wal: 3 } },
    tranches: [
      { name: "A", balance: 200, coupon: "5%" },
      { name: "B", balance: 100, coupon: "10%" },
      { name: "Equity", balance: 100, equity: true },
    ],
    instruments: [{ name: "Note", ...instrument }],
  });

// A is repaid; B gets back 60 of its 100.
const FLOWS = {
  periodsRun: 3,
  index: [0.02, -0.01, 0.02],
  notes: [
    { name: "A", loss: 0, whole: true, life: 2.5 },
    { name: "B", loss: 0.3, whole: false, life: 3 },
  ],
  classes: [
    { name: "A", interest: [10, 10, 5], principal: [0, 100, 100], debt: [200, 100, 0] },
    { name: "B", interest: [10, 10, 10], principal: [0, 0, 60], debt: [100, 100, 40] },
    { name: "Equity", interest: [20, 8, 0], principal: [0, 0, 0], debt: [0, 0, 0] },
  ],
};

function pay(instrument, stress?) {
  const deal = dealWith(instrument);
  const payer = instrumentPayer(instrumentsOf(deal)[0], periodsOf(deal));
  // The second call shows that nothing is left over from the first.
  payer(FLOWS);
  return payer(FLOWS, stress).map((note) => ({ ...note, cash: [...note.cash], unpaid: [...note.unpaid] }));
}

const near = (values) => values.map((value) => expect.closeTo(value, 10));
const B_AND_EQUITY = [
  { tranche: "B", amount: 100 },
  { tranche: "Equity", share: "50%" },
];

describe("a combination note", () => {
  const note = { kind: "combination", holds: B_AND_EQUITY, balance: 100 };

  test("is paid down by all the cash that it receives", () => {
    expect(pay(note)[0]).toMatchObject({ cash: [20, 14, 66], whole: true, loss: 0, life: 2.46 });
  });

  test("falls short when the equity is cut", () => {
    expect(pay(note, { equityHaircut: 1 })[0]).toMatchObject({ cash: [10, 10, 70], unpaid: [0, 0, 10], loss: 0.1 });
  });

  test("gets par on a refinancing, and only the equity's cash after it", () => {
    expect(pay({ ...note, balance: 150 }, { refinancedAt: 0 })[0]).toMatchObject({
      cash: [120, 4, 0],
      unpaid: [0, 0, 26],
    });
  });

  test("has a non-standard promise unless it pays interest", () => {
    const promise = (terms) => instrumentsOf(dealWith({ ...note, ...terms }))[0].notes[0].promise;
    expect([{}, { coupon: "3%" }, { coupon: "1%", promise: "non-standard" }].map(promise)).toEqual([
      "non-standard",
      "standard",
      "non-standard",
    ]);
  });
});

test("a repack pays its notes in order and releases the interest that is left", () => {
  const notes = [
    { name: "Senior", balance: 50, coupon: "4%" },
    { name: "Junior", balance: 50, coupon: "10%", deferrable: true },
  ];
  const [senior, junior] = pay({ kind: "repack", holds: [{ tranche: "B", share: 1 }], notes });
  expect(senior).toMatchObject({ cash: [2, 2, 52], whole: true });
  expect(junior).toMatchObject({ cash: [5, 5, 15], unpaid: [0, 0, 40], loss: expect.closeTo(0.8 / 1.1 ** 3, 12) });
});

test("interest that cannot be deferred is unpaid from the date on which it was missed", () => {
  const note = { kind: "risk-retention", holds: [{ tranche: "Equity", share: 1 }], balance: 100, coupon: "10%" };
  expect(pay(note)[0]).toMatchObject({ cash: [10, 8, 0], unpaid: near([0, 2, 110]), whole: false });
  expect(pay({ ...note, deferrable: true })[0].unpaid).toEqual(near([0, 0, 112.2]));
});

test("a floating note floors the index and accrues actual/360", () => {
  const [note] = pay({ kind: "risk-retention", vertical: "10%", balance: 10, spread: "1%" });
  expect(note.cash).toEqual(near([(0.3 * 365) / 360, 10 + (0.1 * 365) / 360, 0]));
});

test("a pass-through weighs its tranches by face", () => {
  const [note] = pay({
    kind: "pass-through",
    holds: [
      { tranche: "A", amount: 30 },
      { tranche: "B", amount: 10 },
    ],
  });
  expect(note).toMatchObject({ loss: 0.075, life: 2.625, whole: false });
});

test.each([
  [{ kind: "combination" }, /instruments\[0\]\.holds: is missing/],
  [{ kind: "combination", holds: [{ tranche: "Equty", share: 1 }] }, /nearest is "Equity"/],
  [{ kind: "combination", holds: [{ tranche: "B" }] }, /either amount or share/],
  [{ kind: "combination", holds: [{ tranche: "B", amount: 96 }], vertical: "5%" }, /more than the whole of B/],
  [{ kind: "combination", holds: [...B_AND_EQUITY, ...B_AND_EQUITY] }, /listed twice/],
  [{ kind: "combination", vertical: 1, spread: "1%", coupon: "1%" }, /beside spread/],
  [{ kind: "combination", vertical: 1, name: "B" }, /already in use/],
  [{ kind: "pass-through", holds: B_AND_EQUITY }, /Equity, which promises nothing/],
  [{ kind: "pass-through", holds: [{ tranche: "A", share: 1 }], coupon: "1%" }, /coupon: does not apply/],
  [{ kind: "repack", vertical: 1 }, /notes: is missing/],
])("%j is refused", (instrument, message) => {
  expect(() => dealWith(instrument)).toThrow(message);
});
