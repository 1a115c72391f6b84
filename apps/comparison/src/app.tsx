import type { WhatIf } from "@clo-ratings/analysis";
import type { Fault } from "@clo-ratings/methodology";
import type { TapeReport } from "@clo-ratings/readers";
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import { counted, dealLine, shortened } from "./format.js";
import { Faults, Panel, Working } from "./parts/basics.js";
import { inScopeFirst, resultsOf } from "./parts/ratings-grid.js";
import { download } from "./state/files.js";
import { baseName, valueAt } from "./state/source.js";
import { useJob } from "./state/use-job.js";
import { AS_WRITTEN, useRatings } from "./state/use-ratings.js";
import { type Desk, useSource } from "./state/use-source.js";
import { useStudy } from "./state/use-study.js";
import { CashflowsView } from "./views/cashflows.js";
import { DealForm } from "./views/deal-form.js";
import { PortfolioView } from "./views/portfolio.js";
import { RatingsView } from "./views/ratings.js";
import { MatrixView, SizingView, StressView } from "./views/studies.js";
import { type Tab, Tabs } from "./views/tabs.js";
import { TapeView } from "./views/tape.js";
import { TopBar } from "./views/top-bar.js";
import { describeWhatIf } from "./what-if.js";
import type { JobInput } from "./work/jobs.js";
import type { Ready } from "./work/open.js";

/** A fault in one view leaves the rest of the page, and the user's edits, standing. */
function Guard({ children }: { children: ComponentChildren }): ComponentChildren {
  const [error] = useErrorBoundary();
  return error ? <Faults faults={[{ message: `Internal fault: ${error.message}` }]} /> : children;
}

function Heading({ desk: { source, opened, undo } }: { desk: Desk }): VNode {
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
function UnreadColumns({ tape, onCheck }: { tape?: TapeReport; onCheck: () => void }): VNode | null {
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

function Blocked({ faults, tab, onTab }: { faults: readonly Fault[]; tab: Tab; onTab: (tab: Tab) => void }): VNode {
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

export function App(): VNode {
  const desk = useSource();
  const { source, opened, reading, edit: onEdit } = desk;
  const ready = reading ? undefined : opened?.ready;
  const [tab, setTab] = useState<Tab>("Ratings");
  const [countAll, setCountAll] = useState(false);
  // A what-if belongs to one reading of the deal: after an edit its classes may be gone.
  const [moved, setMoved] = useState<{ of?: Ready; whatIf: WhatIf; pinned: WhatIf }>();
  const { whatIf, pinned } = moved && moved.of === ready ? moved : { whatIf: AS_WRITTEN, pinned: AS_WRITTEN };
  const ratings = useRatings(ready, whatIf, pinned);
  const written = ratings.columns.flatMap(({ asWritten }) => asWritten ?? []);
  const rated = written.filter(({ status }) => status === "rated");

  const [stressPick, setStressPick] = useState<string>();
  const applying = ratings.columns.filter(({ asWritten }) => !asWritten?.reason).toSorted(inScopeFirst);
  const stressed = (applying.find(({ id }) => id === stressPick) ?? applying[0])?.id;
  const stress = useStudy("stress", stressed ? ready?.handle : undefined, { methodology: stressed ?? "" });
  const matrix = useStudy("matrix", ready?.handle, {});
  const sizing = useStudy("size", ready?.handle, { countAll });

  const [order, setOrder] = useState<JobInput<"report">>();
  const report = useJob("report", order);
  useEffect(() => {
    const name = order?.inputs[0]?.name.replace(/\.\w+$/, "") ?? "deal";
    if (report.value && !report.busy) download(`${baseName(name)}-report.html`, report.value, "text/html");
  }, [report.busy]);
  const settled = ready && ratings.columns.every(({ busy, asWritten, result }) => !busy && asWritten && result);
  const writeReport = ({ handle, inputs, warnings }: Ready): void => {
    const { stack, columns } = ratings;
    const moves = describeWhatIf(whatIf);
    const studies = { stress: stress.value, matrix: matrix.value, sizing: sizing.value };
    const scenario = moves && stack ? { moves, tranches: stack.tranches, results: resultsOf(columns) } : undefined;
    setOrder({ deal: handle, inputs, warnings, countAll, results: written, whatIf: scenario, ...studies });
  };

  useEffect(() => {
    document.title = [opened?.ready?.terms.name, "clo-ratings"].filter(Boolean).join(" · ");
  }, [opened]);

  const faults = opened?.faults ?? [];
  const ofTape = faults.filter(({ file, key }) => file === opened?.tape?.file || key === "portfolio.tape").length;
  const keepSizes: typeof onEdit = (edits) => {
    onEdit(edits);
    setTab("Ratings");
  };
  const view = (): VNode | undefined => {
    if (opened && tab === "Deal") return <DealForm opened={opened} onEdit={onEdit} />;
    if (opened && tab === "Tape") return <TapeView opened={opened} files={source?.files ?? []} onEdit={onEdit} />;
    if (reading) return <Working what="Reading the deal" />;
    if (!ready) return opened && <Blocked faults={faults} tab={ofTape > 0 ? "Tape" : "Deal"} onTab={setTab} />;
    if (tab === "Cash flows") return <CashflowsView deal={ready.handle} results={written} />;
    if (tab === "Portfolio") return <PortfolioView profile={ready.profile} />;
    if (tab === "Matrix")
      return <MatrixView study={matrix} moodys={written.find((one) => one.methodology === "moodys-bet")} />;
    if (tab === "Stress")
      return <StressView study={stress} results={rated} chosen={stressed} onChoose={setStressPick} />;
    if (tab === "Sizing") return <SizingView study={sizing} onEdit={keepSizes} />;
    const onWhatIf = (next: WhatIf, base = pinned): void => setMoved({ of: ready, whatIf: next, pinned: base });
    return (
      <RatingsView {...{ ...ratings, ready, whatIf, pinned, countAll, onWhatIf, onEdit }} onCountAll={setCountAll} />
    );
  };
  const showsWhatIf = ["Ratings", "Deal", "Tape"].includes(tab);
  return (
    <>
      <TopBar desk={desk} writing={report.busy} onReport={settled ? () => writeReport(ready) : undefined} />
      <div class="bar">
        <Heading desk={desk} />
        <Tabs tab={tab} faults={{ Tape: ofTape, Deal: faults.length - ofTape }} onChange={setTab} />
        {reading && <progress aria-label="Reading" />}
      </div>
      <main>
        <Faults faults={[...(desk.refusal ? [{ message: desk.refusal }] : []), ...(report.faults ?? [])]} />
        {!showsWhatIf && describeWhatIf(whatIf) && (
          <p class="notice">This view is of the deal as written, without the what-if.</p>
        )}
        {ready && tab === "Ratings" && <UnreadColumns tape={opened?.tape} onCheck={() => setTab("Tape")} />}
        <div id="view" role="tabpanel" aria-label={tab} data-reading={reading}>
          <Guard key={tab}>{view()}</Guard>
        </div>
      </main>
      <footer>{ready?.notice}</footer>
    </>
  );
}
