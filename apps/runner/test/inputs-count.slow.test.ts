// The fifth law, which walks the schemas: a new key or option fails here until something shows that it counts.
import { expect, test } from "vitest";
import { idleOptions } from "../../../packages/laws/src/inputs-count.js";
import { idleDealKeys } from "./laws/deal-keys.js";
import { methodologies } from "./laws/installed.js";

test.each(methodologies)("every option of $id moves some result or draws a warning", (methodology) => {
  // For one that needs others beside it, add a mode to the methodology's laws.ts.
  expect(idleOptions(methodology)).toEqual([]);
});

test("every key of a deal moves some result or draws a warning", () => {
  // For one that needs others beside it, add a line to laws/examples.ts.
  expect(idleDealKeys()).toEqual([]);
});
