import type { ComplianceTest, PoolFigure } from "@clo-ratings/compliance";
import { formatValue } from "@clo-ratings/deal";
import type { OwnCompliance } from "@clo-ratings/methodology";
import type { VNode } from "preact";
import { StrataChart } from "../charts/strata.js";
import { millions, signed } from "../format.js";
import type { Profile } from "../profile.js";
import { Panel, Table, Verdict, Warnings } from "./basics.js";

const HEADLINES = ["par", "loans", "obligors", "warf", "diversity", "ltv", "herfindahl", "was", "warr", "wal", "caa"];

function figureText({ key, value, unit }: PoolFigure): string {
  if (value !== null && /par$/i.test(key)) return millions(value);
  return formatValue(unit === "number" && value ? Number(value.toFixed(2)) : value, unit);
}

export function Figures({ profile, all }: { profile: Profile; all?: boolean }): VNode {
  return (
    <dl class={`figures ${all ? "all" : ""}`}>
      {!all && (
        <div>
          <dt>Pool</dt>
          <dd class="muted">As given</dd>
        </div>
      )}
      {profile.figures
        .filter(({ key }) => all || HEADLINES.includes(key))
        .map((figure) => (
          <div>
            <dt>{figure.name}</dt>
            <dd>{figureText(figure)}</dd>
          </div>
        ))}
    </dl>
  );
}

export function StrataCharts({ profile }: { profile: Profile }): VNode {
  if (profile.strata.length === 0)
    return <p class="note">The deal gives a summary of its pool, and no loans to chart.</p>;
  return (
    <div class="charts three">
      {profile.strata
        .filter(({ by, slices }) => by !== "currency" || slices.length > 1)
        .map((strata) => (
          <StrataChart key={strata.by} strata={strata} />
        ))}
    </div>
  );
}

type Tested = Pick<OwnCompliance, "tests">;

export const BasisMark = ({ basis }: { basis?: string }): VNode | null =>
  basis ? <span class={`basis ${basis}`}>{basis}</span> : null;

export function testsInBrief({ tests }: Tested): string {
  const count = (passes: boolean | null): number => tests.filter((test) => test.passes === passes).length;
  return `${count(true)} pass, ${count(false)} fail${count(null) > 0 ? `, ${count(null)} not tested` : ""}`;
}

export function Tests({ profile, label = "Tests" }: { profile: Tested; label?: string }): VNode {
  if (profile.tests.length === 0) return <p class="note">The deal sets no covenant or coverage test.</p>;
  const shown = (value: number | null, { unit }: ComplianceTest): string =>
    figureText({ key: "", name: "", value, unit });
  return (
    <Table
      label={label}
      rows={profile.tests}
      columns={[
        { name: "Test", cell: ({ name }) => name },
        { name: "Level", figure: true, cell: (test) => shown(test.level, test) },
        {
          name: "Limit",
          figure: true,
          cell: (test) => `${test.kind === "min" ? "≥" : "≤"} ${shown(test.limit, test)}`,
        },
        { name: "Cushion", figure: true, cell: (test) => signed(shown(test.cushion, test)) },
        { name: "Result", cell: ({ passes }) => <Verdict passes={passes} /> },
        {
          name: "Note",
          cell: ({ note, subject, basis }) => (
            <span class="muted">
              <BasisMark basis={basis} /> {note ?? subject}
            </span>
          ),
        },
      ]}
    />
  );
}

function OwnPanel({ own }: { own: OwnCompliance }): VNode {
  const { name, reason, tests, warnings } = own;
  if (reason) return <p class="note">{`${name}: ${reason}`}</p>;
  const figures = own.figures.filter(({ value }) => value !== null);
  return (
    <Panel title={`${name} measures and tests`} aside={tests.length > 0 && testsInBrief(own)} class="whole">
      {tests.length > 0 && <Tests profile={own} label={`${name} tests`} />}
      {figures.length > 0 && (
        <Table
          label={`${name} measures`}
          rows={figures}
          columns={[
            { name: "Measure", cell: (figure) => figure.name },
            { name: "Level", figure: true, cell: (figure) => figureText({ ...figure, key: "" }) },
            { name: "Basis", cell: ({ basis }) => <BasisMark basis={basis} /> },
            { name: "Source", cell: ({ source }) => <span class="muted">{source}</span> },
          ]}
        />
      )}
      <Warnings warnings={warnings} />
    </Panel>
  );
}

export function OwnTests({ profile }: { profile: Profile }): VNode {
  return (
    <>
      {profile.own.map((own) => (
        <OwnPanel key={own.name} own={own} />
      ))}
    </>
  );
}
