import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createEngine, ledgerOf, waterfallOf } from "../src/index.js";
import { customDeal, featuredDeal, plainDeal, plainScenario, richPoolDeal, richScenario } from "./arbitraries.js";
import { baseline } from "./baseline.js";

function holds(numRuns, ...parts) {
  fc.assert(fc.property(...parts), { seed: 20_210_101, numRuns, endOnFailure: true });
}

const read = (notes) => notes.map(({ loss, whole, life }) => ({ loss, whole, life }));

/** A life is left out where so little principal is paid that rounding decides whether any is. */
const near = (notes) =>
  notes.map(({ loss, whole, life }) => ({
    loss: expect.closeTo(loss, 9),
    whole,
    life: loss > 0 ? expect.any(Number) : expect.closeTo(life, 6),
  }));

const cents = (amount) => BigInt(amount.replace(".", ""));
const total = (lines) => lines.reduce((sum, { amount }) => sum + cents(amount), 0n);

describe("the engine agrees", () => {
  it("with the baseline on random deals", () => {
    holds(300, plainDeal, plainScenario, ({ structure, pool }, scenario) => {
      const expected = near(baseline(structure, pool)(scenario));
      const engine = createEngine(structure, pool);
      expect(read(engine.run(scenario).notes)).toEqual(expected);
      expect(read(engine.flows(scenario).notes)).toEqual(expected);
    });
  });

  it("on each note's cash, whether it sees the payments or only the balances", () => {
    const agrees = ({ structure, pool }, scenario) => {
      const engine = createEngine(structure, pool);
      const { classes } = engine.flows(scenario);
      const { paid, periodsRun } = engine.receipts(scenario);
      const gaps = paid.flatMap((cash, note) => {
        const { interest, principal } = classes[note];
        return Array.from(interest, (amount, p) => Math.abs(amount + principal[p] - (p < periodsRun ? cash[p] : 0)));
      });
      expect(Math.max(...gaps)).toBeLessThan(0.005);
    };
    holds(600, fc.oneof(richPoolDeal, customDeal), richScenario, agrees);
  });

  it("with a fresh engine, whatever it ran before", () => {
    holds(
      200,
      fc.oneof(richPoolDeal, customDeal),
      richScenario,
      richScenario,
      ({ structure, pool }, before, scenario) => {
        const used = createEngine(structure, pool);
        used.flows(before);
        used.run({ ...before, rates: scenario.rates });
        expect(read(used.run(scenario).notes)).toEqual(read(createEngine(structure, pool).run(scenario).notes));
      },
    );
  });

  it("exactly with the standard waterfall written out", () => {
    holds(100, fc.oneof(plainDeal, featuredDeal), richScenario, ({ structure, pool }, scenario) => {
      const written = { ...structure, waterfall: JSON.parse(JSON.stringify(waterfallOf(structure))) };
      expect(read(createEngine(written, pool).run(scenario).notes)).toEqual(
        read(createEngine(structure, pool).run(scenario).notes),
      );
    });
  });
});

describe.each([
  ["plain deals", plainDeal],
  ["deals with features", featuredDeal],
  ["random waterfalls", customDeal],
])("in %s", (_, deals) => {
  it("the ledger ties on every date, and nothing in it is negative", () => {
    holds(40, deals, richScenario, ({ structure, pool }, scenario) => {
      const { periods, classes } = ledgerOf(structure, pool, scenario);
      let par = cents(periods[0].pool.opening);
      let reserve = cents((structure.reserves?.[0].balance ?? 0).toFixed(2));
      for (const { sources, uses, transfers, pool: moves, notes, reserves, unpaid } of periods) {
        expect(total(uses)).toBe(total(sources));
        const { opening, purchased, revalued, closing, carried, ...outflows } = moves;
        const gone = Object.values(outflows).reduce((sum, amount) => sum + cents(amount), 0n);
        par += cents(purchased) + cents(revalued) - gone;
        expect(cents(closing)).toBe(par);
        reserve += total(uses.filter(({ payee }) => payee === "R"));
        reserve -= total(sources.filter(({ name }) => name.endsWith(" from R")));
        expect(total(reserves)).toBe(reserve);
        const amounts = [
          ...[...sources, ...uses, ...transfers, ...reserves, ...unpaid].map(({ amount }) => amount),
          ...notes.flatMap(({ balance, deferred, arrears }) => [balance, deferred, arrears]),
          ...[opening, purchased, closing, carried, ...Object.values(outflows)],
        ];
        expect(amounts.filter((amount) => !/^\d+\.\d\d$/.test(amount))).toEqual([]);
      }
      expect([par, reserve]).toEqual([0n, 0n]);
      for (const { principal, balance, loss } of classes) if (loss === 0) expect(principal).toBe(balance);
    });
  });

  it("loss is what is left owing, and also what is not received", () => {
    holds(200, deals, richScenario, ({ structure, pool }, scenario) => {
      const { notes, classes } = createEngine(structure, pool).flows(scenario);
      for (const [at, { loss }] of notes.entries()) {
        const { interest, principal, periodRate } = classes[at];
        const value = periodRate.reduceRight((later, rate, p) => (later + interest[p] + principal[p]) / (1 + rate), 0);
        expect(loss).toBeCloseTo(1 - value / structure.tranches[at].balance, 9);
      }
    });
  });
});

it("the standard steps pay no principal to the equity while debt is left", () => {
  holds(300, fc.oneof(plainDeal, featuredDeal), richScenario, ({ structure, pool }, scenario) => {
    const { classes } = createEngine(structure, pool).flows(scenario);
    for (const [p, paid] of classes.at(-1).principal.entries()) {
      if (paid > 0) expect(Math.max(...classes.map(({ debt }) => debt[p]))).toBe(0);
    }
  });
});
