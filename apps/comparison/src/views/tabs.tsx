import type { VNode } from "preact";

export const TABS = [
  "Ratings",
  "Cash flows",
  "Portfolio",
  "Matrix",
  "Stress",
  "Sizing",
  "Trades",
  "Changes",
  "Deal",
  "Tape",
] as const;

export type Tab = (typeof TABS)[number];

interface Props {
  readonly tab: Tab;
  readonly faults: Partial<Record<Tab, number>>;
  readonly onChange: (tab: Tab) => void;
}

export function Tabs({ tab, faults, onChange }: Props): VNode {
  // The arrows only move the focus, since opening a tab may start a long job.
  const onKeyDown = ({ key, target }: KeyboardEvent): void => {
    const { previousElementSibling, nextElementSibling, parentElement } = target as HTMLElement;
    const [first, last] = [parentElement?.firstElementChild, parentElement?.lastElementChild];
    const next = { ArrowLeft: previousElementSibling ?? last, ArrowRight: nextElementSibling ?? first }[key];
    (next as HTMLElement | undefined)?.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
      {TABS.map((name) => (
        <button
          type="button"
          role="tab"
          aria-selected={name === tab}
          aria-controls="view"
          onClick={() => onChange(name)}
        >
          {name}
          {faults[name] ? (
            <span class="miss" role="img" aria-label={`${faults[name]} to correct`}>
              {faults[name]}
            </span>
          ) : null}
        </button>
      ))}
    </div>
  );
}
