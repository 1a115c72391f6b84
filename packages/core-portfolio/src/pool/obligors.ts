// Who owes each loan, and which Moody's ratings its other loans reveal.
import type { Lien, Loan } from "../loan.js";
import { notchOf, type Watch } from "../ratings.js";

export interface Rated {
  readonly notch: number;
  readonly watch: Watch | undefined;
}

const OTHER_DEBT = ["secured", "secondLien", "subordinated"] as const;

export type ObligorRatings = Partial<Record<"cfr" | "reported" | "unsecured" | (typeof OTHER_DEBT)[number], Rated>>;

export interface Obligor {
  readonly key: string;
  readonly ratings: ObligorRatings;
}

export const foldName = (name: string): string => name.trim().replace(/\s+/g, " ").toLowerCase();

export function lienOf({ lien, asset_type, dip }: Loan): Lien | undefined {
  if (lien === "first lien" && asset_type && asset_type !== "loan") return "other secured";
  return lien ?? (dip ? "first lien" : undefined);
}

function rated(rating: string | undefined, watch: Watch | undefined): Rated | undefined {
  const notch = notchOf(rating);
  return notch === undefined ? undefined : { notch, watch };
}

const CLASSES: Readonly<Record<Lien, keyof ObligorRatings>> = {
  "first lien": "secured",
  "first lien last out": "secured",
  "other secured": "secured",
  "second lien": "secondLien",
  "senior unsecured": "unsecured",
  subordinated: "subordinated",
};

function ratingsOn(loan: Loan): ObligorRatings {
  const { watch } = loan;
  // These are rated on their own terms, which say nothing of the obligor's other debt.
  const apart = loan.dip || loan.asset_type === "structured finance";
  const ratings: ObligorRatings = {
    cfr: rated(loan.cfr, watch),
    reported: apart ? undefined : rated(loan.default_probability_rating, watch),
    unsecured: rated(loan.senior_unsecured_rating, watch),
    secured: rated(loan.senior_secured_rating, watch),
    secondLien: undefined,
    subordinated: rated(loan.subordinated_rating, watch),
  };
  const facility = apart ? undefined : loan.facility_rating;
  // With no lien, the facility is read as secured, which gives the obligor the lower rating.
  ratings[CLASSES[loan.lien ?? "first lien"]] ??= rated(facility, watch);
  return ratings;
}

/** Gives each row that lacks this rating the lowest among the rows with the same owner. */
function share(rows: readonly (Obligor & { name: string })[], kind: keyof ObligorRatings, by: "name" | "key"): void {
  const lacking = rows.filter(({ ratings }) => !ratings[kind]);
  if (lacking.length === 0 || lacking.length === rows.length) return;
  const lowest = new Map<string, Rated>();
  for (const row of rows) {
    const own = row.ratings[kind];
    if (own && own.notch > (lowest.get(row[by])?.notch ?? 0)) lowest.set(row[by], own);
  }
  for (const row of lacking) row.ratings[kind] = lowest.get(row[by]);
}

/** A rating missing from a loan's row comes from the obligor's other rows, and a CFR from its affiliates' (footnote 90). */
export function obligorsOf(loans: readonly Loan[]): Obligor[] {
  const rows = loans.map((loan, index) => {
    const name = loan.obligor ? foldName(loan.obligor) : `\0${loan.id ?? `\0${index}`}`;
    return { name, key: loan.group ? foldName(loan.group) : "", ratings: ratingsOn(loan) };
  });
  const groups = new Map(rows.filter(({ key }) => key).map(({ name, key }) => [name, key]));
  for (const row of rows) row.key ||= groups.get(row.name) ?? row.name;
  share(rows, "cfr", "key");
  share(rows, "unsecured", "name");
  // These matter only to an obligor with no CFR.
  if (rows.some(({ ratings }) => !ratings.cfr))
    for (const kind of ["reported", ...OTHER_DEBT] as const) share(rows, kind, "name");
  return rows;
}
