// How the tape was read, with the means to correct it. Corrections go into the deal file's `portfolio`.
import { type Fault, formatValue, type Json } from "@clo-ratings/deal";
import type { ColumnReport, TapeReport } from "@clo-ratings/readers";
import type { VNode } from "preact";
import { amount, counted, shortened } from "../format.js";
import { Faults, Panel, Table, Warnings } from "../parts/basics.js";
import type { Edit } from "../work/edit.js";
import type { Opened } from "../work/open.js";
import { fileNamed, type NamedFile, tapeEdits, valueAt } from "../work/source.js";
import { Choice, FaultsBeside, Field } from "./fields.js";

interface Props {
  readonly opened: Opened;
  readonly onEdit: (edits: readonly Edit[]) => void;
}

interface Heading {
  readonly header: string;
  readonly position: number;
  readonly column?: ColumnReport;
}

const MOST_LISTED = 200;

const setting = (...keys: string[]): string[] => ["portfolio", ...keys];

const isAbout = ({ key }: Fault, { header, position, column }: Heading): boolean =>
  key !== undefined && [header, `#${position}`, column?.field, `units.${column?.field}`].includes(key);

function mappingEdits({ headers }: TapeReport, { header, position, column }: Heading, field: string): Edit[] {
  const unique = header !== "" && headers.filter((other) => other === header).length === 1;
  // A choice that is taken back leaves the field to the reader again, which may have another column for it.
  const release = column && [
    { path: setting("columns", column.field), value: column.chosenBy === "name" && !field ? "none" : undefined },
    { path: setting("units", column.field) },
  ];
  const take = field && [
    { path: setting("columns", field), value: unique ? header : `#${position}` },
    { path: setting("units", field) },
  ];
  return [...(release || []), ...(take || [])];
}

function UnitChoice({ opened, onEdit, column }: Props & { column: ColumnReport }): VNode | null {
  const { field, header, unit } = column;
  const units = opened.tapeColumns[field] ?? [];
  const set = String(valueAt(opened.written, setting("units", field)) ?? "");
  if (units.length === 0) return null;
  const found = ["", set || !unit ? "Automatic" : `Automatic: ${unit}`] as const;
  return (
    <Choice
      edits
      bare
      label={`Unit of ${header}`}
      value={set}
      options={[found, ...[...new Set([...units, set])].filter(Boolean).map((word) => [word, word] as const)]}
      onChange={(word) => onEdit([{ path: setting("units", field), value: word || undefined }])}
    />
  );
}

function Mapping({ tape, ...props }: Props & { tape: TapeReport }): VNode {
  const { opened, onEdit } = props;
  // A header that gives two fields, as "S&P Industry" may, has a row for each.
  const headings = tape.headers.flatMap((header, at): Heading[] => {
    const columns = tape.columns.filter(({ position }) => position === at + 1);
    return (columns.length > 0 ? columns : [undefined]).map((column) => ({ header, position: at + 1, column }));
  });
  const fields = Object.keys(opened.tapeColumns).sort();
  const firstValues = ({ field }: ColumnReport): string => {
    const units = opened.tapeColumns[field] ?? [];
    const unit = units.includes("percent") ? "rate" : units.includes("millions") ? "amount" : "number";
    const values = (opened.ready?.firstLoans ?? []).map((loan) => valueAt(loan, [field]) as Json | undefined);
    return values.some((value) => value !== undefined)
      ? values.map((value) => formatValue(value, unit)).join("  ·  ")
      : "";
  };
  const onTape = ({ header, position }: Heading): VNode => (
    <>
      {header || <span class="muted">(blank)</span>}
      <small>{tape.samples[position - 1]?.map((value) => shortened(value, 40)).join(" · ")}</small>
    </>
  );
  const lastCell = (heading: Heading): VNode => {
    const faults = opened.faults.filter((fault) => isAbout(fault, heading));
    const [first] = faults;
    if (!first) return <span class="muted">{heading.column && firstValues(heading.column)}</span>;
    const more = faults.length > 1 ? ` More are listed under Rows with faults.` : "";
    const message = first.line ? `Line ${first.line}: ${first.message}` : first.message;
    return <FaultsBeside faults={[{ message, fix: (first.fix ?? "") + more }]} />;
  };
  return (
    <div class="editor mapping">
      <Table
        label="Columns"
        rows={headings}
        columns={[
          { name: "#", figure: true, cell: ({ position }) => position },
          { name: "On the tape", cell: onTape },
          {
            name: "Read as",
            cell: (heading) => (
              <Choice
                edits
                bare
                label={`Read ${heading.header || `#${heading.position}`} as`}
                value={heading.column?.field ?? ""}
                options={[["", "(not read)"], ...fields.map((field) => [field, field] as const)]}
                onChange={(field) => onEdit(mappingEdits(tape, heading, field))}
              />
            ),
          },
          { name: "Unit", cell: ({ column }) => column && <UnitChoice {...props} column={column} /> },
          { name: "Chosen by", cell: ({ column }) => column && (column.chosenBy === "user" ? <b>you</b> : "name") },
          { name: "First loans, as read", cell: lastCell },
        ]}
      />
    </div>
  );
}

/** For a word that the reader does not know, a field in which to say what it means. */
function Meaning({ fault, onEdit }: Pick<Props, "onEdit"> & { fault: Fault }): VNode | null {
  const word = /^"(.*)" is not /s.exec(fault.message)?.[1];
  const field = /portfolio\.values\.(\w+)/.exec(fault.fix ?? "")?.[1];
  return word === undefined || field === undefined ? null : <WordField field={field} word={word} onEdit={onEdit} />;
}

/** Such as an industry that is on no list, which stops nothing. */
function UnknownWords({ onEdit, tape: { unknownWords } }: Props & { tape: TapeReport }): VNode | null {
  if (!unknownWords) return null;
  return (
    <Panel title="Words that were not understood" aside={counted(unknownWords.length, "word")}>
      <Table
        label="Words that were not understood"
        rows={unknownWords.slice(0, MOST_LISTED)}
        columns={[
          { name: "Field", cell: ({ field }) => field },
          { name: "Word", cell: ({ word }) => word },
          { name: "Rows", figure: true, cell: ({ rows }) => rows },
          { name: "Meaning", cell: ({ field, word }) => <WordField field={field} word={word} onEdit={onEdit} /> },
        ]}
      />
    </Panel>
  );
}

function WordField({ field, word, onEdit }: Pick<Props, "onEdit"> & { field: string; word: string }): VNode {
  const onChange = (value?: string): void => onEdit([{ path: setting("values", field, word), value }]);
  return <Field key={word} bare label={`Read ${word} as`} hint="Read it as…" value="" onChange={onChange} />;
}

function Rows({ opened, onEdit, tape }: Props & { tape: TapeReport }): VNode | null {
  const faults = opened.faults.filter(({ file, line }) => file === tape.file && line && line > (tape.headerLine ?? 0));
  if (faults.length === 0) return null;
  // Added to the list as it is by then, since another line may be on its way there.
  const leaveOut = ({ line }: Fault): VNode => (
    <button type="button" onClick={() => onEdit([{ path: [...setting("skipRows"), 0], insert: line as number }])}>
      Leave out line {line}
    </button>
  );
  const describe = (fault: Fault): VNode => (
    <>
      <FaultsBeside faults={[fault]} />
      <code>{opened.tapeLines[fault.line ?? 0]}</code>
    </>
  );
  return (
    <Panel title="Rows with faults" aside={counted(faults.length, "fault")}>
      <Table
        label="Rows with faults"
        rows={faults.slice(0, MOST_LISTED)}
        columns={[
          { name: "Line", figure: true, cell: ({ line }) => line },
          { name: "Column", cell: ({ key }) => key },
          { name: "Fault", cell: describe },
          { name: "Meaning", cell: (fault) => <Meaning fault={fault} onEdit={onEdit} /> },
          { name: "Row", figure: true, cell: leaveOut },
        ]}
      />
    </Panel>
  );
}

function howRead({ format, encoding, headerLine, total }: TapeReport): string {
  const sum = total && `its printed total is ${amount(total.printed)} and its rows add up to ${amount(total.read)}`;
  return [format?.toUpperCase(), encoding, headerLine && `header on line ${headerLine}`, sum]
    .filter(Boolean)
    .join(" · ");
}

export function TapeView({ files, ...props }: Props & { files: readonly NamedFile[] }): VNode {
  const { opened, onEdit } = props;
  const { tape, written, faults } = opened;
  const path = valueAt(written, setting("tape"));
  const current = (typeof path === "string" && fileNamed(files, path)?.name) || "";
  const corrections = ["columns", "units", "values", "skipRows"].filter((key) => valueAt(written, setting(key)));
  const sheet = String(valueAt(written, setting("sheet")) ?? "");
  const headers = tape?.headers ?? [];
  const placed = (fault: Fault): boolean =>
    fault.file === tape?.file &&
    ((fault.line ?? 0) > (tape?.headerLine ?? 0) || (fault.key !== undefined && headers.includes(fault.key)));
  return (
    <>
      <Faults faults={faults.filter((fault) => !placed(fault))} />
      {tape && <Rows {...props} tape={tape} />}
      {tape && <UnknownWords {...props} tape={tape} />}
      <Panel title="Columns and units" aside={tape && howRead(tape)}>
        <div class="form">
          <Choice
            edits
            label="Tape"
            value={current}
            options={[...(current ? [] : [["", "(none)"] as const]), ...files.map(({ name }) => [name, name] as const)]}
            onChange={(name) => name && onEdit(tapeEdits(name))}
          />
          {tape?.sheets && (
            <Choice
              edits
              label="Sheet"
              value={sheet}
              options={[
                ["", sheet || !opened.ready ? "Automatic" : `Automatic: ${tape.sheet}`],
                ...[...new Set([...tape.sheets, sheet])].filter(Boolean).map((name) => [name, name] as const),
              ]}
              onChange={(name) =>
                onEdit([{ path: setting("sheet"), value: name || undefined }, { path: setting("skipRows") }])
              }
            />
          )}
          {corrections.length > 0 && (
            <button type="button" onClick={() => onEdit(corrections.map((key) => ({ path: setting(key) })))}>
              Clear corrections
            </button>
          )}
        </div>
        <Warnings warnings={tape?.warnings ?? []} />
        {tape ? (
          <Mapping {...props} tape={tape} />
        ) : (
          <p class="note">Drop a CSV, TSV or XLSX tape anywhere on the page.</p>
        )}
      </Panel>
      {tape && tape.skipped.length > 0 && (
        <Panel title="Rows left out" aside={counted(tape.skipped.length, "row")}>
          <Table
            label="Rows left out"
            rows={tape.skipped.slice(0, MOST_LISTED)}
            columns={[{ name: "Line, and why", cell: ({ line, reason }) => `${line}: ${reason}` }]}
          />
        </Panel>
      )}
    </>
  );
}
