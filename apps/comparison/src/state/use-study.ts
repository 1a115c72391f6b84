// The long jobs on a deal: each starts when its tab is first opened, and runs on until it is done or stale.
import { useMemo, useState } from "preact/hooks";
import type { JobOutput } from "../work/jobs.js";
import type { DealHandle } from "../work/open.js";
import { type JobState, useJob } from "./use-job.js";

export interface Study<Value> extends JobState<Value> {
  readonly start: () => void;
  readonly cancel: () => void;
}

type StudyName = "matrix" | "stress" | "size";

/** A result is only ever of the deal and the settings that are given now. */
export function useStudy<Name extends StudyName>(
  name: Name,
  deal: DealHandle | undefined,
  settings: Omit<Parameters<typeof useJob<Name>>[1] & object, "deal">,
): Study<JobOutput<Name>> {
  const [started, setStarted] = useState<DealHandle>();
  const key = JSON.stringify(settings);
  const input = useMemo(() => (deal && deal === started ? { ...settings, deal } : undefined), [deal, started, key]);
  const { busy, progress, ...outcome } = useJob(name, input as never);
  const controls = { start: () => setStarted(deal), cancel: () => setStarted(undefined) };
  return { ...(input && !busy && outcome), busy, progress, ...controls };
}
