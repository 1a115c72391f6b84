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
  type Cashflows,
  type Gaps,
  gridCashflows,
  type Result,
  reportOf,
  type ScenarioGrid,
  scenarioGrid,
} from "@clo-ratings/methodology";
import { type Matrix, matrix, moodysBet } from "@clo-ratings/moodys-bet";
import { type DealEdit, resizeEdits } from "@clo-ratings/readers";
import { ownRun, type Projection, projectionOf } from "../projection.js";
import type { Extras } from "../report/report.js";
import { describeWhatIf } from "../what-if.js";
import type { Content, Format } from "./exports.js";
import { allMethodologies, methodologyOf } from "./methodologies.js";
import { bytesOf, type DealHandle, open } from "./open.js";
import type { NamedFile } from "./source.js";
import type { Traded, TradeOrder } from "./trade.js";

export type Progress = (done: number) => void;

interface OnDeal {
  readonly deal: DealHandle;
}

export interface OnWhatIf extends OnDeal {
  readonly whatIf: WhatIf;
}

/** What a view has to export. */
export type Subject =
  | { readonly results: readonly Result[]; readonly countAll: boolean }
  | { readonly scenario: Scenario }
  | { readonly stress: StressReport }
  | { readonly matrix: Matrix };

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

async function runOf(deal: Deal, scenario: Scenario): Promise<Cashflows> {
  if ("request" in scenario) return ownRun(deal, await allMethodologies(), scenario.request);
  return gridCashflows(deal, await methodologyOf(scenario.methodology), scenario.choice);
}

async function contentOf(deal: Deal, whatIf: WhatIf, subject: Subject): Promise<Content> {
  if ("stress" in subject) return subject;
  if ("scenario" in subject) return { run: await runOf(deal, subject.scenario) };
  if ("matrix" in subject) return { ...subject, methodology: moodysBet.name, notice: reportOf(deal, []).notice };
  // The command's files also have the methodologies that are folded away.
  const results = (await allMethodologies()).map(
    (one) => subject.results.find(({ methodology }) => methodology === one.id) ?? rateWhatIf(one, deal, whatIf),
  );
  return { report: reportOf(deal, results), countAll: subject.countAll };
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
    const grid = "methodology" in scenario && scenarioGrid(await methodologyOf(scenario.methodology), deal);
    return { ...projectionOf(await runOf(deal, scenario), deal), axes: grid && "axes" in grid ? grid.axes : undefined };
  },

  async matrix(job: OnWhatIf, onProgress: Progress): Promise<Matrix> {
    const { deal, shock } = applyWhatIf(await dealOf(job.deal), job.whatIf);
    return matrix(deal, { recovery: shock.recovery, onProgress });
  },

  async stress(job: OnWhatIf & { methodology: string }, onProgress: Progress): Promise<StressReport> {
    const { deal, shock } = applyWhatIf(await dealOf(job.deal), job.whatIf);
    return stressDeal(deal, [await methodologyOf(job.methodology)], { shock, cache, onProgress });
  },

  async size(job: OnWhatIf & Pick<SizeSettings, "countAll">, onProgress: Progress): Promise<Sized> {
    const written = await dealOf(job.deal);
    const { deal, shock } = applyWhatIf(written, job.whatIf);
    const settings = { countAll: job.countAll, shock, cache, onProgress };
    const { sized, ...sizing } = sizeDeal(deal, await allMethodologies(), settings);
    return { ...sizing, edits: resizeEdits(written, sized) };
  },

  async trade(job: OnDeal & TradeOrder, onProgress: Progress): Promise<Traded> {
    return (await import("./trade.js")).traded(await dealOf(job.deal), job, onProgress);
  },

  async export(job: OnWhatIf & { format: Format; subject: Subject }): Promise<Blob> {
    const content = await contentOf(await dealOf(job.deal), job.whatIf, job.subject);
    return (await import("./exports.js")).exported(content, job.format, describeWhatIf(job.whatIf));
  },

  async workbook({ result, gaps, file, ...job }: OnDeal & { result: Result; gaps: Gaps; file: string }): Promise<Blob> {
    const { ratingWorkbook } = await import("@clo-ratings/reports/workbook");
    const [deal, methodology] = [await dealOf(job.deal), await methodologyOf(result.methodology)];
    const reading = { tape: { skipped: gaps.rowsLeftOut }, curveUnit: gaps.curveUnit };
    const { bytes } = ratingWorkbook(methodology, deal, result, { opening: [file], reading, cache });
    return (await import("./exports.js")).blobOf(bytes, "xlsx");
  },

  async diff(job: { old: DealHandle; next: DealHandle; methodology: string }, onProgress: Progress): Promise<DealDiff> {
    const [old, next] = [await dealOf(job.old), await dealOf(job.next)];
    return diffDeals(old, next, [await methodologyOf(job.methodology)], { cache, onProgress });
  },

  async report(job: OnDeal & Extras & { results: readonly Result[]; inputs: readonly NamedFile[] }): Promise<string> {
    const { committeeReport } = await import("../report/html.js");
    const read = job.inputs.map(async ({ name, blob }) => ({ name, bytes: await bytesOf(blob) }));
    const [deal, inputs] = [await dealOf(job.deal), await Promise.all(read)];
    return committeeReport({ ...job, deal, inputs, methodologies: await allMethodologies() });
  },
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
