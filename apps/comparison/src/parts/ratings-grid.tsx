// The capital stack beside classes × methodologies.
import { type ComparedTranche, type Comparison, changeOf, compare } from "@clo-ratings/analysis";
import type { Deal } from "@clo-ratings/deal";
import {
  marksKey,
  notesOf,
  type Result,
  ratingText,
  shownSubordination,
  standingOf,
  type TrancheResult,
} from "@clo-ratings/methodology";
import type { VNode } from "preact";
import type { Column } from "../column.js";
import {
  capitalised,
  counted,
  cushionText,
  inScopeFirst,
  listed,
  markedName,
  millions,
  noteIn,
  percent,
  rate,
} from "../format.js";
import { Move } from "./basics.js";
import { CapitalStack } from "./capital-stack.js";

export interface Selection {
  readonly methodology: string;
  readonly note: string;
}

interface Props {
  readonly tranches: Deal["tranches"];
  readonly columns: readonly Column[];
  readonly countAll: boolean;
  readonly selected?: Selection;
  readonly onSelect?: (selection: Selection) => void;
}

/** Hurdles for loss grow far faster from notch to notch than those for defaults or enhancement. */
const THIN = { loss: 0.2, other: 0.05 };

const thinBelow = ({ measure }: Result): number => (measure.unit === "loss" ? THIN.loss : THIN.other);

export const resultsOf = (columns: readonly Column[]): Result[] => columns.flatMap(({ result }) => result ?? []);

const moves = new WeakMap<Result, { readonly pinned: Result; readonly change: ReturnType<typeof changeOf> }>();

/** Every cell of a column asks, at every redraw, and the answer reads both results whole. */
function movesOf(pinned: Result, result: Result): ReturnType<typeof changeOf> {
  const known = moves.get(result);
  const change = known?.pinned === pinned ? known.change : changeOf(pinned, result);
  moves.set(result, { pinned, change });
  return change;
}

function Rating({ result, note, pinned }: { result: Result; note: TrancheResult; pinned?: Result }): VNode {
  const { rating } = note;
  const { cushion, gap } = standingOf(note, result.measure);
  const before = noteIn(pinned, note.name);
  const notches = (pinned && movesOf(pinned, result).tranches.find(({ name }) => name === note.name)?.notches) ?? 0;
  const thin = !gap && rating !== null && cushion !== null && cushion < thinBelow(result);
  const filled = Math.min(1, Math.max(0, (cushion ?? 0) / (5 * thinBelow(result))));
  return (
    <>
      <span class="line">
        <b class={`grade ${rating === null ? "unrated" : ""}`}>{ratingText(note, result)}</b>
        {gap && (
          <span
            class="miss"
            role="img"
            aria-label={`misses its target by ${gap}`}
            title={`Misses its target of ${note.target} by ${gap}`}
          >
            !{gap.split(" ")[0]}
          </span>
        )}
        <Move notches={notches} />
      </span>
      <span class={`line cushion ${thin || gap ? "thin" : ""}`}>
        {notches !== 0 && before && pinned ? (
          <span class="was">was {ratingText(before, pinned)}</span>
        ) : (
          <span class="meter">
            <span style={{ width: percent(filled, 0) }} />
          </span>
        )}
        <span class="size">
          {thin && (
            <span role="img" aria-label="thin cushion">
              ◆{" "}
            </span>
          )}
          {cushionText(cushion)}
        </span>
      </span>
    </>
  );
}

function Cell({ column, name, selected, onSelect }: { column: Column; name: string } & Partial<Props>): VNode {
  const { id, result, pinned, busy } = column;
  const note = noteIn(result, name);
  if (!result || !note) return <td class="rating blank">{busy ? "…" : "–"}</td>;
  if (note.repaid) return <td class="rating blank">repaid</td>;
  const rating = <Rating result={result} note={note} pinned={pinned} />;
  const pressed = selected?.methodology === id && selected.note === name;
  return (
    <td class={`rating ${result.outOfScope ? "outside" : ""}`} data-methodology={id} data-note={name} aria-busy={busy}>
      {onSelect ? (
        <button
          type="button"
          class="tile"
          aria-pressed={pressed}
          tabIndex={pressed || !selected ? 0 : -1}
          onClick={() => onSelect({ methodology: id, note: name })}
        >
          {rating}
        </button>
      ) : (
        <div class="tile">{rating}</div>
      )}
    </td>
  );
}

function Lowest({ row: { lowest, spread, spreadIsMinimum } }: { row: ComparedTranche }): VNode {
  const isSplit = spread !== null && spread > 0;
  const size = `${spreadIsMinimum ? "≥" : ""}${counted(spread ?? 0, "notch", "notches")}`;
  return (
    <>
      <b>{lowest.label}</b>
      {isSplit && <small class={spread > 1 ? "split wide" : "split"}>{size}</small>}
      {spread === 0 && !spreadIsMinimum && <small>agree</small>}
    </>
  );
}

/** A rating that stands still because its methodology has no use for the move must not pass for a robust one. */
const isUnmoved = ({ result, pinned, moved, busy }: Column): boolean =>
  Boolean(moved && !busy && result?.status === "rated" && pinned && !movesOf(pinned, result).affected);

function Heading({ column, comparison }: { column: Column; comparison: Comparison }): VNode {
  const { id, name, result, busy, progress, faults } = column;
  const isCounted = comparison.methodologies.find(({ methodology }) => methodology === id)?.counted;
  const standing = result?.outOfScope ? "out of scope" : result?.indicative ? "indicative" : result?.measure.value;
  return (
    <th scope="col" class="agency" title={result && !isCounted ? "Left out of Lowest and Split" : undefined}>
      <b>{result ? markedName(result) : name}</b>
      {isUnmoved(column) ? (
        <small class="warn">Not affected</small>
      ) : (
        <small>{faults ? "✕ failed" : result?.status === "rated" ? capitalised(standing ?? "") : "…"}</small>
      )}
      {busy &&
        (progress === undefined ? <progress aria-label="Rating" /> : <progress aria-label="Rating" value={progress} />)}
    </th>
  );
}

function couponOf({ spread, coupon }: Deal["tranches"][number]): string {
  return spread === undefined ? (coupon === undefined ? "Equity" : `${rate(coupon)} fixed`) : `+${rate(spread)}`;
}

export function RatingsGrid({ tranches, columns: all, countAll, selected, onSelect }: Props): VNode {
  const columns = all.filter(({ result }) => !result || result.status === "rated").toSorted(inScopeFirst);
  const several = columns.length > 1;
  const comparison = compare(resultsOf(all), { countAll });
  const countedIds = comparison.methodologies.filter((one) => one.counted).map(({ methodology }) => methodology);
  // The lowest of some ratings could be above the lowest of all.
  const onlyInScope = !countAll && columns.some(({ outOfScope }) => !outOfScope);
  const partial = columns.some(({ result, outOfScope }) => !result && !(outOfScope && onlyInScope));
  const busy = columns.some((column) => column.busy && (partial || countedIds.includes(column.id)));
  const subordinationOf = (name: string): string => {
    const row = comparison.tranches.find((one) => one.name === name);
    const share = row && shownSubordination(row);
    return typeof share === "number" && !partial ? percent(share) : "\u00a0";
  };
  const views = (name: string, target?: string): VNode => {
    const targets = new Set(columns.flatMap(({ result }) => noteIn(result, name)?.target ?? []));
    const row = [...comparison.tranches, ...comparison.instruments].find((one) => one.name === name);
    const pending = busy ? "…" : "–";
    return (
      <>
        <td class="target">{[...targets].join(" / ") || (row?.repaid ? "–" : (target ?? "–"))}</td>
        {columns.map((column) => (
          <Cell column={column} name={name} selected={selected} onSelect={onSelect} />
        ))}
        {several && (
          <td class="lowest" aria-busy={busy}>
            {row && !partial ? <Lowest row={row} /> : pending}
          </td>
        )}
      </>
    );
  };
  return (
    <div class="scroll">
      <table class="grid" aria-label="Ratings by class and methodology">
        <thead>
          <tr>
            <th scope="col">Capital stack</th>
            <th scope="col">Class</th>
            <th scope="col" class="figure">
              Size<small title="Subordination">Subord.</small>
            </th>
            <th scope="col">Target</th>
            {columns.map((column) => (
              <Heading column={column} comparison={comparison} />
            ))}
            {several && (
              <th scope="col" class="lowest">
                Lowest<small>Split</small>
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {tranches.map((tranche, at) => (
            <tr key={tranche.name}>
              {at === 0 && (
                <td class="stack-cell" rowSpan={tranches.length}>
                  <CapitalStack tranches={tranches} />
                </td>
              )}
              <th scope="row" class="class" title={tranche.name}>
                <b>{tranche.name}</b>
                <small>{couponOf(tranche)}</small>
              </th>
              <td class="figure">
                {tranche.notional === undefined ? millions(tranche.balance) : "IO"}
                {tranche.deferredInterest ? (
                  <span title="Deferred interest"> +{millions(tranche.deferredInterest)}</span>
                ) : null}
                <small>{subordinationOf(tranche.name)}</small>
              </td>
              {tranche.equity ? (
                <td colSpan={columns.length + (several ? 2 : 1)} />
              ) : (
                views(tranche.name, tranche.target)
              )}
            </tr>
          ))}
          {comparison.instruments.map(({ name, balance }) => (
            <tr key={name}>
              <td class="muted">Instrument</td>
              <th scope="row" class="class" title={name}>
                <b>{name}</b>
              </th>
              <td class="figure">{balance === null ? "–" : millions(balance)}</td>
              {views(name)}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** What the grid's marks mean, and why any methodology has no column. */
export function GridKey({ results, countAll }: { results: readonly Result[]; countAll: boolean }): VNode {
  const { methodologies } = compare(results, { countAll });
  const left = methodologies.filter((one) => one.status === "rated" && !one.counted).map(markedName);
  const anyRated = methodologies.some(({ status }) => status === "rated");
  const others = methodologies.filter(({ status }) => status === "not-applicable");
  return (
    <div class="key">
      <p>
        <span>Under each rating is its cushion, as a share of its hurdle.</span>
        <span>
          <i class="warn">◆</i> Thin: under {percent(THIN.other, 0)}, or {percent(THIN.loss, 0)} for expected loss.
        </span>
        {results.flatMap(notesOf).some(({ meetsTarget }) => meetsTarget === false) && (
          <span>
            <i class="miss">!</i> Misses its target by the notches shown. Its cushion is at the target.
          </span>
        )}
      </p>
      <p>
        {marksKey(results).map((line) => (
          <span>{line}</span>
        ))}
        {left.length > 0 && <span>Lowest and Split leave out {listed(left)}.</span>}
      </p>
      {methodologies
        .filter(({ status }) => status === "missing-data" || (status !== "rated" && !anyRated))
        .map(({ name, status, reason = "" }) => (
          <p class={status === "missing-data" ? "warn" : undefined}>
            {name}: {status.replace("-", " ")}. {capitalised(reason)}
          </p>
        ))}
      {anyRated && others.length > 0 && (
        <p title={others.map(({ name, reason }) => `${name}: ${reason}`).join("\n")}>
          Not applicable to this kind of deal: {listed(others.map(({ name }) => name))}.
        </p>
      )}
    </div>
  );
}
