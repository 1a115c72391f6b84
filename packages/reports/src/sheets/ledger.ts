// A ledger as tables, for the terminal, a workbook and a CSV file alike.
import type { Cashflows } from "@clo-ratings/methodology";
import type { ClassSummary, LedgerPayment, LedgerPeriod } from "@clo-ratings/waterfall";
import type { Sheet } from "./sheet.js";

type Row = Sheet["rows"][number];

function columns(unit: Sheet["columns"][number]["unit"], ...names: string[]): Sheet["columns"] {
  return names.map((name) => ({ name, unit }));
}

const POOL_LINES = {
  opening: "Opening par",
  defaults: "Defaults",
  writtenOff: "Written off",
  scheduled: "Scheduled",
  prepaid: "Prepaid",
  sold: "Sold",
  purchased: "Purchased",
  revalued: "Revalued",
  closing: "Closing par",
  carried: "Awaiting recovery",
} as const;

type PoolLine = keyof typeof POOL_LINES;

/** The lines of the roll-forward that are not nil throughout. */
function poolLines({ periods }: Cashflows): PoolLine[] {
  const all = Object.keys(POOL_LINES) as PoolLine[];
  return all.filter((line) => line === "closing" || periods.some(({ pool }) => pool[line] !== "0.00"));
}

export function classSheet({ classes }: Cashflows): Sheet {
  return {
    title: "Classes",
    columns: [
      ...columns("text", "Class"),
      ...columns("cents", "Balance", "Interest", "Principal"),
      ...columns("years", "Life"),
      ...columns("loss", "Loss"),
      ...columns("rate", "Yield or IRR"),
      ...columns("text", "Whole"),
    ],
    rows: classes.map((row) => {
      const whole = row.whole === null ? null : row.repaid ? "repaid" : row.whole ? "yes" : "no";
      return [row.name, row.balance, row.interest, row.principal, row.life, row.loss, row.yield, whole];
    }),
    note: "Yield and IRR are on a price of par, compounded yearly. Whole: repaid, with no payment missed that it cannot defer.",
  };
}

export function poolSheet(run: Cashflows): Sheet {
  const lines = poolLines(run);
  return {
    title: "Pool",
    columns: [
      ...columns("text", "Date"),
      ...columns("rate", "Index"),
      ...columns("cents", ...lines.map((line) => POOL_LINES[line])),
    ],
    rows: run.periods.map(({ date, index, pool }) => [date, index, ...lines.map((line) => pool[line])]),
  };
}

export function testSheet(periods: readonly LedgerPeriod[]): Sheet {
  return {
    title: "Tests",
    columns: [
      ...columns("text", "Date", "Test"),
      ...columns("rate", "Trigger", "Before payments", "After"),
      ...columns("text", "Result"),
    ],
    rows: periods.flatMap(({ date, tests, triggers }) => [
      ...tests.map(({ name, trigger, ratio, ratioAfter, passes }) => [
        date,
        name,
        trigger,
        ratio,
        ratioAfter,
        passes ? "pass" : "fail",
      ]),
      ...triggers.map(({ name, hit }) => [date, `Trigger ${name}`, null, null, null, hit ? "hit" : "not hit"]),
    ]),
  };
}

function stepOf({ list, step }: LedgerPayment): string {
  return step === null ? "" : `${list} ${step}`;
}

function reasonOf({ reason, source }: LedgerPayment): string {
  return source === undefined ? reason : `${reason}, from ${source}`;
}

export function paymentSheet(periods: readonly LedgerPeriod[]): Sheet {
  return {
    title: "Payments",
    columns: [...columns("text", "Date", "Step", "Item", "Reason"), ...columns("cents", "Source", "Use", "Transfer")],
    rows: periods.flatMap(({ date, sources, uses, transfers }) => [
      ...sources.map(({ name, amount }) => [date, null, name, null, amount, null, null]),
      ...uses.map((use) => [date, stepOf(use), use.name, reasonOf(use), null, use.amount, null]),
      ...transfers.map((move) => [date, stepOf(move), move.name, reasonOf(move), null, null, move.amount]),
    ]),
  };
}

/** What is held and owed after a date's payments. */
export function balancesOf({ notes, reserves, unpaid }: LedgerPeriod): [name: string, amount: string][] {
  const ofNotes = notes.flatMap(({ name, balance, deferred, arrears, notional }): [string, string][] => {
    const late: [string, string][] = [
      [`${name} deferred interest`, deferred],
      [`${name} arrears`, arrears],
    ];
    return [
      notional === undefined ? [`${name} balance`, balance] : [`${name} notional`, notional],
      ...late.filter(([, amount]) => amount !== "0.00"),
    ];
  });
  return [
    ...ofNotes,
    ...reserves.map(({ name, amount }): [string, string] => [`${name} balance`, amount]),
    ...unpaid.map(({ name, amount }): [string, string] => [`${name} unpaid`, amount]),
  ];
}

export function eventSheet({ periods }: Cashflows): Sheet {
  const rows = periods.flatMap(({ date, events }) => events.map((event) => [date, event]));
  return { title: "Events", columns: columns("text", "Date", "Event"), rows };
}

/** What a saved ledger needs to be run again. */
function about({ deal, currency, asOf, description, methodology, choice = {} }: Cashflows): [string, string][] {
  const head = { Deal: deal, Currency: currency, "As of": asOf, Scenario: description };
  return Object.entries({ ...head, ...(methodology && { Methodology: methodology }), ...choice });
}

export function workbookSheets(run: Cashflows): Sheet[] {
  const { periods } = run;
  return [
    classSheet(run),
    paymentSheet(periods),
    poolSheet(run),
    testSheet(periods),
    {
      title: "Balances",
      columns: [...columns("text", "Date", "Item"), ...columns("cents", "Amount")],
      rows: periods.flatMap((period) => balancesOf(period).map((line) => [period.date, ...line])),
    },
    eventSheet(run),
    { title: "Scenario", columns: columns("text", "Item", "Value"), rows: about(run) },
  ];
}

interface Entry {
  readonly step?: string;
  readonly reason?: string;
  readonly amount?: string;
  readonly value?: number | null;
  readonly trigger?: number;
  readonly result?: string;
}

/** The whole ledger as one long table, which a pivot table can cut by `section`. */
export function longSheet(run: Cashflows): Sheet {
  const lines = poolLines(run);
  const row = (date: string | null, section: string, name: string, entry: Entry = {}): Row => {
    const { step, reason, amount, value, trigger, result } = entry;
    return [date, section, name, ...[step, reason, amount, value, trigger, result].map((cell) => cell ?? null)];
  };
  const ofDate = (period: LedgerPeriod): Row[] => {
    const { date } = period;
    const payment = (section: string) => (paid: LedgerPayment) =>
      row(date, section, paid.name, { step: stepOf(paid), reason: reasonOf(paid), amount: paid.amount });
    return [
      row(date, "rate", "Index", { value: period.index }),
      ...lines.map((line) => row(date, "pool", POOL_LINES[line], { amount: period.pool[line] })),
      ...period.tests.map(({ name, ratio, trigger, passes }) =>
        row(date, "test", name, { value: ratio, trigger, result: passes ? "pass" : "fail" }),
      ),
      ...period.triggers.map(({ name, hit }) => row(date, "trigger", name, { result: hit ? "hit" : "not hit" })),
      ...period.events.map((event) => row(date, "event", event)),
      ...period.sources.map(({ name, amount }) => row(date, "source", name, { amount })),
      ...period.uses.map(payment("use")),
      ...period.transfers.map(payment("transfer")),
      ...period.tests.flatMap(({ name, ratioAfter: value, trigger }) =>
        value === null ? [] : [row(date, "test after", name, { value, trigger })],
      ),
      ...balancesOf(period).map(([name, amount]) => row(date, "balance", name, { amount })),
    ];
  };
  const ofClass = ({ name, equity, balance, interest, principal, life, loss, ...rest }: ClassSummary): Row[] => {
    const line = (what: string, entry: Entry): Row => row(null, "class", `${name} ${what}`, entry);
    const figures = equity ? { IRR: rest.yield } : { life, loss, yield: rest.yield };
    return [
      ...Object.entries({ balance, interest, principal }).map(([what, amount]) => line(what, { amount })),
      ...Object.entries(figures).map(([what, value]) => line(what, { value })),
      ...(equity ? [] : [line("whole", { result: rest.whole ? "yes" : "no" })]),
    ];
  };
  const ofRun = about(run).map(([name, result]) => row(null, "scenario", name, { result }));
  return {
    title: "Ledger",
    columns: [
      ...columns("text", "date", "section", "name", "step", "reason"),
      ...columns("cents", "amount"),
      ...columns("number", "value", "trigger"),
      ...columns("text", "result"),
    ],
    rows: [...run.periods.flatMap(ofDate), ...run.classes.flatMap(ofClass), ...ofRun],
  };
}
