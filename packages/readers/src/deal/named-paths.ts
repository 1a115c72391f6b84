import { isInputError } from "@clo-ratings/deal";
import { parseText } from "./document.js";

type Section = Readonly<Record<string, unknown>> | null | undefined;

/** A deal file's text as a plain value, unchecked. Undefined if it cannot be parsed. */
export function writtenIn(text: string): unknown {
  try {
    return parseText(text, "").value;
  } catch (error) {
    if (!isInputError(error)) throw error;
    return undefined;
  }
}

/**
 * The text at each key that may name a file, even in a deal with faults. A rate such as "3.5%" is among it.
 * `deal` is the file's text, or what `writtenIn` has already made of it.
 */
export function namedPaths(deal: string | object): string[] {
  const written = typeof deal === "string" ? writtenIn(deal) : deal;
  const { portfolio, rates, sme, covenants } = (written ?? {}) as Readonly<Record<string, Section>>;
  const matrix = covenants?.matrix as Section;
  const ofMatrix = [matrix, matrix?.file, (matrix?.modifier as Section)?.points];
  return [portfolio?.tape, rates?.forward, sme?.defaultHistory, ...ofMatrix].filter((path) => typeof path === "string");
}
