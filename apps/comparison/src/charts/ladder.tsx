import { formatValue } from "@clo-ratings/deal";
import { type Result, ratingText, type TrancheResult } from "@clo-ratings/methodology";
import * as Plot from "@observablehq/plot";
import type { VNode } from "preact";
import { capitalised, percent, rate } from "../format.js";
import { type Canvas, Chart, INK, Key } from "./chart.js";

interface Props {
  readonly result: Result;
  readonly note: TrancheResult;
  readonly title?: string;
}

type Level = TrancheResult["levels"][number];

const plainPercent = (value: number): string => `${formatValue(value, "loss").replace(/\.?0*%$/, "")}%`;

export function LadderChart({ result, note, title = "Value against hurdle, by level" }: Props): VNode {
  const { measure } = result;
  const { levels } = note;
  const hurdles = levels.map(({ hurdle }) => hurdle).filter((hurdle) => hurdle > 0);
  // Losses span many powers of ten. One of nothing is drawn at the foot of the axis.
  const floor = measure.unit === "loss" && hurdles.length > 0 ? Math.min(...hurdles) / 10 : undefined;
  const y = (key: "value" | "hurdle") => (level: Level) => Math.max(level[key], floor ?? Number.NEGATIVE_INFINITY);
  const tipOf = ({ rating, value, hurdle, passes }: Level): string =>
    [
      `${rating}: ${passes ? "passes" : "fails"}`,
      `${capitalised(measure.value)} ${formatValue(value, measure.unit)}`,
      `${capitalised(measure.hurdle)} ${formatValue(hurdle, measure.unit)}`,
    ].join("\n");
  const floored = floor !== undefined && levels.some(({ value }) => value < floor);
  const own = levels.filter(({ rating }) => rating === note.rating);
  const long = levels.some(({ rating }) => rating.length > 4);
  const powers = [1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1].filter((power) => power >= (floor ?? 0));
  const linear = (value: number): string =>
    measure.unit === "rate" ? plainPercent(value).replace(/^%/, "0%") : formatValue(value, measure.unit);
  const draw = ({ tip }: Canvas): Plot.PlotOptions => ({
    height: 250,
    marginLeft: floor ? 68 : 44,
    marginBottom: long ? 58 : 38,
    x: { type: "point", domain: levels.map(({ rating }) => rating), label: null, tickRotate: -50, tickSize: 0 },
    y: {
      ...(floor
        ? { type: "log", domain: [floor, 1], ticks: powers, tickFormat: plainPercent }
        : { zero: true, nice: true, ticks: 5, tickFormat: linear }),
      grid: true,
      label: null,
      tickSize: 0,
    },
    marks: [
      Plot.ruleX(own, { x: "rating", stroke: INK.soft, strokeWidth: 16 }),
      Plot.text(own, {
        x: "rating",
        text: () => ratingText(note, result),
        frameAnchor: "top",
        dy: -14,
        fontWeight: 600,
      }),
      Plot.line(levels, { x: "rating", y: y("hurdle"), stroke: INK.muted, strokeDasharray: "4 3" }),
      Plot.line(levels, { x: "rating", y: y("value"), stroke: INK.accent, strokeWidth: 1.2 }),
      Plot.dot(
        levels.filter(({ passes }) => passes),
        { x: "rating", y: y("value"), fill: INK.accent, r: 3.5 },
      ),
      Plot.dot(
        levels.filter(({ passes }) => !passes),
        { x: "rating", y: y("value"), stroke: INK.bad, symbol: "times", r: 4 },
      ),
      tip ? Plot.tip(levels, Plot.pointerX({ x: "rating", y: y("value"), title: tipOf })) : null,
    ],
  });
  return (
    <Chart
      title={title}
      data={note}
      draw={draw}
      note={floored && `A loss under ${formatValue(floor, "loss")} is drawn at the foot of the axis.`}
    >
      <Key mark="●" tone="accent">
        {capitalised(measure.value)}: passes
      </Key>
      <Key mark="✕" tone="bad">
        fails
      </Key>
      <Key mark="╌" tone="muted">
        {capitalised(measure.hurdle)}
      </Key>
    </Chart>
  );
}

export function DistributionChart({ note, title = "Default distribution and the class's loss" }: Props): VNode | null {
  const { distribution } = note;
  if (!distribution) return null;
  const { points, rating } = distribution;
  const peak = Math.max(...points.map(({ probability }) => probability)) * 1.05;
  const tipOf = ({ defaultRate, probability, loss }: (typeof points)[number]): string =>
    `Defaults ${rate(defaultRate)}\nProbability ${formatValue(probability, "loss")}\nLoss ${rate(loss)}`;
  const whole = (value: number): string => percent(value, 0);
  const draw = ({ width, tip }: Canvas): Plot.PlotOptions => ({
    height: 250,
    marginLeft: 40,
    marginRight: 44,
    marginBottom: 38,
    x: { tickFormat: whole, label: "Lifetime default rate", labelAnchor: "center", labelArrow: false, ticks: 5 },
    y: { domain: [0, 1] },
    marks: [
      Plot.gridY([0, 0.25, 0.5, 0.75, 1]),
      Plot.axisY([0, 0.25, 0.5, 0.75, 1], { tickFormat: whole, tickSize: 0, label: "Loss", labelArrow: false }),
      Plot.axisY([0, 0.25, 0.5, 0.75, 1], {
        anchor: "right",
        tickFormat: (share: number) => percent(share * peak),
        tickSize: 0,
        label: "Probability",
        labelArrow: false,
      }),
      Plot.ruleX(points, {
        x: "defaultRate",
        y: ({ probability }) => probability / peak,
        stroke: "var(--junior)",
        strokeWidth: Math.min(14, Math.max(1, (0.75 * (width - 84)) / points.length)),
      }),
      Plot.line(points, { x: "defaultRate", y: "loss", stroke: INK.bad }),
      tip ? Plot.tip(points, Plot.pointerX({ x: "defaultRate", y: "loss", title: tipOf })) : null,
    ],
  });
  return (
    <Chart title={title} data={note} draw={draw}>
      <Key mark="▮" tone="faint">
        Probability, as stressed for {rating}
      </Key>
      <Key mark="━" tone="bad">
        Loss of class {note.name}
      </Key>
    </Chart>
  );
}
