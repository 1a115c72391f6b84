import type { WhatIf } from "@clo-ratings/analysis";
import { describeFault } from "@clo-ratings/deal";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { download, nameAfter } from "../state/files.js";
import { useJob } from "../state/use-job.js";
import { describeWhatIf } from "../what-if.js";
import type { JobInput, Subject } from "../work/jobs.js";
import type { Ready } from "../work/open.js";

interface Props {
  readonly ready: Ready;
  /** For the file's name. */
  readonly what: string;
  /** Absent while the view has nothing that is current. */
  readonly subject?: Subject;
  readonly whatIf?: WhatIf;
}

/** Buttons that save a view as the command would. */
export function Exports({ ready, what, subject, whatIf = {} }: Props): VNode {
  const [order, setOrder] = useState<JobInput<"export"> & { name: string }>();
  const { value, faults, busy } = useJob("export", order);
  useEffect(() => {
    if (order && value && !busy) download(order.name, value);
  }, [value]);
  const stem = nameAfter(ready, what + (describeWhatIf(whatIf) && "-what-if"));
  return (
    <fieldset class="segments" aria-label="Export">
      {!busy && faults && (
        <b class="bad" role="alert">
          ✕ {faults.map(describeFault).join(" ")}&nbsp;
        </b>
      )}
      {busy && <progress aria-label="Writing the file" />}
      {(["csv", "xlsx"] as const).map((format) => (
        <button
          type="button"
          title={`Download ${stem}.${format}`}
          disabled={!subject || busy}
          onClick={() =>
            setOrder(subject && { deal: ready.handle, whatIf, subject, format, name: `${stem}.${format}` })
          }
        >
          {format.toUpperCase()}
        </button>
      ))}
    </fieldset>
  );
}
