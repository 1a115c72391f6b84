// The laws on many deals: `pnpm laws --seed 2 --deals 500 [-m ID] [--first N] [--save FOLDER]`.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { checkLaws } from "@clo-ratings/laws";
import { CHANGES, differencesAsWritten } from "./as-written.js";
import { methodologies } from "./installed.js";

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: String(Date.now() % 1e6) },
    deals: { type: "string", default: "200" },
    first: { type: "string", default: "0" },
    worsenings: { type: "string", default: "6" },
    methodology: { type: "string", short: "m", multiple: true },
    save: { type: "string" },
  },
});
const [seed, deals, first, worsenings] = [values.seed, values.deals, values.first, values.worsenings].map(Number);
const chosen = methodologies.filter(({ id }) => values.methodology?.includes(id) ?? true);
if (![seed, deals, first, worsenings].every(Number.isInteger) || chosen.length < (values.methodology?.length ?? 0)) {
  console.error(`Give whole numbers, and ids among ${methodologies.map(({ id }) => id).join(", ")}.`);
  process.exit(2);
}

/** Failures are printed after so many deals. */
const BATCH = 5;

let saved = 0;

/** Writes the deals of a failure as files that `clo rate` opens. */
function save(name, { deal, changed }) {
  if (!values.save) return "";
  mkdirSync(values.save, { recursive: true });
  const stem = join(values.save, `${name}-${saved++}`);
  for (const [suffix, own] of Object.entries({ a: deal, b: changed })) {
    if (own) writeFileSync(`${stem}${suffix}.json`, JSON.stringify(own));
  }
  return ` [${stem}]`;
}

for (const methodology of chosen) {
  const { id } = methodology;
  const totals = { deals: 0, worsenings: 0, failures: 0 };
  const excuses = new Map();
  for (let from = first; from < first + deals; from += BATCH) {
    const count = Math.min(BATCH, first + deals - from);
    const report = checkLaws(methodology, { seed, first: from, deals: count, worsenings, options: false });
    // The fourth law has fewer cases to reach, so each batch takes one.
    const change = CHANGES[Math.floor(from / BATCH) % CHANGES.length];
    const failures = [...report.failures, ...differencesAsWritten(methodology, change, seed, from)];
    for (const failure of failures) {
      const where = `${id}, deal ${failure.number}${failure.mode ? ` (${failure.mode})` : ""}`;
      console.log(
        `${where}, law ${failure.law}: ${failure.message}${save(`${id}-${seed}-${failure.number}`, failure)}`,
      );
    }
    for (const { message, excusedBy } of report.excused) {
      const key = `${excusedBy.join(" and ")}: ${message.split(" lifts ")[0]}`;
      excuses.set(key, (excuses.get(key) ?? 0) + 1);
    }
    totals.deals += report.deals;
    totals.worsenings += report.worsenings;
    totals.failures += failures.length;
  }
  console.log(
    `${id}, seed ${seed}: ${totals.deals} deals, ${totals.worsenings} changes for the worse, ${totals.failures} failures`,
  );
  for (const [key, count] of [...excuses].sort()) console.log(`  ${count} excused by ${key}`);
  if (totals.failures > 0) process.exitCode = 1;
}
