import { describe, expect, it } from "vitest";
import { A, B, defaults, EQUITY, each, REINVESTING, run, schedule, YEAR_1, YEAR_2 } from "./small-deal.js";

describe("a deal's own steps", () => {
  const pay = (kind, to, rest = {}) => ({ pay: kind, to: [to], ...rest });
  const COUPONS = [pay("interest", "A"), pay("interest", "B")];
  const withInterest = (steps, changes = {}) =>
    run({ ...changes, waterfall: { interest: [...steps, { pay: "equity" }] } }).paid;

  it.each([
    [{ limit: 10 }, [10, 10]],
    [{ share: 0.25, limit: 13.6 }, [13.5, 13.6]],
    [{ limit: 10, when: { from: YEAR_2 } }, [0, 10]],
    [{ limit: 10, when: { until: YEAR_1 } }, [10, 0]],
    [{ limit: 10, unless: { reinvesting: true, from: YEAR_2 } }, [10, 0]],
    [{ limit: 10, when: { reinvesting: false } }, [0, 0]],
    [{ limit: 10, when: { failing: "B" } }, [10, 0]],
  ])("honours %o", (qualifiers, expected) => {
    const changes = { ...REINVESTING, tranches: [A, { ...B, oc: 1.26 }, EQUITY] };
    const paid = withInterest([...COUPONS, pay("principal", "B", qualifiers)], changes);
    expect(each(paid.slice(0, 2), "B principal")).toEqual(expected);
  });

  it.each([
    [{ limit: 10 }, 10],
    [{ limit: 30 }, 27],
    [{ share: 0.25 }, 13.5],
    [{ share: 0.6 }, 27],
  ])("caps half of the 54 left at %o, and does not take half of the cap", (qualifiers, expected) => {
    const fees = { incentive: { hurdle: 0.1, share: 0.5, invested: 0 } };
    const [fee] = withInterest([...COUPONS, { pay: "incentiveFee", ...qualifiers }], { fees });
    const reinvesting = { ...REINVESTING, reinvestmentTest: { oc: 1.5, divert: 0.5 } };
    const [diversion] = withInterest([...COUPONS, { pay: "reinvestmentCure", ...qualifiers }], reinvesting);
    expect([fee["Incentive fee"], diversion.Collateral]).toEqual([expected, expected]);
  });

  it("sees a test as passing once it is cured, whatever the rounding", () => {
    // A's OC is 166.67% and its IC 333.33%. The 70 left after its coupon cures any of these triggers.
    const steps = [COUPONS[0], pay("cure", "A"), pay("interest", "B", { unless: { failing: "A" } })];
    const tests = Array.from({ length: 100 }, (_, at) => [{ oc: 1.67 + at / 1000 }, { ic: 3.34 + at / 1000 }]).flat();
    const coupon = (test) => withInterest(steps, { tranches: [{ ...A, ...test }, B, EQUITY] })[0]["B interest"];
    expect(tests.filter((test) => coupon(test) !== 16)).toEqual([]);
  });

  it("pays a note's interest in two steps without paying it twice", () => {
    const paid = withInterest([pay("interest", "B", { limit: 6 }), ...COUPONS, ...COUPONS]);
    expect(paid[0]).toEqual({ "A interest": 30, "B interest": 16, "Sub distribution": 54 });
  });

  it("never lets a residual step take more than is left", () => {
    const paid = withInterest([
      pay("interest", "A"),
      { pay: "equity", share: 0.9 },
      { pay: "equity", limit: 500 },
      pay("interest", "B"),
    ]);
    expect(paid[0]).toEqual({ "A interest": 30, "Sub distribution": 70 });
  });

  it("runs one combined list", () => {
    const combined = (upTo) => [
      ...COUPONS,
      pay("principal", "A", { upTo }),
      pay("principal", "B", { upTo }),
      { pay: "equity" },
    ];
    const changes = { pool: { par: 800, schedule: schedule(100, 0, 700) }, scenario: defaults(0.025, [1]) };
    // 20 defaults, an eighth of the other 780 is repaid, and interest is 79.
    const first = (upTo) => run({ ...changes, waterfall: { combined: combined(upTo) } }).paid[0];
    expect(first("principalProceeds")).toMatchObject({ "A principal": 97.5, "Sub distribution": 33 });
    expect(first("deficiency")).toMatchObject({ "A principal": 117.5, "Sub distribution": 13 });
  });

  it("cures from a combined list's interest before its principal", () => {
    // After 54 of interest, (1.35 x 746 - 1,000) / 0.35 = 20.29 more is needed.
    const combined = [...COUPONS, pay("cure", "B"), { pay: "equity" }];
    const { paid } = run({
      tranches: [A, { ...B, oc: 1.35 }, EQUITY],
      pool: { schedule: schedule(100, 0, 900) },
      waterfall: { combined },
    });
    expect(paid[0]["A principal"]).toBe(74.29);
  });

  it("does not count a combined list's spare interest as the principal that it has reinvested", () => {
    // 100 of cash buys loans, so collateral is 1,100. B's test needs 800 - 1,100 / 1.4 = 14.29 of the 54 left.
    const combined = [...COUPONS, { pay: "reinvest", upTo: "principalProceeds" }, pay("cure", "B"), { pay: "equity" }];
    const tranches = [A, { ...B, oc: 1.4 }, EQUITY];
    const { paid } = run({ ...REINVESTING, tranches, pool: { principalCash: 100 }, waterfall: { combined } });
    expect(paid[0]).toMatchObject({ Collateral: 100, "A principal": 14.29, "Sub distribution": 39.71 });
  });

  it("sees no deficiency in principal that is collected and not yet paid", () => {
    // 20 of 800 defaults and 97.50 is repaid. Only the 20 is a deficiency.
    const changes = { pool: { par: 800, schedule: schedule(100, 0, 700) }, scenario: defaults(0.025, [1]) };
    const paid = withInterest([...COUPONS, pay("principal", "A", { upTo: "deficiency" })], changes);
    expect(paid[0]).toMatchObject({ "A principal": 117.5, "Sub distribution": 13 });
  });

  it("counts diverted interest among the principal proceeds", () => {
    const principal = [{ pay: "reinvest", upTo: "principalProceeds" }, { pay: "equity" }];
    const { paid } = run({ ...REINVESTING, reinvestmentTest: { oc: 1.3, divert: 0.5 }, waterfall: { principal } });
    expect(paid[0]).toMatchObject({ Collateral: 27, "Sub distribution": 27 });
  });

  describe("that stop reinvesting", () => {
    // Without the stop, the 300 due on the second date is dropped and all 1,000 comes on the third.
    const repaid = (qualifiers, terms = {}) => {
      const buy = { pay: "reinvest", when: { reinvesting: true }, ...qualifiers };
      return run({
        ...REINVESTING,
        triggers: [{ name: "T", date: YEAR_1, ...terms }],
        pool: { schedule: schedule(0, 300, 700) },
        waterfall: { principal: [buy, pay("principal", "A"), pay("principal", "B"), { pay: "equity" }] },
      }).par("scheduled");
    };

    it.each([{ unless: { trigger: "T" } }, { unless: { from: YEAR_2 } }, { when: { until: YEAR_1 } }])(
      "for good, by %o, start the pool's amortisation",
      (qualifiers) => expect(repaid(qualifiers)).toEqual([0, 300, 700]),
    );

    it("for a while, or not yet, do not", () => {
      expect(repaid({ unless: { trigger: "T" } }, { curable: true })).toEqual([0, 0, 1000]);
      expect(repaid({ unless: { trigger: "T" } }, { date: YEAR_2 })).toEqual([0, 0, 1000]);
      expect(repaid({ unless: { trigger: "T", until: YEAR_1 } })).toEqual([0, 0, 1000]);
    });
  });

  it("refuses a list that strands cash or names nobody", () => {
    expect(() => run({ waterfall: { interest: COUPONS } })).toThrow("must end by paying the equity");
    expect(() => withInterest([pay("interest", "Z")])).toThrow('"Z" is not a note');
  });
});
