// The what-if's controls, and a what-if in words.
import type { WhatIf } from "@clo-ratings/analysis";
import { basisPoints, millions, percent, signed } from "./format.js";

export interface Control {
  readonly key: Exclude<keyof WhatIf, "balances">;
  readonly name: string;
  /** The assumption that it moves, as the methodologies name it. */
  readonly figure?: string;
  /** The slider's least, greatest and step, as moves from the deal as written. */
  readonly range: readonly [min: number, max: number, step: number];
  /** A `factor` is moved in percent, a `shift` in basis points. */
  readonly kind: "factor" | "shift";
}

export const CONTROLS: readonly Control[] = [
  { key: "warf", name: "WARF or PD", figure: "WARF", range: [-50, 100, 1], kind: "factor" },
  { key: "diversity", name: "Diversity", figure: "Diversity score", range: [-60, 60, 1], kind: "factor" },
  { key: "spread", name: "Spread", figure: "WAS", range: [-150, 150, 5], kind: "shift" },
  { key: "recovery", name: "Recovery", range: [-50, 30, 1], kind: "factor" },
  { key: "par", name: "Par", figure: "Par", range: [-15, 5, 0.25], kind: "factor" },
  { key: "rates", name: "Interest rates", range: [-300, 300, 25], kind: "shift" },
];

export const positionOf = ({ key, kind }: Control, whatIf: WhatIf): number =>
  Number((kind === "factor" ? ((whatIf[key] ?? 1) - 1) * 100 : (whatIf[key] ?? 0) * 10_000).toFixed(6));

export const valueAtPosition = ({ kind }: Control, position: number): number =>
  kind === "factor" ? 1 + position / 100 : position / 10_000;

export const moveText = ({ kind, range }: Control, position: number): string =>
  signed(kind === "factor" ? percent(position / 100, range[2] < 1 ? 2 : 0) : basisPoints(position / 10_000));

/** What a view or a table is of, given `describeWhatIf`. */
export const whichDeal = (moves: string): string => (moves ? `What if: ${moves}` : "Deal as written");

/** The part of a what-if that bears on a matrix, whose cells set the spread and diversity and solve for the WARF. */
export function ofMatrix({ warf, diversity, spread, ...rest }: WhatIf): WhatIf {
  return rest;
}

/** Empty for the deal as written. */
export function describeWhatIf(whatIf: WhatIf): string {
  const moves = CONTROLS.flatMap((control) => {
    const position = positionOf(control, whatIf);
    return position === 0 ? [] : `${control.name} ${moveText(control, position)}`;
  });
  const sizes = Object.entries(whatIf.balances ?? {}).map(([name, balance]) => `${name} at ${millions(balance)}`);
  return [...moves, ...sizes].join(", ");
}
