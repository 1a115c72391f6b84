// Default curves. The text allows front- and back-loaded ones (Section 3) and gives no shape.

export const DEFAULT_TILT = 0.5;

export interface Curve {
  readonly name: string;
  /** On the default intensity in each year, the last going on. Absent: flat. */
  readonly multiples?: readonly number[];
}

export const FLAT: Curve = { name: "flat" };

/** Raises the intensity in one half of the pool's life and lowers it in the other, so as much has defaulted by its end. */
export function tilted(name: "front" | "back", tilt: number, wal: number): Curve {
  const overlap = (year: number, from: number, to: number): number =>
    Math.max(0, Math.min(year + 1, to) - Math.max(year, from));
  const lean = name === "front" ? tilt : -tilt;
  const multiples = Array.from(
    { length: Math.ceil(wal) + 1 },
    (_, year) => 1 + lean * (overlap(year, 0, wal / 2) - overlap(year, wal / 2, wal)),
  );
  return { name, multiples };
}

/** The CDR of each year, where the flat curve would have `cdr`. */
export function cdrsOf({ multiples }: Curve, cdr: number): number | number[] {
  return multiples?.map((multiple) => 1 - (1 - cdr) ** multiple) ?? cdr;
}
