import { isAbsolute, parse, relative, sep } from "node:path";
import { InputError } from "@clo-ratings/deal";
import { builtInsOnly } from "../methodologies.js";
import { printWarning } from "../output/terminal.js";
import { type Flags, settingsOf } from "../portfolio/flags.js";
import { openPool } from "../portfolio/open.js";
import { lacksLeverage, starterText } from "./starter.js";

/** The text of a deal file in `folder` that names the tape where it is, and reads it as the flags do. */
export async function dealAround(file: string, folder: string, flags: Flags): Promise<string> {
  const refuse = (message: string, fix: string): InputError => new InputError([{ file, message, fix }]);
  if (/\.(ya?ml|json)$/i.test(file))
    throw refuse("is a deal file, not a tape", "Give a CSV, TSV or XLSX file of loans.");
  const { pool, tape, warnings } = await openPool(file, { ...flags, ...(await builtInsOnly()) });
  if (!pool?.performing.length) throw refuse("has no performing loan", "See how it is read with clo portfolio.");
  for (const { message } of warnings) printWarning(message);
  const { assetClass } = pool.settings;
  if (lacksLeverage(pool)) {
    printWarning("Some loans have no ltv, value, or ncf with a cap_rate, so the pool's losses are placeholders too.");
  }
  if (assetClass === "sme" && pool.performing.every(({ maturity }) => maturity === undefined)) {
    printWarning("To be rated, an SME tape needs a maturity column.");
  }
  const path = isAbsolute(file) ? file : relative(folder, file);
  const isDated = Boolean(flags.asOf ?? tape?.asOf);
  return starterText({
    name: parse(file).name,
    tape: path.replaceAll(sep, "/"),
    pool,
    isDated,
    settings: settingsOf(flags),
  });
}
