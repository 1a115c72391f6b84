import type { Economics, SizedTranche, Sizing } from "@clo-ratings/analysis";
import { marksKey, type Result, ratingText } from "@clo-ratings/methodology";
import type { VNode } from "preact";
import { amount, basisPoints, listed, markedName, noteIn, rate, signed } from "../format.js";
import { Table, type TableColumn, Warnings } from "./basics.js";

type Stack = readonly [name: string, economics: Omit<Economics, "equity">, sign: (text: string) => string];

/** `all` are the deal's ratings, of which the sizing may have met only some. */
export function SizingTables({ sizing, all }: { sizing: Omit<Sizing, "sized">; all: readonly Result[] }): VNode {
  const { tranches, results, before, after, agencyCosts, baseCase, reinvestmentOc, feasible } = sizing;
  const nameOf = (id: string | null): string | undefined => results.find(({ methodology }) => methodology === id)?.name;
  const limit = ({ status, binding, makesRoomFor }: SizedTranche): VNode | string => {
    if (status === "impossible") return <span class="bad">✕ Impossible under {nameOf(binding)}</span>;
    if (status !== "sized") return status === "fixed" ? "Not sized" : "";
    return makesRoomFor ? `${makesRoomFor}'s target` : (nameOf(binding) ?? "Least equity");
  };
  const ratings = results.map(
    (result): TableColumn<SizedTranche> => ({
      name: markedName(result),
      cell({ name }) {
        const note = noteIn(result, name);
        return note && <b>{ratingText(note, result) + (note.meetsTarget === false ? " !" : "")}</b>;
      },
    }),
  );
  const unmet = all.filter(({ methodology, status }) => status === "rated" && !nameOf(methodology)).map(markedName);
  const stacks: Stack[] = [
    ["Before", before, String],
    ["After", after, String],
    ...agencyCosts.map(
      ({ methodology, change }): Stack => [`Adding ${nameOf(methodology)} to the others`, change, signed],
    ),
  ];
  return (
    <>
      {!feasible && <p class="notice bad">✕ No stack meets every target. A rating marked ! misses its own.</p>}
      <Table
        label="Sized classes"
        rows={tranches}
        columns={[
          { name: "Class", cell: ({ name }) => <b>{name}</b> },
          { name: "Target", cell: ({ target }) => target },
          { name: "Before", figure: true, cell: (row) => amount(row.before) },
          { name: "After", figure: true, cell: (row) => <b>{amount(row.after)}</b> },
          { name: "Change", figure: true, cell: (row) => signed(amount(row.after - row.before)) },
          {
            name: "OC trigger",
            figure: true,
            cell: (row) =>
              row.ocAfter && (
                <span class="wraps">
                  {rate(row.ocBefore)} →&nbsp;{rate(row.ocAfter)}
                </span>
              ),
          },
          { name: "Bound by", cell: limit },
          ...ratings,
        ]}
      />
      <p class="note">
        {reinvestmentOc && `Reinvestment test: ${rate(reinvestmentOc.before)} → ${rate(reinvestmentOc.after)}. `}
        {unmet.length > 0 && `Not sized for ${listed(unmet)}. `}
        {marksKey(all).join(" ")}
      </p>
      <Table
        label="Cost of the stack"
        rows={stacks}
        columns={[
          { name: "Stack", cell: ([name]) => name },
          { name: "Debt", figure: true, cell: ([, { debt }, sign]) => sign(amount(debt)) },
          { name: "Cost of debt", figure: true, cell: ([, { costOfDebt }, sign]) => sign(basisPoints(costOfDebt, 1)) },
          { name: "Equity IRR", figure: true, cell: ([, { equityIrr }, sign]) => sign(rate(equityIrr)) },
        ]}
      />
      <p class="note">
        Cost of debt: the notes' average spread over the index, at today's margins.{" "}
        {baseCase && `Equity IRR: ${baseCase}`}
      </p>
      <Warnings warnings={sizing.warnings} />
    </>
  );
}
