// What a description such as "First Lien Delayed Draw Term Loan" or "Class A Units" says of a holding.
import { type AssetType, type Lien, LOAN_FIELDS, readWord } from "@clo-ratings/core-portfolio";

export type Instrument =
  | { readonly kind: "debt"; readonly lien?: Lien; readonly asset_type?: AssetType; readonly unitranche?: boolean }
  /** `loose` is a word that a borrower's name could also hold, as in Preferred Sands. */
  | { readonly kind: "equity" | "cash" | "derivative"; readonly loose?: boolean };

/** N-PORT's asset categories and ESMA's debt types. */
const CODES: readonly (readonly [RegExp, Instrument])[] = [
  [/^(LON|LOLE|DGAR|PRMS|PRTR|ODFT|LCRE|WCFC)$/, { kind: "debt", asset_type: "loan" }],
  [/^(DBT|SN)$/, { kind: "debt", asset_type: "bond" }],
  [/^ABS-(MBS|APCP|CBDO|O)$/, { kind: "debt", asset_type: "structured finance" }],
  [/^(EC|EP|EQUI)$/, { kind: "equity" }],
  [/^(STIV|RA)$/, { kind: "cash" }],
  [/^D(E|FE|IR|CR|CO|O)$/, { kind: "derivative" }],
];

/** The lowest rank that the text names is the one that counts. */
const LIENS: readonly (readonly [RegExp, Lien])[] = [
  [
    /(?<!un)subordinat|\bsub (debt|notes?|loan)|\bmezz|\bholdco (pik|loan|note|term)|\bjunior (debt|capital|notes?)/,
    "subordinated",
  ],
  [/\bunsec/, "senior unsecured"],
  [/\b(second|2nd|third|3rd|junior|1 5) lien|\b2l\b|\bjunior secured/, "second lien"],
  [/\blast out\b|\bsecond out\b|\bfllo\b/, "first lien last out"],
  [
    /\b(first|1st) lien|\b1l\b|\bunitranche|\bone stop\b|\b(senior|sr) sec|\bsuper senior|\bsenior (debt|(term |floating rate )?loans?)\b|^secured (debt|loans?)\b/,
    "first lien",
  ],
];

const LOAN =
  /\bloans?\b|\brevolv|\bdelayed draw|\b(ddtl|rcf|tl ?[a-e]?\d?|t l)\b|\bterm (debt|[a-e]\b)|\b(letter|line) of credit|\bcredit facility|\boverdraft|\bworking capital facility/;
const BOND = /\b(bonds?|notes?|debentures?|frn)\b/;
const STRUCTURED = /\bstructured (finance|credit|products?)|\bcollaterali[sz]ed (loan|debt)|\basset backed|\bclo\b/;
const EQUITY =
  /\b(common|preferred|preference|ordinary) (stocks?|shares?|units?|equity|interests?|securities)\b|\bwarrants?\b|^equit(y|ies)\b( (securit|invest|interest|common|preferred|other|and).*)?$/;
const LOOSE_EQUITY =
  /\b(equity|stocks?|shares?|units?|interests|(l ?l ?c|l ?p|member(ship)?|partnership) interest|preferred|common|options?)\b/;
const DERIVATIVE =
  /^derivatives?\b|\b(fx|currency|exchange) (forward|contract)|^forwards?\b|\b(rate|default|return|currency) swaps?\b|^(swaps?|futures?|fx)$/;
const CASH = new RegExp(
  [
    /\bmoney (market|mkt|fund)|\b(mmf|mmkt|stif|t bills?)\b|\brepurchase agreement/,
    /\btreasury (bills?|notes?|bonds?|n b\b|oblig|fund|portfolio|sl agency)/,
    /\bgov(t|ernment)? (and agency|money|cash|obligations?\b)|\bliquidity (gov|treasury|prime)|\bliquid (reserves|assets portfolio)/,
    /\b(cash|csh|liquidity|govt|government) (fu?nds?\b|portfolio|reserves?|institutional|sweep)/,
    /\bcash (and (cash|other|or|equiv)|receivables|equivalent|collateral|balance|at bank)|^(net |[a-z]{3} )?cash( [a-z]{3})?$/,
    /^short term investments?( funds?| trust.*)?$|^(net )?other (net )?assets|^net current assets/,
  ]
    .map(({ source }) => source)
    .join("|"),
);

const plainOf = (text: string): string =>
  text
    .slice(0, 200)
    .toLowerCase()
    .replace(/&/g, " and ")
    .replace(/[^a-z\d]+/g, " ")
    .trim();

export function instrumentIn(text: string): Instrument | undefined {
  const coded = CODES.find(([code]) => code.test(text));
  if (coded) return coded[1];
  const plain = plainOf(text);
  // "Non-Senior Secured Loan" says only what it is not.
  if (/\b(non|not) (senior|sr|first|1st|secured)/.test(plain)) return undefined;
  const lien = LIENS.find(([pattern]) => pattern.test(plain))?.[1];
  if (/\b(clo|cdo|structured finance) equity/.test(plain)) return { kind: "equity" };
  if (STRUCTURED.test(plain) && !LOAN.test(plain.replace("loan oblig", "")))
    return { kind: "debt", asset_type: "structured finance" };
  const asset_type = LOAN.test(plain) ? "loan" : BOND.test(plain) ? "bond" : undefined;
  if (!asset_type && EQUITY.test(plain)) return { kind: "equity" };
  if (lien || asset_type) return { kind: "debt", lien, asset_type, unitranche: /unitranche|one stop/.test(plain) };
  if (CASH.test(plain)) return { kind: "cash" };
  if (DERIVATIVE.test(plain)) return { kind: "derivative" };
  if (/\bdebt\b|^fixed income$/.test(plain)) return { kind: "debt" };
  return LOOSE_EQUITY.test(plain) ? { kind: "equity", loose: true } : undefined;
}

/** A fund lists its cash under the name of a money fund or of a currency. */
export function isCashName(name: string): boolean {
  const plain = plainOf(name);
  if (CASH.test(plain)) return !LOAN.test(plain);
  if (!/^(.{1,15} )?(dollars?|euros?|pounds?|sterling|francs?|yen|usd|eur|gbp)( currency)?$/.test(plain)) return false;
  return /^pounds? sterling$/.test(plain) || readWord(LOAN_FIELDS.currency, plain.replace(/s$| currency$/, "")).known;
}

const FACILITY =
  /(?:^|[ ,:(-])(?:term loan|term b\b|t\/l\b|tl ?[a-e]?-?\d?\b|revolver|revolving (?:credit|loan)|delayed draw|ddtl\b|(?:first|second|1st|2nd)[ -]lien|senior (?:secured|unsecured|subordinated)|subordinated (?:debt|notes?|loan))/i;
const FACILITY_LEAD =
  /(?:[ ,:(–—-]+(?:20\d\d|usd|eur|initial|incremental|new|refinancing|replacement|amended|extended|cov-lite|tranche \S+))*[ ,:(–—-]*$/i;

/** "Quillon Foods 2024 Term Loan B" as its borrower, which may be empty, and its facility. */
export function splitName(name: string): { borrower: string; facility: string } | undefined {
  const at = name.length > 200 ? -1 : name.search(FACILITY);
  return at < 0 ? undefined : { borrower: name.slice(0, at).replace(FACILITY_LEAD, ""), facility: name.slice(at) };
}
