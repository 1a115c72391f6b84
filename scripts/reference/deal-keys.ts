import { dealSchema } from "../../packages/deal/src/schema/deal.js";
import { type Key, keysOf, keysTable, undescribedKeys } from "./keys.js";
import { code, type Page, pageText } from "./page.js";

const INTRODUCTION = `Every key that a deal file may have. [The deal file](deal-file.md) has an example, and says how to write rates, amounts
and dates. The fields of a loan are the [tape columns](tape-columns.md), and what goes under \`methodologies\` is in
[Options](options.md).

In a key, \`[]\` stands for each item of a list, and \`NAME\` for a name that you choose. A key that is "required" is needed
only if you give the key above it.`;

/** The page that explains how a group of keys acts. */
const EXPLAINED_IN: Readonly<Record<string, string>> = {
  dates: "[Cash flows](cash-flows.md)",
  rates: "[Curves and workbooks](files.md)",
  portfolio: "[Loan tapes](loan-tapes.md) and [Seasoned deals](seasoned-deals.md)",
  covenants: "[Portfolio](portfolio.md) and [The indenture's matrix](indenture-matrix.md)",
  instruments: "[Instruments](../methodologies/moodys-bet/instruments.md)",
  sme: "[DBRS's SME model](../methodologies/dbrs-sme-diversity.md)",
  cre: "[Morningstar's CRE model](../methodologies/mcr-creclo.md)",
  stresses: "[Structuring](structuring.md#stresses)",
};

export function dealKeysPage(): Page {
  const keys = keysOf(dealSchema, ["portfolio.loans"]);
  const groupOf = ({ path }: Key): string => path.split(/[.[]/)[0] ?? "";
  const groups = [...new Set(keys.filter((key) => key.path !== groupOf(key)).map(groupOf))];
  const top = keys
    .filter((key) => key.path === groupOf(key))
    .map((key) => ({ ...key, takes: key.takes.replace("keys below", `[keys below](#${key.path.toLowerCase()})`) }));
  const sections = groups.flatMap((group) => [
    `## ${code(group)}`,
    `See ${EXPLAINED_IN[group] ?? "[Waterfall](waterfall.md)"}.`,
    keysTable(keys.filter((key) => groupOf(key) === group && key.path !== group)),
  ]);
  return {
    file: "docs/reference/deal-keys.md",
    text: pageText("Deal keys", "the schema in packages/deal", [INTRODUCTION, keysTable(top), ...sections]),
    undescribed: undescribedKeys(keys),
  };
}
