// What stands around whichever view is open.
import type { Fault } from "@clo-ratings/deal";
import type { ComponentChildren, VNode } from "preact";
import { useErrorBoundary } from "preact/hooks";
import { baseName, counted, dealLine } from "../format.js";
import { Faults, Panel } from "../parts/basics.js";
import type { Desk } from "../state/use-source.js";
import { valueAt } from "../work/source.js";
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

export function WithoutWhatIf({ moves, isForm }: { moves: string; isForm: boolean }): VNode | null {
  if (!moves) return null;
  return (
    <p class="notice">
      This view is of the deal as written, without the what-if ({moves}). {isForm && "An edit clears the what-if."}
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
