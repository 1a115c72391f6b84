import type { Level } from "./ratings.js";
import type { Table } from "./table.js";

/** Cumulative rates at the end of years 1, 2, 3 and so on, by rating. */
export type CumulativeRates = Readonly<Record<Level, readonly number[]>>;

const SECOND_HAND =
  "Moody's 2003 synthetic CDO methodology, read second-hand in the public repository scott-dunphy/OpenDCF";

export const idealisedDefaultRates: Table<CumulativeRates> = {
  name: "Idealised cumulative default rates",
  basis: "interpreted",
  source: SECOND_HAND,
  note:
    "The 2021 methodology relies on this table but does not print it, and no second full copy was found. " +
    "It agrees with the 2021 text wherever it can be checked: each ten-year rate equals the rating factor, and B2 at six years is 22.65%. " +
    "Aaa at one year is printed as 0.0001% (default) and 0.0000% (loss); 0.00005% is the strictest value that rounds to both.",
  data: {
    Aaa: [0.0000005, 0.000002, 0.000007, 0.000018, 0.000029, 0.00004, 0.000052, 0.000066, 0.000082, 0.0001],
    Aa1: [0.000006, 0.00003, 0.0001, 0.00021, 0.00031, 0.00042, 0.00054, 0.00067, 0.00082, 0.001],
    Aa2: [0.000014, 0.00008, 0.00026, 0.00047, 0.00068, 0.00089, 0.00111, 0.00135, 0.00164, 0.002],
    Aa3: [0.00003, 0.00019, 0.00059, 0.00101, 0.00142, 0.00183, 0.00227, 0.00272, 0.00327, 0.004],
    A1: [0.000058, 0.00037, 0.00117, 0.00189, 0.00261, 0.0033, 0.00406, 0.0048, 0.00573, 0.007],
    A2: [0.000109, 0.0007, 0.00222, 0.00345, 0.00467, 0.00583, 0.0071, 0.00829, 0.00982, 0.012],
    A3: [0.000389, 0.0015, 0.0036, 0.0054, 0.0073, 0.0091, 0.0111, 0.013, 0.0152, 0.018],
    Baa1: [0.0009, 0.0028, 0.0056, 0.0083, 0.011, 0.0137, 0.0167, 0.0197, 0.0227, 0.026],
    Baa2: [0.0017, 0.0047, 0.0083, 0.012, 0.0158, 0.0197, 0.0241, 0.0285, 0.0324, 0.036],
    Baa3: [0.0042, 0.0105, 0.0171, 0.0238, 0.0305, 0.037, 0.0433, 0.0497, 0.0557, 0.061],
    Ba1: [0.0087, 0.0202, 0.0313, 0.042, 0.0528, 0.0625, 0.0706, 0.0789, 0.0869, 0.094],
    Ba2: [0.0156, 0.0347, 0.0518, 0.068, 0.0841, 0.0977, 0.107, 0.1166, 0.1265, 0.135],
    Ba3: [0.0281, 0.0551, 0.0787, 0.0979, 0.1186, 0.1349, 0.1462, 0.1571, 0.1671, 0.1766],
    B1: [0.0468, 0.0838, 0.1158, 0.1385, 0.1612, 0.1789, 0.1913, 0.2023, 0.2124, 0.222],
    B2: [0.0716, 0.1167, 0.1555, 0.1813, 0.2071, 0.2265, 0.2401, 0.2515, 0.2622, 0.272],
    B3: [0.1162, 0.1661, 0.2103, 0.2404, 0.2705, 0.292, 0.31, 0.3258, 0.3378, 0.349],
    Caa1: [0.173816, 0.232341, 0.286386, 0.324788, 0.363137, 0.389667, 0.413854, 0.43657, 0.456718, 0.477],
    Caa2: [0.26, 0.325, 0.39, 0.4388, 0.4875, 0.52, 0.5525, 0.585, 0.6175, 0.65],
    Caa3: [0.509902, 0.570088, 0.6245, 0.66242, 0.698212, 0.72111, 0.743303, 0.764853, 0.785812, 0.807],
  },
};

/** The idealised expected loss as a share of the idealised default rate. */
export const idealisedSeverity: Table<number> = {
  name: "Idealised loss severity",
  basis: "interpreted",
  source: SECOND_HAND,
  note: "The 2021 methodology does not print the idealised loss table. In the 2003 one, every cell is 55% of the default rate, within rounding.",
  data: 0.55,
};
