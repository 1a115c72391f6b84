/** A NaN would fail every comparison in a run, and come out as a plausible loss. */
export function finite(value: number, what: string): number {
  if (!Number.isFinite(value)) throw new RangeError(`${what} must be a finite number, not ${value}.`);
  return value;
}
