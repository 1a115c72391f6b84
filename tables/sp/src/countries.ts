// Countries are ISO 3166 two-letter codes.
import { type Table, UNCONFIRMED } from "./table.js";

const codes = (list: string): string[] => list.split(" ");

export const groupACountries: Table<readonly string[]> = {
  name: "Countries in recovery group A",
  basis: "interpreted",
  source: UNCONFIRMED,
  data: codes("US CA GB IE FR DE BE NL LU ES CH DK FI IS NO SE AU JP"),
};

/** Any other country is a region by itself. */
export const regions: Table<Readonly<Record<string, readonly string[]>>> = {
  name: "Regions",
  basis: "interpreted",
  source: UNCONFIRMED,
  note: "The list of Western Europe's countries is ours.",
  data: {
    "US and Canada": codes("US CA"),
    "Western Europe": codes("AD AT BE CH DE DK ES FI FR GB GG GI GR IE IM IS IT JE LI LU MC MT NL NO PT SE SM"),
  },
};
