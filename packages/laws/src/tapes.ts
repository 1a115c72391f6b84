// Invented loans, uneven in size, risk and life.
import { type AssetClass, type Loan, type PropertyType, ratingAt } from "@clo-ratings/core-portfolio";
import type { Draw } from "@clo-ratings/methodology";
import { monthsOn, QUIRKS, SCARS } from "./quirks.js";

const STATES = ["TX", "CA", "FL", "NY", "GA", "AZ", "NC", "CO"];
const TYPES: readonly PropertyType[] = ["multifamily", "multifamily", "industrial", "office", "hotel", "retail"];

/** The level about which one pool's loans lie. */
interface Style {
  readonly risk: number;
  readonly months: number;
  readonly industries: number;
}

const TERMS: Readonly<Record<AssetClass, (style: Style, par: number, draw: Draw) => Partial<Loan>>> = {
  corporate({ risk, months, industries }, _, draw) {
    const notch = Math.round(14.3 + risk + draw.between(-1.6, 1.6));
    return {
      cfr: ratingAt(notch),
      facility_rating: ratingAt(notch - draw.whole(0, 1)),
      lien: "first lien",
      industry: String(draw.whole(1, industries)),
      country: draw.pick(["US", "US", "DE"]),
      spread: draw.between(0.028, 0.045),
      maturity: monthsOn(months + draw.whole(-20, 20)),
      price: draw.between(0.95, 1),
    };
  },
  sme: ({ risk, months, industries }, par, draw) => ({
    pd: draw.between(0.004, 0.02 + 0.03 * risk),
    industry: String(draw.whole(1, industries)),
    country: "ES",
    sub_pool: draw.pick(["small", "medium"]),
    spread: draw.between(0.02, 0.04),
    maturity: monthsOn(months + draw.whole(-24, 36)),
    amortisation: draw.pick(["annuity", "linear", "bullet"] as const),
    ...(draw.chance(0.25) && { property_type: "commercial", property_value: Math.round(par * draw.between(1.2, 3)) }),
  }),
  cre({ risk, months }, par, draw) {
    const [value, state] = [Math.round(par / draw.between(0.58, 0.72 + 0.1 * risk)), draw.pick(STATES)];
    return {
      value,
      ncf: Math.round(value * draw.between(0.05, 0.07)),
      lien: "first lien",
      property_type: draw.pick(TYPES),
      state,
      msa: `${state} ${draw.whole(1, 3)}`,
      spread: draw.between(0.03, 0.042),
      maturity: monthsOn(Math.round(months / 2) + draw.whole(0, 18)),
    };
  },
};

const COUNTS: Readonly<Record<AssetClass, number>> = { corporate: 40, sme: 60, cre: 16 };

/**
 * `mess` is the chance that each quirk is on the tape. A quirk is given to loans of its own, so that two never
 * contradict each other.
 */
export function tapeOf(assetClass: AssetClass, mess: number, seasoned: boolean, draw: Draw): Loan[] {
  const style = { risk: draw.between(0, 1), months: draw.whole(36, 66), industries: draw.whole(10, 28) };
  const quirks = [...QUIRKS[assetClass], ...(seasoned ? SCARS : [])].flatMap((quirk) =>
    draw.chance(mess) ? Array.from({ length: mess < 1 ? draw.whole(1, 2) : 1 }, () => quirk) : [],
  );
  const count = Math.max(quirks.length + 8, Math.round(COUNTS[assetClass] * draw.between(0.8, 1.5)));
  const loans: Loan[] = [];
  for (let at = 0; at < count; at++) {
    const par = 1000 * Math.round(500 * 6 ** draw.between(0, 1));
    const loan = { id: `L${at}`, obligor: `Borrower ${at}`, par, ...TERMS[assetClass](style, par, draw) };
    loans.push({ ...loan, ...quirks[at]?.(loan, draw) });
    // Some borrowers have a second facility.
    if (at >= quirks.length && assetClass !== "cre" && draw.chance(0.1))
      loans.push({ ...loan, id: `L${at}b`, par: par / 2, maturity: monthsOn(style.months) });
  }
  return loans;
}
