// Opens a tape or a deal as a pool.
import { type AssetClass, type DeclaredColumns, loanFaults, resolvePool } from "@clo-ratings/core-portfolio";
import { type DealFile, faultAt, InputError, poolOfDeal } from "@clo-ratings/deal";
import { readTape, type Tape, TapeError } from "@clo-ratings/readers";
import type { OpenedPool } from "@clo-ratings/reports";
import { addMonths, paymentDayOf } from "@clo-ratings/waterfall";
import { readInput } from "../files.js";
import { readDealFile } from "../open-deal.js";
import { stepDone } from "../output/progress.js";
import { type Flags as PoolFlags, refuseTapeFlags, settingsOf } from "./flags.js";

type Flags = PoolFlags & { readonly declaredColumns: DeclaredColumns };

/** What a header or an industry number means depends on the asset class, so a tape of another class is read again. */
async function readAnyTape(file: string, flags: Flags): Promise<Tape & { assetClass: AssetClass }> {
  const bytes = await readInput(file);
  const { asOf, currency, declaredColumns } = flags;
  const options = { file, asOf, currency, declaredColumns, settingsBy: "flags" as const, ...settingsOf(flags) };
  const readAs = async (assetClass: AssetClass | undefined): Promise<Tape & { assetClass: AssetClass }> => ({
    ...(await readTape(bytes, { ...options, assetClass })),
    assetClass: assetClass ?? "corporate",
  });
  if (flags.assetClass) return readAs(flags.assetClass);
  const first = await readAs(undefined).catch((error: unknown) => {
    if (error instanceof TapeError && (error.report.assetClass ?? "corporate") !== "corporate") return error;
    throw error;
  });
  const { assetClass = "corporate" } = first.report;
  return assetClass === "corporate" && !(first instanceof TapeError) ? first : readAs(assetClass);
}

async function openTape(file: string, flags: Flags): Promise<OpenedPool> {
  const { loans, lines, report, assetClass } = await readAnyTape(file, flags).finally(stepDone);
  const asOf = flags.asOf ?? report.asOf ?? new Date().toISOString().slice(0, 10);
  const { currency, index, unrated } = flags;
  const options = { asOf, assetClass, currency, index, unrated, fxRates: settingsOf(flags).fxRates };
  const faults = loanFaults(loans, options);
  if (faults.length > 0) {
    throw new InputError(
      faults.map(({ index, field, message, fix }) => ({
        file,
        line: lines[index],
        key: field,
        message,
        fix: fix?.replace(/portfolio\.fxRates\.(\w+)/, "--fx $1=RATE"),
      })),
    );
  }
  const undated = {
    code: "no-as-of",
    message: `The tape gives no date, so lives are from today, ${asOf}. Give --as-of.`,
  };
  const warnings = [...report.warnings, ...(flags.asOf || report.asOf ? [] : [undated])];
  if (!flags.assetClass && !report.assetClass) {
    const message =
      "The columns do not show what kind of pool this is, so it was taken as corporate. Give --asset-class.";
    warnings.push({ code: "asset-class", message });
  }
  return { name: file, asOf, assetClass, pool: resolvePool(loans, options), tape: report, warnings };
}

/** The deal on another date, with the first payment that follows it. Its period starts afresh, with no interest in hand. */
function movedTo(asOf: string, { dates, paymentsPerYear }: DealFile): DealFile["dates"] {
  if (asOf >= dates.maturity) {
    throw new InputError([faultAt(["dates", "maturity"], `is not after --as-of ${asOf}`, "Give an earlier --as-of.")]);
  }
  const paymentDay = paymentDayOf(dates);
  let { firstPayment } = dates;
  for (let periods = 1; firstPayment <= asOf; periods++) {
    firstPayment = addMonths(dates.firstPayment, (periods * 12) / paymentsPerYear, paymentDay);
  }
  const next =
    firstPayment < dates.maturity
      ? { firstPayment, paymentDay }
      : { firstPayment: dates.maturity, paymentDay: undefined };
  return { ...dates, asOf, accrualStart: undefined, ...next };
}

async function openDealPool(file: string, flags: Flags): Promise<OpenedPool> {
  refuseTapeFlags(flags, file);
  const reading = { ...flags, settingsBy: "flags" } as const;
  const { deal, tape, warnings, locate } = await readDealFile(file, reading, (written) => ({
    ...written,
    dates: flags.asOf ? movedTo(flags.asOf, written) : written.dates,
    portfolio: {
      ...written.portfolio,
      ...(flags.asOf && { interestCash: undefined }),
      ...settingsOf(flags, written.portfolio),
    },
  }));
  const pool = poolOfDeal(deal, { unrated: flags.unrated });
  return { name: deal.name, asOf: deal.dates.asOf, assetClass: deal.assetClass, deal, pool, tape, warnings, locate };
}

export function openPool(file: string, flags: Flags): Promise<OpenedPool> {
  return /\.(ya?ml|json)$/i.test(file) ? openDealPool(file, flags) : openTape(file, flags);
}
