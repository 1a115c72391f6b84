// Random deals and batches that use every key the engine has.
import fc from "fast-check";
import { extended, waterfallOf } from "../src/index.js";
import { between, date, featuredDeal, maybe, plainScenario, richScenario } from "./arbitraries.js";

const rarely = (arbitrary) => fc.oneof({ arbitrary, weight: 1 }, { arbitrary: fc.constant(undefined), weight: 4 });
const given = (terms) => JSON.parse(JSON.stringify(terms));

const laterTerms = fc.record({
  repaid: rarely(fc.constant(true)),
  owed: rarely(between(0, 2e6)),
  floor: rarely(between(0, 0.04)),
  couponSteps: rarely(fc.tuple(fc.record({ date: date(3, 40), spread: between(0, 0.08) }))),
  turbo: rarely(between(0, 1)),
});

function moreTerms(names) {
  const anyNote = fc.constantFrom(...names);
  const someNotes = fc.subarray(names, { minLength: 1 });
  const notional = fc.oneof(between(1e6, 9e7), fc.record({ of: someNotes }));
  const resized = fc.record({ name: anyNote, balance: maybe(between(0, 1e8)), coupon: maybe(between(0, 0.05)) });
  return fc.record({
    notes: fc.tuple(...names.map(() => laterTerms)),
    accrualStart: rarely(fc.constant("2025-02-15")),
    interestCash: rarely(between(0, 4e6)),
    unpaid: rarely(fc.record({ trustee: between(0, 2e6), subordinatedManagement: between(0, 2e6) })),
    other: rarely(fc.tuple(fc.record({ name: fc.constant("F"), rate: between(0, 0.003), senior: fc.boolean() }))),
    strip: rarely(fc.record({ notional, deferrable: fc.boolean(), ic: maybe(between(1, 1.5)) })),
    facility: fc.record({ drawn: maybe(between(0, 3e6)), expiry: maybe(date(3, 60)), commitmentFee: between(0, 0.01) }),
    reserve: rarely(
      fc.record({ balance: between(0, 4e6), target: maybe(between(0, 6e6)), releaseDate: maybe(date(3, 60)) }),
    ),
    trigger: fc.record({
      poolFactor: maybe(between(0.2, 1)),
      failing: maybe(anyNote),
      date: rarely(date(3, 60)),
      curable: fc.boolean(),
      defers: rarely(anyNote),
    }),
    defaultClass: maybe(anyNote),
    call: rarely(
      fc.record({ date: date(3, 40), classes: maybe(someNotes), share: between(0.1, 1), price: between(0.9, 1) }),
    ),
    refinancing: rarely(
      fc.record({
        date: date(3, 20),
        noticeGiven: fc.constant(true),
        tranches: fc.tuple(resized),
        proceedsTo: fc.constantFrom("equity", "collateral"),
        dates: maybe(fc.record({ reinvestmentEnd: maybe(date(61, 80)), maturity: date(131, 140) })),
      }),
    ),
  });
}

function withTerms(structure, more) {
  const { dates, fees, tranches, liquidityFacility, eventOfDefault, reserves = [], triggers } = structure;
  const notes = more.notes.map(({ repaid, owed, ...terms }, at) => ({
    ...tranches[at],
    ...given(terms),
    ...(repaid && at > 0 ? { balance: 0 } : { [tranches[at].deferrable ? "deferredInterest" : "arrears"]: owed }),
  }));
  const strip = more.strip ? [{ name: "IO", balance: 0, coupon: 0.004, ...more.strip }] : [];
  return extended({
    ...structure,
    ...given({ call: more.call, refinancing: more.refinancing }),
    dates: { ...dates, accrualStart: more.accrualStart },
    portfolio: { interestCash: more.interestCash },
    fees: { ...fees, unpaid: more.unpaid, other: more.other },
    tranches: [...notes, ...strip, tranches.at(-1)],
    liquidityFacility: liquidityFacility && { ...liquidityFacility, ...more.facility },
    eventOfDefault: eventOfDefault && { ...eventOfDefault, class: more.defaultClass },
    reserves: more.reserve ? [...reserves, { name: "R2", ...more.reserve }] : reserves,
    triggers: [...triggers, { name: "U", ...more.trigger }],
  });
}

/** Any mix of terms, on the standard steps for them. */
export const fullDeal = featuredDeal.chain(({ structure, pool }) =>
  moreTerms(structure.tranches.slice(0, -1).map(({ name }) => name)).map((more) => ({
    structure: withTerms(structure, more),
    pool,
  })),
);

/** Those steps with conditions and limits, in their own order or in any. */
export const fullCustomDeal = fullDeal.chain(({ structure, pool }) => {
  const { interest, principal } = waterfallOf(structure);
  const names = structure.tranches.slice(0, -1).map(({ name }) => name);
  const condition = fc.record({
    reinvesting: rarely(fc.boolean()),
    from: rarely(date(0, 60)),
    until: rarely(date(10, 90)),
    trigger: maybe(fc.constantFrom("T", "U", ["T", "U"])),
    failing: rarely(fc.constantFrom(...names)),
  });
  const accounts = [...structure.reserves.map(({ name }) => name), structure.liquidityFacility && "liquidityFacility"];
  const qualified = (step) =>
    fc
      .record({
        when: rarely(condition),
        unless: rarely(condition),
        share: rarely(between(0, 1)),
        limit: rarely(between(0, 5e6)),
        upTo: rarely(fc.constantFrom("principalProceeds", "deficiency")),
        source: rarely(rarely(fc.constantFrom(undefined, ...accounts))),
      })
      .map((more) => ({ ...step, ...given(more) }));
  const ended = (steps) => [...steps, { pay: "equity" }];
  const inOrder = (steps) =>
    fc.tuple(...steps.map((step) => maybe(qualified(step)).map((own) => own ?? step))).map(ended);
  const shuffled = fc
    .array(fc.constantFrom(...interest, ...principal).chain(qualified), { maxLength: 25, size: "max" })
    .map(ended);
  return fc
    .oneof(
      fc.record({ interest: inOrder(interest), principal: inOrder(principal) }),
      fc.record({ interest: shuffled, principal: shuffled }),
      fc.record({ combined: shuffled, accelerated: shuffled }),
    )
    .map((waterfall) => ({ structure: { ...structure, waterfall }, pool }));
});

const stage = fc.record({ rate: fc.array(between(0, 0.4), { minLength: 1, maxLength: 3 }), lag: between(0, 3) });
const path = fc.array(between(-0.01, 0.09), { minLength: 1, maxLength: 12 });

const fullScenario = fc
  .tuple(
    fc.oneof(richScenario, plainScenario),
    fc.record({
      defaultingInterest: rarely(between(0, 1)),
      recoveries: rarely(fc.array(stage, { maxLength: 3 })),
      rates: rarely(fc.oneof(fc.record({ path }), fc.record({ shift: between(-0.02, 0.03) }))),
    }),
    maybe(path),
  )
  .map(([scenario, more, indexPath]) => ({
    ...scenario,
    ...given(more),
    second: scenario.second && { ...scenario.second, indexPath },
  }));

/** The same scenario with a share of its defaults. */
function milder(credit, share) {
  const { cdr, cumulative, timing } = credit.defaults;
  return { ...credit, defaults: timing ? { cumulative: cumulative * share, timing } : { cdr: cdr * share } };
}

/** A few scenarios, each at several levels of default in any order, so that neighbouring lanes part ways. */
export const batchOfScenarios = fc
  .array(fc.tuple(fullScenario, fc.array(fc.constantFrom(0, 0.02, 0.1, 0.3, 0.6, 1), { minLength: 1, maxLength: 5 })), {
    minLength: 1,
    maxLength: 3,
  })
  .map((groups) =>
    groups.flatMap(([scenario, shares]) =>
      shares.map((share) => ({
        ...milder(scenario, share),
        second: scenario.second && milder(scenario.second, share),
      })),
    ),
  );
