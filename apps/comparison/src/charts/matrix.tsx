import { marksKey, marksOf } from "@clo-ratings/methodology";
import { type Matrix, type MatrixCell, matrixVerdict } from "@clo-ratings/moodys-bet";
import * as Plot from "@observablehq/plot";
import type { VNode } from "preact";
import { amount, rate, shortened, signed } from "../format.js";
import { type Canvas, Chart, INK } from "./chart.js";

export function MatrixChart({ matrix }: { matrix: Matrix }): VNode {
  const { cells } = matrix;
  const solved = cells.flatMap(({ maxWarf }) => maxWarf ?? []);
  const [least, most] = [Math.min(...solved), Math.max(...solved)];
  const strength = ({ maxWarf }: MatrixCell): number =>
    maxWarf === null ? 0 : 0.06 + (0.5 * (maxWarf - least)) / (most - least || 1);
  // An indenture has many spreads, and prints them down the page.
  const beside = cells.some(({ indenture }) => indenture !== undefined);
  const [across, down] = beside ? (["diversity", "was"] as const) : (["was", "diversity"] as const);
  const count = (key: "was" | "diversity"): number => new Set(cells.map((cell) => cell[key])).size;
  const axes = {
    was: { label: "Minimum spread (WAS)", tickFormat: rate },
    diversity: { label: "Minimum diversity score" },
  };
  const isShort = ({ headroom }: MatrixCell): boolean => (headroom ?? 0) < 0;
  const place = { x: across, y: down, fill: INK.text };
  const axis = { type: "band", tickSize: 0, labelAnchor: "center", padding: 0.03 } as const;
  const draw = ({ width }: Canvas): Plot.PlotOptions => ({
    height: count(down) * (beside ? 56 : 68) + 50,
    marginLeft: beside ? 68 : 52,
    marginBottom: 46,
    marginTop: 4,
    x: { ...axis, ...axes[across] },
    y: { ...axis, ...axes[down], reverse: !beside },
    opacity: { type: "identity" },
    marks: [
      Plot.cell(cells, {
        ...place,
        fill: (cell) => (isShort(cell) ? INK.bad : INK.accent),
        fillOpacity: (cell) => (isShort(cell) ? 0.3 : strength(cell)),
        rx: 3,
      }),
      Plot.text(cells, {
        ...place,
        text: ({ maxWarf }) => (maxWarf === null ? "none" : amount(maxWarf)) + marksOf(matrix),
        dy: beside ? -14 : -7,
        fontSize: 15,
        fontWeight: 600,
      }),
      Plot.text(cells, {
        ...place,
        text: ({ binding }) => binding && `${shortened(binding, 10)} binds`,
        dy: beside ? 16 : 11,
      }),
      Plot.text(cells, {
        ...place,
        dy: 2,
        text: ({ indenture, headroom }) =>
          indenture && amount(indenture) + (width / count(across) > 80 ? ` (${signed(amount(headroom))})` : ""),
      }),
    ],
  });
  return (
    <Chart
      title="The highest WARF at which every class keeps its target under Moody's methodology"
      note={[
        "A cell's spread and diversity replace both the covenant and the pool's own.",
        ...(beside ? ["Under each limit is the indenture's, with the headroom.", matrixVerdict(cells)] : []),
        ...marksKey([matrix]),
      ].join(" ")}
      data={matrix}
      draw={draw}
      printWidth={900}
    />
  );
}
