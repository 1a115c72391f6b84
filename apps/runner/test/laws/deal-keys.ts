// The fifth law for the deal's own keys: each one counts in something that some command says.

import { complianceOf } from "@clo-ratings/compliance";
import { cashflows } from "@clo-ratings/methodology";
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
  // The fourth law, and each methodology's walk through its options.
  /^(stresses|methodologies)\b/,
];

export function idleDealKeys() {
  const keys = keysOf(dealSchema).filter(({ path }) => !ELSEWHERE.some((pattern) => pattern.test(path.join("."))));
  const hostsOf = (methodology, count) =>
    assetClassesOf(methodology).flatMap((assetClass) =>
      Array.from({ length: count }, (_, at) => plainDeal(methodology, richKind(assetClass, at), drawOf(5, at))),
    );
  const run = (cdr) => (deal) => {
    const { pool, scenario, description, ...ledger } = cashflows(deal, { cdr, recovery: 0.4 });
    return ledger;
  };
  // The indenture's tests and a ledger are quick, and see most keys. What is left goes to each methodology in turn.
  let idle = idleKeys(keys, hostsOf(methodologies[0], 12), [complianceOf, run(0.01), run(0.15)], 2);
  for (const methodology of methodologies) idle = idleKeys(idle, hostsOf(methodology, 7), observersOf(methodology), 2);
  return idle.map(({ path }) => path.join("."));
}
