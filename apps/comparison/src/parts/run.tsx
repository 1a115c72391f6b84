import { formatValue } from "@clo-ratings/deal";
import type { VNode } from "preact";
import { CoverageChart, PaydownChart } from "../charts/cashflows.js";
import { amount, rate } from "../format.js";
import type { Projection } from "../projection.js";
import { Table } from "./basics.js";

/** One run of the waterfall. */
export function Run({ projection }: { projection: Projection }): VNode {
  const totals = (["balance", "interest", "principal"] as const).map((key, at) => ({
    name: ["Balance", "Interest received", "Principal received"][at] ?? key,
    figure: true,
    cell: (row: Projection["classes"][number]) => amount(Number(row[key])),
  }));
  return (
    <>
      <p class="note">{projection.description}</p>
      <div class="charts">
        <PaydownChart projection={projection} />
        <CoverageChart projection={projection} />
      </div>
      <Table
        label="What each class receives"
        rows={projection.classes}
        columns={[
          { name: "Class", cell: ({ name }) => <b>{name}</b> },
          ...totals,
          { name: "Life (years)", figure: true, cell: ({ life }) => formatValue(life, "years") },
          { name: "Yield or IRR", figure: true, cell: (row) => rate(row.yield) },
          {
            name: "Loss",
            figure: true,
            cell: ({ loss, whole, repaid }) =>
              repaid ? "repaid" : whole === false ? <span class="bad">✕ {rate(loss)}</span> : rate(loss),
          },
        ]}
      />
    </>
  );
}
