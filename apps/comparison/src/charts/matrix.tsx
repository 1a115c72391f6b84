import { marksKey, marksOf } from "@clo-ratings/methodology";
import type { Matrix, MatrixCell } from "@clo-ratings/moodys-bet";
import * as Plot from "@observablehq/plot";
import type { VNode } from "preact";
import { amount, rate, shortened } from "../format.js";
import { Chart, INK } from "./chart.js";

export function MatrixChart({ matrix }: { matrix: Matrix }): VNode {
  const { cells } = matrix;
  const solved = cells.flatMap(({ maxWarf }) => maxWarf ?? []);
  const [least, most] = [Math.min(...solved), Math.max(...solved)];
  const strength = ({ maxWarf }: MatrixCell): number =>
    maxWarf === null ? 0 : 0.06 + (0.5 * (maxWarf - least)) / (most - least || 1);
  const place = { x: "was", y: "diversity", fill: INK.text };
  const axis = { type: "band", tickSize: 0, labelAnchor: "center", padding: 0.03 } as const;
  const draw = (): Plot.PlotOptions => ({
    height: new Set(cells.map(({ diversity }) => diversity)).size * 68 + 50,
    marginLeft: 52,
    marginBottom: 46,
    marginTop: 4,
    x: { ...axis, label: "Minimum spread (WAS)", tickFormat: rate },
    y: { ...axis, label: "Minimum diversity score", reverse: true },
    opacity: { type: "identity" },
    marks: [
      Plot.cell(cells, { ...place, fill: INK.accent, fillOpacity: strength, rx: 3 }),
      Plot.text(cells, {
        ...place,
        text: ({ maxWarf }) => (maxWarf === null ? "none" : amount(maxWarf)) + marksOf(matrix),
        dy: -7,
        fontSize: 15,
        fontWeight: 600,
      }),
      Plot.text(cells, { ...place, text: ({ binding }) => binding && `${shortened(binding, 10)} binds`, dy: 11 }),
    ],
  });
  return (
    <Chart
      title="The highest WARF at which every class keeps its target under Moody's methodology"
      note={["A cell's spread and diversity replace both the covenant and the pool's own.", ...marksKey([matrix])].join(
        " ",
      )}
      data={matrix}
      draw={draw}
      printWidth={900}
    />
  );
}
