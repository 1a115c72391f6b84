import type { WhatIf } from "@clo-ratings/analysis";
import type { Fault } from "@clo-ratings/deal";
import { outOfScopeLine } from "@clo-ratings/methodology";
import { useEffect, useState } from "preact/hooks";
import type { Extras } from "../report/report.js";
import { describeWhatIf } from "../what-if.js";
import type { JobInput } from "../work/jobs.js";
import type { Ready } from "../work/open.js";
import { download, nameAfter } from "./files.js";
import { useJob } from "./use-job.js";
import type { Ratings } from "./use-ratings.js";

interface Reporter {
  readonly busy: boolean;
  readonly faults?: readonly Fault[];
  /** Absent until every methodology has answered, since a report must not lack one. */
  readonly write?: () => void;
}

/** Renders the committee report on a worker, and downloads it. */
export function useReport(
  ready: Ready | undefined,
  { columns, folded, stack }: Ratings,
  whatIf: WhatIf,
  extras: Omit<Extras, "warnings" | "curveUnit" | "whatIf">,
): Reporter {
  const [order, setOrder] = useState<JobInput<"report">>();
  const { value, busy, ...job } = useJob("report", order);
  const faults = job.input?.deal === ready?.handle ? job.faults : undefined;
  useEffect(() => {
    if (order && value && !busy) download(nameAfter(order, "report.html"), value, "text/html");
  }, [busy]);
  const results = columns.flatMap(({ asWritten }) => asWritten ?? []);
  const moved = columns.flatMap((column) => (column.busy ? [] : (column.result ?? [])));
  if (!ready || results.length < columns.length || moved.length < columns.length) return { busy, faults };
  const moves = describeWhatIf(whatIf);
  const scenario = moves && stack ? { moves, tranches: stack.tranches, results: moved } : undefined;
  const aside = folded.length > 0 ? outOfScopeLine(folded) : undefined;
  const {
    handle: deal,
    inputs,
    warnings,
    gaps: { curveUnit },
  } = ready;
  return {
    busy,
    faults,
    write: () => setOrder({ ...extras, deal, inputs, warnings, curveUnit, results, aside, whatIf: scenario }),
  };
}
