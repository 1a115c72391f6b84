// A form's controls, each with its faults beside it.
import type { Fault } from "@clo-ratings/deal";
import type { VNode } from "preact";
import { useId, useRef, useState } from "preact/hooks";
import { capitalised } from "../format.js";

export function FaultsBeside({ id, faults = [] }: { id?: string; faults?: readonly Fault[] }): VNode | null {
  if (faults.length === 0) return null;
  return (
    <div id={id} class="fault" role="alert">
      {faults.map(({ message, fix }) => (
        <p>
          ✕ {capitalised(message).replace(/[^.?!]$/, "$&.")} {fix}
        </p>
      ))}
    </div>
  );
}

interface Labelled {
  readonly label: string;
  /** In a table, the column's heading is the visible label. */
  readonly bare?: boolean;
  readonly hint?: string;
}

interface FieldProps extends Labelled {
  readonly value: unknown;
  readonly faults?: readonly Fault[];
  readonly class?: string;
  /** Called on Enter or on leaving the field. A blank is undefined. */
  readonly onChange: (text: string | undefined) => void;
}

export function Field({ label, bare, hint, value, faults = [], class: more = "", onChange }: FieldProps): VNode {
  const id = useId();
  const written = [value ?? ""]
    .flat()
    .map((one) => (typeof one === "object" ? "…" : one))
    .join(", ");
  // What is typed stands until the value itself changes.
  const [draft, setDraft] = useState<{ over: string; text: string }>();
  if (draft && draft.over !== written) setDraft(undefined);
  return (
    <div class={`field ${more}`}>
      {!bare && <label for={id}>{label}</label>}
      <input
        id={id}
        type="text"
        aria-label={bare ? label : undefined}
        aria-invalid={faults.length > 0}
        aria-describedby={faults.length > 0 ? `${id}-fault` : undefined}
        placeholder={hint}
        autocomplete="off"
        spellcheck={false}
        value={draft?.over === written ? draft.text : written}
        onInput={({ currentTarget }) => setDraft({ over: written, text: currentTarget.value })}
        onChange={({ currentTarget }) => onChange(currentTarget.value.trim() || undefined)}
      />
      <FaultsBeside id={`${id}-fault`} faults={faults} />
    </div>
  );
}

interface ChoiceProps extends Labelled {
  readonly value: string;
  readonly options: readonly (readonly [value: string, text: string])[];
  /** Keys that step through the options choose none until Enter or leaving, since each choice would be an edit. */
  readonly edits?: boolean;
  readonly onChange: (value: string) => void;
}

export function Choice({ label, bare, hint, value, options, edits, onChange }: ChoiceProps): VNode {
  const id = useId();
  const [draft, setDraft] = useState<string>();
  // A closed list changes while its key is being handled, and an open one later.
  const inKey = useRef(false);
  const choose = (option: string | undefined): void => {
    setDraft(undefined);
    if (option !== undefined) onChange(option);
  };
  const settle = (): void => choose(draft === value ? undefined : draft);
  const onKey = (event: KeyboardEvent): void => {
    if (event.key === "Escape") setDraft(undefined);
    else if (event.key !== "Enter") {
      inKey.current = true;
      setTimeout(() => (inKey.current = false));
    } else if (draft !== undefined) {
      event.preventDefault();
      settle();
    }
  };
  return (
    <div class="field">
      {!bare && <label for={id}>{label}</label>}
      <select
        id={id}
        aria-label={bare ? label : undefined}
        title={hint}
        value={draft ?? value}
        onKeyDown={onKey}
        onKeyPress={onKey}
        onBlur={settle}
        onChange={({ currentTarget }) => (edits && inKey.current ? setDraft : choose)(currentTarget.value)}
      >
        {options.map(([option, text]) => (
          <option value={option}>{text}</option>
        ))}
      </select>
    </div>
  );
}
