import { describeFault } from "@clo-ratings/deal";
import type { Result } from "@clo-ratings/methodology";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { baseName } from "../format.js";
import { download, nameAfter } from "../state/files.js";
import { useJob } from "../state/use-job.js";
import type { JobInput } from "../work/jobs.js";
import type { Ready } from "../work/open.js";

interface Props {
  readonly ready: Ready;
  /** Of the deal as written: no formula follows a what-if. */
  readonly result?: Result;
  readonly moved: boolean;
}

/** Saves what `clo explain --xlsx` writes. */
export function WorkbookButton({ ready, result, moved }: Props): VNode {
  const [order, setOrder] = useState<JobInput<"workbook"> & { name: string }>();
  const { value, faults, busy } = useJob("workbook", order);
  useEffect(() => {
    if (order && value && !busy) download(order.name, value);
  }, [value]);
  const name = `${nameAfter(ready, `${result?.methodology}-workings`)}.xlsx`;
  const [deal, file] = [ready.handle, baseName(ready.inputs[0]?.name ?? "DEAL")];
  return (
    <p>
      <button
        type="button"
        title={`Download ${name}, which rebuilds every class's rating with live formulas`}
        disabled={!result || busy}
        onClick={() => setOrder(result && { deal, result, gaps: ready.gaps, file, name })}
      >
        Validation workbook{moved && ", without the what-if"}
      </button>{" "}
      {busy && <progress aria-label="Writing the workbook" />}
      {!busy && faults && (
        <b class="bad" role="alert">
          ✕ {faults.map(describeFault).join(" ")}
        </b>
      )}
    </p>
  );
}
