// What a plug-in is handed when its default export is a function: a lone file has no packages to import.
import * as compliance from "@clo-ratings/compliance";
import * as deal from "@clo-ratings/deal";
import * as methodology from "@clo-ratings/methodology";
import * as waterfall from "@clo-ratings/waterfall";
import * as zod from "zod";

// Naming the builders keeps the rest of zod out of the bundle, which every command would pay to load.
const z = {
  array: zod.array,
  boolean: zod.boolean,
  enum: zod.enum,
  literal: zod.literal,
  number: zod.number,
  record: zod.record,
  strictObject: zod.strictObject,
  string: zod.string,
  union: zod.union,
};

export const kit: object = { z, deal, compliance, methodology, waterfall };
