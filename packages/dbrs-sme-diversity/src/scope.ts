// Where the text applies (Introduction).
import type { Loan } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import type { Applicability } from "@clo-ratings/methodology";
import { NO_LOANS } from "./model.js";
import { percent, sumOf } from "./workings.js";

const EUROPE: ReadonlySet<string> = new Set(
  `AD AL AT AX BA BE BG BY CH CY CZ DE DK EE ES FI FO FR GB GG GI GR HR HU IE IM IS IT JE LI LT LU LV MC MD ME MK MT NL
  NO PL PT RO RS RU SE SI SK SM TR UA VA XK Euromarket Eurozone`.split(/\s+/),
);

export function applicabilityOf({ assetClass, portfolio: { loans: listed, summary, fxRates } }: Deal): Applicability {
  if (assetClass === "cre") return { status: "not-applicable", reason: "It rates loans to companies, not CRE loans." };
  const loans: readonly Loan[] | undefined =
    summary && assetClass === "sme" ? [{ par: 1, country: summary.country }] : listed;
  if (!loans) return NO_LOANS;
  const covers = "The text covers loans to European SMEs";
  if (assetClass !== "sme") return { status: "applies", outOfScope: `${covers}, not to large companies.` };
  const parIn = (some: typeof loans): number =>
    sumOf(some, ({ par, fx_rate, currency = "" }) => par * (fx_rate ?? fxRates?.[currency] ?? 1));
  const elsewhere = parIn(loans.filter(({ country }) => country && !EUROPE.has(country))) / parIn(loans);
  if (!(elsewhere > 0.5)) return { status: "applies" };
  return { status: "applies", outOfScope: `${covers}, and ${percent(elsewhere)} of this pool is lent elsewhere.` };
}
