import { compare, type Sizing, type StressReport } from "@clo-ratings/analysis";
import { type Deal, formatValue, isInputError, type Warning } from "@clo-ratings/deal";
import {
  type Methodology,
  notesOf,
  type Result,
  ratingText,
  reportOf,
  standingOf,
  type TrancheResult,
} from "@clo-ratings/methodology";
import type { Matrix } from "@clo-ratings/moodys-bet";
import type { TapeReport } from "@clo-ratings/readers";
import type { VNode } from "preact";
import { DistributionChart, LadderChart } from "../charts/ladder.js";
import { MatrixChart } from "../charts/matrix.js";
import { SurvivalChart, survivalTitle } from "../charts/survival.js";
import type { Column } from "../column.js";
import { capitalised, cushionText, dealLine, inScopeFirst, markedName, mergedWarnings } from "../format.js";
import { Panel, Table, Warnings } from "../parts/basics.js";
import { FilledInLine } from "../parts/filled-in.js";
import { Figures, OwnTests, StrataCharts, Tests, testsInBrief } from "../parts/pool.js";
import { GridKey, RatingsGrid } from "../parts/ratings-grid.js";
import { Run } from "../parts/run.js";
import { SizingTables } from "../parts/sizing.js";
import { STRESS_KEY, StressTable } from "../parts/stress.js";
import { Unread } from "../parts/unread.js";
import { Assumptions, remarksOn, Standing } from "../parts/workings.js";
import { profileOf } from "../profile.js";
import { ownRun, projectionOf } from "../projection.js";
import { whichDeal } from "../what-if.js";
import { hashesOf, type InputFile, InputRecord } from "./record.js";

/** A study, and the what-if that it is of in words. That is empty for the deal as written. */
interface Studied<Value> {
  readonly value: Value;
  readonly moves: string;
}

export interface Extras {
  readonly countAll: boolean;
  /** From reading the deal's files. */
  readonly warnings: readonly Warning[];
  readonly tape?: TapeReport;
  readonly curveUnit?: string;
  /** The line that stands for results which are out of scope and left out. */
  readonly aside?: string;
  // The page adds whichever of these it has worked out.
  readonly whatIf?: {
    readonly moves: string;
    readonly tranches: Deal["tranches"];
    readonly results: readonly Result[];
  };
  readonly stress?: Studied<StressReport>;
  readonly matrix?: Studied<Matrix>;
  readonly sizing?: Studied<Omit<Sizing, "sized">>;
}

export interface ReportInput extends Extras {
  readonly deal: Deal;
  readonly methodologies: readonly Methodology[];
  /** Rated with `detail`, for the default distributions. */
  readonly results: readonly Result[];
  /** The deal file and every file that it names. */
  readonly inputs: readonly InputFile[];
}

const columnsOf = (results: readonly Result[], base: readonly Result[] = []): Column[] =>
  results.map((result) => {
    const pinned = base.find(({ methodology }) => methodology === result.methodology);
    return {
      id: result.methodology,
      name: result.name,
      outOfScope: result.outOfScope !== undefined,
      result,
      pinned,
      moved: true,
    };
  });

function BaseCase({ deal, methodologies }: ReportInput): VNode {
  try {
    return <Run projection={projectionOf(ownRun(deal, methodologies), deal)} />;
  } catch (error) {
    if (!isInputError(error)) throw error;
    return <p class="note">There is no projection: {error.message}</p>;
  }
}

function Appendix({ result }: { result: Result }): VNode {
  const { measure } = result;
  const notes = notesOf(result);
  const figure = (key: "value" | "hurdle") => ({
    name: capitalised(measure[key]),
    figure: true,
    cell: (note: TrancheResult) => formatValue(standingOf(note, measure).level?.[key], measure.unit),
  });
  return (
    <Panel title={markedName(result)} aside={`${result.methodology} ${result.version}`} class="appendix">
      <Standing result={result} />
      <Table
        label={`Ratings under ${result.name}`}
        rows={notes}
        columns={[
          { name: "Class", cell: ({ name }) => name },
          { name: "Rating", cell: (note) => <b>{ratingText(note, result)}</b> },
          { name: "Tested at", cell: (note) => standingOf(note, measure).level?.rating },
          figure("value"),
          figure("hurdle"),
          { name: "Cushion", figure: true, cell: (note) => cushionText(standingOf(note, measure).cushion) },
          { name: "Life (years)", figure: true, cell: ({ wal }) => formatValue(wal, "years") },
          { name: "Note", cell: (note) => remarksOn(note).join(" ") },
        ]}
      />
      <Warnings warnings={result.warnings} />
      <div class="charts">
        {notes
          .filter(({ repaid }) => !repaid)
          .map((note) => (
            <>
              <LadderChart result={result} note={note} title={`Class ${note.name}: value against hurdle`} />
              <DistributionChart result={result} note={note} title={`Class ${note.name}: defaults and loss`} />
            </>
          ))}
      </div>
      <Assumptions result={result} />
    </Panel>
  );
}

function Studies({ whatIf, stress, matrix, sizing, results, countAll }: ReportInput): VNode {
  const known = mergedWarnings([], results).map(({ message }) => message);
  return (
    <>
      {whatIf && (
        <Panel
          title={`What if: ${whatIf.moves}`}
          aside="▼ and ▲: notches from the deal as written. Only tables headed What if have it"
          class="whole"
        >
          <RatingsGrid tranches={whatIf.tranches} columns={columnsOf(whatIf.results, results)} countAll={countAll} />
          <Warnings warnings={mergedWarnings([], whatIf.results).filter(({ message }) => !known.includes(message))} />
        </Panel>
      )}
      {stress && (
        <Panel
          title={`Stresses under ${stress.value.results.map(markedName).join()}`}
          aside={whichDeal(stress.moves)}
          class="whole"
        >
          <StressTable report={stress.value} />
          <p class="note">{STRESS_KEY}</p>
        </Panel>
      )}
      {sizing && (
        <Panel title="The largest classes that meet their targets" aside={whichDeal(sizing.moves)} class="whole">
          <SizingTables sizing={sizing.value} all={results} />
        </Panel>
      )}
      {matrix && (
        <Panel title="Collateral quality matrix" aside={whichDeal(matrix.moves)} class="whole">
          <MatrixChart matrix={matrix.value} />
          <Warnings warnings={matrix.value.warnings} />
        </Panel>
      )}
    </>
  );
}

export function Report(input: ReportInput): VNode {
  const { deal, results, countAll } = input;
  const [profile, hashes] = [profileOf(deal, input.methodologies), hashesOf(input.inputs)];
  const { notice, filledIn } = reportOf(deal, results, input);
  const rated = results.filter(({ status }) => status === "rated").toSorted(inScopeFirst);
  const comparison = compare(rated, { countAll });
  return (
    <main class="report">
      <header class="title">
        <p>Credit committee report</p>
        <h1>{deal.name}</h1>
        <p>
          {dealLine(deal)} · inputs <code>{hashes.all.slice(0, 12)}</code>
        </p>
        <p>{notice}</p>
      </header>
      <Figures profile={profile} />
      <FilledInLine filledIn={filledIn} />
      <Panel title="Model-implied ratings" class="whole">
        <RatingsGrid tranches={deal.tranches} columns={columnsOf(results)} countAll={countAll} />
        <GridKey results={results} countAll={countAll} />
        {input.aside && <p class="note">{input.aside}</p>}
      </Panel>
      <Warnings warnings={[...input.warnings, ...mergedWarnings(profile.warnings, rated)]} />
      <Unread tape={input.tape} />
      {rated.some(({ asks }) => asks) && (
        <Panel title={survivalTitle(comparison)} class="whole">
          <SurvivalChart comparison={comparison} />
        </Panel>
      )}
      <Studies {...input} />
      <Panel title="Base-case cash flows" aside="A market convention, not any agency's scenario" class="whole">
        <BaseCase {...input} />
      </Panel>
      <Panel title="Portfolio" class="whole">
        <StrataCharts profile={profile} />
      </Panel>
      <Panel title="Covenants and coverage tests" aside={testsInBrief(profile)}>
        <Tests profile={profile} />
      </Panel>
      <OwnTests profile={profile} />
      <InputRecord hashes={hashes} results={results} />
      {rated.map((result) => (
        <Appendix result={result} />
      ))}
      <footer>{notice}</footer>
    </main>
  );
}
