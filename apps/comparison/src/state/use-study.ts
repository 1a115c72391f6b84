// The long jobs on a deal: each starts when its tab is first opened, and runs on until it is done or stale.

import type { WhatIf } from "@clo-ratings/analysis";
import { useMemo, useState } from "preact/hooks";
import { describeWhatIf } from "../what-if.js";
import type { JobInput, JobOutput, OnWhatIf } from "../work/jobs.js";
import type { DealHandle } from "../work/open.js";
import { type JobState, useJob } from "./use-job.js";

export interface Study<Value> extends JobState<Value> {
  readonly whatIf: WhatIf;
  readonly start: () => void;
  readonly cancel: () => void;
}

type StudyName = "matrix" | "stress" | "size";

/**
 * A result is only ever of the deal, the what-if and the settings that are given now. A new what-if waits for `start`,
 * so that no study runs behind a slider that is being dragged.
 */
export function useStudy<Name extends StudyName>(
  name: Name,
  deal: DealHandle | undefined,
  whatIf: WhatIf,
  settings: Omit<JobInput<Name>, keyof OnWhatIf>,
): Study<JobOutput<Name>> {
  const [started, setStarted] = useState<string>();
  const [subject, key] = [deal && deal.id + JSON.stringify(whatIf), JSON.stringify(settings)];
  const input = useMemo(
    () => (subject && subject === started ? { ...settings, deal, whatIf } : undefined),
    [subject, started, key],
  );
  const { busy, progress, ...outcome } = useJob(name, input as never);
  const controls = { start: () => setStarted(subject), cancel: () => setStarted(undefined) };
  return { ...(input && !busy && outcome), busy, progress, whatIf, ...controls };
}

/** For the report, once it is done. */
export const studied = <Value>({ value, whatIf }: Study<Value>): { value: Value; moves: string } | undefined =>
  value ? { value, moves: describeWhatIf(whatIf) } : undefined;
