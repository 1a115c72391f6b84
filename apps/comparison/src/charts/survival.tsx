import type { Comparison } from "@clo-ratings/analysis";
import * as Plot from "@observablehq/plot";
import type { VNode } from "preact";
import { markedName, percent, rate, shortened, signed } from "../format.js";
import { type Canvas, Chart, INK, Key } from "./chart.js";

export const survivalTitle = ({ methodologies }: Comparison): string =>
  methodologies.filter(({ status }) => status === "rated").length > 1 ? "Why they differ" : "Room for defaults";

/** What each methodology asks each class to survive, against what it does. */
export function SurvivalChart({ comparison }: { comparison: Comparison }): VNode | null {
  const names = new Map(comparison.methodologies.map((one) => [one.methodology, markedName(one)]));
  const groups = comparison.tranches.map(({ name, level, opinions }) =>
    opinions.flatMap(({ methodology, atLevel }) => {
      const { asked = null, survives = null, recovery = null, passes = false } = atLevel ?? {};
      if (asked === null || survives === null) return [];
      const heading = `${shortened(name, 10)} at ${level.rating}`;
      return [{ heading, agency: names.get(methodology), asked, survives, recovery, passes }];
    }),
  );
  let line = -1;
  const rows = groups.flatMap((group) =>
    group.map((row, at) => {
      line += at === 0 ? 1.6 : 1;
      return { ...row, y: line, first: at === 0 };
    }),
  );
  if (rows.length === 0) return null;
  type Row = (typeof rows)[number];
  const columns: readonly (readonly [string, (row: Row) => string])[] = [
    ["Asked", ({ asked }) => percent(asked)],
    ["Survives", ({ survives }) => percent(survives)],
    ["Margin", ({ asked, survives }) => signed(percent(survives - asked))],
    ["Recovery", ({ recovery }) => (recovery === null ? "–" : percent(recovery))],
    ["Own test", ({ passes }) => (passes ? "pass" : "✕ fail")],
  ];
  const tone = ({ asked, survives }: Row): string => (survives < asked ? INK.bad : INK.accent);
  const firsts = rows.filter(({ first }) => first);
  const left = { y: "y", frameAnchor: "left" } as const;
  const draw = ({ width, tip }: Canvas): Plot.PlotOptions => ({
    height: (line + 1) * 16 + 50,
    marginLeft: 222,
    marginRight: 300,
    marginTop: 24,
    marginBottom: 24,
    x: { zero: true, nice: true, grid: true, label: null, ticks: width / 160, tickFormat: (at) => percent(at, 0) },
    y: { domain: [line + 0.8, -0.2], axis: null },
    color: { type: "identity" },
    marks: [
      Plot.ruleY(firsts, { y: ({ y }) => y - 0.8, stroke: "var(--rule)", insetLeft: -222, insetRight: -300 }),
      Plot.text(firsts, { ...left, text: "heading", dx: -222, fontWeight: 600, fill: INK.text }),
      Plot.text(rows, { ...left, text: "agency", dx: -108 }),
      Plot.ruleY(rows, { y: "y", x1: "asked", x2: "survives", stroke: tone, strokeWidth: 3, strokeOpacity: 0.4 }),
      Plot.dot(rows, {
        y: "y",
        x: "asked",
        symbol: "diamond2",
        stroke: INK.text,
        fill: INK.paper,
        r: 4,
        strokeWidth: 1,
      }),
      Plot.dot(rows, { y: "y", x: "survives", fill: tone, r: 3.5 }),
      columns.map(([heading, text], at) => {
        const place = { textAnchor: "end", dx: 62 + at * 59 } as const;
        return [
          Plot.text([heading], { ...place, frameAnchor: "top-right", dy: -16 }),
          Plot.text(rows, { ...place, y: "y", frameAnchor: "right", text, fill: INK.text }),
        ];
      }),
      tip
        ? Plot.tip(
            rows,
            Plot.pointerY({
              y: "y",
              x: "survives",
              title: (row: Row) =>
                `${row.agency}, ${row.heading}\nAsked ${rate(row.asked)}\nSurvives ${rate(row.survives)}`,
            }),
          )
        : null,
    ],
  });
  return (
    <Chart
      title="What each methodology asks a class to survive, against what it does"
      note="Lifetime default rates at each methodology's own recovery, at the class's target or else its highest rating. An expected-loss test can pass with a negative margin, or fail with a positive one."
      data={JSON.stringify(rows)}
      draw={draw}
      printWidth={900}
    >
      <Key mark="◇" tone="">
        Asked
      </Key>
      <Key mark="●" tone="accent">
        Survives
      </Key>
    </Chart>
  );
}
