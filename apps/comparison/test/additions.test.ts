import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseDeal } from "@clo-ratings/deal";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { additionsOf } from "../src/views/deal-additions.js";
import { groupsOf } from "../src/views/deal-keys.js";
import { edited } from "../src/work/edit.js";

const fieldsOf = (text) => groupsOf(parse(text)).at(-1).entries.length;

test.each(["summary", "waterfall", "seasoned"])(
  "each term added to the %s example is valid, and gets fields",
  (kind) => {
    const text = readFileSync(join(import.meta.dirname, "../../../examples", kind, "deal.yaml"), "utf8");
    const additions = additionsOf(parse(text));
    expect(additions.length).toBeGreaterThan(5);
    for (const { label, edit } of additions) {
      const after = edited(text, edit);
      expect(() => parseDeal(parse(after)), label).not.toThrow();
      expect(fieldsOf(after), label).toBeGreaterThan(fieldsOf(text));
    }
  },
);
