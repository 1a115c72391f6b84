// The fifth law for the deal's own keys: each one counts in something that some command says.

import { complianceOf } from "@clo-ratings/compliance";
import { collateralPar } from "@clo-ratings/deal";
import { reportOf } from "@clo-ratings/methodology";
import { createEngine, extended } from "@clo-ratings/waterfall";
import { dealSchema } from "../../../../packages/deal/src/schema/deal.js";
import { drawOf } from "../../../../packages/laws/src/draw.js";
import { idleKeys, observersOf, richKind } from "../../../../packages/laws/src/inputs-count.js";
import { keysOf } from "../../../../packages/laws/src/schema-walk.js";
import { assetClassesOf, plainDeal } from "../../../../packages/laws/src/specimens.js";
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
  return [reportOf(deal, []), complianceOf(deal), runs];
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
  return idleKeys(keys, hosts, observers, 2).map(({ path }) => path.join("."));
}
