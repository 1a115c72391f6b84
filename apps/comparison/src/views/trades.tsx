// Whether a set of trades is allowed, as `clo trade` judges it.
import type { TradeReport, TradeTest } from "@clo-ratings/analysis";
import { formatValue } from "@clo-ratings/deal";
import { marksKey, marksOf } from "@clo-ratings/methodology";
import { tradeVerdict } from "@clo-ratings/reports";
import type { VNode } from "preact";
import { amount, capitalised, counted, markedName, mergedWarnings, rate, signed } from "../format.js";
import { Faults, Move, Panel, Table, type TableColumn, Verdict, Warnings, Working } from "../parts/basics.js";
import { BasisMark } from "../parts/pool.js";
import { Unread } from "../parts/unread.js";
import type { Trades } from "../state/use-trades.js";
import type { Traded } from "../work/trade.js";
import { FileButton } from "./file-button.js";

const MOST_TRADES = 200;

/** The order in which tests are listed: what decides the verdict comes first. */
const OUTCOMES: readonly TradeTest["outcome"][] = ["fail", "maintained", "unknown", "pass"];

type Measure = Pick<TradeTest, "unit" | "before" | "after">;

const BEFORE_AND_AFTER: readonly TableColumn<Measure>[] = [
  { name: "Before", figure: true, cell: ({ before, unit }) => formatValue(before, unit) },
  {
    name: "After",
    figure: true,
    cell({ before, after, unit }) {
      const text = formatValue(after, unit);
      return text === formatValue(before, unit) ? <span class="muted">{text}</span> : <b>{text}</b>;
    },
  },
];

function Ratings({ ratings }: Pick<TradeReport, "ratings">): VNode {
  const rated = ratings.filter(({ tranches }) => tranches.length > 0);
  const columns = rated.map(
    (result): TableColumn<string> => ({
      name: markedName(result) + (result.counted ? "" : " (not counted)"),
      cell(name) {
        const change = result.tranches.find((note) => note.name === name);
        const text = (rating: string | null): string => (rating ?? "none") + marksOf(result);
        if (!change?.notches) return change && text(change.after);
        return (
          <>
            {text(change.before)} → <b>{text(change.after)}</b> <Move notches={change.notches} />
          </>
        );
      },
    }),
  );
  const lacking = ratings.filter(({ status }) => status === "missing-data");
  return (
    <Panel title="Ratings after the trades">
      <Table
        label="Ratings after the trades"
        rows={[...new Set(rated.flatMap(({ tranches }) => tranches.map(({ name }) => name)))]}
        columns={[{ name: "Class", cell: (name) => <b>{name}</b> }, ...columns]}
      />
      {[...lacking.map(({ name, reason }) => `${name}: ${reason}`), ...marksKey(rated)].map((line) => (
        <p class="note">{line}</p>
      ))}
    </Panel>
  );
}

function Tests({ tests }: Pick<TradeReport, "tests">): VNode {
  const limits = ({ kind, unit, limit, limitBefore = limit }: TradeTest): string =>
    `${kind} ${[...new Set([limitBefore, limit].map((value) => formatValue(value, unit)))].join(" → ")}`;
  return (
    <Panel title="Tests">
      <Table
        label="Tests"
        rows={OUTCOMES.flatMap((outcome) => tests.filter((test) => test.outcome === outcome))}
        columns={[
          {
            name: "Test",
            cell: ({ name, subject, basis, note, outcome }) => (
              <div class="wraps">
                {name} <BasisMark basis={basis} />
                <small>{(outcome !== "pass" && note) || subject}</small>
              </div>
            ),
          },
          { name: "Limit", figure: true, cell: limits },
          ...BEFORE_AND_AFTER,
          {
            name: "Result",
            cell: ({ outcome }) =>
              outcome === "maintained" ? (
                "maintained or improved"
              ) : (
                <Verdict passes={outcome === "unknown" ? null : outcome === "pass"} />
              ),
          },
        ]}
      />
    </Panel>
  );
}

function Outcome({ report, read }: Traded): VNode {
  const { trades, tests, measures, principalCash, results } = report;
  const ofFile = [
    ...read.warnings.map(({ message }) => `${read.file}: ${message}`),
    ...read.skipped.map(({ line, reason }) => `${read.file}:${line}: read as ${reason}`),
  ];
  const cash = { name: "Principal cash", unit: "amount", basis: undefined, ...principalCash } as const;
  return (
    <>
      <Warnings warnings={[...ofFile.map((message) => ({ message })), ...report.warnings]} />
      <Unread tape={read} />
      <div class="pair">
        <div>
          <Ratings ratings={report.ratings} />
          {tests.length > 0 && <Tests tests={tests} />}
        </div>
        <div>
          <Panel
            title={counted(trades.length, "trade")}
            aside={trades.length > MOST_TRADES && `The first ${MOST_TRADES}`}
          >
            <Table
              label="Trades"
              rows={trades.slice(0, MOST_TRADES)}
              columns={[
                { name: "Side", cell: ({ side }) => capitalised(side) },
                { name: "Loan", cell: ({ name }) => <div class="wraps">{name}</div> },
                { name: "Par", figure: true, cell: ({ par }) => amount(par) },
                { name: "Price", figure: true, cell: ({ price }) => rate(price) },
                { name: "Cash", figure: true, cell: (trade) => signed(amount(trade.cash)) },
              ]}
            />
          </Panel>
          <Panel title="Measures">
            <Table
              label="Measures"
              rows={[...measures, cash]}
              columns={[
                {
                  name: "Measure",
                  cell: ({ name, basis }) => (
                    <div class="wraps">
                      {name} <BasisMark basis={basis} />
                    </div>
                  ),
                },
                ...BEFORE_AND_AFTER,
              ]}
            />
          </Panel>
        </div>
      </div>
      <Warnings warnings={mergedWarnings([], results)} />
    </>
  );
}

export function TradesView({ trades: { file, value, faults, busy, progress, openFiles } }: { trades: Trades }): VNode {
  const button = (
    <FileButton class="primary" onFiles={openFiles}>
      Open trades…
    </FileButton>
  );
  return (
    <>
      <Panel
        title={
          <>
            Are these trades allowed? <small>{file?.name}</small>
          </>
        }
        aside={button}
      >
        {!file && (
          <p class="note">
            Drop a file of trades here. It is a loan tape with one more column, <code>side</code>, which says buy or
            sell. A sale needs only the loan's id or obligor, its par and its price.
          </p>
        )}
        {busy && <Working what="Booking and rating" progress={progress} />}
        <Faults faults={faults} />
        {value && (
          <p class={`notice ${value.report.allowed ? "good" : "bad"}`} role="status">
            <b>
              {value.report.allowed ? "✓" : "✕"} {tradeVerdict(value.report)}
            </b>
          </p>
        )}
      </Panel>
      {value && <Outcome {...value} />}
    </>
  );
}
