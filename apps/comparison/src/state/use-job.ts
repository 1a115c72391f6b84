import type { Fault } from "@clo-ratings/deal";
import { useEffect, useState } from "preact/hooks";
import type { JobInput, JobName, JobOutput } from "../work/jobs.js";
import { Lane, type Outcome } from "../work/lane.js";

export interface JobState<Value, Input = unknown> {
  /** While `busy`, these are from the input before. */
  readonly value?: Value;
  readonly faults?: readonly Fault[];
  /** The input that they answer. */
  readonly input?: Input;
  readonly busy: boolean;
  readonly progress?: number;
}

/** Runs a job on a worker of its own whenever `input` is a new object. With no input, the job is cancelled. */
export function useJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name> | undefined,
): JobState<JobOutput<Name>, JobInput<Name>> {
  const [lane] = useState(() => new Lane());
  const [answer, setAnswer] = useState<Outcome<JobOutput<Name>> & { input: JobInput<Name> }>();
  const [step, setStep] = useState<{ input: unknown; progress: number }>();
  useEffect(() => {
    if (input === undefined) return lane.cancel();
    lane.run(name, input, (reply) =>
      "progress" in reply ? setStep({ ...reply, input }) : setAnswer({ ...reply, input }),
    );
  }, [lane, name, input]);
  useEffect(() => () => lane.close(), [lane]);
  const busy = input !== undefined && answer?.input !== input;
  return { ...answer, busy, progress: busy && step?.input === input ? step?.progress : undefined };
}
