// Everything that the page asks of a worker. Each job takes and returns what `postMessage` can carry.
import {
  applyWhatIf,
  type DealDiff,
  diffDeals,
  rateWhatIf,
  type SizeSettings,
  type Sizing,
  type StressReport,
  sizeDeal,
  stressDeal,
  type WhatIf,
} from "@clo-ratings/analysis";
import { type Deal, parseDeal } from "@clo-ratings/deal";
import {
  type CashflowRequest,
  gridCashflows,
  type Result,
  type ScenarioGrid,
  scenarioGrid,
} from "@clo-ratings/methodology";
import { type Matrix, matrix } from "@clo-ratings/moodys-bet";
import { type DealEdit, resizeEdits } from "@clo-ratings/readers";
import { type Projection, project, projectionOf } from "../projection.js";
import type { Extras } from "../report/report.js";
import type { NamedFile } from "../state/source.js";
import { allMethodologies, methodologyOf } from "./methodologies.js";
import { type DealHandle, open } from "./open.js";

export type Progress = (done: number) => void;

interface OnDeal {
  readonly deal: DealHandle;
}

export interface Rated {
  readonly result: Result;
  /** The deal's tranches as the what-if leaves them, and the edits that would write their sizes to its file. */
  readonly tranches: Deal["tranches"];
  readonly edits: readonly DealEdit[];
}

export type Scenario =
  | { readonly request: CashflowRequest }
  | { readonly methodology: string; readonly choice: Readonly<Record<string, string>> };

export type Sized = Omit<Sizing, "sized"> & { readonly edits: readonly DealEdit[] };

const MOST_CACHED = 300;

/** Keys spell out their inputs, so entries stay good when the deal is edited. */
const cache = new Map<string, unknown>();
let held: { readonly id: string; readonly deal: Deal } | undefined;

async function dealOf({ id, json }: DealHandle): Promise<Deal> {
  for (const key of [...cache.keys()].slice(0, -MOST_CACHED)) cache.delete(key);
  if (held?.id !== id) held = { id, deal: JSON.parse(await json.text()) };
  return held.deal;
}

export const JOBS = {
  open,

  async rate(job: OnDeal & { methodology: string; whatIf: WhatIf }, onProgress: Progress): Promise<Rated> {
    const deal = await dealOf(job.deal);
    const resized = applyWhatIf(deal, { balances: job.whatIf.balances }).deal;
    // A class may have shrunk below what an instrument or its own schedule needs of it.
    if (resized !== deal) parseDeal(resized);
    const result = rateWhatIf(await methodologyOf(job.methodology), deal, job.whatIf, {
      cache,
      detail: true,
      onProgress,
    });

    return { result, tranches: resized.tranches, edits: resizeEdits(deal, resized) };
  },

  async cashflows(job: OnDeal & { scenario: Scenario }): Promise<Projection & { axes?: ScenarioGrid["axes"] }> {
    const [deal, { scenario }] = [await dealOf(job.deal), job];
    if ("request" in scenario) return project(deal, await allMethodologies(), scenario.request);
    const methodology = await methodologyOf(scenario.methodology);
    const grid = scenarioGrid(methodology, deal);
    const run = projectionOf(gridCashflows(deal, methodology, scenario.choice));
    return { ...run, axes: "axes" in grid ? grid.axes : undefined };
  },

  async matrix(job: OnDeal, onProgress: Progress): Promise<Matrix> {
    return matrix(await dealOf(job.deal), { onProgress });
  },

  async stress(job: OnDeal & { methodology: string }, onProgress: Progress): Promise<StressReport> {
    return stressDeal(await dealOf(job.deal), [await methodologyOf(job.methodology)], { cache, onProgress });
  },

  async size(job: OnDeal & Pick<SizeSettings, "countAll">, onProgress: Progress): Promise<Sized> {
    const deal = await dealOf(job.deal);
    const { sized, ...sizing } = sizeDeal(deal, await allMethodologies(), {
      countAll: job.countAll,
      cache,
      onProgress,
    });
    return { ...sizing, edits: resizeEdits(deal, sized) };
  },

  async diff(job: { old: DealHandle; next: DealHandle; methodology: string }, onProgress: Progress): Promise<DealDiff> {
    const [old, next] = [await dealOf(job.old), await dealOf(job.next)];
    return diffDeals(old, next, [await methodologyOf(job.methodology)], { cache, onProgress });
  },

  async report(job: OnDeal & Extras & { results: readonly Result[]; inputs: readonly NamedFile[] }): Promise<string> {
    const { committeeReport } = await import("../report/html.js");
    const read = job.inputs.map(async ({ name, blob }) => ({ name, bytes: new Uint8Array(await blob.arrayBuffer()) }));
    const [deal, inputs] = [await dealOf(job.deal), await Promise.all(read)];
    return committeeReport({ ...job, deal, inputs, methodologies: await allMethodologies() });
  },
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
