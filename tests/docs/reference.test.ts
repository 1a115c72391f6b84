// `pnpm reference` rewrites these pages.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BUILT_INS } from "../../packages/built-ins/src/index.js";
import { commandsPage } from "../../scripts/reference/commands.js";
import { dealKeysPage } from "../../scripts/reference/deal-keys.js";
import { optionsPage } from "../../scripts/reference/options.js";
import { tapeColumnsPage } from "../../scripts/reference/tape-columns.js";
import { meaningsByGroup, raisedCodes, warningsPage } from "../../scripts/reference/warnings.js";
import { root } from "../../scripts/workspace.js";

const methodologies = await Promise.all(Object.values(BUILT_INS).map(async ({ load }) => (await load()).default));
const pages = [
  dealKeysPage(),
  tapeColumnsPage(methodologies),
  optionsPage(methodologies),
  await commandsPage(),
  warningsPage(),
];

describe.each(pages)("$file", ({ file, text, undescribed }) => {
  test("describes everything that it lists", () => expect(undescribed.join(" ")).toBe(""));
  test("is up to date", () => expect(text).toMatchFileSnapshot(join(root, file)));
});

test("each warning code with a meaning is still raised, and is listed once", () => {
  const raised = raisedCodes();
  const listed = Object.values(meaningsByGroup()).flatMap(Object.keys);
  expect(listed.filter((code, at) => !raised.has(code) || listed.indexOf(code) !== at)).toEqual([]);
});
