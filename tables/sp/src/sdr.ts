// The scenario default rate (SDR).
import type { Level } from "./ratings.js";
import { FILED, type Table, UNCONFIRMED } from "./table.js";

/** All but `constant` are divisors: constant + SPWARF/spwarf − DRD/drd − ODM/odm − IDM/idm − RDM/rdm + WAL/wal. */
export type SdrFormula = Readonly<Record<"constant" | "spwarf" | "drd" | "odm" | "idm" | "rdm" | "wal", number>>;

export const sdrFormula: Table<SdrFormula> = {
  name: "SDR formula at AAA",
  basis: "published",
  source: "Second-hand: one public copy of the formula that indentures have printed since mid-2019",
  note: "Check it against the deal's own indenture.",
  data: { constant: 0.247621, spwarf: 9162.65, drd: 16757.2, odm: 7677.8, idm: 2177.56, rdm: 34.0948, wal: 27.3896 },
};

export const sdrFormulaAa: Table<SdrFormula> = {
  name: "SDR formula at AA",
  basis: "stand-in",
  source: UNCONFIRMED,
  note: "Replace it with the one in the deal's indenture.",
  data: { constant: 0.137223, spwarf: 8829.01, drd: 20413.6, odm: 9556.72, idm: 2256.55, rdm: 40.2751, wal: 26.7396 },
};

/** constant + epdr × EPDR + drd × DRD + odm ÷ ODM + idm ÷ IDM + rdm ÷ RDM + wal × WAL. Its DRD is a fraction. */
export const sdrFormula2014: Table<
  Readonly<Record<"constant" | "epdr" | "drd" | "odm" | "idm" | "rdm" | "wal", number>>
> = {
  name: "SDR formula of 2014, at AAA",
  basis: "published",
  source: FILED,
  note: "A second copy agrees.",
  data: {
    constant: 0.329915,
    epdr: 1.210322,
    drd: -0.586627,
    odm: 2.538684,
    idm: 0.216729,
    rdm: 0.0575539,
    wal: -0.0136662,
  },
};

/** How far a level's SDR lies under AAA's: constant + spwarf × SPWARF/10,000 + wal × WAL + idm ÷ IDM. */
export type SdrGap = Readonly<Record<"constant" | "spwarf" | "wal" | "idm", number>>;

export const sdrGaps: Table<Readonly<Record<Exclude<Level, "AAA">, SdrGap>>> = {
  name: "SDRs below AAA",
  basis: "stand-in",
  source:
    "Ours: fitted to a Gaussian copula (0.20 within an industry, 0.075 across) on unconfirmed default and quantile tables",
  note: "Its root-mean-square error against that copula runs from 0.08 points at AA+ to 0.9 at B-.",
  data: {
    "AA+": { constant: 0.04789, spwarf: -0.03386, wal: -0.00089, idm: 0.04481 },
    AA: { constant: 0.09583, spwarf: -0.06054, wal: -0.0014, idm: 0.0991 },
    "AA-": { constant: 0.12164, spwarf: -0.06848, wal: -0.00254, idm: 0.12624 },
    "A+": { constant: 0.1478, spwarf: -0.07399, wal: -0.00368, idm: 0.15564 },
    A: { constant: 0.17421, spwarf: -0.07651, wal: -0.0048, idm: 0.18777 },
    "A-": { constant: 0.18693, spwarf: -0.07698, wal: -0.00404, idm: 0.21447 },
    "BBB+": { constant: 0.19883, spwarf: -0.07502, wal: -0.00306, idm: 0.24328 },
    BBB: { constant: 0.20966, spwarf: -0.07015, wal: -0.00181, idm: 0.27447 },
    "BBB-": { constant: 0.22497, spwarf: -0.0615, wal: -0.00156, idm: 0.30718 },
    "BB+": { constant: 0.23944, spwarf: -0.04872, wal: -0.00108, idm: 0.34281 },
    BB: { constant: 0.25265, spwarf: -0.0307, wal: -0.0003, idm: 0.38204 },
    "BB-": { constant: 0.26515, spwarf: -0.01403, wal: -0.00045, idm: 0.41147 },
    "B+": { constant: 0.27715, spwarf: 0.00677, wal: -0.00048, idm: 0.44343 },
    B: { constant: 0.28843, spwarf: 0.03279, wal: -0.00033, idm: 0.47845 },
    "B-": { constant: 0.29631, spwarf: 0.05859, wal: 0.00004, idm: 0.50929 },
  },
};

/** The least and greatest figures of the pools to which `sdrGaps` was fitted. */
export const GAP_RANGE: Readonly<Record<"spwarf" | "wal" | "idm" | "obligors", readonly [number, number]>> = {
  spwarf: [2400, 3800],
  wal: [3, 7],
  idm: [10, 25],
  obligors: [100, 250],
};
