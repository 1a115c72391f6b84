import type { ComplianceTest, PoolFigure } from "@clo-ratings/compliance";
import { formatValue } from "@clo-ratings/deal";
import type { VNode } from "preact";
import { StrataChart } from "../charts/strata.js";
import { millions, signed } from "../format.js";
import type { Profile } from "../profile.js";
import { Table, Verdict } from "./basics.js";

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

export function testsInBrief({ tests }: Profile): string {
  const count = (passes: boolean | null): number => tests.filter((test) => test.passes === passes).length;
  return `${count(true)} pass, ${count(false)} fail${count(null) > 0 ? `, ${count(null)} not tested` : ""}`;
}

export function Tests({ profile }: { profile: Profile }): VNode {
  if (profile.tests.length === 0) return <p class="note">The deal sets no covenant or coverage test.</p>;
  const shown = (value: number | null, { unit }: ComplianceTest): string =>
    figureText({ key: "", name: "", value, unit });
  return (
    <Table
      label="Tests"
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
        { name: "Note", cell: ({ note, subject }) => <span class="muted">{note ?? subject}</span> },
      ]}
    />
  );
}
