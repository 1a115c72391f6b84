import type { AssetClass } from "@clo-ratings/core-portfolio";
import { codeIn } from "../table/header-names.js";
import type { Table } from "../table/table.js";
import { isEcbTape } from "./templates.js";

/** The kind of pool that the tape's columns point to. Undefined if they point to none. */
export function assetClassOf(table: Table): AssetClass | undefined {
  const { columns } = table;
  const has = (...fields: string[]): boolean => fields.some((field) => columns.has(field));
  if ([...columns.values()].some(({ header }) => codeIn(header))) return "sme";
  if (has("cfr", "facility_rating", "default_probability_rating", "credit_estimate", "sp_rating", "fitch_rating")) {
    return "corporate";
  }
  if (has("ncf", "cap_rate", "stabilised_value", "stabilised_ltv")) return "cre";
  if (has("pd", "grade", "sub_pool", "days_past_due", "prior_charges")) return "sme";
  if (has("ltv", "value") || table.headers.some((header) => /debt.yield|\bnoi\b/i.test(header))) return "cre";
  if (has("property_value") || isEcbTape(table) || /nace/i.test(columns.get("industry")?.header ?? "")) return "sme";
  if (has("industry")) return "corporate";
  if (has("property_type", "property_name", "whole_loan_balance", "msa")) return "cre";
  return has("lien", "spread", "instrument", "asset_type", "price") ? "corporate" : undefined;
}
