import { expect, test } from "vitest";
import { loanSchema, soundLoans } from "../src/index.js";

const SOUND = [
  { par: 1 },
  { spread: "3.25%", par: "1,000,000", obligor: " Acme ", lien: "unitranche", defaulted: "no", id: 7 },
  { facility_rating: "B1 *+", cfr: "B2 *-", par: 5, lien: "1st lien", sp_rating: "NR", pd: undefined },
  { par: 9, amortisation: [{ date: "2027-01-15", amount: "4" }], properties: [{ name: "Mill", value: 20 }] },
  { par: 9, amortisation: "french", industry: "7", country: "Spain", maturity: "2030-01-15T00:00:00Z" },
];

test("it gives what the schema gives, in the same order of keys", () => {
  expect(JSON.stringify(soundLoans(SOUND))).toBe(JSON.stringify(SOUND.map((loan) => loanSchema.parse(loan))));
});

test.each([
  [{}],
  [{ par: undefined }],
  [{ par: -1 }],
  [{ par: 1, lien: "top" }],
  [{ par: 1, size: 2 }],
  [null],
  [[]],
  [3],
])("like the schema, it refuses %j", (loan) => {
  expect([soundLoans([...SOUND, loan]), loanSchema.safeParse(loan).success]).toEqual([undefined, false]);
});
