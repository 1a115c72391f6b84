import type { Deal } from "@clo-ratings/deal";
import { type MatrixCell, matrix } from "@clo-ratings/moodys-bet";
import { workerData } from "piscina";
import { answer } from "./answer.js";
import type { Answer } from "./threads.js";

export interface MatrixData {
  readonly deal: Deal;
  readonly diversity: readonly number[];
}

/** One spread's row, whose cells share their runs. */
export default function row(was: number): Answer<readonly MatrixCell[]> {
  const { deal, diversity }: MatrixData = workerData;
  return answer(() => matrix(deal, { was: [was], diversity }).cells);
}
