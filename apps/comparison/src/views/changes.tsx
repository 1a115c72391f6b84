// Why ratings moved between the open deal and a second state of it.
import { type Bridge, bridgesOf, type DiffLoan, type DiffResult } from "@clo-ratings/analysis";
import { formatValue } from "@clo-ratings/deal";
import { marksKey, marksOf, type Result } from "@clo-ratings/methodology";
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { BridgeChart, pointsText } from "../charts/bridge.js";
import { amount, baseName, capitalised, cushionText, markedName } from "../format.js";
import { Faults, Move, Panel, Table, Warnings, Working } from "../parts/basics.js";
import type { Changes } from "../state/use-changes.js";
import type { Ready } from "../work/open.js";
import { FileButton } from "./file-button.js";

const MOST_CHANGES = 8;

function Steps({ bridge, result }: { bridge: Bridge; result: DiffResult }): VNode {
  const { measure } = result;
  const changesIn = (name: string): string => {
    const { changes = [], reason } = result.steps.find((step) => step.name === name) ?? {};
    const more = changes.length > MOST_CHANGES ? [`and ${changes.length - MOST_CHANGES} more`] : [];
    return [...changes.slice(0, MOST_CHANGES), ...more, ...(reason ? [reason] : [])].join("; ");
  };
  return (
    <Table
      label="Steps"
      rows={bridge.spans}
      columns={[
        { name: "Step", cell: ({ step }) => capitalised(step) },
        {
          name: "Rating",
          cell: ({ standing, notches, tranche }) => (
            <>
              <b>{standing + (tranche?.level ? marksOf(result) : "")}</b>&nbsp;
              <Move notches={notches} />
            </>
          ),
        },
        {
          name: capitalised(measure.value),
          figure: true,
          cell: ({ tranche }) => formatValue(tranche?.value, measure.unit),
        },
        { name: "Hurdle", figure: true, cell: ({ tranche }) => formatValue(tranche?.hurdle, measure.unit) },
        { name: "Cushion", figure: true, cell: ({ tranche }) => cushionText(tranche?.cushion ?? null) },
        { name: "What changed", cell: ({ step }) => <div class="wraps">{changesIn(step)}</div> },
      ]}
    />
  );
}

function Loans({ name, loans }: { name: string; loans: readonly DiffLoan[] }): VNode {
  const effectOf = ({ effects }: DiffLoan): number | undefined => effects?.find((one) => one.class === name)?.cushion;
  const effect = (loan: DiffLoan): string => (effectOf(loan) === undefined ? "–" : pointsText(effectOf(loan) ?? 0));
  return (
    <Panel
      title="The loans that mattered most"
      aside="Points of cushion, against the same step without that loan's change"
    >
      <Table
        label="The loans that mattered most"
        rows={loans.toSorted((a, b) => Math.abs(effectOf(b) ?? 0) - Math.abs(effectOf(a) ?? 0))}
        columns={[
          { name: "Loan", cell: ({ id, obligor }) => [obligor, id].filter(Boolean).join(" ") || "unnamed" },
          { name: "Step", cell: ({ step }) => capitalised(step) },
          { name: "Change", cell: ({ change }) => <div class="wraps">{change}</div> },
          { name: "Par", figure: true, cell: ({ par }) => amount(par) },
          { name: `Effect on ${name}`, figure: true, cell: effect },
        ]}
      />
    </Panel>
  );
}

function Walk({ result, note }: { result: DiffResult; note: string }): VNode {
  const bridges = useMemo(() => bridgesOf(result), [result]);
  const [picked, setPicked] = useState<string>();
  const bridge =
    bridges.find(({ name }) => name === picked) ?? bridges.find(({ name }) => name === result.worst) ?? bridges[0];
  if (!bridge) return <p class="notice">{result.reason}</p>;
  const classes = (
    <fieldset class="segments" aria-label="Class">
      {bridges.map(({ name, spans }) => (
        <button type="button" aria-pressed={name === bridge.name} onClick={() => setPicked(name)}>
          {name} <Move notches={spans.reduce((sum, { notches }) => sum + notches, 0)} />
        </button>
      ))}
    </fieldset>
  );
  const noise = result.simulated ? ["It is simulated, so a move of a point or two may be noise."] : [];
  return (
    <>
      <Panel title="From the old rating to the new" aside={classes}>
        <p>{bridges.flatMap(({ verdict }) => verdict ?? []).join(" ") || "No rating moved."}</p>
        <BridgeChart bridge={bridge} result={result} />
        <Steps bridge={bridge} result={result} />
        <p class="note">{[note, ...noise, ...marksKey([result])].join(" ")}</p>
      </Panel>
      {result.loans.length > 0 && <Loans name={bridge.name} loans={result.loans} />}
    </>
  );
}

interface Props {
  readonly changes: Changes;
  readonly results: readonly Result[];
  readonly chosen?: string;
  readonly onChoose: (methodology: string) => void;
}

const sideText = ({ inputs, terms }: Ready): string =>
  `${inputs.map(({ name }) => baseName(name)).join(", ")} as of ${terms.dates.asOf}`;

export function ChangesView({ changes, results, chosen, onChoose }: Props): VNode {
  const { value, sides, second, sameTerms } = changes;
  const [result] = value?.results ?? [];
  const aside = (
    <>
      <div class="segments">
        {results.map((one) => (
          <button type="button" aria-pressed={one.methodology === chosen} onClick={() => onChoose(one.methodology)}>
            {markedName(one)}
          </button>
        ))}
      </div>
      <FileButton class="primary" onFiles={changes.openFiles}>
        {" "}
        Open a second deal or tape…
      </FileButton>
    </>
  );
  return (
    <>
      <Panel title="What changed" aside={aside}>
        {sides ? (
          <p>
            <b>Old:</b> {sideText(sides.old)}
            {sides.old === second && " (the second)"}. <b>New:</b> {sideText(sides.next)}
            {sides.next === second && " (the second)"}.{" "}
            <button type="button" class="link" onClick={changes.swap}>
              Swap them
            </button>
          </p>
        ) : (
          <p class="note">
            Drop another month's deal file here, with the files that it names, or only its tape. The page walks from one
            to the other, and shows which step moved each class.
          </p>
        )}
        {sides && sameTerms && (
          <p class="note">
            Both are rated on the open deal's dates, balances and cash. To see time and paydown, give a deal file too.
          </p>
        )}
        {!chosen && <p class="note">No methodology rates this deal.</p>}
        {changes.busy && <Working what="Walking from one to the other" progress={changes.progress} />}
        <Faults faults={changes.faults} />
        <Warnings warnings={[...(second?.warnings ?? []), ...(value?.warnings ?? [])]} />
      </Panel>
      {value && result && <Walk result={result} note={value.note} />}
    </>
  );
}
