import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { PAGE, validation } from "../../scripts/validation.js";
import { filesUnder, root } from "../../scripts/workspace.js";

const read = (file: string) => readFileSync(join(root, file), "utf8");

let fresh: Awaited<ReturnType<typeof validation>>;
beforeAll(async () => {
  fresh = await validation();
}, 600_000);

test("the validation page is what the models give today (mend it with pnpm validation)", () => {
  expect(read(PAGE)).toBe(fresh.page);
});

test("the README quotes its headline", () => {
  expect(read("README.md").replace(/\s+/g, " ")).toContain(fresh.headline);
});

test("it leaves out no published deal", () => {
  const deals = filesUnder("examples/published", /(?<!sources)\.(yaml|json)$/);
  expect(deals.length).toBeGreaterThan(0);
  expect(deals.filter((file) => !fresh.page.includes(`(../../${file})`))).toEqual([]);
});
