import type { Loan } from "@clo-ratings/core-portfolio";
import { type Fault, InputError } from "@clo-ratings/deal";
import type { TapeReport } from "../table/report.js";
import { readTape, type TapeOptions } from "../tape/read-tape.js";

export interface TradeLine {
  readonly side: "buy" | "sell";
  readonly loan: Loan;
  readonly file: string;
  readonly line: number;
}

const HEADERS = ["Action", "Buy/Sell", "B/S", "Trade", "Trade Type", "Direction", "Transaction", "Transaction Type"];

const SIDES: readonly (readonly [TradeLine["side"], RegExp])[] = [
  ["buy", /^(b|buy|bought|p|purchase|purchased)$/i],
  ["sell", /^(s|sell|sold|sale)$/i],
];

/** Reads purchases and sales: a loan tape with a `side` column. Throws an `InputError` with every fault. */
export async function readTrades(
  bytes: Uint8Array,
  options: Omit<TapeOptions, "extraColumns">,
): Promise<{ trades: TradeLine[]; report: TapeReport }> {
  const { file } = options;
  const { loans, lines, extra, report } = await readTape(bytes, { ...options, extraColumns: { side: HEADERS } });
  const column = report.columns.find(({ field }) => field === "side");
  if (!column) {
    const fix = "Add a column named side, with buy or sell on each row.";
    throw new InputError([{ file, line: report.headerLine, message: "has no column for the side of a trade", fix }]);
  }
  // A tape may hold rows with no par, but a trade that is passed over would give the wrong verdict.
  const faults: Fault[] = report.skipped
    .filter(({ reason }) => !/^(a lot|a note|a total|the header|left out|a property)/.test(reason))
    .map(({ line }) => ({
      file,
      line,
      message: "the trade has no par",
      fix: `Give the par, or ${options.settingsBy === "flags" ? `leave the row out with --skip-row ${line}` : "remove the row"}.`,
    }));
  const trades = loans.flatMap((loan, at) => {
    const [word = "", line = 0] = [extra.side?.[at], lines[at]];
    const side = SIDES.find(([, pattern]) => pattern.test(word.trim()))?.[0];
    if (!side)
      faults.push({ file, line, key: column.header, message: `"${word}" is not a side`, fix: "Write buy or sell." });
    return side ? [{ side, loan, file, line }] : [];
  });
  if (faults.length > 0) throw new InputError(faults);
  // A sale needs no terms, and the pool warns of those that a purchase lacks.
  const warnings = report.warnings.filter(({ code }) => !/^no-(maturity|rate|obligor)$/.test(code));
  return { trades, report: { ...report, warnings } };
}
