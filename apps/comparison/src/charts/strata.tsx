import * as Plot from "@observablehq/plot";
import type { VNode } from "preact";
import { amount, percent, shortened } from "../format.js";
import type { Profile } from "../profile.js";
import { type Canvas, Chart, INK } from "./chart.js";

const TITLES: Readonly<Record<string, string>> = {
  pd: "one-year PD",
  subPool: "sub-pool",
  propertyType: "property type",
  ltv: "LTV",
};

/** Roughly, in pixels: the report has no browser to measure text. */
const widthOf = (label: string): number => label.length * 5.5 + label.replace(/[^A-Z]/g, "").length * 1.7;

export function StrataChart({ strata }: { strata: Profile["strata"][number] }): VNode {
  const { by, slices, more } = strata;
  // By position, since two long names may shorten to the same text.
  const rows = slices.map((slice, at) => ({ ...slice, at, label: shortened(slice.name, 27) }));
  const draw = ({ tip }: Canvas): Plot.PlotOptions => ({
    height: rows.length * 18 + 8,
    margin: 4,
    marginLeft: Math.max(...rows.map(({ label }) => widthOf(label))) + 16,
    marginRight: 44,
    x: { axis: null },
    y: { type: "band", label: null, tickSize: 0, padding: 0.3, tickFormat: (at: number) => rows[at]?.label },
    marks: [
      Plot.barX(rows, {
        y: "at",
        x: "share",
        fill: INK.accent,
        title: ({ name, par }) => `${name}\n${amount(par)}`,
        tip,
      }),
      Plot.text(rows, {
        y: "at",
        x: "share",
        text: ({ share }) => percent(share),
        textAnchor: "start",
        dx: 4,
        fill: INK.text,
      }),
    ],
  });
  const note = more > 0 && `The ${slices.length} largest of ${amount(slices.length + more)}.`;
  return <Chart title={`Par by ${TITLES[by] ?? by}`} note={note} data={strata} draw={draw} printWidth={290} />;
}
