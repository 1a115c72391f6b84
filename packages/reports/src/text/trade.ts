import type { TradeReport, TradeTest } from "@clo-ratings/analysis";
import { formatValue } from "@clo-ratings/deal";
import { marksKey, marksOf } from "@clo-ratings/methodology";
import { tradeVerdict } from "../verdict.js";
import { changeCell } from "./changes.js";
import { asideText } from "./results.js";
import { styled } from "./style.js";
import { type Cell, type Column, paragraph, table } from "./table.js";

const OUTCOMES: Readonly<Record<TradeTest["outcome"], Cell>> = {
  pass: "pass",
  maintained: { text: "maintained or improved", style: "yellow" },
  fail: { text: "FAIL", style: "red" },
  unknown: "no data",
};

const left = (name: string): Column => ({ name, align: "left" });
const right = (...names: string[]): Column[] => names.map((name) => ({ name }));

function ratingTable({ ratings }: TradeReport): string {
  const rated = ratings.filter(({ tranches }) => tranches.length > 0);
  const names = new Set(rated.flatMap(({ tranches }) => tranches.map(({ name }) => name)));
  const rows = [...names].map((name) => [
    name,
    ...rated.flatMap((result) => {
      const change = result.tranches.find((tranche) => tranche.name === name);
      return change ? [`${change.before ?? "none"}${marksOf(result)}`, changeCell(change, result)] : ["", ""];
    }),
  ]);
  const columns = rated.flatMap(({ methodology }) => [left(methodology), left("after")]);
  const refusals = ratings
    .filter(({ status }) => status === "missing-data")
    .map((r) => `${r.methodology}: ${r.reason}`);
  return [
    table([left("Class"), ...columns], rows),
    ...[...refusals, ...marksKey(rated)].map((line) => paragraph(line, "dim")),
  ].join("\n");
}

function testTable({ tests }: TradeReport): string {
  const rows = tests.map(({ name, subject, kind, unit, limit, limitBefore, before, after, outcome, basis }) => {
    const limits = new Set([limitBefore ?? limit, limit].map((value) => formatValue(value, unit)));
    return [
      (subject ? `${name} (${subject})` : name) + (basis === "stand-in" ? " (stand-in)" : ""),
      `${kind} ${[...limits].join(" to ")}`,
      formatValue(before, unit),
      formatValue(after, unit),
      OUTCOMES[outcome],
    ];
  });
  const lost = tests.filter(({ note, outcome }) => note && outcome === "fail");
  return [
    table([left("Test"), ...right("Limit", "Before", "After"), left("Result")], rows),
    ...lost.map(({ name, note }) => paragraph(`${name} cannot be run after the trades. ${note}`)),
  ].join("\n");
}

/** One line for each methodology that lacks the data for its tests, unless a line under the tests or ratings has it. */
function untested({ methodologies = {}, tests, ratings }: TradeReport): string[] {
  const said = new Set([...tests.map(({ note }) => note), ...ratings.map(({ reason }) => reason)]);
  return Object.values(methodologies).flatMap(({ name, reason }) =>
    reason && !said.has(reason) ? [paragraph(`${name}: ${reason}`, "dim")] : [],
  );
}

/** `aside` stands for the results that are left out. */
export function tradeText(report: TradeReport, aside?: string): (string | false | undefined)[] {
  const { trades, measures, principalCash, tests, allowed } = report;
  const cash = { name: "Principal cash", unit: "amount", basis: undefined, ...principalCash } as const;
  return [
    table(
      [left("Trade"), left("Loan"), ...right("Par", "Price", "Cash")],
      trades.map(({ side, name, par, price, cash }) => [
        side,
        name,
        formatValue(par, "amount"),
        formatValue(price, "rate"),
        formatValue(cash, "amount"),
      ]),
    ),
    table(
      [left("Measure"), ...right("Before", "After")],
      [...measures, cash].map(({ name, unit, before, after, basis }) => [
        basis === "stand-in" ? `${name} (stand-in)` : name,
        formatValue(before, unit),
        formatValue(after, unit),
      ]),
    ),
    tests.length > 0 && testTable(report),
    ...untested(report),
    ratingTable(report),
    aside && asideText(aside),
    styled(tradeVerdict(report), allowed ? "green" : "red"),
  ];
}
