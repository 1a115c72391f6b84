import { formatValue } from "@clo-ratings/deal";
import { type Result, ratingText, standingOf, type TrancheResult } from "@clo-ratings/methodology";
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { DistributionChart, LadderChart } from "../charts/ladder.js";
import { counted, cushionText } from "../format.js";
import { Panel } from "../parts/basics.js";
import { Assumptions, ExhibitTable, LadderTable, remarksOn, Standing } from "../parts/workings.js";

/** Its content is drawn only while it is open, which keeps a dragged slider smooth. */
function Fold({
  title,
  start = false,
  children,
}: {
  title: string;
  start?: boolean;
  children: ComponentChildren;
}): VNode {
  const [open, setOpen] = useState(start);
  return (
    <details open={open} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{title}</summary>
      {open && children}
    </details>
  );
}

interface Props {
  readonly result: Result;
  readonly note: TrancheResult;
  readonly busy?: boolean;
  /** Names the what-if, which is out of sight once the page has scrolled. */
  readonly mark?: ComponentChildren;
  readonly children?: ComponentChildren;
}

export function RatingDetail({ result, note, busy, mark, children }: Props): VNode {
  const { name, methodology, version, assumptions } = result;
  const holder = useRef<HTMLDivElement>(null);
  // The ladder scrolls within its box, which should open at the rating.
  useEffect(() => {
    const row = holder.current?.querySelector<HTMLElement>("tr.chosen");
    row?.closest(".scroll")?.scrollTo({ top: row.offsetTop - 150 });
  }, [note]);
  const standIns = assumptions.filter(({ basis }) => basis === "stand-in").length;
  const { gap, cushion } = standingOf(note, result.measure);
  const facts = [
    gap
      ? `${gap} below ${note.target}, where its cushion is ${cushionText(cushion)}`
      : `Cushion ${cushionText(cushion)}`,
    note.wal !== null && `life ${formatValue(note.wal, "years")} years`,
    `${methodology} ${version}`,
  ];
  const title = `Class ${note.name} under ${name}: ${ratingText(note, result)}`;
  const basis = `${assumptions.length}${standIns > 0 ? `, with ${counted(standIns, "stand-in")}` : ""}`;
  return (
    <div id="detail" ref={holder} aria-busy={busy}>
      <Panel
        title={
          <>
            {title} {mark}
          </>
        }
        aside={facts.filter(Boolean).join(" · ")}
      >
        <Standing result={result} />
        {remarksOn(note).map((remark) => (
          <p class="note">{remark}</p>
        ))}
        {children}
        <div class="charts">
          <LadderChart result={result} note={note} />
          <DistributionChart result={result} note={note} />
        </div>
        <Fold title="Ladder" start>
          <LadderTable result={result} note={note} />
        </Fold>
        <Fold title={`Assumptions and sources (${basis})`} start>
          <Assumptions result={result} />
        </Fold>
        {[...(note.exhibits ?? []), ...(result.exhibits ?? [])].map((exhibit) => (
          <Fold key={exhibit.title} title={exhibit.title}>
            <ExhibitTable exhibit={exhibit} />
          </Fold>
        ))}
      </Panel>
    </div>
  );
}
