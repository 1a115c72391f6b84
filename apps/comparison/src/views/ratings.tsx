import { compare, type WhatIf } from "@clo-ratings/analysis";
import { describeFault, type Fault } from "@clo-ratings/deal";
import { filledInOf, outOfScopeLine, standingOf } from "@clo-ratings/methodology";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { SurvivalChart, survivalTitle } from "../charts/survival.js";
import type { Column } from "../column.js";
import { inScopeFirst, mergedWarnings, noteIn } from "../format.js";
import { Faults, Panel, Warnings } from "../parts/basics.js";
import { FilledInLine } from "../parts/filled-in.js";
import { Figures } from "../parts/pool.js";
import { GridKey, RatingsGrid, resultsOf, type Selection } from "../parts/ratings-grid.js";
import type { Ratings } from "../state/use-ratings.js";
import { describeWhatIf } from "../what-if.js";
import type { Edit } from "../work/edit.js";
import type { Ready } from "../work/open.js";
import { Exports } from "./exports.js";
import { RatingDetail } from "./rating-detail.js";
import { WhatIfPanel } from "./what-if.js";
import { WorkbookButton } from "./workbook-button.js";

interface Props extends Ratings {
  readonly ready: Ready;
  readonly whatIf: WhatIf;
  readonly pinned: WhatIf;
  readonly countAll: boolean;
  readonly onWhatIf: (whatIf: WhatIf, pinned?: WhatIf) => void;
  readonly onCountAll: (countAll: boolean) => void;
  readonly onUnfold: () => void;
  readonly onEdit: (edits: readonly Edit[]) => void;
}

/** Until the user picks one: the thinnest cushion under the first methodology in scope. */
function firstSelection(columns: readonly Column[]): Selection | undefined {
  const open = columns.filter(({ asWritten, faults }) => (asWritten ? asWritten.status === "rated" : !faults));
  const [column] = open.toSorted(inScopeFirst);
  if (!column?.asWritten) return undefined;
  const { tranches, measure } = column.asWritten;
  const [note] = tranches
    .filter(({ repaid }) => !repaid)
    .toSorted((a, b) => (standingOf(a, measure).cushion ?? 1) - (standingOf(b, measure).cushion ?? 1));
  return note && { methodology: column.id, note: note.name };
}

/** A fault in the deal is given once, however many methodologies met it. */
function faultsOf(columns: readonly Column[]): Fault[] {
  const all = columns.flatMap(({ name, faults = [] }) =>
    faults.map((fault) => (fault.key ? fault : { file: name, ...fault })),
  );
  return [...new Map(all.map((fault) => [describeFault(fault), fault])).values()];
}

const ARROWS: Readonly<Record<string, readonly [down: number, across: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

function moveFocus(event: KeyboardEvent): void {
  const [down, across] = ARROWS[event.key] ?? [];
  const cell = (event.target as Element).closest("td.rating");
  if (down === undefined || across === undefined || !cell) return;
  const rows = [...(cell.closest("tbody")?.rows ?? [])]
    .map((row) => [...row.querySelectorAll("td.rating")])
    .filter((cells) => cells.length > 0);
  const row = rows.findIndex((cells) => cells.includes(cell));
  const column = rows[row]?.indexOf(cell) ?? 0;
  // Blank cells are passed over.
  const ahead = (step: number): Element | undefined => rows[row + down * step]?.[column + across * step];
  let step = 1;
  while (ahead(step)?.matches(".blank")) step += 1;
  ahead(step)?.querySelector("button")?.focus();
  event.preventDefault();
}

export function RatingsView(props: Props): VNode {
  const { ready, columns, stack, whatIf, pinned, countAll } = props;
  const [picked, setPicked] = useState<Selection>();
  const columnOf = (selection?: Selection): Column | undefined =>
    columns.find(({ id }) => id === selection?.methodology);
  const selected = [picked, firstSelection(columns)].find((one) => one && noteIn(columnOf(one)?.result, one.note));
  const column = columnOf(selected);
  const note = selected && noteIn(column?.result, selected.note);
  const results = resultsOf(columns);
  const comparison = compare(results.toSorted(inScopeFirst), { countAll });
  const busy = columns.some((one) => one.busy);
  const moves = describeWhatIf(whatIf);
  const all = mergedWarnings(ready.profile.warnings, results);
  const count = compare(results).methodologies.some(({ status, counted }) => status === "rated" && !counted) && (
    <label>
      <input type="checkbox" checked={countAll} onChange={() => props.onCountAll(!countAll)} /> Count * and † ratings
    </label>
  );
  const settled = !busy && columns.every(({ faults }) => !faults);
  const aside = (
    <>
      {count}
      <Exports {...{ ready, whatIf }} what="comparison" subject={settled ? { results, countAll } : undefined} />
    </>
  );
  const mark = moves && <mark title={moves}>What if: {moves}</mark>;
  const select = (selection: Selection): void => {
    setPicked(selection);
    document.querySelector("#detail figure")?.scrollIntoView({ block: "nearest", behavior: "smooth" });
  };
  return (
    <div class="with-rail">
      <div class="lead">
        <Warnings warnings={ready.warnings} />
        <Figures profile={ready.profile} />
        <FilledInLine
          filledIn={filledInOf(
            ready.gaps,
            columns.flatMap(({ asWritten }) => asWritten ?? []),
          )}
        />
        <Panel title={<>Model-implied ratings {mark}</>} aside={aside}>
          {/* biome-ignore lint/a11y/noStaticElementInteractions: it hears the arrow keys of the buttons inside it */}
          <div id="ratings" aria-busy={busy} onKeyDown={moveFocus}>
            <RatingsGrid
              tranches={stack?.tranches ?? ready.terms.tranches}
              {...{ columns, countAll, selected }}
              onSelect={select}
            />
          </div>
          <GridKey results={results} countAll={countAll} />
          {props.folded.length > 0 && (
            <p class="note">
              {outOfScopeLine(props.folded)}{" "}
              <button type="button" class="link" onClick={props.onUnfold}>
                Show anyway
              </button>
            </p>
          )}
          <Faults faults={faultsOf(columns)} />
        </Panel>
      </div>
      <WhatIfPanel
        tranches={ready.terms.tranches}
        {...{ column, whatIf, pinned }}
        onChange={props.onWhatIf}
        onKeepSizes={stack && settled ? () => props.onEdit(stack.edits) : undefined}
      />
      <div class="rest">
        {/* Not above the sliders, which on a tablet would move under the finger. */}
        {all.length > 0 && (
          <div aria-busy={busy}>
            <Warnings warnings={all} />
          </div>
        )}
        {column?.result && note && (
          <RatingDetail result={column.result} note={note} busy={column.busy} mark={mark}>
            <WorkbookButton ready={ready} result={column.asWritten} moved={Boolean(describeWhatIf(whatIf))} />
          </RatingDetail>
        )}
        {results.some(({ asks }) => asks) && (
          <Panel
            title={
              <>
                {survivalTitle(comparison)} {mark}
              </>
            }
          >
            <div aria-busy={busy}>
              <SurvivalChart comparison={comparison} />
            </div>
          </Panel>
        )}
      </div>
    </div>
  );
}
