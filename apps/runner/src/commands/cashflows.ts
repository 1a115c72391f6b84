import { resolve } from "node:path";
import { type Fault, InputError, isInputError } from "@clo-ratings/deal";
import {
  type CashflowRequest,
  type Cashflows,
  cashflows,
  gridCashflows,
  type Methodology,
  optionsOf,
  scenarioGrid,
  valuesInBrief,
} from "@clo-ratings/methodology";
import type { OpenedDeal } from "@clo-ratings/readers";
import { longSheet, workbookSheets } from "@clo-ratings/reports";
import { ledgerText, paragraph, styled, table } from "@clo-ratings/reports/text";
import type { LedgerPeriod } from "@clo-ratings/waterfall";
import { type Command, Option } from "commander";
import { refuseInputAsOutput } from "../files.js";
import { addMethodologyFlags, chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { openDeal } from "../open-deal.js";
import { writeCsv, writeXlsx } from "../output/save.js";
import { print, printJson } from "../output/terminal.js";
import { inDealFile } from "../rating.js";

interface Flags extends MethodologyFlags, CashflowRequest {
  readonly scenario?: string;
  readonly scenarios?: boolean;
  readonly date?: string;
  readonly summary?: boolean;
  readonly json?: boolean;
  readonly csv?: string;
  readonly xlsx?: string;
}

const asList = (text: string): string[] => text.split(",");
const asByYear = (text: string): string | string[] => (text.includes(",") ? asList(text) : text);
const asNumber = (text: string): number | string => (/^[+-]?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : text);

/** The flags that make up a scenario of the user's own, by their key in the request. */
const REQUEST_FLAGS: Readonly<Record<keyof CashflowRequest, readonly [string, string, ((text: string) => unknown)?]>> =
  {
    cdr: ["--cdr <rate>", "yearly default rate, or one for each year: 2%,4%,2%", asByYear],
    cumulative: ["--cumulative <share>", "lifetime defaults as a share of par, instead of --cdr"],
    timing: ["--timing <shares>", "each year's share of --cumulative: 50%,30%,20%", asList],
    recovery: ["--recovery <rate>", "recovery rate, or one for each year of default (default: the WARR)", asByYear],
    lag: ["--lag <years>", "time from default to recovery (default: 1.5)", asNumber],
    cpr: ["--cpr <rate>", "yearly prepayment rate after reinvestment, or one for each year", asByYear],
    shift: ["--shift <rate>", "parallel shift in the forward curve: 100bp"],
    sigma: ["--sigma <number>", "move the curve by this many standard deviations", asNumber],
    reinvestmentPrice: ["--reinvestment-price <price>", "price of loans bought: 99%"],
    reinvestmentSpread: ["--reinvestment-spread <rate>", "spread of loans bought"],
    call: ["--call <date>", "call the notes on the first payment date from this one that allows it"],
    callPrice: ["--call-price <price>", "the pool's sale price in the call (default: 100%)"],
  };

const REQUEST_KEYS = Object.keys(REQUEST_FLAGS) as (keyof CashflowRequest)[];

function refuse(key: string, message: string, fix: string): never {
  throw new InputError([{ key, message, fix }]);
}

/** Runs `work`, naming each fault by its flag, or else by its place in the deal file. */
function withFlagNames<T>(opened: OpenedDeal, work: () => T): T {
  const named = (fault: Fault): Fault => {
    const key = String(fault.path?.[0]);
    const flag = key === "scenario" ? "--scenario" : REQUEST_FLAGS[key as keyof CashflowRequest]?.[0].split(" ")[0];
    return flag ? { key: flag, message: fault.message, fix: fault.fix } : opened.locate(fault);
  };
  try {
    return work();
  } catch (error) {
    throw isInputError(error) ? new InputError(error.faults.map(named)) : error;
  }
}

/** `level=Aaa,spike=2`, or `default`. */
function parseChoice(text: string): Record<string, string> {
  if (text.trim() === "default") return {};
  const pairs = text.split(/,(?=[^,=]+=)/).map((pair): [string, string] => {
    const [, axis, value] = /^([^=]+)=(.+)$/.exec(pair) ?? [];
    if (axis === undefined || value === undefined) {
      return refuse(
        "--scenario",
        `"${pair}" is not axis=value`,
        "Write it as level=Aaa,spike=2. --scenarios lists the axes.",
      );
    }
    return [axis.trim(), value.trim()];
  });
  const axes = pairs.map(([axis]) => axis.toLowerCase());
  const repeated = axes.find((axis, at) => axes.indexOf(axis) < at);
  if (repeated) refuse("--scenario", `${repeated} is given twice`, "Give each axis one value.");
  return Object.fromEntries(pairs);
}

/** Those named with `-m`, or else those with a grid that apply to the deal, or else those that lack only data. */
async function withGrids(opened: OpenedDeal, flags: Flags): Promise<readonly Methodology[]> {
  const { methodologies, named } = await chooseMethodologies(flags);
  if (named) return methodologies;
  const { deal } = opened;
  const withStatus = (status: string): Methodology[] =>
    inDealFile(opened, () =>
      methodologies.filter((one) => one.scenarios && one.applies(deal, optionsOf(one, deal)).status === status),
    );
  const applying = withStatus("applies");
  return applying.length > 0 ? applying : withStatus("missing-data");
}

async function listScenarios(opened: OpenedDeal, flags: Flags): Promise<void> {
  const grids = (await withGrids(opened, flags)).map((methodology) => {
    const grid = inDealFile(opened, () => scenarioGrid(methodology, opened.deal));
    return "axes" in grid ? { methodology: methodology.id, axes: grid.axes } : { methodology: methodology.id, ...grid };
  });
  if (flags.json) return printJson({ formatVersion: 1, deal: opened.deal.name, grids });
  const columns = ["Axis", "Meaning", "Values", "Default"].map((name) => ({ name, align: "left" as const }));
  const blocks = grids.map((grid) => {
    const rows = grid.axes?.map((axis) => [axis.name, axis.meaning, valuesInBrief(axis.values), axis.default]);
    return `${styled(grid.methodology, "bold")}\n${"reason" in grid ? paragraph(grid.reason) : table(columns, rows ?? [], 42)}`;
  });
  print(
    ...blocks,
    paragraph("Open one with -m ID --scenario axis=value,axis=value. An axis left out takes its default.", "dim"),
  );
}

async function runOf(opened: OpenedDeal, flags: Flags): Promise<Cashflows> {
  const { deal } = opened;
  const { scenario } = flags;
  const needsOne = scenario !== undefined || flags.methodology !== undefined;
  const methodologies = needsOne || deal.assetClass !== "corporate" ? await withGrids(opened, flags) : [];
  const [first] = methodologies;
  if (needsOne && (!first || methodologies.length > 1)) {
    const ids = methodologies.map(({ id }) => id).join(", ");
    refuse(
      "--methodology",
      "a run comes from one methodology",
      ids ? `Give -m with one of: ${ids}.` : "None applies to this deal.",
    );
  }
  if (first && scenario !== undefined)
    return withFlagNames(opened, () => gridCashflows(deal, first, parseChoice(scenario)));
  const request = Object.fromEntries(REQUEST_KEYS.map((key) => [key, flags[key]]));
  return withFlagNames(opened, () => cashflows(deal, request, methodologies));
}

function datesToPrint({ periods }: Cashflows, { date, summary, csv, xlsx }: Flags): readonly LedgerPeriod[] {
  if (date === undefined) return summary || (csv ?? xlsx) !== undefined ? [] : periods;
  const found = periods.filter((period) => period.date === date);
  const near = periods.find((period) => period.date > date) ?? periods.at(-1);
  return found.length > 0
    ? found
    : refuse("--date", `"${date}" is not a payment date of this run`, `Try ${near?.date}.`);
}

/** Both names are checked before either file is written. */
async function checkOutputs({ csv, xlsx }: Flags): Promise<void> {
  for (const out of [csv, xlsx]) if (out !== undefined) await refuseInputAsOutput(out);
  if (csv !== undefined && xlsx !== undefined && resolve(csv) === resolve(xlsx))
    refuse("--xlsx", `${xlsx} is also the CSV file`, "Choose another name.");
}

export function define(command: Command): void {
  command.argument("<deal>", "a deal file, YAML or JSON");
  for (const [flag, meaning, parse = String] of Object.values(REQUEST_FLAGS)) {
    command.option(flag, meaning, (text: string) => parse(text));
  }
  const option = (flag: string, meaning: string, ...conflicts: string[]): Option =>
    new Option(flag, meaning).conflicts(conflicts);
  addMethodologyFlags(command)
    .addOption(option("--scenario <axes>", "a run from the grid of -m: level=Aaa,spike=2, or default", ...REQUEST_KEYS))
    .addOption(
      option(
        "--scenarios",
        "list each methodology's grid",
        ...REQUEST_KEYS,
        "scenario",
        "csv",
        "xlsx",
        "date",
        "summary",
      ),
    )
    .addOption(option("--date <date>", "print the tests and payments of this date only", "summary", "json"))
    .addOption(option("--summary", "print the classes and the pool only", "json"))
    .option("--json", "print the whole ledger")
    .option("--csv <file>", "write the whole ledger as one table")
    .option("--xlsx <file>", "write the whole ledger as a workbook")
    .action(async (file: string, flags: Flags) => {
      const opened = await openDeal(file, await chooseMethodologies(flags));
      if (flags.scenarios) return listScenarios(opened, flags);
      await checkOutputs(flags);
      const run = await runOf(opened, flags);
      const dates = datesToPrint(run, flags);
      if (flags.csv !== undefined) await writeCsv(flags.csv, longSheet(run));
      if (flags.xlsx !== undefined) await writeXlsx(flags.xlsx, workbookSheets(run));
      if (flags.json) printJson(run);
      else print(...ledgerText(run, dates));
    });
}
