import { runSizeJob, type SizeJob, type SizeJobResult } from "@clo-ratings/analysis";
import type { Deal } from "@clo-ratings/deal";
import { workerData } from "piscina";
import { chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { answer } from "./answer.js";
import type { Answer } from "./threads.js";

export interface SizeData {
  readonly deal: Deal;
  readonly flags: MethodologyFlags;
}

const { deal, flags }: SizeData = workerData;
const { methodologies } = await chooseMethodologies(flags);
const cache = new Map<string, unknown>();

export default function run(job: SizeJob): Answer<SizeJobResult> {
  return answer(() => runSizeJob(deal, methodologies, job, { cache }));
}
