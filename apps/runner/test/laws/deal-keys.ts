// The fifth law for the deal's own keys: each one counts in something that some command says.

import { complianceOf } from "@clo-ratings/compliance";
import { diversityOf } from "@clo-ratings/core-portfolio";
import { collateralPar, poolOfDeal } from "@clo-ratings/deal";
import { reportOf } from "@clo-ratings/methodology";
import { createEngine, extended } from "@clo-ratings/waterfall";
import { dealSchema } from "../../../../packages/deal/src/schema/deal.js";
import { checked } from "../../../../packages/laws/src/deals.js";
import { drawOf } from "../../../../packages/laws/src/draw.js";
import { idleKeys, observersOf, richKind } from "../../../../packages/laws/src/inputs-count.js";
import { keysOf, placesOf, withValueAt } from "../../../../packages/laws/src/schema-walk.js";
import { assetClassesOf, plainDeal } from "../../../../packages/laws/src/specimens.js";
import { EXAMPLES } from "./examples.js";
import { methodologies } from "./installed.js";

/** Keys that a rating never sees, each with the tests that hold it to account. */
const ELSEWHERE = [
  // They say what the file is.
  /^(\$schema|formatVersion)$/,
  // They say how to read another file, and are refused without one: the readers' tests.
  /^(rates|portfolio)\.(tape|sheet|columns|units|values|skipRows)\b/,
  // The reader fills them in: the tests of declared columns.
  /^portfolio\.(declaredColumns|unreadColumns)\b/,
  // They limit trades: the tests of clo trade.
  /^covenants\.(discountSubstitutions|defaultedPurchases)\b/,
  // They only label a row.
  /^(portfolio\.loans\.\*\.properties\.\*\.name|fees\.other\.\*\.name|sme\.defaultHistory\.\*\.cohort)$/,
  // The fourth law, and each methodology's walk through its options.
  /^(stresses|methodologies)\b/,
];

/** The indenture's tests, and a run with few defaults and one with many. They are quick, and see most keys. */
function testsAndRuns(deal) {
  const pool = { par: collateralPar(deal), was: 0.035, wal: 4, principalCash: deal.portfolio.principalCash };
  const engine = createEngine(extended(deal, true), pool);
  const runs = [0.01, 0.15].map((cdr) => {
    const scenario = { defaults: { cdr }, recoveries: [{ rate: 0.4, lag: 1 }], exerciseOptions: true };
    const { classes } = engine.flows(scenario);
    return JSON.stringify(classes);
  });
  const loans = poolOfDeal(deal);
  return [reportOf(deal, []), complianceOf(deal, loans), loans && diversityOf(loans), runs];
}

/** Sets each of these keys, in every place that it stands for. */
function withKeys(deal, keys = {}) {
  const set = (before, [key, value]) =>
    placesOf(before, key.split(".")).reduce((own, place) => withValueAt(own, place, value), before);
  return Object.entries(keys).reduce(set, deal);
}

function countsInExample(key) {
  const { id = "moodys-bet", kind, given, value, at = key.replaceAll("*", "0"), beside } = EXAMPLES[key];
  const methodology = methodologies.find((each) => each.id === id);
  const plain = { ...richKind(assetClassesOf(methodology)[0], 1), age: "new", mess: 0, clauses: [], ...kind };
  const before = withKeys(plainDeal(methodology, plain, drawOf(5, 0)), given);
  const pair = [before, withKeys(before, { ...beside, [at]: value })].map(checked);
  return [testsAndRuns, ...observersOf(() => methodology, 1).map(({ see }) => see)].some((see) => {
    const [was, now] = pair.map((deal) => JSON.stringify(see(deal)));
    return was && now && was !== now;
  });
}

export function idleDealKeys() {
  const keys = keysOf(dealSchema).filter(({ path }) => !ELSEWHERE.some((pattern) => pattern.test(path.join("."))));
  const classes = methodologies.map((methodology) => assetClassesOf(methodology)[0]);
  // Each deal names its methodology by having options for it. The first of each asset class gets most of them.
  const hosts = [0, 6, 3, 1, 2, 4, 5].flatMap((at) =>
    methodologies.flatMap((methodology, place) =>
      at === 5 || classes.indexOf(classes[place]) === place
        ? plainDeal(methodology, richKind(classes[place], at), drawOf(5, at))
        : [],
    ),
  );
  const methodologyOf = (deal) => methodologies.find(({ id }) => id in deal.methodologies);
  const observers = [{ see: testsAndRuns, breadth: 6 }, ...observersOf(methodologyOf, 3)];
  const nameOf = ({ path }) => path.join(".");
  const derived = keys.filter((key) => !(nameOf(key) in EXAMPLES));

  return [
    ...Object.keys(EXAMPLES).filter((key) => !countsInExample(key)),
    ...idleKeys(derived, hosts, observers, 3).map(nameOf),
  ];
}
