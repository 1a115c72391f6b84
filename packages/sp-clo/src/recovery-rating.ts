export interface RecoveryRating {
  /** `1+`, or `1` to `6`. */
  readonly rating: string;
  /** The point estimate, in percent. */
  readonly estimate?: number;
}

const WRITTEN = /^(?:RR ?)?(1\+|[1-6])(?:\.0+)?(?:\s*(?:\(\s*(\d{1,3}(?:\.\d+)?)\s*%?\s*\)|[ /]\s*(\d{1,3})\s*%))?$/i;

/** Reads `3`, `3(65%)`, `3 (65)` or `3 / 65%`. */
export function parseRecoveryRating(text: string): RecoveryRating | undefined {
  const [, rating, bracketed, bare] = (text.length < 40 && WRITTEN.exec(text.trim())) || [];
  const estimate = bracketed ?? bare;
  if (rating === undefined || Number(estimate) > 100) return undefined;
  return estimate === undefined ? { rating } : { rating, estimate: Number(estimate) };
}
