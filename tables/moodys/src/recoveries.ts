import { RATINGS, type Rating } from "./ratings.js";
import { DOCUMENT, type Table } from "./table.js";

/** One rate for each of `RECOVERY_COLUMNS`. */
export type RecoveryRow = readonly number[];

/** Recovery rates by the tranche's target rating, before any gross-up for the lag. */
export type RecoveryRates = Readonly<Record<Rating, RecoveryRow>>;

/** Notches by which the instrument rating exceeds the default probability rating. The end columns include all beyond. */
export const RECOVERY_COLUMNS: readonly number[] = [-3, -2, -1, 0, 1, 2];

/** The last printed row is "Ba3 to C". */
function downToC(rows: Partial<RecoveryRates> & { readonly Ba3: RecoveryRow }): RecoveryRates {
  return Object.fromEntries(RATINGS.map((rating) => [rating, rows[rating] ?? rows.Ba3])) as RecoveryRates;
}

/** First-lien senior secured loans. */
export const firstLienRecoveries: Table<RecoveryRates> = {
  name: "Recovery rates, first lien",
  basis: "published",
  source: `${DOCUMENT}, Appendix 2, Table 1`,
  data: downToC({
    Aaa: [0.2, 0.3, 0.4, 0.45, 0.5, 0.6],
    Aa1: [0.2, 0.3, 0.4, 0.45, 0.5, 0.6],
    Aa2: [0.2, 0.3, 0.4, 0.45, 0.5, 0.6],
    Aa3: [0.207, 0.31, 0.417, 0.467, 0.517, 0.617],
    A1: [0.213, 0.32, 0.433, 0.483, 0.533, 0.633],
    A2: [0.22, 0.33, 0.45, 0.5, 0.55, 0.65],
    A3: [0.228, 0.341, 0.467, 0.517, 0.567, 0.667],
    Baa1: [0.235, 0.352, 0.483, 0.533, 0.583, 0.683],
    Baa2: [0.242, 0.363, 0.5, 0.55, 0.6, 0.7],
    Baa3: [0.25, 0.375, 0.517, 0.567, 0.617, 0.717],
    Ba1: [0.259, 0.388, 0.533, 0.583, 0.633, 0.733],
    Ba2: [0.267, 0.4, 0.55, 0.6, 0.65, 0.75],
    Ba3: [0.267, 0.4, 0.55, 0.6, 0.65, 0.75],
  }),
};

/** First-lien last-out loans; also second liens and secured bonds that have both a CFR and a rating (footnote 84). */
export const otherSecuredRecoveries: Table<RecoveryRates> = {
  name: "Recovery rates, other secured",
  basis: "published",
  source: `${DOCUMENT}, Appendix 2, Table 2`,
  data: downToC({
    Aaa: [0.05, 0.15, 0.25, 0.35, 0.45, 0.55],
    Aa1: [0.05, 0.15, 0.25, 0.35, 0.45, 0.55],
    Aa2: [0.05, 0.15, 0.25, 0.35, 0.45, 0.55],
    Aa3: [0.052, 0.155, 0.258, 0.365, 0.467, 0.566],
    A1: [0.054, 0.161, 0.267, 0.379, 0.483, 0.58],
    A2: [0.055, 0.165, 0.275, 0.394, 0.5, 0.596],
    A3: [0.057, 0.171, 0.284, 0.409, 0.517, 0.611],
    Baa1: [0.059, 0.176, 0.293, 0.423, 0.533, 0.626],
    Baa2: [0.061, 0.182, 0.303, 0.438, 0.55, 0.642],
    Baa3: [0.063, 0.188, 0.313, 0.452, 0.567, 0.657],
    Ba1: [0.065, 0.194, 0.323, 0.466, 0.583, 0.672],
    Ba2: [0.067, 0.2, 0.333, 0.481, 0.6, 0.688],
    Ba3: [0.07, 0.2, 0.333, 0.481, 0.6, 0.688],
  }),
};

/** Senior unsecured and subordinated debt, and secured debt that does not qualify for Table 2. */
export const unsecuredRecoveries: Table<RecoveryRates> = {
  name: "Recovery rates, unsecured and subordinated",
  basis: "interpreted",
  source: `${DOCUMENT}, Appendix 2, Table 3`,
  note: "The layout of this table is scrambled in the copy that was read. These are its exact numbers, placed in rows and columns by their agreement with Tables 1 and 2.",
  data: downToC({
    Aaa: [0.05, 0.15, 0.25, 0.3, 0.35, 0.45],
    Aa1: [0.05, 0.15, 0.25, 0.3, 0.35, 0.45],
    Aa2: [0.05, 0.15, 0.25, 0.3, 0.35, 0.45],
    Aa3: [0.052, 0.155, 0.258, 0.31, 0.365, 0.467],
    A1: [0.054, 0.161, 0.267, 0.32, 0.379, 0.483],
    A2: [0.055, 0.165, 0.275, 0.33, 0.394, 0.5],
    A3: [0.057, 0.171, 0.284, 0.341, 0.409, 0.517],
    Baa1: [0.059, 0.176, 0.293, 0.352, 0.423, 0.533],
    Baa2: [0.061, 0.182, 0.303, 0.363, 0.438, 0.55],
    Baa3: [0.063, 0.188, 0.313, 0.375, 0.452, 0.567],
    Ba1: [0.065, 0.194, 0.323, 0.388, 0.466, 0.583],
    Ba2: [0.067, 0.2, 0.333, 0.4, 0.481, 0.6],
    Ba3: [0.07, 0.2, 0.333, 0.4, 0.481, 0.6],
  }),
};

export interface RecoveryTiming {
  /** Years from default to recovery. */
  readonly lag: number;
  /** The yearly rate at which a recovery grows during the lag, compounded quarterly. */
  readonly grossUpRate: number;
  /** A shorter lag earns no gross-up. */
  readonly grossUpFrom: number;
  /** A longer lag earns no more gross-up. */
  readonly grossUpTo: number;
}

export const recoveryTiming: Table<RecoveryTiming> = {
  name: "Recovery lag and gross-up",
  basis: "published",
  source: `${DOCUMENT}, section 2.2.3.2 and footnote 24`,
  data: { lag: 1.5, grossUpRate: 0.07, grossUpFrom: 1, grossUpTo: 1.5 },
};
