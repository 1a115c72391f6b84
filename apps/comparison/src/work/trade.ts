// Reads a file of trades and tries it on the deal. It is loaded on demand, since it brings the tape reader.
import { type TradeReport, type TradeSettings, tradeDeal } from "@clo-ratings/analysis";
import type { Deal } from "@clo-ratings/deal";
import { columnsOf } from "@clo-ratings/methodology";
import { readTrades, type TapeReport } from "@clo-ratings/readers";
import { allMethodologies } from "./methodologies.js";
import { bytesOf } from "./open.js";
import type { NamedFile } from "./source.js";

export interface TradeOrder extends Pick<TradeSettings, "countAll" | "inReserve"> {
  readonly file: NamedFile;
}

export interface Traded {
  readonly report: TradeReport;
  /** How the file of trades was read. */
  readonly read: TapeReport;
}

export async function traded(
  deal: Deal,
  { file, countAll, inReserve }: TradeOrder,
  onProgress: TradeSettings["onProgress"],
): Promise<Traded> {
  const methodologies = await allMethodologies();
  const { assetClass, currency } = deal;
  const declaredColumns = { ...deal.portfolio.declaredColumns, ...columnsOf(methodologies) };
  const reading = { file: file.name, assetClass, currency, declaredColumns };
  const { trades, report: read } = await readTrades(await bytesOf(file.blob), { ...reading, settingsBy: "none" });
  return { report: tradeDeal(deal, trades, methodologies, { countAll, inReserve, declaredColumns, onProgress }), read };
}
