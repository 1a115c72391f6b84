// The regulators' templates: how a tape in one is known, and the ECB's numbered lists.
import type { AssetClass } from "@clo-ratings/core-portfolio";
import { codeIn, headerKey } from "../table/header-names.js";
import type { Column, Table } from "../table/table.js";

/** By field: its code, and the list from 1. Null stands for "other", which says nothing. */
const ECB_LISTS: Readonly<Record<string, readonly [code: string, list: readonly (string | null)[]]>> = {
  asset_type: ["as25", ["loan", "loan", "loan", "loan", "loan", "loan", "loan", null]],
  lien: ["as26", ["senior secured", "senior unsecured", "junior", "junior unsecured", null]],
  payments_per_year: ["as58", ["monthly", "quarterly", "semi-annual", "annual", null, null]],
  amortisation: ["as62", ["linear", "french", "fixed amortisation", "bullet", "partial bullet", "revolving", null]],
  rate_type: ["as83", ["floating", "floating", "fixed", "fixed", "fixed", "floating", "floating", null, null, null]],
};

/** Field names of the ECB's template that other tapes seldom use. */
const OWN_NAMES =
  /^(poolcutoffdate|poolidentifier|loanidentifier|borroweridentifier|groupcompanyidentifier|loandenominationcurrency|naceindustrycode|currentinterestratemargin|borrowerbaseliiisegment|principalpaymentfrequency)$/;
const COMMON_NAMES =
  /^(finalmaturitydate|currentbalance|amorti[sz]ationtype|interestratetype|seniority|assettype|currentinterestrate)$/;

const LIST_NAMES = /^(amorti[sz]ationtype|interestratetype|seniority|assettype|principalpaymentfrequency)$/;

/** Whether the tape follows the ECB's SME template, by its codes or by its names. */
export function isEcbTape({ headers }: Table): boolean {
  const keys = headers.map(headerKey);
  const own = keys.filter((key) => OWN_NAMES.test(key)).length;
  const common = keys.filter((key) => COMMON_NAMES.test(key)).length;
  return (own > 0 && own + common > 2) || headers.some((header) => codeIn(header)?.startsWith("as"));
}

/** The list that the column's numbers are on, and whether its header's code says so. */
export function ecbListOf(
  table: Table,
  { field, header }: Column,
  assetClass: AssetClass | undefined,
): { list: readonly (string | null)[]; isStated: boolean } | undefined {
  const [code, list] = ECB_LISTS[field] ?? [];
  if (!list) return undefined;
  if (codeIn(header) === code) return { list, isStated: true };
  // These numbers have a meaning of their own.
  if (/lien|year/i.test(header) || (field === "lien" && assetClass !== "sme")) return undefined;
  // A seniority of 2 may be a second lien, so its name alone is not enough.
  const isNamed = ({ header: text }: Pick<Column, "header">): boolean => LIST_NAMES.test(headerKey(text));
  const named = [...table.columns.values()].filter(isNamed).length;
  const byName = assetClass === "sme" && isNamed({ header }) && named > (field === "lien" ? 2 : 0);
  return byName || isEcbTape(table) ? { list, isStated: false } : undefined;
}

/** Form N-PORT gives an exchange rate as so many of the currency to the dollar, the other way round from ours. */
export function isNport({ columns, headers }: Table): boolean {
  return columns.has("quantity_unit") || headers.some((header) => /^(valusd|curcd|assetcat)$/.test(headerKey(header)));
}
