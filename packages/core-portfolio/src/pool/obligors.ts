// Who owes each loan, and which Moody's ratings its other loans reveal.
import type { Lien, Loan } from "../loan.js";
import { notchOf, type Watch } from "../ratings.js";

export interface Rated {
  readonly notch: number;
  readonly watch: Watch | undefined;
}

const DEBT = ["unsecured", "secured", "secondLien", "subordinated"] as const;

export type ObligorRatings = Partial<Record<"cfr" | (typeof DEBT)[number], Rated>>;

export interface Obligor {
  readonly key: string;
  readonly ratings: ObligorRatings;
}

export const foldName = (name: string): string => name.trim().replace(/\s+/g, " ").toLowerCase();

export function lienOf({ lien, asset_type, dip }: Loan): Lien | undefined {
  if (lien === "first lien" && asset_type && asset_type !== "loan") return "other secured";
  return lien ?? (dip ? "first lien" : undefined);
}

function ratingsOn(loan: Loan): ObligorRatings {
  const rated = (rating: string | undefined): Rated | undefined => {
    const notch = notchOf(rating);
    return notch === undefined ? undefined : { notch, watch: loan.watch };
  };
  const facility = loan.dip || loan.asset_type === "structured finance" ? undefined : loan.facility_rating;
  // With no lien, the facility is read as secured, which gives the obligor the lower rating.
  const lien = loan.lien ?? "first lien";
  const as = (...liens: Lien[]): string | undefined => (liens.includes(lien) ? facility : undefined);
  return {
    cfr: rated(loan.cfr),
    unsecured: rated(loan.senior_unsecured_rating ?? as("senior unsecured")),
    secured: rated(loan.senior_secured_rating ?? as("first lien", "first lien last out", "other secured")),
    secondLien: rated(as("second lien")),
    subordinated: rated(loan.subordinated_rating ?? as("subordinated")),
  };
}

function keepLowest(lowest: Map<string, Rated>, key: string, rated: Rated | undefined): void {
  if (rated && rated.notch > (lowest.get(key)?.notch ?? 0)) lowest.set(key, rated);
}

/** A rating missing from a loan's row comes from the obligor's other rows, and a CFR from its affiliates' (footnote 90). */
export function obligorsOf(loans: readonly Loan[]): Obligor[] {
  const rows = loans.map((loan, index) => {
    const name = loan.obligor ? foldName(loan.obligor) : `\0${loan.id ?? `\0${index}`}`;
    return { name, key: loan.group ? foldName(loan.group) : "", ratings: ratingsOn(loan) };
  });
  const groups = new Map(rows.filter(({ key }) => key).map(({ name, key }) => [name, key]));
  const cfrs = new Map<string, Rated>();
  for (const row of rows) {
    row.key ||= groups.get(row.name) ?? row.name;
    keepLowest(cfrs, row.key, row.ratings.cfr);
  }
  for (const { key, ratings } of rows) ratings.cfr ??= cfrs.get(key);
  for (const kind of DEBT) {
    const lowest = new Map<string, Rated>();
    for (const { name, ratings } of rows) keepLowest(lowest, name, ratings[kind]);
    if (lowest.size > 0) for (const { name, ratings } of rows) ratings[kind] ??= lowest.get(name);
  }
  return rows;
}
