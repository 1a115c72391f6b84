import * as Plot from "@observablehq/plot";
import type { VNode } from "preact";
import { amount, percent, rate, shortened } from "../format.js";
import type { Projection } from "../projection.js";
import { type Canvas, Chart, INK, Key, shadeAt } from "./chart.js";

const dateOf = ({ date }: { date: string }): Date => new Date(date);

const testLabel = (name: string): string => shortened(name.replace(/^Event of default/, "Default"), 16);

const timeAxis = (width: number): Plot.ScaleOptions => ({ type: "utc", label: null, ticks: width / 90 });

export function PaydownChart({ projection }: { projection: Projection }): VNode {
  const names = projection.classes.filter(({ equity }) => !equity).map(({ name }) => name);
  const all = projection.balances.filter(({ name }) => names.includes(name));
  const repaid = all.findLast(({ balance }) => balance > 0)?.date ?? "";
  const end = all.find(({ date }) => date > repaid)?.date ?? repaid;
  const rows = all.filter(({ date }) => date <= end);
  const stack = { x: dateOf, y: "balance", z: "name", order: names.toReversed() };
  const opening = rows.slice(0, names.length).filter(({ balance }) => balance > 0);
  const draw = ({ width, tip }: Canvas): Plot.PlotOptions => ({
    height: 320,
    marginLeft: 48,
    x: timeAxis(width),
    y: { grid: true, label: null, tickSize: 0, ticks: 6, tickFormat: (value) => `${value / 1e6}m` },
    color: { type: "identity" },
    marks: [
      Plot.areaY(rows, {
        ...stack,
        curve: "step-after",
        fill: ({ name }) => shadeAt(names.indexOf(name), names.length),
        stroke: INK.paper,
        strokeWidth: 0.75,
        title: tip ? ({ name, date, balance }) => `${name}, ${date}\n${amount(balance)}` : undefined,
        tip: tip ? "xy" : false,
      }),
      Plot.text(
        opening,
        Plot.stackY({
          ...stack,
          text: ({ name }: { name: string }) => shortened(name, 14),
          textAnchor: "start",
          dx: 6,
          fill: INK.text,
          stroke: INK.paper,
          strokeWidth: 2.5,
          fontWeight: 600,
        }),
      ),
    ],
  });
  return (
    <Chart title="Paydown of the notes" data={projection} draw={draw}>
      <span>After each date's payments, with deferred interest</span>
    </Chart>
  );
}

export function CoverageChart({ projection }: { projection: Projection }): VNode {
  const tests = projection.tests.filter(({ name }) => /\bOC$/.test(name));
  const title = "OC ratios against their triggers";
  if (tests.length === 0) {
    return (
      <figure class="chart">
        <figcaption>{title}</figcaption>
        <p class="note">This deal has no OC test.</p>
      </figure>
    );
  }
  const firsts = tests.filter(({ name }, at) => tests.findIndex((test) => test.name === name) === at);
  // A ratio grows without bound as its notes are repaid.
  const top = Math.max(...firsts.flatMap(({ ratio, trigger }) => [ratio, trigger])) * 1.15;
  const foot = Math.max(0.5, Math.min(1, ...tests.map(({ ratio }) => ratio)) - 0.01);
  const seen = tests.filter(({ ratio }) => ratio >= foot && ratio <= top);
  // Tests on one ratio share a line, and triggers that lie close together keep their labels apart.
  const lines = firsts.filter(({ ratio }, at) => firsts.findIndex((test) => test.ratio === ratio) === at);
  let taken = Number.NEGATIVE_INFINITY;
  const labels = firsts
    .toSorted((a, b) => a.trigger - b.trigger)
    .map((test) => {
      taken = Math.max(test.trigger, taken + (top - foot) / 22);
      return { ...test, y: taken };
    });
  const colour = ({ name }: { name: string }): string =>
    `var(--series-${firsts.findIndex((test) => test.name === name) % 5})`;
  const draw = ({ width, tip }: Canvas): Plot.PlotOptions => ({
    height: 320,
    marginLeft: 44,
    marginRight: 140,
    x: timeAxis(width - 140),
    y: { domain: [foot, top], label: null, tickSize: 0, ticks: 6, tickFormat: (value) => percent(value, 0) },
    color: { type: "identity" },
    marks: [
      Plot.ruleY(firsts, { y: "trigger", stroke: colour, strokeDasharray: "3 3" }),
      Plot.text(labels, {
        y: "y",
        text: ({ name, trigger }) => `${percent(trigger)} ${testLabel(name)}`,
        frameAnchor: "right",
        textAnchor: "start",
        dx: 5,
        fill: colour,
      }),
      Plot.line(
        tests.filter(({ name }) => lines.some((line) => line.name === name)),
        {
          x: dateOf,
          y: ({ ratio }) => Math.min(ratio, top * 3),
          z: "name",
          stroke: colour,
          clip: true,
        },
      ),
      Plot.text(lines, {
        x: dateOf,
        y: "ratio",
        text: ({ name }) => testLabel(name),
        textAnchor: "start",
        dy: -7,
        fill: colour,
        stroke: INK.paper,
      }),
      Plot.dot(
        seen.filter(({ passes }) => !passes),
        { x: dateOf, y: "ratio", symbol: "times", stroke: INK.bad, r: 2.5, strokeWidth: 1 },
      ),
      tip
        ? Plot.tip(
            seen,
            Plot.pointer({
              x: dateOf,
              y: "ratio",
              title: ({ name, date, ratio, trigger }) => `${name}, ${date}\n${rate(ratio)} against ${rate(trigger)}`,
            }),
          )
        : null,
    ],
  });
  return (
    <Chart title={title} data={projection} draw={draw}>
      <Key mark="━" tone="accent">
        Ratio before each date's payments
      </Key>
      <Key mark="╌" tone="muted">
        Trigger
      </Key>
      <Key mark="✕" tone="bad">
        Fails
      </Key>
    </Chart>
  );
}
