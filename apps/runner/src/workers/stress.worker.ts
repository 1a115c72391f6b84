import { runStressJob, type StressJob, type StressJobResult } from "@clo-ratings/analysis";
import type { Deal } from "@clo-ratings/deal";
import type { Methodology, Result } from "@clo-ratings/methodology";
import { workerData } from "piscina";
import { chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { answer } from "./answer.js";
import type { Answer } from "./threads.js";

export interface StressData {
  readonly deal: Deal;
  readonly flags: MethodologyFlags;
  readonly results: readonly Result[];
}

const { deal, flags, results }: StressData = workerData;
const { methodologies } = await chooseMethodologies(flags);
const cache = new Map<string, unknown>();

export default function run(job: StressJob): Answer<StressJobResult> {
  const methodology = methodologies.find(({ id }) => id === job.methodology) as Methodology;
  const base = results.find((result) => result.methodology === job.methodology) as Result;
  return answer(() => runStressJob(methodology, deal, base, job, cache));
}
