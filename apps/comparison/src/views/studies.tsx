// The matrix, the stresses and the sizing, each of the deal under the present what-if.
import type { StressReport } from "@clo-ratings/analysis";
import type { Result } from "@clo-ratings/methodology";
import type { Matrix } from "@clo-ratings/moodys-bet";
import type { ComponentChildren, VNode } from "preact";
import { useEffect } from "preact/hooks";
import { MatrixChart } from "../charts/matrix.js";
import { markedName } from "../format.js";
import { Faults, Panel, Warnings, Working } from "../parts/basics.js";
import { SizingTables } from "../parts/sizing.js";
import { STRESS_KEY, StressTable } from "../parts/stress.js";
import { Standing } from "../parts/workings.js";
import type { Study } from "../state/use-study.js";
import { describeWhatIf, whichDeal } from "../what-if.js";
import type { Edit } from "../work/edit.js";
import type { Sized } from "../work/jobs.js";
import type { Ready } from "../work/open.js";
import { Exports } from "./exports.js";

interface Props {
  readonly title: string;
  readonly doing: string;
  readonly study: Study<unknown>;
  readonly aside?: ComponentChildren;
  readonly children: ComponentChildren;
}

function StudyPanel({ title, doing, study, aside, children }: Props): VNode {
  const { value, faults, busy, progress, start, cancel } = study;
  useEffect(start, []);
  const moves = describeWhatIf(study.whatIf);
  const button = !value && !faults && (
    <button type="button" onClick={busy ? cancel : start}>
      {busy ? "Cancel" : "Run"}
    </button>
  );
  return (
    <Panel
      title={
        <>
          {title} {moves ? <mark title={moves}>{whichDeal(moves)}</mark> : <small>{whichDeal(moves)}</small>}
        </>
      }
      aside={[aside, button]}
    >
      {busy && <Working what={doing} progress={progress} />}
      <Faults faults={faults} />
      {children}
    </Panel>
  );
}

interface MatrixProps {
  readonly ready: Ready;
  readonly study: Study<Matrix>;
  readonly moodys?: Result;
  /** All the what-if's moves, of which the study may have only some. */
  readonly moves: string;
}

export function MatrixView({ ready, study, moodys, moves }: MatrixProps): VNode {
  const { value, whatIf } = study;
  const title = "Collateral quality matrix";
  if (moodys?.reason) {
    return (
      <Panel title={title}>
        <p class="note">
          The matrix is solved under Moody's methodology, which does not rate this deal. {moodys.reason}
        </p>
      </Panel>
    );
  }
  return (
    <StudyPanel
      title={title}
      doing="Solving the matrix"
      study={study}
      aside={<Exports {...{ ready, whatIf }} what="matrix" subject={value && { matrix: value }} />}
    >
      {moves !== describeWhatIf(whatIf) && (
        <p class="notice">
          Each cell sets the spread and diversity and solves for the WARF, so the what-if's moves in those play no part.
        </p>
      )}
      {value && <MatrixChart matrix={value} />}
      <Warnings warnings={study.value?.warnings ?? []} />
    </StudyPanel>
  );
}

interface StressProps {
  readonly ready: Ready;
  readonly study: Study<StressReport>;
  readonly results: readonly Result[];
  readonly chosen?: string;
  readonly onChoose: (methodology: string) => void;
}

export function StressView({ ready, study, results, chosen, onChoose }: StressProps): VNode {
  const result = results.find(({ methodology }) => methodology === chosen);
  const title = "Stresses and distance to a downgrade";
  if (!chosen)
    return (
      <Panel title={title}>
        <p class="note">No methodology rates this deal.</p>
      </Panel>
    );
  const aside = (
    <>
      <div class="segments">
        {results.map((one) => (
          <button type="button" aria-pressed={one === result} onClick={() => onChoose(one.methodology)}>
            {markedName(one)}
          </button>
        ))}
      </div>
      <Exports ready={ready} whatIf={study.whatIf} what="stress" subject={study.value && { stress: study.value }} />
    </>
  );
  return (
    <StudyPanel title={title} doing="Running the stresses" study={study} aside={aside}>
      {result && <Standing result={result} />}
      {study.value && <StressTable report={study.value} />}
      {study.value && <p class="note">{STRESS_KEY}</p>}
    </StudyPanel>
  );
}

export function SizingView({
  study,
  results,
  onEdit,
}: {
  results: readonly Result[];
  study: Study<Sized>;
  onEdit: (edits: readonly Edit[]) => void;
}): VNode {
  const { value } = study;
  const aside = value?.feasible && value.edits.length > 0 && (
    <button type="button" class="primary" onClick={() => onEdit(value.edits)}>
      Write these sizes to the deal
    </button>
  );
  return (
    <StudyPanel title="The largest classes that meet their targets" doing="Sizing" study={study} aside={aside}>
      {aside && describeWhatIf({ ...study.whatIf, balances: undefined }) && (
        <p class="notice">
          Writing these sizes changes only balances and triggers. The what-if's moves in the pool and in rates are not
          written.
        </p>
      )}
      {value && <SizingTables sizing={value} all={results} />}
    </StudyPanel>
  );
}
