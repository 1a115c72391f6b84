// The deal's terms, tranches and covenants as a form over the file's own text.
import type { Fault, Path } from "@clo-ratings/deal";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { amount } from "../format.js";
import { Faults, Panel, Table } from "../parts/basics.js";
import type { Edit } from "../work/edit.js";
import type { Opened } from "../work/open.js";
import { valueAt } from "../work/source.js";
import { ADDED_TERMS, additionsOf } from "./deal-additions.js";
import { type Entry, groupsOf, TRANCHE_FIELDS, TRANCHE_FLAGS } from "./deal-keys.js";
import { FaultsBeside, Field } from "./fields.js";
import { MatrixForm } from "./matrix-form.js";

interface Props {
  readonly opened: Opened;
  readonly onEdit: (edits: readonly Edit[]) => void;
}

const startsWith = (path: Path = [], start: Path): boolean => start.every((key, at) => path[at] === key);

/** Only what is surely a number becomes one: the deal's own checks word the fault in anything else. */
function valueOfText(text: string | undefined, kind: Entry["kind"]): unknown {
  if (text === undefined || kind === "text") return text;
  if (kind === "names") return text.split(",").map((name) => name.trim());
  if (kind === "list" && /,\s|%,/.test(text)) return text.split(",").map((item) => valueOfText(item.trim(), undefined));
  const grouped = kind === "amount" && /^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(text);
  return grouped || /^-?\d+(\.\d+)?$/.test(text) ? Number(text.replaceAll(",", "")) : text;
}

function DealField({
  opened,
  onEdit,
  path,
  label,
  kind,
  bare,
  hint,
}: Props & Entry & { bare?: boolean; hint?: string }): VNode {
  const value = valueAt(opened.written, path);
  return (
    <Field
      {...{ label, bare, hint }}
      class={kind}
      value={kind === "amount" && Number.isInteger(value) ? amount(value as number) : value}
      faults={opened.faults.filter((fault) => startsWith(fault.path, path))}
      onChange={(text) => onEdit([{ path, value: valueOfText(text, kind) }])}
    />
  );
}

function TrancheRow({ at, ...props }: Props & { at: number }): VNode {
  const { opened, onEdit } = props;
  const path = ["tranches", at];
  const name = String(valueAt(opened.written, [...path, "name"]) ?? at + 1);
  const inField = ({ path: key }: Fault): boolean => TRANCHE_FIELDS.some(([field]) => key?.[2] === field);
  const others = opened.faults.filter((fault) => startsWith(fault.path, path) && !inField(fault));
  const insert = { name: `${name}-2`, balance: 1_000_000, spread: "5%", deferrable: true };
  return (
    <>
      <tr>
        {TRANCHE_FIELDS.map(([key, label, kind]) => (
          <td>
            <DealField {...props} path={[...path, key]} label={`${label} of ${name}`} kind={kind} bare />
          </td>
        ))}
        {TRANCHE_FLAGS.map(([key, label]) => (
          <td>
            <input
              type="checkbox"
              aria-label={`${label}: ${name}`}
              checked={valueAt(opened.written, [...path, key]) === true}
              onChange={({ currentTarget }) =>
                onEdit([{ path: [...path, key], value: currentTarget.checked || undefined }])
              }
            />
          </td>
        ))}
        <td class="figure">
          <button type="button" aria-label={`Add a class above ${name}`} onClick={() => onEdit([{ path, insert }])}>
            Add above
          </button>{" "}
          <button type="button" aria-label={`Remove ${name}`} onClick={() => onEdit([{ path }])}>
            Remove
          </button>
        </td>
      </tr>
      {others.length > 0 && (
        <tr>
          <td colSpan={TRANCHE_FIELDS.length + TRANCHE_FLAGS.length + 1}>
            <FaultsBeside
              faults={others.map((fault) => ({ ...fault, message: `${fault.path?.[2] ?? name} ${fault.message}` }))}
            />
          </td>
        </tr>
      )}
    </>
  );
}

function Tranches(props: Props): VNode {
  const tranches = valueAt(props.opened.written, ["tranches"]);
  return (
    <Panel title="Tranches" aside="Most senior first. Write a rate as 3.5%, 350bp or 0.035.">
      <div class="scroll">
        <table class="editor" aria-label="Tranches">
          <thead>
            <tr>
              {[...TRANCHE_FIELDS, ...TRANCHE_FLAGS].map(([, label]) => (
                <th scope="col">{label}</th>
              ))}
              <td />
            </tr>
          </thead>
          <tbody>{Array.isArray(tranches) && tranches.map((_, at) => <TrancheRow {...props} at={at} />)}</tbody>
        </table>
      </div>
    </Panel>
  );
}

/** A class's target under each methodology that rates the deal, or that the file already names. */
function Targets(props: Props): VNode | null {
  const { written, ready } = props.opened;
  const listed = valueAt(written, ["tranches"]);
  const notes = (Array.isArray(listed) ? listed : []).flatMap((note, at) => (note?.equity ? [] : { ...note, at }));
  const applying = ready?.methodologies.filter(({ refusal, outOfScope }) => !refusal && !outOfScope) ?? [];
  const ids = [
    ...new Set([...applying.map(({ id }) => id), ...notes.flatMap(({ targets }) => Object.keys(targets ?? {}))]),
  ];
  if (ids.length === 0) return null;
  const nameOf = (id: string): string => props.opened.names[id] ?? id;
  return (
    <Panel
      title="Targets by methodology"
      aside="Each takes the place of the class's own target, shown in grey."
      class="targets"
    >
      <Table
        label="Targets by methodology"
        rows={notes}
        columns={[
          { name: "Class", cell: ({ name }) => String(name) },
          ...ids.map((id) => ({
            name: nameOf(id),
            cell: ({ name, at, target }: { name: unknown; at: number; target?: unknown }) => (
              <DealField
                {...props}
                path={["tranches", at, "targets", id]}
                label={`${name} under ${nameOf(id)}`}
                hint={typeof target === "string" ? target : undefined}
                kind="text"
                bare
              />
            ),
          })),
        ]}
      />
    </Panel>
  );
}

/** A text area slows a page long before a deal file reaches its own limit. */
const MOST_EDITABLE = 200_000;

function DealText({ opened: { text }, onEdit }: Props): VNode {
  const [draft, setDraft] = useState<string>();
  useEffect(() => setDraft(undefined), [text]);
  if (text.length > MOST_EDITABLE) return <Panel title="The deal file" aside="It is too long to edit as text here." />;
  const apply = (
    <button type="button" disabled={draft === undefined} onClick={() => onEdit([{ text: draft ?? text }])}>
      Apply text
    </button>
  );
  return (
    <Panel title="The deal file" aside={apply}>
      <p class="note">Every key can be edited here: the waterfall, reserves, each methodology's options.</p>
      <textarea
        aria-label="The deal file's text"
        spellcheck={false}
        wrap="off"
        rows={24}
        value={draft ?? text}
        onInput={({ currentTarget }) => setDraft(currentTarget.value)}
      />
    </Panel>
  );
}

/** Each choice writes the term with values to be typed over, and its fields then appear. */
function AddTerm({ opened: { written }, onEdit }: Props): VNode {
  const additions = additionsOf(written);
  return (
    <select
      aria-label="Add a term"
      value=""
      onChange={({ currentTarget }) => {
        const chosen = additions.find(({ label }) => label === currentTarget.value);
        currentTarget.value = "";
        if (chosen) onEdit([chosen.edit]);
      }}
    >
      <option value="">Add a term…</option>
      {additions.map(({ label }) => (
        <option value={label}>{label}</option>
      ))}
    </select>
  );
}

export function DealForm(props: Props): VNode {
  const { written, faults } = props.opened;
  const groups = written ? groupsOf(written) : [];
  const paths = groups.flatMap(({ entries }) => entries.map(({ path }) => path));
  const placed = ({ path = [] }: Fault): boolean =>
    (path[0] === "tranches" && typeof path[1] === "number") || paths.some((start) => startsWith(path, start));
  return (
    <>
      <Faults faults={faults.filter((fault) => !placed(fault))} />
      {groups.length > 0 && <Tranches {...props} />}
      <Targets {...props} />
      {groups.map(({ title, entries }) => (
        <Panel key={title} title={title} aside={title === ADDED_TERMS ? <AddTerm {...props} /> : undefined}>
          <div class="form">
            {entries.map((entry) => (
              <DealField key={entry.path.join()} {...props} {...entry} />
            ))}
          </div>
        </Panel>
      ))}
      <MatrixForm {...props} />
      <DealText {...props} />
    </>
  );
}
