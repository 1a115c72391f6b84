import { expect, it } from "vitest";
import { editionWarnings } from "../src/edition.js";

it.each([
  ["2021", "2013-06-18", ["before-edition"]],
  ["version 2.0, October 2018", "2016-12-31", ["before-edition"]],
  ["January 2019, version 1.0", "2018-01-01", []],
  ["2021", "2026-01-15", []],
  ["first edition", "1999-01-01", []],
])("an edition of %s and a deal of %s warn %j", (edition, asOf, codes) => {
  const warnings = editionWarnings({ title: "", edition, standing: "" }, { dates: { asOf } } as never);
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});
