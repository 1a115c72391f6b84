import { isInputError } from "@clo-ratings/methodology";
import { parseText } from "./document.js";

type Section = Readonly<Record<string, unknown>> | null | undefined;

/** The text at each key that may name a file, even in a deal with faults. A rate such as "3.5%" is among it. */
export function namedPaths(text: string): string[] {
  try {
    const { portfolio, rates, sme } = (parseText(text, "").value ?? {}) as Readonly<Record<string, Section>>;
    return [portfolio?.tape, rates?.forward, sme?.defaultHistory].filter((path) => typeof path === "string");
  } catch (error) {
    if (!isInputError(error)) throw error;
    return [];
  }
}
