// The flags of `clo portfolio`, with those that overrule how any tape is read.
import { type AssetClass, isIsoDate, LOAN_FIELDS, rate, readWord } from "@clo-ratings/core-portfolio";
import { InputError } from "@clo-ratings/deal";
import type { TableSettings } from "@clo-ratings/readers";
import { type Command, InvalidArgumentError, Option } from "commander";

type Pair = readonly [name: string, value: string];

export interface ReadingFlags {
  readonly sheet?: string;
  readonly column?: readonly Pair[];
  readonly unit?: readonly Pair[];
  readonly value?: readonly Pair[];
  readonly skipRow?: readonly number[];
  readonly fx?: readonly Pair[];
}

export interface Flags extends ReadingFlags {
  readonly asOf?: string;
  readonly assetClass?: AssetClass;
  readonly currency?: string;
  readonly index?: number;
  readonly unrated: "caa3" | "other-agencies";
  readonly loans?: boolean;
  readonly json?: boolean;
}

function refuse(fix: string): never {
  throw new InvalidArgumentError(fix);
}

function repeatable<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

function pair(example: string, shape: RegExp = /^([^=]+)=(.+)$/s): (text: string) => Pair {
  return (text) => {
    const [, name, value] = shape.exec(text) ?? [];
    return name && value !== undefined ? [name.trim(), value.trim()] : refuse(`Write it as ${example}.`);
  };
}

function currencyCode(text: string): string {
  const word = readWord(LOAN_FIELDS.currency, text);
  return word.known ? String(word.value) : refuse("Give a currency's three-letter code, such as EUR.");
}

function exchangeRate(text: string): Pair {
  const [code, value] = pair("USD=0.92")(text);
  return Number(value) >= 1e-6 && Number(value) <= 1e6 ? [currencyCode(code), value] : refuse("Write it as USD=0.92.");
}

export function addReadingFlags(command: Command): Command {
  const line = (text: string): number => (/^[1-9]\d{0,8}$/.test(text) ? Number(text) : refuse("Give a line number."));
  const meaning = pair('industry:"Widgets=Capital Equipment"', /^([^:=]+:.+)=(.*)$/s);
  return command
    .option("--sheet <name>", "the workbook's sheet")
    .option(
      "--column <name=header>",
      'as in par="Current Balance"; repeatable',
      repeatable(pair('par="Current Balance"')),
    )
    .option("--unit <name=unit>", "as in spread=bp or dates=day-first; repeatable", repeatable(pair("spread=bp")))
    .option(
      "--value <name:word=meaning>",
      'as in industry:"Widgets=Capital Equipment"; repeatable',
      repeatable(meaning),
    )
    .option("--skip-row <line>", "a line of the tape to leave out; repeatable", repeatable(line));
}

/** What a deal file would say about its tape. */
export function addTapeFlags(command: Command, asOfMeans: string): Command {
  const date = (text: string): string => (isIsoDate(text) ? text : refuse("Write a real date as YYYY-MM-DD."));
  const assetClass = new Option("--asset-class <kind>", "of a tape (default: judged by its columns)");
  return command
    .option("--as-of <date>", asOfMeans, date)
    .addOption(assetClass.choices(["corporate", "sme", "cre"]))
    .option("--currency <code>", "the currency in which to add up a tape", currencyCode)
    .option("--fx <code=rate>", "the value of one unit of another currency; repeatable", repeatable(exchangeRate));
}

export function addFlags(command: Command): Command {
  const index = (text: string): number =>
    rate({ min: -0.05, max: 0.3 }).safeParse(text).data ?? refuse("Write it as 3.6%.");
  const unrated = new Option(
    "--unrated <rule>",
    "for loans with no Moody's rating: Caa3, or other agencies' and then B-",
  );
  addTapeFlags(command, "the date of the measures (default: the deal's, the tape's own, or today)")
    .option("--index <rate>", "the floating index, for a tape's floors", index)
    .addOption(unrated.choices(["caa3", "other-agencies"]).default("caa3"));
  return addReadingFlags(command)
    .option("--loans", "list every loan with its rating, factor, recovery and life")
    .option("--json", "print JSON");
}

function merged<T>(
  saved: Readonly<Record<string, T>> | undefined,
  pairs: readonly (readonly [string, T])[] | undefined,
): Record<string, T> | undefined {
  return saved || pairs ? { ...saved, ...Object.fromEntries(pairs ?? []) } : undefined;
}

type Settings = Omit<TableSettings, "skipRows"> & { skipRows?: number[]; fxRates?: Record<string, number> };

/** A deal's saved settings, if any, with the flags on top. */
export function settingsOf(flags: ReadingFlags, saved: Settings = {}): Settings {
  let { values } = saved;
  for (const [key, meaning] of flags.value ?? []) {
    const [field, word] = [key.slice(0, key.indexOf(":")), key.slice(key.indexOf(":") + 1).trim()];
    values = { ...values, [field]: { ...values?.[field], [word]: meaning || null } };
  }
  return {
    sheet: flags.sheet ?? saved.sheet,
    columns: merged(saved.columns, flags.column),
    units: merged(saved.units, flags.unit),
    values,
    skipRows: flags.skipRow ? [...(saved.skipRows ?? []), ...flags.skipRow] : saved.skipRows,
    fxRates: merged(
      saved.fxRates,
      flags.fx?.map(([code, value]) => [code, Number(value)] as const),
    ),
  };
}

/** A deal states these itself. */
export function refuseTapeFlags({ assetClass, currency, index }: Flags, file: string): void {
  const given = [
    ["--asset-class", assetClass, "assetClass"],
    ["--currency", currency, "currency"],
    ["--index", index, "rates.forward"],
  ].filter(([, value]) => value !== undefined);
  if (given.length === 0) return;
  throw new InputError(
    given.map(([flag, , key]) => ({ file, message: `${flag} is for a tape alone`, fix: `Set ${key} in the deal.` })),
  );
}
