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
import { studied, useStudy } from "./state/use-study.js";
import { useTrades } from "./state/use-trades.js";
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
import { TradesView } from "./views/trades.js";
import { describeWhatIf, ofMatrix } from "./what-if.js";
import type { Ready } from "./work/open.js";

const WITH_WHAT_IF: readonly Tab[] = ["Ratings", "Matrix", "Stress", "Sizing"];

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
  const stress = useStudy("stress", stressed ? ready?.handle : undefined, whatIf, { methodology: stressed ?? "" });
  const matrix = useStudy("matrix", ready?.handle, ofMatrix(whatIf), {});
  const sizing = useStudy("size", ready?.handle, whatIf, { countAll });

  const shown = new Set(ratings.columns.map(({ id }) => id));
  const inReserve = ready?.methodologies.flatMap(({ id }) => (shown.has(id) || countAll ? [] : id)) ?? [];
  const trades = useTrades(source?.deal, ready, countAll, inReserve);
  const changes = useChanges(source, ready && opened, stressed);

  const studies = { stress: studied(stress), matrix: studied(matrix), sizing: studied(sizing) };
  const report = useReport(ready, ratings, whatIf, { countAll, tape: opened?.tape, ...studies });

  useEffect(() => {
    document.title = [opened?.ready?.terms.name, "clo-ratings"].filter(Boolean).join(" · ");
  }, [opened]);

  const moves = describeWhatIf(whatIf);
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
    if (tab === "Cash flows") return <CashflowsView ready={ready} results={rated} />;
    if (tab === "Portfolio") return <PortfolioView profile={ready.profile} />;
    if (tab === "Matrix")
      return (
        <MatrixView
          {...{ ready, moves }}
          study={matrix}
          moodys={written.find((one) => one.methodology === "moodys-bet")}
        />
      );
    if (tab === "Stress")
      return <StressView ready={ready} study={stress} results={rated} chosen={stressed} onChoose={setStressPick} />;
    if (tab === "Trades") return <TradesView trades={trades} />;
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
  const drops = {
    Changes: { onFiles: changes.openFiles, what: "the second deal file, its tape, or both" },
    Trades: { onFiles: trades.openFiles, what: "a file of trades" },
  };
  const isForm = tab === "Deal" || tab === "Tape";
  return (
    <>
      <TopBar
        desk={desk}
        writing={report.busy}
        onReport={report.write}
        drop={ready && (tab === "Changes" || tab === "Trades") ? drops[tab] : undefined}
      />
      <div class="bar">
        <Heading desk={desk} />
        <Tabs tab={tab} faults={{ Tape: ofTape, Deal: faults.length - ofTape }} onChange={setTab} />
        {reading && <progress aria-label="Reading" />}
      </div>
      <main>
        <Faults faults={[...(desk.refusal ? [{ message: desk.refusal }] : []), ...(report.faults ?? [])]} />
        {!WITH_WHAT_IF.includes(tab) && <WithoutWhatIf moves={moves} isForm={isForm} />}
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
