import fc from "fast-check";
import { addMonths, waterfallOf } from "../src/index.js";

/** From `min` to `max` in a thousand steps, which keeps clear of denormal numbers. */
export const between = (min, max) =>
  fc.noBias(fc.integer({ min: 0, max: 1000 })).map((step) => min + ((max - min) * step) / 1000);
export const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const AS_OF = "2025-03-31";
export const date = (min, max) => fc.integer({ min, max }).map((months) => addMonths(AS_OF, months));

const note = fc.record({
  balance: between(5e6, 120e6),
  margin: fc.oneof({ arbitrary: between(0.005, 0.09), weight: 6 }, fc.constant(0)),
  fixed: fc.boolean(),
  deferrable: fc.boolean(),
  joins: fc.integer({ min: 0, max: 3 }),
  cushion: maybe(between(-0.03, 0.2)),
  ic: maybe(between(1.01, 1.6)),
});

/** Notes, fees and a summary pool: all that the baseline knows. */
export const plainDeal = fc
  .record({
    notes: fc.array(note, { minLength: 1, maxLength: 6 }),
    leverage: between(0.7, 1.02),
    firstPayment: date(1, 7),
    maturity: date(24, 130),
    reinvestmentEnd: maybe(date(0, 60)),
    paymentsPerYear: fc.constantFrom(1, 2, 4, 4, 12),
    forward: between(-0.005, 0.07),
    fees: fc.record({
      seniorExpenses: between(0, 9e5),
      trustee: between(0, 0.001),
      seniorManagement: between(0, 0.004),
      subordinatedManagement: between(0, 0.005),
    }),
    reinvestmentTest: maybe(fc.record({ oc: between(1.01, 1.3), divert: between(0, 1) })),
    loans: fc.record({
      was: between(0.005, 0.06),
      wac: between(0.02, 0.1),
      fixedRate: between(0, 0.4),
      wal: between(0.3, 9),
      principalCash: maybe(between(0, 2e7)),
    }),
  })
  .map(({ notes, leverage, firstPayment, maturity, reinvestmentEnd, forward, loans, ...rest }) => {
    const debtThrough = (at) => notes.slice(0, at + 1).reduce((sum, { balance }) => sum + balance, 0);
    const par = debtThrough(notes.length) / leverage;
    const tranches = notes.map(({ balance, margin, fixed, deferrable, joins, cushion, ic }, at) => ({
      name: `N${at}`,
      balance,
      [fixed ? "coupon" : "spread"]: margin,
      deferrable,
      pariPassuWith: at > 0 && joins === 0 ? `N${at - 1}` : undefined,
      oc: cushion === undefined ? undefined : Math.max(1.01, par / debtThrough(at) - cushion),
      ic,
    }));
    const structure = {
      ...rest,
      dates: { asOf: AS_OF, firstPayment, maturity, reinvestmentEnd, paymentDay: Number(firstPayment.slice(8)) },
      rates: { forward },
      tranches: [...tranches, { name: "Sub", balance: 3e7, equity: true }],
    };
    return { structure, pool: { ...loans, par } };
  });

const timing = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 7 }).map((weights) => {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
});

export const plainScenario = fc.record({
  defaults: fc.oneof(fc.record({ cdr: between(0, 0.3) }), fc.record({ cumulative: between(0, 1), timing })),
  recoveries: fc.tuple(fc.record({ rate: between(0, 0.9), lag: between(0, 3), carrying: maybe(between(0, 0.6)) })),
  rates: fc.record({ omega: fc.integer({ min: -2, max: 2 }) }),
});

export const richScenario = fc
  .tuple(
    plainScenario,
    fc.record({
      cpr: maybe(between(0, 0.5)),
      losses: maybe(fc.tuple(fc.record({ at: between(0, 4), par: between(0, 2e7), cash: between(0, 2e7) }))),
      ocTests: fc.constantFrom("always", "always", "afterReinvestment", "never"),
      reinvestmentTest: fc.boolean(),
      exerciseOptions: fc.boolean(),
      second: plainScenario.map(({ defaults, recoveries }) => ({
        defaults,
        recoveries,
        exchangeRates: [1.1, 0.9, 0.7],
      })),
    }),
  )
  .map(([plain, more]) => ({ ...plain, ...more }));

const poolTerms = fc.record({
  haircut: maybe(between(0, 0.05)),
  longDatedShare: maybe(between(0, 0.1)),
  longDatedValue: between(0.5, 1),
  defaulted: maybe(fc.tuple(fc.record({ carrying: between(0, 4e6), recovery: between(0, 5e6), lag: between(0, 12) }))),
  second: maybe(fc.record({ par: between(1e6, 3e7), was: between(0.01, 0.05), wal: between(1, 6) })),
});

const projection = maybe(fc.record({ reinvestmentPrice: between(0.9, 1.03), reinvestmentSpread: between(0.01, 0.06) }));

/** Standard steps for notes and fees alone, on any pool. */
export const richPoolDeal = fc
  .tuple(plainDeal, poolTerms, projection)
  .map(([{ structure, pool }, terms, projection]) => ({
    structure: { ...structure, projection },
    pool: { ...pool, ...terms },
  }));

function features(names) {
  const anyNote = fc.constantFrom(...names);
  const reserve = {
    name: fc.constant("R"),
    balance: between(0, 5e6),
    targetShare: maybe(between(0, 0.03)),
    releaseTo: fc.constantFrom("interest", "principal"),
  };
  const hedge = {
    name: fc.constant("H"),
    type: fc.constantFrom("swap", "cap"),
    pays: fc.constantFrom("fixed", "floating"),
    notional: between(0, 2e8),
    rate: between(0, 0.07),
  };
  const facility = {
    limit: between(0, 1e7),
    spread: between(0, 0.03),
    draws: fc.constantFrom("shortfall", "interest", "parLoss"),
    share: between(0, 1),
  };
  return fc.record({
    reserves: maybe(fc.tuple(fc.record(reserve))),
    hedges: maybe(fc.tuple(fc.record(hedge))),
    liquidityFacility: maybe(fc.record(facility)),
    triggers: fc.tuple(
      fc.record({ name: fc.constant("T"), cumulativeDefaults: between(0, 0.5), defers: maybe(anyNote) }),
    ),
    proRata: maybe(fc.constant({ until: "T" })),
    eventOfDefault: maybe(
      fc.record({ oc: between(0.8, 1.1), missedPayment: fc.boolean(), liquidationPrice: maybe(between(0.5, 1)) }),
    ),
    call: maybe(fc.record({ date: date(12, 80), price: between(0.9, 1.02) })),
    refinancing: maybe(
      fc.record({
        date: date(6, 40),
        tranches: fc.tuple(fc.record({ name: anyNote, spread: between(0, 0.03) })),
        cost: between(0, 1e6),
      }),
    ),
    fees: fc.record({
      seniorExpenseCap: maybe(between(0, 5e5)),
      incentive: maybe(fc.record({ hurdle: between(0, 0.15), share: between(0, 0.5) })),
    }),
    firstNote: fc.record({
      schedule: maybe(fc.constant({ instalments: 8 })),
      turbo: maybe(between(0, 1)),
      maturity: maybe(date(12, 24)),
      shortDatedOc: maybe(between(1.01, 1.5)),
      undrawn: maybe(between(0, 5e6)),
    }),
  });
}

/** Any mix of features, on the standard steps for them. */
export const featuredDeal = richPoolDeal.chain(({ structure, pool }) => {
  const [first, ...others] = structure.tranches;
  const names = structure.tranches.slice(0, -1).map(({ name }) => name);
  return features(names).map(({ fees, firstNote, ...rest }) => ({
    structure: {
      ...structure,
      ...rest,
      fees: { ...structure.fees, ...fees },
      tranches: [{ ...first, ...firstNote }, ...others],
    },
    pool,
  }));
});

const condition = fc.oneof(
  fc.record({ reinvesting: fc.boolean() }),
  fc.record({ from: date(0, 60) }),
  fc.constantFrom({ trigger: "T" }, { failing: "N0" }),
);
const rarely = (arbitrary) => fc.oneof({ arbitrary, weight: 1 }, { arbitrary: fc.constant(undefined), weight: 4 });
const qualifiers = fc.record({
  when: rarely(condition),
  unless: rarely(condition),
  share: rarely(between(0, 1)),
  limit: rarely(between(0, 5e6)),
  upTo: rarely(fc.constantFrom("principalProceeds", "deficiency")),
});

/** The standard steps in any order and list, repeated or left out, with any conditions and limits. */
export const customDeal = featuredDeal.chain(({ structure, pool }) => {
  const { interest, principal } = waterfallOf(structure);
  const step = fc
    .tuple(fc.constantFrom(...interest, ...principal), qualifiers)
    .map(([one, more]) => ({ ...one, ...more }));
  const list = fc.array(step, { maxLength: 25, size: "max" }).map((steps) => [...steps, { pay: "equity" }]);
  const waterfall = fc.oneof(
    fc.record({ interest: list, principal: list }),
    fc.record({ combined: list, accelerated: list }),
  );
  return waterfall.map((own) => ({ structure: { ...structure, waterfall: own }, pool }));
});
