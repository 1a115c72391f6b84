import type { WhatIf } from "@clo-ratings/analysis";
import { type Deal, formatValue } from "@clo-ratings/deal";
import type { VNode } from "preact";
import { useId } from "preact/hooks";
import type { Column } from "../column.js";
import { markedName, millions, signed } from "../format.js";
import { Panel } from "../parts/basics.js";
import { AS_WRITTEN } from "../state/use-ratings.js";
import { CONTROLS, type Control, describeWhatIf, moveText, positionOf, valueAtPosition } from "../what-if.js";

interface SliderProps {
  readonly name: string;
  readonly range: Control["range"];
  readonly position: number;
  readonly text: string;
  readonly hint?: string;
  /** The hint is of an earlier what-if. */
  readonly stale?: boolean;
  readonly onMove: (position: number) => void;
}

function Slider({ name, range: [min, max, step], position, text, hint, stale, onMove }: SliderProps): VNode {
  const id = useId();
  return (
    <div class={`slider ${position === 0 ? "" : "moved"}`}>
      <label for={id}>{name}</label>
      <small aria-busy={stale}>{hint}</small>
      <span>{text}</span>
      <input
        id={id}
        type="range"
        min={min}
        max={max}
        step={step}
        value={position}
        aria-valuetext={text}
        onInput={({ currentTarget }) => onMove(currentTarget.valueAsNumber)}
        onDblClick={() => onMove(0)}
      />
    </div>
  );
}

function modelled(column: Column | undefined, { figure }: Control): string | undefined {
  const { value, unit } = column?.result?.assumptions.find(({ name }) => name === figure) ?? {};
  if (typeof value !== "number") return undefined;
  return unit === "rate" ? formatValue(value, unit) : figure === "Par" ? millions(value) : formatValue(value, "amount");
}

interface Props {
  readonly tranches: Deal["tranches"];
  /** The methodology whose modelled figures stand beside the sliders. */
  readonly column?: Column;
  readonly whatIf: WhatIf;
  readonly pinned: WhatIf;
  readonly onChange: (whatIf: WhatIf, pinned?: WhatIf) => void;
  /** Absent until the new sizes are known. */
  readonly onKeepSizes?: () => void;
}

function Sizes({ tranches, whatIf, onChange }: Pick<Props, "tranches" | "whatIf" | "onChange">): VNode {
  const balances = new Map(Object.entries(whatIf.balances ?? {}));
  const sum = (size: (tranche: Deal["tranches"][number]) => number): number =>
    tranches.reduce((total, tranche) => total + size(tranche), 0);
  const equity = sum((tranche) => (tranche.equity ? tranche.balance : 0));
  const growth = sum(({ name, balance }) => (balances.get(name) ?? balance) - balance);
  const step = 10 ** Math.floor(Math.log10(sum(({ balance }) => balance) / 1000));
  const sliders = tranches
    .filter((tranche) => !tranche.equity && tranche.balance > 0)
    .map(({ name, balance }) => {
      const position = (balances.get(name) ?? balance) - balance;
      const reach = Math.floor(Math.min(balance * 0.6, sum((tranche) => tranche.balance) / 8) / step) * step;
      // The equity pays for what a note gains, and must keep something.
      const room = equity > 0 ? Math.floor((equity - step - growth + position) / step) * step : reach;
      const onMove = (wanted: number): void => {
        const move = Math.min(wanted, Math.max(0, room));
        const others = [...balances].filter(([other]) => other !== name);
        onChange({ ...whatIf, balances: Object.fromEntries(move ? [...others, [name, balance + move]] : others) });
      };
      const [text, hint] = [millions(balance + position), position ? signed(millions(position)) : undefined];
      return (
        <Slider key={name} {...{ position, text, hint, onMove }} name={`Class ${name}`} range={[-reach, reach, step]} />
      );
    });
  return <div class="sliders">{sliders}</div>;
}

export function WhatIfPanel({ tranches, column, whatIf, pinned, onChange, onKeepSizes }: Props): VNode {
  const resized = Object.keys(whatIf.balances ?? {}).length > 0;
  const buttons = (
    <>
      <button
        type="button"
        disabled={whatIf === pinned}
        onClick={() => onChange(whatIf, whatIf)}
        title="Make this the base case"
      >
        Pin
      </button>
      <button type="button" disabled={whatIf === pinned} onClick={() => onChange(pinned)} title="Back to the base case">
        Reset
      </button>
    </>
  );
  return (
    <Panel title="What if" aside={buttons} class="what-if">
      <p class="note">
        Base case: {describeWhatIf(pinned) || "the deal as written"}.{" "}
        {pinned !== AS_WRITTEN && (
          <button type="button" class="link" onClick={() => onChange(AS_WRITTEN, AS_WRITTEN)}>
            Unpin
          </button>
        )}
      </p>
      <h3>Pool {column?.result && <small>as {markedName(column.result)} models it</small>}</h3>
      <div class="sliders">
        {CONTROLS.map((control) => {
          const position = positionOf(control, whatIf);
          return (
            <Slider
              key={control.key}
              name={control.name}
              range={control.range}
              position={position}
              text={moveText(control, position)}
              hint={modelled(column, control)}
              stale={column?.busy}
              onMove={(to) => onChange({ ...whatIf, [control.key]: valueAtPosition(control, to) })}
            />
          );
        })}
      </div>
      <h3>Class sizes</h3>
      <Sizes tranches={tranches} whatIf={whatIf} onChange={onChange} />
      <p class="note">The equity takes up the difference, and OC triggers keep their cushion.</p>
      {resized && (
        <button type="button" disabled={!onKeepSizes} onClick={onKeepSizes}>
          Write these sizes to the deal
        </button>
      )}
    </Panel>
  );
}
