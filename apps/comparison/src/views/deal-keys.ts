// Which of the deal file's keys the form shows, and under what names.
import type { Path } from "@clo-ratings/deal";
import { valueAt } from "../work/source.js";
import { ADDED_TERMS } from "./deal-additions.js";

export interface Entry {
  readonly path: Path;
  readonly label: string;
  /** Otherwise it is a rate or a plain number. */
  readonly kind?: "text" | "amount" | "list" | "names";
}

type Row = readonly [key: string, label: string, kind?: Entry["kind"]];

export const TRANCHE_FIELDS: readonly Row[] = [
  ["name", "Name", "text"],
  ["balance", "Balance", "amount"],
  ["deferredInterest", "Deferred interest", "amount"],
  ["spread", "Spread"],
  ["coupon", "Fixed coupon"],
  ["oc", "OC trigger"],
  ["ic", "IC trigger"],
  ["target", "Target", "text"],
  ["pariPassuWith", "Pari passu with", "text"],
];

export const TRANCHE_FLAGS: readonly Row[] = [
  ["deferrable", "Deferrable"],
  ["equity", "Equity"],
];

const COVENANTS: readonly Row[] = [
  ["covenants.targetPar", "Target par", "amount"],
  ["covenants.maxWarf", "Maximum WARF"],
  ["covenants.minDiversity", "Minimum diversity"],
  ["covenants.minWas", "Minimum WAS"],
  ["covenants.minWac", "Minimum WAC"],
  ["covenants.minWarr", "Minimum WARR"],
  ["covenants.maxWal", "Maximum WAL (years)"],
  ["covenants.maxFixedRate", "Maximum fixed rate"],
  ["covenants.minFirstLien", "Minimum first lien"],
  ["covenants.maxObligor", "Largest obligors", "list"],
  ["covenants.maxIndustry", "Largest industries", "list"],
  ["covenants.maxCaa", "Maximum Caa"],
  ["covenants.maxCcc", "Maximum CCC"],
  ["covenants.maxSecondLien", "Maximum second lien"],
  ["covenants.maxCovLite", "Maximum cov-lite"],
  ["covenants.maxLongDated", "Maximum long-dated"],
];

const CRE_COVENANTS: readonly Row[] = [
  ...COVENANTS.filter(([key]) => /targetPar|minWas/.test(key)),
  ["cre.minHerfindahl", "Minimum Herfindahl"],
  ["cre.eligibility.maxLtv", "Maximum LTV"],
  ["cre.eligibility.maxStabilisedLtv", "Maximum stabilised LTV"],
  ["cre.eligibility.maxLoan", "Largest loan"],
  ["cre.eligibility.maxSponsor", "Largest sponsor"],
  ["cre.eligibility.maxState", "Largest state"],
];

const SUMMARY: readonly Row[] = [
  ["portfolio.summary.par", "Performing par", "amount"],
  ["portfolio.summary.warf", "WARF"],
  ["portfolio.summary.diversity", "Diversity score"],
  ["portfolio.summary.was", "WAS"],
  ["portfolio.summary.wac", "WAC"],
  ["portfolio.summary.warr", "WARR"],
  ["portfolio.summary.wal", "WAL (years)"],
  ["portfolio.summary.firstLien", "First lien"],
  ["portfolio.summary.fixedRate", "Fixed rate"],
  ["portfolio.summary.caaHaircut", "Caa haircut", "amount"],
  ["portfolio.summary.longDated", "Long-dated share"],
  ["portfolio.summary.longDatedValue", "Long-dated sale price"],
  ["portfolio.summary.creditEstimates", "Share on credit estimates"],
];

/** The keys of one asset class's summary. */
const OWN_SUMMARY: Readonly<Record<string, readonly Row[]>> = {
  sme: [
    ["portfolio.summary.pd", "One-year PD"],
    ["portfolio.summary.obligors", "Obligors"],
    ["portfolio.summary.largestObligor", "Largest obligor"],
    ["portfolio.summary.topTen", "Ten largest obligors"],
    ["portfolio.summary.industries", "Industries"],
    ["portfolio.summary.secured", "Secured on property"],
    ["portfolio.summary.residential", "Of which on homes"],
    ["portfolio.summary.ltv", "LTV"],
    ["portfolio.summary.country", "Country", "text"],
  ],
  cre: [
    ["portfolio.summary.ltv", "LTV"],
    ["portfolio.summary.dscr", "DSCR"],
    ["portfolio.summary.loans", "Loans"],
    ["portfolio.summary.herfindahl", "Herfindahl score"],
    ["portfolio.summary.effectiveMsas", "Effective MSAs"],
    ["portfolio.summary.effectiveStates", "Effective states"],
  ],
};

/** Moody's measures, which no model of another asset class reads. */
const CORPORATE_ONLY = /\.(warf|diversity|warr|caaHaircut|creditEstimates)$/;

function summaryRows(written: unknown): readonly Row[] {
  const isGiven = (key: string): boolean => valueAt(written, key.split(".")) !== undefined;
  if (!isGiven("portfolio.summary")) return [];
  const assetClass = String(valueAt(written, ["assetClass"]));
  if (!Object.hasOwn(OWN_SUMMARY, assetClass)) return SUMMARY;
  const given = Object.keys(valueAt(written, ["portfolio", "summary", "propertyTypes"]) ?? {});
  const types =
    assetClass === "cre" ? new Set(["multifamily", "industrial", "office", "retail", "hotel", ...given]) : [];
  return [
    ...SUMMARY.filter(([key]) => isGiven(key) || !CORPORATE_ONLY.test(key)),
    ...(OWN_SUMMARY[assetClass] ?? []),
    ...[...types].map((type): Row => [`portfolio.summary.propertyTypes.${type}`, `Share in ${type}`]),
  ];
}

const TERMS: readonly Row[] = [
  ["name", "Deal name", "text"],
  ["currency", "Currency", "text"],
  ["dates.asOf", "As of", "text"],
  ["dates.accrualStart", "Start of this period", "text"],
  ["dates.firstPayment", "First payment", "text"],
  ["dates.paymentDay", "Payment day (31: the last)"],
  ["dates.effective", "Effective date", "text"],
  ["dates.nonCallEnd", "End of non-call", "text"],
  ["dates.reinvestmentEnd", "End of reinvestment", "text"],
  ["dates.maturity", "Maturity", "text"],
  ["paymentsPerYear", "Payments a year"],
  ["rates.forward", "Forward rate"],
  ["portfolio.principalCash", "Principal cash", "amount"],
  ["portfolio.interestCash", "Interest cash", "amount"],
  ["fees.seniorExpenses", "Senior expenses a year", "amount"],
  ["fees.trustee", "Trustee fee"],
  ["fees.seniorManagement", "Senior management fee"],
  ["fees.subordinatedManagement", "Subordinated fee"],
  ["fees.unpaid.seniorManagement", "Unpaid senior fee", "amount"],
  ["fees.unpaid.subordinatedManagement", "Unpaid subordinated fee", "amount"],
  ["reinvestmentTest.oc", "Reinvestment OC trigger"],
  ["reinvestmentTest.divert", "Interest that it diverts"],
];

/** The rest of a longer list is edited in the file's text. */
const MOST_ENTRIES = 12;

/** The other covenants that a file has, named by their keys. */
function otherCovenants(written: unknown, shown: readonly Row[]): Row[] {
  return Object.keys(valueAt(written, ["covenants"]) ?? {})
    .filter((key) => /^(max|min)[A-Za-z]+$/.test(key) && !shown.some(([path]) => path === `covenants.${key}`))
    .map((key) => [
      `covenants.${key}`,
      key.replace(/[A-Z]/g, (c) => ` ${c.toLowerCase()}`).replace(/^m(\w+)/, "M$1imum"),
    ]);
}

/** The labels of the keys in a clause, and of a class's rarer terms. The form shows those that the file has. */
const CLAUSE_KEYS: Readonly<Record<string, readonly [label: string, kind?: Entry["kind"]]>> = {
  date: ["date", "text"],
  expiry: ["expiry", "text"],
  reinvestmentEnd: ["end of reinvestment", "text"],
  maturity: ["maturity", "text"],
  spread: ["spread"],
  coupon: ["coupon"],
  price: ["price"],
  share: ["share"],
  recovery: ["recovery"],
  par: ["par", "amount"],
  amount: ["amount", "amount"],
  balance: ["balance", "amount"],
  notional: ["notional", "amount"],
  arrears: ["arrears", "amount"],
  limit: ["limit", "amount"],
  drawn: ["drawn", "amount"],
  cost: ["cost", "amount"],
  commitmentFee: ["commitment fee"],
  of: ["notional of", "names"],
  classes: ["classes", "names"],
};

/** A field for each single value under a path. An entry of a list goes by its name, or else its number. */
function entriesUnder(written: unknown, path: Path, prefix: string): Entry[] {
  const value = valueAt(written, path);
  const key = String(path.at(-1));
  if (typeof value !== "object" || value === null || key === "of" || key === "classes") {
    const [label, kind] = (value !== undefined && Object.hasOwn(CLAUSE_KEYS, key) && CLAUSE_KEYS[key]) || [];
    return label ? [{ path, label: `${prefix} ${label}`, kind }] : [];
  }
  if (!Array.isArray(value)) return Object.keys(value).flatMap((key) => entriesUnder(written, [...path, key], prefix));
  return value
    .slice(0, MOST_ENTRIES)
    .flatMap((_, at) =>
      entriesUnder(written, [...path, at], `${prefix} ${valueAt(written, [...path, at, "name"]) ?? at + 1}`),
    );
}

function clauseEntries(written: unknown): Entry[] {
  const tranches = valueAt(written, ["tranches"]);
  const ofClasses = (Array.isArray(tranches) ? tranches : []).flatMap((_, at) => {
    const name = String(valueAt(written, ["tranches", at, "name"]) ?? at + 1);
    return ["arrears", "notional", "stepUp", "couponSteps"].flatMap((key) =>
      entriesUnder(written, ["tranches", at, key], /step/i.test(key) ? `${name} step` : name),
    );
  });
  return [
    ...entriesUnder(written, ["portfolio", "summary", "defaulted"], "Defaulted loan"),
    ...ofClasses,
    ...entriesUnder(written, ["liquidityFacility"], "Facility"),
    ...entriesUnder(written, ["call"], "Call"),
    ...entriesUnder(written, ["refinancing"], "Refinancing"),
  ];
}

export function groupsOf(written: unknown): { readonly title: string; readonly entries: readonly Entry[] }[] {
  const covenants = valueAt(written, ["assetClass"]) === "cre" ? CRE_COVENANTS : COVENANTS;
  const groups: [string, readonly Row[]][] = [
    ["Covenants", [...covenants, ...otherCovenants(written, covenants)]],
    ["Pool summary", summaryRows(written)],
    ["Terms and fees", TERMS],
  ];
  // A curve or a table of limits does not fit a field; the file's text holds it.
  const fits = ({ path }: Entry): boolean =>
    [valueAt(written, path) ?? ""].flat().every((one) => typeof one !== "object");
  return groups
    .map(([title, rows]): { title: string; entries: Entry[] } => ({
      title,
      entries: rows.map(([key, label, kind]) => ({ path: key.split("."), label, kind })).filter(fits),
    }))
    .filter(({ entries }) => entries.length > 0)
    .concat({ title: ADDED_TERMS, entries: clauseEntries(written) });
}
