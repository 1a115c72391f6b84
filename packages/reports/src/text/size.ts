import type { Economics, SizedTranche, Sizing } from "@clo-ratings/analysis";
import { formatValue } from "@clo-ratings/deal";
import { marksKey, ratingText } from "@clo-ratings/methodology";
import { styled } from "./style.js";
import { type Cell, type Column, paragraph, table } from "./table.js";

const signed = (text: string): string => (/^[\d.,]*[1-9]/.test(text) ? `+${text}` : text);
const amount = (value: number): string => formatValue(value, "amount");
const rate = (value: number | null): string => formatValue(value, "rate");
const basisPoints = (value: number): string => `${(value * 10_000).toFixed(1)}bp`;

function limitCell({ status, binding, makesRoomFor }: SizedTranche): Cell {
  if (status === "impossible") return { text: `impossible: ${binding}`, style: "red" };
  if (status !== "sized") return status === "fixed" ? "not sized" : "";
  return makesRoomFor ? `${makesRoomFor}'s target` : (binding ?? "least equity");
}

function stackTable({ tranches, results }: Sizing): string {
  const left = (name: string): Column => ({ name, align: "left" });
  const columns = [
    left("Class"),
    left("Target"),
    ...["Before", "After", "Change", "OC trigger"].map((name) => ({ name })),
  ];
  const rows = tranches.map((tranche) => {
    const { name, target, before, after, ocAfter } = tranche;
    const ratings = results.map((result) => {
      const rated = result.tranches.find((note) => note.name === name);
      return rated ? ratingText(rated, result) : "";
    });
    const trigger = ocAfter === null ? "" : rate(ocAfter);
    return [
      name,
      target ?? "",
      amount(before),
      amount(after),
      signed(amount(after - before)),
      trigger,
      limitCell(tranche),
      ...ratings,
    ];
  });
  return table([...columns, left("Bound by"), ...results.map(({ methodology }) => left(methodology))], rows);
}

function economicsTable({ before, after, agencyCosts }: Sizing): string {
  const row = (
    name: string,
    { debt, costOfDebt, equityIrr }: Omit<Economics, "equity">,
    sign = String as (text: string) => string,
  ): string[] => [name, ...[amount(debt), basisPoints(costOfDebt), rate(equityIrr)].map(sign)];
  return table(
    [{ name: "Stack", align: "left" }, { name: "Debt" }, { name: "Cost of debt" }, { name: "Equity IRR" }],
    [
      row("Before", before),
      row("After", after),
      ...agencyCosts.map(({ methodology, change }) => row(`Adding ${methodology} to the others`, change, signed)),
    ],
  );
}

export function sizeText(sizing: Sizing): (string | false)[] {
  const { reinvestmentOc, baseCase, results } = sizing;
  const notes = [
    "Cost of debt: the notes' average spread over the index, at today's margins.",
    baseCase && `Equity IRR: ${baseCase}`,
    ...marksKey(results),
  ];
  return [
    stackTable(sizing),
    reinvestmentOc !== undefined &&
      styled(`Reinvestment test: ${rate(reinvestmentOc.before)} to ${rate(reinvestmentOc.after)}`),
    economicsTable(sizing),
    notes.flatMap((note) => (note ? paragraph(note, "dim") : [])).join("\n"),
  ];
}
