// What stands around whichever view is open.
import type { Fault } from "@clo-ratings/methodology";
import type { TapeReport } from "@clo-ratings/readers";
import type { ComponentChildren, VNode } from "preact";
import { useErrorBoundary } from "preact/hooks";
import { counted, dealLine, shortened } from "../format.js";
import { Faults, Panel } from "../parts/basics.js";
import { baseName, valueAt } from "../state/source.js";
import type { Desk } from "../state/use-source.js";
import type { Tab } from "./tabs.js";

/** A fault in one view leaves the rest of the page, and the user's edits, standing. */
export function Guard({ children }: { children: ComponentChildren }): ComponentChildren {
  const [error] = useErrorBoundary();
  return error ? <Faults faults={[{ message: `Internal fault: ${error.message}` }]} /> : children;
}

export function Heading({ desk: { source, opened, undo } }: { desk: Desk }): VNode {
  const { terms, inputs = source ? [source.deal] : [] } = opened?.ready ?? {};
  const name = terms?.name ?? valueAt(opened?.written, ["name"]);
  const edits = source?.edits.length ?? 0;
  return (
    <div class="deal">
      <h1>{typeof name === "string" ? name : source?.deal.name}</h1>
      <span>
        {[terms && dealLine(terms), inputs.map(({ name }) => baseName(name)).join(", ")].filter(Boolean).join(" · ")}
      </span>
      {edits > 0 && (
        <button type="button" class="link" onClick={undo} title={counted(edits, "edit")}>
          Edited: undo
        </button>
      )}
    </div>
  );
}

/** A column that was passed over may be one that the ratings needed. */
export function UnreadColumns({ tape, onCheck }: { tape?: TapeReport; onCheck: () => void }): VNode | null {
  if (!tape?.unused.length) return null;
  return (
    <p class="notice">
      {baseName(tape.file)}: {counted(tape.columns.length, "column")} read, and {tape.unused.length} not:{" "}
      {shortened(tape.unused.join(", "), 120)}.{" "}
      <button type="button" class="link" onClick={onCheck}>
        Check the columns
      </button>
    </p>
  );
}

export function Blocked({
  faults,
  tab,
  onTab,
}: {
  faults: readonly Fault[];
  tab: Tab;
  onTab: (tab: Tab) => void;
}): VNode {
  const button = (
    <button type="button" class="primary" onClick={() => onTab(tab)}>
      Correct the {tab.toLowerCase()}
    </button>
  );
  return (
    <Panel title={`The deal cannot be rated: ${counted(faults.length, "fault")}`} aside={button}>
      <Faults faults={faults} />
    </Panel>
  );
}
