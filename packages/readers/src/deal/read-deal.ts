import { type DeclaredColumns, loanFaults } from "@clo-ratings/core-portfolio";
import {
  type Deal,
  type DealFile,
  type Fault,
  faultAt,
  formatValue,
  headersOf,
  InputError,
  isInputError,
  type Path,
  parseDealFile,
  type Warning,
  withDeclarations,
} from "@clo-ratings/deal";
import type { Curve } from "../curve/read-curve.js";
import { decode } from "../decode-text.js";
import { type TableReport, TapeError, type TapeReport } from "../table/report.js";
import { oddSpaces, parseText } from "./document.js";
import { withMatrixRead } from "./matrix-files.js";

const MAX_BYTES = 100_000_000;

export interface DealSource {
  /** The name to give in messages. */
  readonly file: string;
  /** Gets a file that the deal names, such as its tape, by the path as written. It throws if there is none. */
  readonly load?: (path: string) => Promise<{ readonly file: string; readonly bytes: Uint8Array }>;
  /**
   * The `columns` of the methodologies that will rate it; `columnsOf` joins those of several. A methodology refuses a
   * deal whose tape has one of its columns and was read without them.
   */
  readonly declaredColumns?: DeclaredColumns;
  /** Changes the checked deal before its files are read, as flags do. */
  readonly edit?: (written: DealFile) => DealFile;
  /** `flags` if the user can also overrule the tape's reading from a command line, so that messages name the flags. */
  readonly settingsBy?: "deal" | "flags";
}

export interface OpenedDeal {
  readonly file: string;
  /** With the data of every file that it names in place. */
  readonly deal: Deal;
  /** The deal file's own text. */
  readonly text: string;
  /** The files that it names: the key, the path as written there, and the name that `load` gave. */
  readonly files: readonly { readonly key: Path; readonly written: string; readonly file: string }[];
  /** How its tape was read, if it names one. */
  readonly tape?: TapeReport;
  /** The unit that was taken for its curve, if the file did not say. */
  readonly curveUnit?: string;
  readonly warnings: readonly Warning[];
  /** Adds the file and line to a fault found later at one of the deal's keys. */
  readonly locate: (fault: Fault) => Fault;
}

type Load = (key: Path, path: string) => Promise<{ readonly file: string; readonly bytes: Uint8Array }>;

/** A part of the deal, with its file read. */
type Part<T, Report = Pick<TapeReport, "file" | "warnings">> = { readonly value: T; readonly report?: Report };

async function portfolioOf(
  deal: DealFile,
  load: Load,
  settingsBy: DealSource["settingsBy"],
  given: DeclaredColumns,
): Promise<Part<Deal["portfolio"], TapeReport>> {
  const { tape, sheet, columns, units, values, skipRows, unreadColumns: _, ...rest } = deal.portfolio;
  if (tape === undefined) return { value: deal.portfolio };
  const { file, bytes } = await load(["portfolio", "tape"], tape);
  const { readTape } = await import("../tape/read-tape.js");
  const { assetClass, currency, dates } = deal;
  const declaredColumns = { ...rest.declaredColumns, ...given };
  const settings = { sheet, columns, units, values, skipRows, settingsBy, fxRates: rest.fxRates, declaredColumns };
  const { loans, lines, report } = await readTape(bytes, { file, assetClass, currency, asOf: dates.asOf, ...settings });
  const faults = loanFaults(loans, { asOf: dates.asOf, currency, fxRates: rest.fxRates }).map(
    ({ index, field, message, fix }) => ({ file, line: lines[index], key: field, message, fix }),
  );
  if (faults.length > 0) throw new TapeError(faults, report);
  const passedOver = report.headers.filter((_, at) => !report.columns.some(({ position }) => position === at + 1));
  const declined = headersOf(declaredColumns, passedOver);
  const unreadColumns = passedOver.filter((header) => header && !declined.includes(header));
  const portfolio = { ...rest, loans, ...(unreadColumns.length > 0 && { unreadColumns }) };
  return { value: withDeclarations(portfolio, given), report };
}

/** The most that a deal may hold. A daily history since the 1950s has more, and its oldest days are not needed. */
const MAX_POINTS = 25_000;

async function ratesOf(
  deal: DealFile,
  load: Load,
): Promise<Part<Deal["rates"], TableReport> & Pick<Curve, "unitTaken">> {
  const { forward, volatility, ...settings } = deal.rates;
  if (typeof forward !== "string") return { value: { forward, volatility } };
  const { file, bytes } = await load(["rates", "forward"], forward);
  const { readCurve } = await import("../curve/read-curve.js");
  const { points, ...read } = await readCurve(bytes, { file, months: 12 / deal.paymentsPerYear, ...settings });
  const past = points.findLastIndex(({ date }) => date <= deal.dates.asOf);
  return {
    ...read,
    value: { forward: points.slice(Math.max(0, Math.min(past, points.length - MAX_POINTS))), volatility },
  };
}

/** A curve is flat beyond its ends, so one that misses the deal's start runs on a single rate. */
function curveWarnings({ rates: { forward }, dates: { asOf, firstPayment } }: Deal, file: string): Warning[] {
  const [first, last] = Array.isArray(forward) ? [forward[0], forward.at(-1)] : [];
  if (!first || !last) return [];
  const [seen, { rate }, span] =
    last.date < asOf
      ? [`ends on ${last.date}, before asOf (${asOf})`, last, "for the deal's whole life"]
      : [first.date > firstPayment && `starts on ${first.date}, after the first payment`, first, "until then"];
  const message = `${file}: The curve ${seen}, so ${formatValue(rate, "rate")} is used ${span}. Give a forward curve that starts at asOf.`;
  return seen ? [{ code: last.date < asOf ? "stale-curve" : "late-curve", message }] : [];
}

async function smeOf({ sme }: DealFile, load: Load): Promise<Part<Deal["sme"]>> {
  if (typeof sme?.defaultHistory !== "string") return { value: sme };
  const { file, bytes } = await load(["sme", "defaultHistory"], sme.defaultHistory);
  const { readDefaultHistory } = await import("../default-history.js");
  const { cohorts, warnings } = await readDefaultHistory(bytes, { file });
  return { value: { ...sme, defaultHistory: cohorts }, report: { file, warnings } };
}

/** Like `Promise.all`, but a user sees the faults of every file at once. */
async function allFiles<T extends readonly unknown[] | []>(reads: T): Promise<{ [K in keyof T]: Awaited<T[K]> }> {
  const errors = (await Promise.allSettled(reads)).flatMap((read) => (read.status === "rejected" ? [read.reason] : []));
  if (errors.length > 1 && errors.every(isInputError)) throw new InputError(errors.flatMap(({ faults }) => faults));
  return Promise.all(reads);
}

const NOT_A_DEAL = "Give a YAML or JSON deal file; `clo init` writes one. A tape goes under its portfolio.tape.";

function checkedText(
  text: string,
  { file, edit, declaredColumns }: DealSource,
): { written: DealFile; locate: OpenedDeal["locate"] } {
  let locate = (fault: Fault): Fault => fault;
  try {
    const { value, lineOf } = parseText(text, file);
    locate = (fault) => (fault.file === undefined ? { file, line: fault.path && lineOf(fault.path), ...fault } : fault);
    if (typeof value !== "object" || value === null || Array.isArray(value)) {
      throw new InputError([{ file, message: "holds no deal", fix: NOT_A_DEAL }]);
    }
    const written = parseDealFile(value, { declaredColumns });
    return { written: edit ? parseDealFile(edit(written)) : written, locate };
  } catch (error) {
    if (!isInputError(error)) throw error;
    // The faults that follow from an odd space would only point away from it.
    const odd = oddSpaces(text, file);
    throw new InputError(odd.length > 0 ? odd : error.faults.map(locate).sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
  }
}

/** Reads a deal file, YAML or JSON, and the files that it names. Throws an `InputError` with every fault. */
export async function readDeal(bytes: Uint8Array, source: DealSource): Promise<OpenedDeal> {
  const { file, load, settingsBy, declaredColumns = {} } = source;
  const refuse = (message: string, fix: string): InputError => new InputError([{ file, message, fix }]);
  if (bytes.length > MAX_BYTES) throw refuse("is over 100 MB, the limit for a deal file", "Move the loans to a tape.");
  const { text, encoding } = decode(bytes);
  if (text.includes("\0") || /\.(csv|tsv|xlsx?)$/i.test(file)) throw refuse("is not a deal file", NOT_A_DEAL);
  const { written, locate } = checkedText(text, source);

  const files: OpenedDeal["files"][number][] = [];
  const loadAt: Load = async (key, path) => {
    try {
      if (!load) throw new Error("no files were given with the deal");
      const loaded = await load(path);
      files.push({ key, written: path, file: loaded.file });
      return loaded;
    } catch (error) {
      const [fault] = isInputError(error) ? error.faults : [];
      const message = `cannot open "${path}": ${fault?.message ?? (error instanceof Error ? error.message : error)}`;
      throw new InputError([locate(faultAt(key, message, fault?.fix ?? "Supply the file."))]);
    }
  };
  const matrix = withMatrixRead(written, loadAt).catch((error) => {
    throw isInputError(error) ? new InputError(error.faults.map(locate)) : error;
  });
  const [{ covenants, warnings: ofMatrix }, ...parts] = await allFiles([
    matrix,
    portfolioOf(written, loadAt, settingsBy, declaredColumns),
    ratesOf(written, loadAt),
    smeOf(written, loadAt),
  ]);
  const [portfolio, rates, sme] = parts;
  const warnings = parts.flatMap(({ report }) =>
    (report?.warnings ?? []).map(({ code, message }) => ({ code, message: `${report?.file}: ${message}` })),
  );
  if (encoding === "windows-1252") {
    const message = `${file}: is not UTF-8, and was read as Windows-1252. If a name looks wrong, save the file as UTF-8.`;
    warnings.push({ code: "legacy-encoding", message });
  }
  warnings.push(...ofMatrix);
  const deal = {
    ...written,
    covenants,
    portfolio: portfolio.value,
    rates: rates.value,
    ...(sme.value && { sme: sme.value }),
  };
  warnings.push(...curveWarnings(deal, rates.report?.file ?? file));
  return { file, deal, text, files, tape: portfolio.report, curveUnit: rates.unitTaken, warnings, locate };
}
