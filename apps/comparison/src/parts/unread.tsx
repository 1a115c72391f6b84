import type { TapeReport } from "@clo-ratings/readers";
import type { ComponentChildren, VNode } from "preact";
import { baseName, counted, shortened } from "../format.js";

/** A column or a row that was passed over may be one that the ratings needed. */
export function Unread({ tape, children }: { tape?: TapeReport; children?: ComponentChildren }): VNode | null {
  const { file = "", unused = [], skipped = [] } = tape ?? {};
  // The reader's own omissions, such as totals, are no loans.
  const lines = skipped.filter(({ reason }) => reason.includes("skipRows")).map(({ line }) => line);
  if (unused.length + lines.length === 0) return null;
  const brief = (items: readonly unknown[]): string => shortened(items.join(", "), 120);
  return (
    <p class="notice">
      {baseName(file)}: {unused.length > 0 && `${counted(unused.length, "column")} not read (${brief(unused)}). `}
      {lines.length > 0 && `${counted(lines.length, "line")} left out by skipRows (${brief(lines)}). `}
      {children}
    </p>
  );
}
