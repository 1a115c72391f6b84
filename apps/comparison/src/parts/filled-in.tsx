import { type FilledIn, filledInText } from "@clo-ratings/methodology";
import type { VNode } from "preact";

export function FilledInLine({ filledIn }: { filledIn?: FilledIn }): VNode | null {
  return filledIn ? <p class="notice filled-in">{filledInText(filledIn)}</p> : null;
}
