import type { Bridge, BridgeSpan, DiffResult } from "@clo-ratings/analysis";
import { formatValue } from "@clo-ratings/deal";
import { marksOf } from "@clo-ratings/methodology";
import * as Plot from "@observablehq/plot";
import type { VNode } from "preact";
import { capitalised, cushionText, percent, signed } from "../format.js";
import { type Canvas, Chart, INK, Key } from "./chart.js";

interface Bar {
  readonly name: string;
  readonly span: BridgeSpan;
  readonly from: number;
  readonly to: number;
  readonly total: boolean;
}

/** A change of cushion, in percentage points. */
export const pointsText = (move: number): string =>
  signed(Math.abs(move) < 0.0005 ? "0.0" : (move * 100).toFixed(Math.abs(move) < 1 ? 1 : 0));

function barsOf({ spans }: Bridge): Bar[] {
  const bars = spans.flatMap((span): Bar[] => {
    const { tranche, move, step } = span;
    const to = tranche?.cushion ?? null;
    return to === null
      ? []
      : [{ name: capitalised(step), span, from: move === null ? 0 : to - move, to, total: move === null }];
  });
  const last = bars.at(-1);
  return last && last.span === spans.at(-1) ? [...bars, { ...last, name: "New", from: 0, total: true }] : bars;
}

export function BridgeChart({ bridge, result }: { bridge: Bridge; result: DiffResult }): VNode | null {
  const bars = barsOf(bridge);
  const level = bars[0]?.span.tranche?.level;
  if (!level) return null;
  const { measure } = result;
  const tipOf = ({ name, span: { tranche, standing } }: Bar): string =>
    [
      `${name}: ${standing}${marksOf(result)}`,
      `${capitalised(measure.value)} ${formatValue(tranche?.value, measure.unit)}`,
      `${capitalised(measure.hurdle)} ${formatValue(tranche?.hurdle, measure.unit)}`,
    ].join("\n");
  const top = ({ from, to }: Bar): number => Math.max(from, to);
  const draw = ({ width, tip }: Canvas): Plot.PlotOptions => {
    const crowded = width / bars.length < 80;
    return {
      height: 340,
      marginLeft: 60,
      marginTop: 30,
      marginBottom: crowded ? 90 : 40,
      x: { domain: bars.map(({ name }) => name), axis: null, padding: 0.3 },
      y: {
        grid: true,
        nice: true,
        label: null,
        tickSize: 0,
        tickFormat: (share: number) => percent(share, 0),
        insetTop: 18,
      },
      marks: [
        Plot.axisX({
          tickSize: 0,
          label: null,
          ...(crowded ? { tickRotate: -45 } : { lineWidth: width / bars.length / 11 }),
        }),
        Plot.line(
          bars.slice(1).flatMap((bar, at) => [bars[at] as Bar, bar].map(({ name }) => ({ name, at, y: bars[at]?.to }))),
          { x: "name", y: "y", z: "at", stroke: INK.muted, strokeWidth: 0.8 },
        ),
        Plot.barY(bars, {
          x: "name",
          y1: "from",
          y2: "to",
          fill: ({ total, from, to }: Bar) => (total ? INK.accent : to < from ? INK.bad : "var(--good)"),
        }),
        Plot.ruleY([0], { stroke: INK.text, strokeDasharray: "4 3" }),
        Plot.text(bars, {
          x: "name",
          y: top,
          dy: -8,
          text: ({ total, from, to }: Bar) => (total ? cushionText(to) : pointsText(to - from)),
          stroke: INK.paper,
          fill: INK.text,
        }),
        Plot.text(bars, {
          x: "name",
          frameAnchor: "top",
          dy: -18,
          fontWeight: 600,
          text: ({ span, total }: Bar) => (total || span.notches ? span.standing + marksOf(result) : ""),
        }),
        tip ? Plot.tip(bars, Plot.pointerX({ x: "name", y: top, title: tipOf })) : null,
      ],
    };
  };
  return (
    <Chart title={`Class ${bridge.name}: its cushion at ${level}, step by step`} data={bridge} draw={draw}>
      <Key mark="▮" tone="accent">
        Cushion
      </Key>
      <Key mark="▮" tone="good">
        Points gained
      </Key>
      <Key mark="▮" tone="bad">
        Points lost
      </Key>
      <Key mark="╌" tone="muted">
        Below this, it fails {level}
      </Key>
    </Chart>
  );
}
