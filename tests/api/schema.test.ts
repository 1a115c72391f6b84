import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { dealJsonSchema, parseDealFile } from "../../packages/deal/src/schema/deal.js";
import { filesUnder, root } from "../../scripts/workspace.js";

const schema = dealJsonSchema();
const validate = new Ajv({ allErrors: true, allowUnionTypes: true }).compile(schema);
const read = (file: string) => parse(readFileSync(join(root, file), "utf8"));
const deals = [
  ...filesUnder("examples", /(^|\/)deal[^/]*\.yaml$|\/deals\/.*\.json$/),
  ...filesUnder("tests/api/fixtures/v1", /\.deal\.yaml$/),
];

test("the committed JSON Schema is the validator's", async () => {
  const file = join(root, "packages/methodology/deal.schema.json");
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(file);
});

test.each(deals)("the JSON Schema accepts %s, as written and as checked", (file) => {
  for (const deal of [read(file), parseDealFile(read(file))]) {
    validate(deal);
    expect(validate.errors).toBeNull();
  }
});

test.each([
  ["a misspelt key", { covenant: {} }, ""],
  ["a later format", { formatVersion: 2 }, "/formatVersion"],
  ["a tranche with no balance", { tranches: [{ name: "A", spread: "1%" }] }, "/tranches/0"],
  ["a misspelt loan field", { portfolio: { loans: [{ par: 1, spred: "3%" }] } }, "/portfolio/loans/0"],
  ["an unknown step", { waterfall: { combined: [{ pay: "bonus" }] } }, "/waterfall/combined/0/pay"],
])("the JSON Schema refuses %s", (_, change, instancePath) => {
  validate({ ...read("examples/summary/deal.yaml"), ...change });
  expect(validate.errors).toContainEqual(expect.objectContaining({ instancePath }));
});
