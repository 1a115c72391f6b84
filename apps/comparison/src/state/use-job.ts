import type { Fault } from "@clo-ratings/methodology";
import { useEffect, useState } from "preact/hooks";
import type { JobInput, JobName, JobOutput } from "../work/jobs.js";
import { Lane, type Outcome } from "../work/lane.js";

export interface JobState<Value> {
  /** While `busy`, these are from the input before. */
  readonly value?: Value;
  readonly faults?: readonly Fault[];
  readonly busy: boolean;
  readonly progress?: number;
}

interface Heard<Value> {
  readonly outcome?: Outcome<Value>;
  /** The input that `outcome` answers. */
  readonly input?: unknown;
  readonly progress?: number;
}

/** Runs a job on a worker of its own whenever `input` is a new object. With no input, the job is cancelled. */
export function useJob<Name extends JobName>(name: Name, input: JobInput<Name> | undefined): JobState<JobOutput<Name>> {
  const [lane] = useState(() => new Lane());
  const [heard, setHeard] = useState<Heard<JobOutput<Name>>>({});
  useEffect(() => {
    if (input === undefined) return lane.cancel();
    lane.run(name, input, (reply) =>
      setHeard((before) => ("progress" in reply ? { ...before, ...reply } : { outcome: reply, input })),
    );
  }, [lane, name, input]);
  useEffect(() => () => lane.close(), [lane]);
  return { ...heard.outcome, busy: input !== undefined && heard.input !== input, progress: heard.progress };
}
