// How much of a rating rests on data that the user did not give.
import { type Holding, isCaa, type Pool, totalPar } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import { formatValue, haircutsOf, haircutTermsOf, poolOfDeal } from "@clo-ratings/deal";
import type { FilledIn, Result } from "./result.js";

/** What reading a deal's files found. An `OpenedDeal` is one. */
export interface Reading {
  readonly tape?: { readonly skipped: FilledIn["rowsLeftOut"] };
  readonly curveUnit?: string;
}

/** What is lacking whatever the methodology. Each has its own idea of a rated loan. */
export type Gaps = Omit<FilledIn, "shareOfPar" | "ratingByMethodology"> & {
  readonly shareOfPar: Omit<FilledIn["shareOfPar"], "rating">;
};

/** The rows that never held par of their own, or whose par was counted elsewhere. */
const NO_LOSS = /^(a (total|summary|note|heading|lot|property of the loan)|the header)\b/;

/** A price counts only for a loan in default, a deep discount, or Caa par over its limit. */
function unpriced(deal: Deal, pool: Pool): Holding[] {
  if (deal.assetClass !== "corporate") return [];
  const terms = haircutTermsOf(deal);
  const isOverLimit = haircutsOf(deal, pool).warnings.some(({ code }) => code === "unpriced-caa");
  const lacks = (holding: Holding): boolean => {
    const { price, deep_discount, purchase_price } = holding.loan;
    return (deep_discount && !purchase_price) || (isOverLimit && price === undefined && isCaa(holding, terms));
  };
  return [...pool.defaulted.filter(({ loan }) => loan.price === undefined), ...pool.performing.filter(lacks)];
}

function sharesOf(deal: Deal): Gaps["shareOfPar"] {
  const pool = poolOfDeal(deal, { unrated: "other-agencies" });
  const par = totalPar(pool?.performing ?? []);
  if (!pool || par === 0) return { spread: 0, lien: 0, industry: 0, maturity: 0, price: 0 };
  const share = (lacks: (holding: Holding) => boolean): number => totalPar(pool.performing.filter(lacks)) / par;
  // A mortgage or a tranche of another deal has no use for a lien or an industry.
  const isCompany = ({ loan }: Holding): boolean =>
    deal.assetClass !== "cre" && loan.asset_type !== "structured finance";
  return {
    spread: share(({ margin, fixed, loan }) => margin === undefined || (!fixed && loan.spread === undefined)),
    lien: share((holding) => isCompany(holding) && !holding.loan.lien && !holding.loan.dip),
    industry: share(
      (holding) =>
        isCompany(holding) && (deal.assetClass === "sme" ? !holding.loan.industry : holding.industry === undefined),
    ),
    maturity: share(({ loan }) => !loan.maturity && !Array.isArray(loan.amortisation)),
    price: totalPar(unpriced(deal, pool)) / (par + totalPar(pool.defaulted)),
  };
}

export function gapsOf(deal: Deal, { tape, curveUnit }: Reading = {}): Gaps {
  const rowsLeftOut = tape?.skipped.filter(({ reason }) => !NO_LOSS.test(reason)) ?? [];
  return { shareOfPar: sharesOf(deal), rowsLeftOut, ...(curveUnit && { curveUnit }) };
}

/** Undefined when nothing was filled in. */
export function filledInOf(gaps: Gaps, results: readonly Result[]): FilledIn | undefined {
  const rated = results.filter(({ status }) => status === "rated");
  const inScope = rated.filter(({ outOfScope }) => !outOfScope);
  const byMethodology = (inScope.length > 0 ? inScope : rated).map(
    ({ methodology, warnings }) =>
      [methodology, warnings.find(({ code }) => code === "unrated-loans")?.share ?? 0] as const,
  );
  const shareOfPar = { rating: Math.max(0, ...byMethodology.map(([, share]) => share)), ...gaps.shareOfPar };
  if (!Object.values(shareOfPar).some(Boolean) && gaps.rowsLeftOut.length === 0 && !gaps.curveUnit) return undefined;
  return { ...gaps, shareOfPar, ratingByMethodology: Object.fromEntries(byMethodology) };
}

const percent = (share: number): string =>
  share > 0 && share < 0.0005 ? "under 0.1%" : `${Number((share * 100).toFixed(1))}%`;

function sharesText({ shareOfPar, ratingByMethodology }: FilledIn): string {
  const shares = Object.entries(ratingByMethodology).map(([id, share]) => ({ id, text: percent(share) }));
  const most = shares.filter(({ text }) => text === percent(shareOfPar.rating)).map(({ id }) => id);
  const under = most.length < shares.length ? ` (${most.join(", ")})` : "";
  const parts = Object.entries(shareOfPar)
    .filter(([, share]) => share > 0)
    .map(
      ([name, share], at) =>
        `${name} ${at === 0 ? "for " : ""}${percent(share)}${at === 0 ? " of par" : ""}${name === "rating" ? under : ""}`,
    );
  return parts.length > 0 ? `Assumed: ${parts.join(", ")}.` : "";
}

function rowsText({ rowsLeftOut: rows }: FilledIn): string {
  if (rows.length === 0) return "";
  const [s, more] = [rows.length > 1 ? "s" : "", rows.length > 3 ? ", …" : ""];
  const lines = rows.slice(0, 3).map(({ line }) => line);
  return `${formatValue(rows.length, "amount")} row${s} of the tape left out (line${s} ${lines.join(", ")}${more}).`;
}

const UNITS: Readonly<Record<string, string>> = { fraction: "fractions", bp: "basis points" };

/** In a line: "Assumed: rating for 30% of par, lien 5%. 1 row of the tape left out (line 9). Curve read as percent." */
export function filledInText(filled: FilledIn): string {
  const { curveUnit } = filled;
  const curve = curveUnit && `Curve read as ${UNITS[curveUnit] ?? curveUnit}.`;
  return [sharesText(filled), rowsText(filled), curve].filter(Boolean).join(" ");
}
