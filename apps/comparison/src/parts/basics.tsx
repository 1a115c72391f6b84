// Small pieces that every view uses. None has any behaviour, so the report uses them too.
import { describeFault, type Fault } from "@clo-ratings/deal";
import type { ComponentChildren, VNode } from "preact";
import { amount, percent } from "../format.js";

interface PanelProps {
  readonly title: ComponentChildren;
  readonly aside?: ComponentChildren;
  readonly class?: string;
  readonly children?: ComponentChildren;
}

export function Panel({ title, aside, class: more = "", children }: PanelProps): VNode {
  return (
    <section class={`panel ${more}`}>
      <header>
        <h2>{title}</h2>
        {aside && <div class="aside">{aside}</div>}
      </header>
      {children}
    </section>
  );
}

export interface TableColumn<Row> {
  readonly name: string;
  /** Figures are set to the right. */
  readonly figure?: boolean;
  readonly cell: (row: Row) => ComponentChildren;
}

interface TableProps<Row> {
  readonly label: string;
  readonly columns: readonly TableColumn<Row>[];
  readonly rows: readonly Row[];
  readonly rowClass?: (row: Row) => string | undefined;
}

export function Table<Row>({ label, columns, rows, rowClass }: TableProps<Row>): VNode {
  const align = ({ figure }: TableColumn<Row>): string | undefined => (figure ? "figure" : undefined);
  return (
    <div class="scroll">
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th scope="col" class={align(column)}>
                {column.name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr class={rowClass?.(row)}>
              {columns.map((column) => (
                <td class={align(column)}>{column.cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Verdict({ passes }: { passes: boolean | null }): VNode {
  if (passes === null) return <span class="muted">not tested</span>;
  return passes ? <span class="good">✓ pass</span> : <span class="bad">✕ fail</span>;
}

/** A move in notches; negative is a downgrade. */
export function Move({ notches }: { notches: number }): VNode | null {
  if (notches === 0) return null;
  const size = Math.abs(notches);
  return (
    <span
      class={`move ${notches < 0 ? "bad" : "good"}`}
      role="img"
      aria-label={`${notches < 0 ? "down" : "up"} ${size}`}
    >
      {notches < 0 ? "▼" : "▲"}
      {size}
    </span>
  );
}

const MOST_FAULTS = 100;

export function Faults({ faults = [] }: { faults?: readonly Fault[] }): VNode | null {
  if (faults.length === 0) return null;
  return (
    <div class="notice bad" role="alert">
      {faults.slice(0, MOST_FAULTS).map((fault) => (
        <p>✕ {describeFault(fault)}</p>
      ))}
      {faults.length > MOST_FAULTS && <p>And {amount(faults.length - MOST_FAULTS)} more.</p>}
    </div>
  );
}

export function Warnings({ warnings }: { warnings: readonly { readonly message: string }[] }): VNode | null {
  if (warnings.length === 0) return null;
  return (
    <div class="notice warn">
      {warnings.map(({ message }) => (
        <p>
          <b>Warning.</b> {message}
        </p>
      ))}
    </div>
  );
}

export function Working({ what, progress }: { what: string; progress?: number }): VNode {
  return (
    <p class="working" role="status">
      {progress === undefined ? <progress aria-label={what} /> : <progress aria-label={what} value={progress} />}
      {what}…{progress !== undefined && <span aria-hidden="true"> {percent(progress, 0)}</span>}
    </p>
  );
}
