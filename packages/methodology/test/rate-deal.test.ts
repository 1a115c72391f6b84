import { formatValue, parseDeal } from "@clo-ratings/deal";
import { expect, test } from "vitest";
import { faultsOf, sample, toy } from "../../deal/test/sample.js";
import { countedResults, rateDeal } from "../src/index.js";

const deal = parseDeal(sample());
const changed = (change) => ({ ...toy, rate: (...args) => change(toy.rate(...args)) });
const everyLadder = (extra) => changed((r) => ({ ...r, tranches: r.tranches.map((t) => ({ ...t, ...extra })) }));

test("the rating is the highest level that passes, with its notch, cushion and target", () => {
  const [a, b] = rateDeal(toy, deal).tranches;
  expect(a).toMatchObject({ rating: "AAA", notch: 1, balance: 600, meetsTarget: true, wal: null });
  expect(a.cushion).toBeCloseTo(1 / 3, 12);
  expect(b).toMatchObject({ rating: "A", notch: 6, target: "AA (low)", meetsTarget: false });
  expect(b.cushion).toBeCloseTo(0.5, 12);
});

test("subordination is the share of par below the whole rank", () => {
  const tranches = [
    { name: "A", balance: 600, spread: "1%" },
    { name: "B-1", balance: 100, spread: "2%" },
    { name: "B-2", balance: 50, coupon: "6%", pariPassuWith: "B-1" },
  ];
  const result = rateDeal(toy, parseDeal(sample({ tranches })));
  expect(result.tranches.map(({ subordination }) => subordination)).toEqual([0.4, 0.25, 0.25]);
});

test("no passing level gives a null rating and a negative cushion", () => {
  const [, b] = rateDeal(toy, deal, { shift: -0.1 }).tranches;
  expect(b).toMatchObject({ rating: null, notch: null, meetsTarget: false });
  expect(b.cushion).toBeCloseTo(-0.5, 12);
});

test("a cap holds the rating down, and a current rating gives the action", () => {
  const capped = rateDeal(everyLadder({ cap: { rating: "AA", reason: "Near maturity." } }), deal);
  expect(capped.tranches.map(({ rating }) => rating)).toEqual(["AA", "A"]);
  const monitored = rateDeal(everyLadder({ currentRating: "AA" }), deal);
  expect(monitored.tranches.map(({ action }) => action)).toEqual(["upgrade", "downgrade"]);
});

test("options come from the deal, under the caller's, and are checked", () => {
  const withOptions = parseDeal(sample({ methodologies: { toy: { shift: 0.1 } } }));
  expect(rateDeal(toy, withOptions).tranches[1].rating).toBe("AA");
  expect(rateDeal(toy, withOptions, { shift: 0 }).tranches[1].rating).toBe("A");
  expect(faultsOf(() => rateDeal(toy, deal, { shfit: 1 }))).toMatchObject([{ key: "methodologies.toy.shfit" }]);
});

test("a value that is not a number is an internal fault, never a low rating", () => {
  const broken = everyLadder({ levels: [{ rating: "AAA", value: Number.NaN, hurdle: 1, passes: false }] });
  expect(() => rateDeal(broken, deal)).toThrow(/toy gave NaN/);
});

test("indicative and out-of-scope results count only when nothing better rates the deal", () => {
  const standIn = { name: "Table", value: 1, basis: "stand-in", source: "ours" };
  const firm = rateDeal(toy, deal);
  const indicative = rateDeal(
    changed((rating) => ({ ...rating, assumptions: [standIn] })),
    deal,
  );
  const outside = rateDeal({ ...toy, applies: () => ({ status: "applies", outOfScope: "Not ours." }) }, deal);
  const refused = rateDeal({ ...toy, applies: () => ({ status: "missing-data", reason: "No tape." }) }, deal);
  expect(indicative.indicative).toBe(true);
  expect(refused).toMatchObject({ status: "missing-data", reason: "No tape.", tranches: [] });
  expect(countedResults([outside, indicative, firm, refused])).toEqual([firm]);
  expect(countedResults([outside, indicative, refused])).toEqual([indicative]);
  expect(countedResults([outside, refused])).toEqual([outside]);
});

test.each([
  [310_000_000, "amount", "310,000,000"],
  [-0.2, "amount", "0"],
  [0.0345, "rate", "3.45%"],
  [0.0000256094, "loss", "0.00256%"],
  [0.12345678, "loss", "12.35%"],
  [1e-30, "loss", "<0.000001%"],
  [1.95, "factor", "1.95×"],
  [2915.854833, "number", "2915.9"],
  [[0, 0.05], "rate", "0.00%, 5.00%"],
])("%j as %s reads %s", (value, unit, text) => {
  expect(formatValue(value, unit)).toBe(text);
});

const warned = (result, code) =>
  result.warnings.filter((warning) => warning.code === code).map(({ message }) => message);

test("options under a near miss of the id draw a warning, and those of another methodology do not", () => {
  const slips = (id, key) =>
    warned(rateDeal({ ...toy, id }, parseDeal(sample({ methodologies: { [key]: {} } }))), "mistyped-methodology");
  for (const key of ["moodysBet", "moodys_bet", "Moodys-BET", "moodys", "moody-bet"]) {
    expect(slips("moodys-bet", key)).toEqual([expect.stringContaining(`methodologies.${key} are not used`)]);
  }
  const ids = ["moodys-bet", "dbrs-cdr", "ejr", "dbrs-sme-diversity", "mcr-creclo", "house"];
  expect(ids.flatMap((id) => ids.flatMap((key) => slips(id, key)))).toEqual([]);
  expect(slips("moodys-bet", "moodys-bet-house")).toEqual([]);
});

test("a class rated above a senior one draws a warning with the cause", () => {
  const seniorWith = (change) => ({
    ...toy,
    rate(...given) {
      const { tranches, ...rest } = toy.rate(...given);
      return { ...rest, tranches: [{ ...tranches[0], ...change }, tranches[1]] };
    },
  });
  const causes = (methodology, changes) =>
    warned(rateDeal(methodology, parseDeal(sample(changes)), { shift: 0.1 }), "junior-above-senior");
  expect(causes(toy)).toEqual([]);
  expect(causes(seniorWith({ cap: { rating: "A", reason: "it matures early" } }))).toEqual([
    "B (AA) is rated above A (A), which is senior to it. A is capped at A: it matures early.",
  ]);
  const failing = seniorWith({
    levels: toy.scale.map(({ rating }) => ({ rating, value: 0, hurdle: 0.2, passes: false })),
  });
  const tranches = sample().tranches.map((note) => (note.name === "B" ? { ...note, deferrable: true } : note));
  expect(causes(failing, { tranches })).toEqual([expect.stringMatching(/below the scale.*on time, and B may defer/)]);
});
