// The CDO Monitor test, as indentures print it.
import { measuresOf, notchOf, type Pool, totalPar } from "@clo-ratings/core-portfolio";
import { type Assumption, type Deal, onMatrixCase, parInHand, targetOf, type Unit } from "@clo-ratings/deal";
import { sdrFormula, sdrFormula2014, sdrFormulaAa } from "@clo-ratings/tables-sp";
import { isRepaid } from "@clo-ratings/waterfall";
import { BENCHMARKS, type Benchmarks, benchmarkAssumption, isComplete, type Quality } from "./benchmarks.js";
import { defaultedValue } from "./collateral.js";
import type { Options } from "./options.js";
import { SCALE } from "./scale.js";
import { sdrOf } from "./sdr.js";
import { cited, userSet } from "./tables.js";

/** One figure of the test, under its name in JSON. */
export interface Figure extends Pick<Assumption, "name" | "basis" | "source"> {
  readonly key: string;
  readonly value: number;
  readonly unit: Unit;
}

export interface Monitor {
  readonly figures: readonly Figure[];
  readonly sdr?: Figure;
  readonly adjustedBdr?: Figure;
  /** What the deal lacks for an adjusted BDR. */
  readonly lacks?: string;
}

const figure = (key: string, { name, value, unit = "number", basis, source }: Assumption): Figure => {
  return { key, name, value: value as number, unit, basis, source };
};

const AA_MINUS = 4;

/** The level of the most senior class that is outstanding, as its target shows it. */
function levelOf(deal: Deal | undefined, { monitor }: Options): "AAA" | "AA" {
  const senior = deal?.tranches.find((note) => !isRepaid(note, deal));
  const notch = (senior && notchOf(targetOf(senior, { id: "sp-clo", scale: SCALE }))) ?? 1;
  // The formula of 2014 is known at AAA alone.
  const isKnown = monitor?.epdr === undefined || monitor.sdrFormula2014 !== undefined;
  return monitor?.level ?? (isKnown && notch > 1 && notch <= AA_MINUS ? "AA" : "AAA");
}

function sdrFigure(
  benchmarks: Partial<Benchmarks>,
  level: "AAA" | "AA",
  { monitor = {}, tables }: Options,
): Assumption | undefined {
  const name = `Scenario default rate at ${level}`;
  const { epdr, drd } = monitor;
  if (epdr !== undefined && drd !== undefined) {
    const { odm, idm, rdm, wal } = benchmarks;
    if (!odm || !idm || !rdm || wal === undefined) return undefined;
    const by = monitor.sdrFormula2014 ?? sdrFormula2014.data;
    const sdr = by.constant + by.epdr * epdr + by.drd * drd + by.odm / odm + by.idm / idm + by.rdm / rdm + by.wal * wal;
    if (monitor.sdrFormula2014) return userSet(name, "monitor.sdrFormula2014", sdr, "rate");
    return { ...cited(sdrFormula2014, sdr, "rate"), name: "Scenario default rate at AAA, by the formula of 2014" };
  }
  if (!isComplete(benchmarks)) return undefined;
  if (monitor.sdrFormula) return userSet(name, "monitor.sdrFormula", sdrOf(benchmarks, monitor.sdrFormula), "rate");
  if (level === "AAA" && tables.sdrFormula)
    return userSet(name, "tables.sdrFormula", sdrOf(benchmarks, tables.sdrFormula), "rate");
  const table = level === "AAA" ? sdrFormula : sdrFormulaAa;
  return { ...cited(table, sdrOf(benchmarks, table.data), "rate"), name };
}

/** The WAS that the deal's own test counts. */
function wasOf(deal: Deal, pool: Pool | undefined): number | undefined {
  if (!pool) return deal.portfolio.summary?.was ?? onMatrixCase(deal).covenants.minWas;
  const { was, wasWithFloors, fixedRate } = measuresOf(pool);
  return (deal.covenants.wasWithFloors ? wasWithFloors : was) ?? (fixedRate === 1 ? 0 : undefined);
}

/** Par rated CCC- or better, principal cash, and the rest at the lower of price and recovery. */
function parOf(deal: Deal, quality: Quality, level: "AAA" | "AA"): number {
  const { performing = [] } = quality.assets?.pool ?? {};
  const committed = deal.portfolio.summary?.par ?? totalPar(performing);
  const unfunded = performing.reduce((sum, { par, funded }) => sum + par - funded, 0);
  const { principalCash: cash = 0, ...portfolio } = deal.portfolio;
  const { par, principalCash: spare } = parInHand({ ...deal, portfolio }, committed, unfunded);
  return par + spare + cash + defaultedValue(deal, quality, level);
}

const FORMULA = "Second-hand: filed indentures";

function breakEvenFigures(
  deal: Deal,
  quality: Quality,
  level: "AAA" | "AA",
  { monitor = {} }: Options,
): Omit<Monitor, "sdr"> {
  const { c0, c1 = 0, c2 = 0 } = monitor;
  if (c0 === undefined) return { figures: [] };
  const [was, warr] = [wasOf(deal, quality.assets?.pool), quality.recoveries?.[level]];
  if (was === undefined || warr === undefined)
    return { figures: [], lacks: was === undefined ? "the pool's WAS" : "methodologies.sp-clo.warr" };
  const bdr = c0 + c1 * was + c2 * warr;
  const [target, par] = [deal.covenants.targetPar, parOf(deal, quality, level)];
  const figures: Figure[] = [
    { key: "was", name: "WAS in the BDR", value: was, unit: "rate", basis: "user", source: "The pool" },
    figure("bdr", userSet("Break-even default rate", "monitor: c0 + c1 × WAS + c2 × WARR", bdr, "rate")),
    {
      key: "np",
      name: "Par in the adjusted BDR",
      value: par,
      unit: "amount",
      basis: "published",
      source: FORMULA,
    },
  ];
  if (!target) return { figures, lacks: "covenants.targetPar" };
  if (par <= 0 || warr >= 1) return { figures, lacks: "par above zero and a WARR under 100%" };
  const adjustedBdr: Figure = {
    key: "adjustedBdr",
    name: "Adjusted break-even default rate",
    value: (bdr * target) / par + (par - target) / (par * (1 - warr)),
    unit: "rate",
    basis: "published",
    source: `${FORMULA}. On covenants.targetPar`,
  };
  return { figures: [...figures, adjustedBdr], adjustedBdr };
}

/** `deal` is absent for a bare tape. */
export function monitorOf(deal: Deal | undefined, quality: Quality, options: Options): Monitor {
  const level = levelOf(deal, options);
  const benchmarks = BENCHMARKS.flatMap((key) => {
    const value = quality.benchmarks[key];
    return value === undefined ? [] : figure(key, benchmarkAssumption(quality, options, key, value));
  });
  const stated = sdrFigure(quality.benchmarks, level, options);
  const sdr = stated && figure("sdr", stated);
  const standIn = quality.assumptions.find(({ basis }) => basis === "stand-in");
  const warr = quality.recoveries && {
    key: "warr",
    name: `S&P WARR at ${level}`,
    value: quality.recoveries[level],
    unit: "rate" as const,
    ...(options.warr !== undefined
      ? { basis: "user" as const, source: "The option warr" }
      : standIn
        ? { basis: standIn.basis, source: `${standIn.name}. ${standIn.source}` }
        : { basis: "published" as const, source: "The loans, on second-hand recovery tables" }),
  };
  const rest = deal ? breakEvenFigures(deal, quality, level, options) : { figures: [] };
  return { ...rest, sdr, figures: [...benchmarks, ...(warr ? [warr] : []), ...(sdr ? [sdr] : []), ...rest.figures] };
}
