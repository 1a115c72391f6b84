import { amount } from "@clo-ratings/core-portfolio";
import * as z from "zod";
import { margin, share } from "./fields.js";
import { diversity, wal, warf } from "./portfolio.js";

export const covenantsSchema = z.strictObject({
  targetPar: amount().optional().describe("The par to be reached by the effective date"),
  maxWarf: warf.optional(),
  minDiversity: diversity.optional(),
  minWas: margin.optional(),
  minWac: margin.optional(),
  minWarr: share.optional(),
  maxWal: wal.optional().describe("In years, as stepped down to asOf"),
  maxFixedRate: share.optional(),
  minFirstLien: share.optional(),
});
