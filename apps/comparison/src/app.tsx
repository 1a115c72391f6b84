import type { WhatIf } from "@clo-ratings/analysis";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { inScopeFirst } from "./format.js";
import { Faults, Working } from "./parts/basics.js";
import { Unread } from "./parts/unread.js";
import { useChanges } from "./state/use-changes.js";
import { AS_WRITTEN, useRatings } from "./state/use-ratings.js";
import { useReport } from "./state/use-report.js";
import { useSource } from "./state/use-source.js";
import { useStudy } from "./state/use-study.js";
import { CashflowsView } from "./views/cashflows.js";
import { ChangesView } from "./views/changes.js";
import { DealForm } from "./views/deal-form.js";
import { Blocked, Guard, Heading, WithoutWhatIf } from "./views/frame.js";
import { PortfolioView } from "./views/portfolio.js";
import { RatingsView } from "./views/ratings.js";
import { MatrixView, SizingView, StressView } from "./views/studies.js";
import { type Tab, Tabs } from "./views/tabs.js";
import { TapeView } from "./views/tape.js";
import { TopBar } from "./views/top-bar.js";
import { describeWhatIf } from "./what-if.js";
import type { Ready } from "./work/open.js";

export function App(): VNode {
  const desk = useSource();
  const { source, opened, reading, locked, edit: onEdit } = desk;
  const ready = reading ? undefined : opened?.ready;
  const [tab, setTab] = useState<Tab>("Ratings");
  const [countAll, setCountAll] = useState(false);
  // A what-if belongs to one reading of the deal: after an edit its classes may be gone.
  const [moved, setMoved] = useState<{ of?: Ready; whatIf: WhatIf; pinned: WhatIf }>();
  const { whatIf, pinned } = moved && moved.of === ready ? moved : { whatIf: AS_WRITTEN, pinned: AS_WRITTEN };
  const [unfolded, setUnfolded] = useState(false);
  const ratings = useRatings(ready, whatIf, pinned, unfolded);
  const written = ratings.columns.flatMap(({ asWritten }) => asWritten ?? []);
  const rated = written.filter(({ status }) => status === "rated").toSorted(inScopeFirst);

  const [stressPick, setStressPick] = useState<string>();
  const applying = ratings.columns.filter(({ asWritten }) => !asWritten?.reason).toSorted(inScopeFirst);
  const stressed = (applying.find(({ id }) => id === stressPick) ?? applying[0])?.id;
  const stress = useStudy("stress", stressed ? ready?.handle : undefined, { methodology: stressed ?? "" });
  const matrix = useStudy("matrix", ready?.handle, {});
  const sizing = useStudy("size", ready?.handle, { countAll });

  const changes = useChanges(source, ready && opened, stressed);

  const studies = { stress: stress.value, matrix: matrix.value, sizing: sizing.value };
  const report = useReport(ready, ratings, whatIf, { countAll, tape: opened?.tape, ...studies });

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
    if (tab === "Cash flows") return <CashflowsView deal={ready.handle} results={rated} />;
    if (tab === "Portfolio") return <PortfolioView profile={ready.profile} />;
    if (tab === "Matrix")
      return <MatrixView study={matrix} moodys={written.find((one) => one.methodology === "moodys-bet")} />;
    if (tab === "Stress")
      return <StressView study={stress} results={rated} chosen={stressed} onChoose={setStressPick} />;
    if (tab === "Changes")
      return <ChangesView changes={changes} results={rated} chosen={stressed} onChoose={setStressPick} />;
    if (tab === "Sizing") return <SizingView study={sizing} results={rated} onEdit={keepSizes} />;
    const onWhatIf = (next: WhatIf, base = pinned): void => setMoved({ of: ready, whatIf: next, pinned: base });
    return (
      <RatingsView
        {...{ ...ratings, ready, whatIf, pinned, countAll, onWhatIf, onEdit }}
        onCountAll={setCountAll}
        onUnfold={() => setUnfolded(true)}
      />
    );
  };
  const isForm = tab === "Deal" || tab === "Tape";
  return (
    <>
      <TopBar
        desk={desk}
        writing={report.busy}
        onReport={report.write}
        onDrop={ready && tab === "Changes" ? changes.openFiles : undefined}
      />
      <div class="bar">
        <Heading desk={desk} />
        <Tabs tab={tab} faults={{ Tape: ofTape, Deal: faults.length - ofTape }} onChange={setTab} />
        {reading && <progress aria-label="Reading" />}
      </div>
      <main>
        <Faults faults={[...(desk.refusal ? [{ message: desk.refusal }] : []), ...(report.faults ?? [])]} />
        {tab !== "Ratings" && <WithoutWhatIf moves={describeWhatIf(whatIf)} isForm={isForm} />}
        {ready && tab === "Ratings" && (
          <Unread tape={opened?.tape}>
            <button type="button" class="link" onClick={() => setTab("Tape")}>
              Check the tape
            </button>
          </Unread>
        )}
        <div id="view" role="tabpanel" aria-label={tab} aria-busy={locked && opened !== undefined && isForm}>
          <Guard key={tab}>{view()}</Guard>
        </div>
      </main>
      <footer>{ready?.notice}</footer>
    </>
  );
}
