import { checkConformance } from "@clo-ratings/methodology/conformance";
import fc from "fast-check";
import { expect, test } from "vitest";
import { moodysBet, rate } from "../src/index.js";
import { loansOf, smallDeal } from "./deals.js";

const pick = fc.constantFrom;

const summary = fc.record({
  par: pick(1e6, 100e6, 1e9),
  warf: pick(1, 2720, 10_000),
  diversity: pick(1, 2.7, 7),
  was: pick(0, 0.04),
  wac: pick(0.06),
  warr: pick(0, 0.45, 1),
  wal: pick(0.01, 3, 30),
  firstLien: pick(0, 0.01, 1),
  fixedRate: pick(0, 0.3, 1),
});

const loans = pick(
  {},
  { maturity: "2020-01-15" },
  { maturity: "2060-01-15" },
  { defaulted: true },
  { coupon: "7%", spread: undefined },
  { recovery: 1 },
).map((odd) => loansOf(4, (at) => (at > 0 ? odd : {})));

const options = fc.record(
  {
    mode: pick("monitoring"),
    wal: pick(0.1, 12),
    recoveryLag: pick(0, 10),
    ocTests: pick("never", "afterReinvestment"),
    ocHaircuts: pick([0.5]),
    unhedged: pick({ USD: 1 }),
    countryCeilings: pick([{ ceiling: "Ba2", share: 0.2 }]),
    otherAgencyBasket: pick(1),
    shortPositions: pick([{ notional: 1e9, premium: 0.3 }]),
  },
  { requiredKeys: [] },
);

const instruments = pick(
  undefined,
  [{ name: "Note", kind: "combination", vertical: "10%" }],
  [{ name: "Note", kind: "risk-retention", holds: [{ tranche: "Equity", share: 1 }], spread: "2%" }],
);

const deals = fc
  .record({
    portfolio: fc.oneof(fc.record({ summary }), fc.record({ loans })),
    end: pick(
      { maturity: "2026-02-15" },
      { maturity: "2031-06-30" },
      { maturity: "2031-06-30", reinvestmentEnd: "2031-06-30" },
      { maturity: "2033-02-15", reinvestmentEnd: "2026-03-01" },
    ),
    forward: pick(-0.01, 0, 0.25),
    instruments,
    options,
  })
  .map(({ portfolio, end, forward, instruments, options }) =>
    smallDeal({
      dates: { asOf: "2026-01-15", firstPayment: "2026-02-15", nonCallEnd: "2026-01-15", ...end },
      rates: { forward },
      portfolio,
      instruments,
      methodologies: { "moodys-bet": options },
    }),
  );

test("an extreme deal conforms, with losses from 0 to 1 inside their range and hurdles above zero", () => {
  fc.assert(
    fc.property(deals, (deal) => {
      expect(checkConformance(moodysBet, [deal])).toEqual([]);
      const { tranches, instruments = [] } = rate(deal);
      const levels = [...tranches, ...instruments].flatMap((note) => note.levels);
      const sound = ({ value, hurdle, range: { min, max } }) =>
        min >= 0 && min <= value + 1e-12 && value <= max + 1e-12 && max <= 1 + 1e-12 && hurdle > 0;
      expect(levels.filter((level) => !sound(level))).toEqual([]);
    }),
    { seed: 2, numRuns: 20 },
  );
});
