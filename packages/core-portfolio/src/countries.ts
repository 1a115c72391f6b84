// Countries as ISO 3166 two-letter codes, currencies as ISO 4217 codes, and Moody's regions.
import { regions } from "@clo-ratings/tables-moodys";
import { iso31661 } from "iso-3166/1.js";
import { foldWords, slipOf, type Vocabulary, vocabulary } from "./vocabulary.js";

const OTHER_NAMES: Readonly<Record<string, string>> = {
  US: "United States|America|Etats-Unis",
  GB: "UK|Great Britain|Britain|England|Scotland|Wales|Northern Ireland",
  NL: "The Netherlands|Holland|Nederland",
  DE: "Deutschland",
  ES: "España",
  IT: "Italia",
  IE: "Republic of Ireland|Eire",
  CH: "Schweiz|Suisse",
  GR: "EL",
  CZ: "Czech Republic",
  TR: "Turkey",
  HK: "Hong Kong",
  MO: "Macau",
  BA: "Bosnia",
  MK: "Macedonia",
  KR: "Korea",
  VA: "Vatican City State",
  FM: "Micronesia",
  SH: "Saint Helena",
};

/** Places in Moody's table of regions that have no ISO code. */
const OTHER_PLACES = [
  "Supranational",
  "Euromarket",
  "Eurozone",
  "Global",
  "Asia",
  "Asia-Not Emerging Market",
  "Netherlands Antilles",
  "Serbia and Montenegro",
];

/** Built on first use, since most runs of the command need none of it. */
function lazily<T>(build: () => T): () => T {
  let built: T | undefined;
  return () => {
    built ??= build();
    return built;
  };
}

const displayNames = lazily(() => new Intl.DisplayNames("en", { type: "region" }));

export function countryName(country: string): string {
  return /^[A-Z]{2}$/.test(country) ? (displayNames().of(country) ?? country) : country;
}

const countries = lazily((): Vocabulary<string> => {
  const spellings = iso31661.map(({ alpha2, alpha3, name }) => {
    return [alpha2, [alpha3, name, countryName(alpha2), OTHER_NAMES[alpha2]].join("|")];
  });
  return vocabulary(Object.fromEntries([...spellings, ...OTHER_PLACES.map((place) => [place, ""])]));
});

export function parseCountry(text: string): string | undefined {
  return countries().spellings.get(foldWords(text));
}

export function nearestCountry(text: string): string | undefined {
  const country = slipOf(text, countries().spellings);
  return country && countryName(country);
}

const regionsByCountry = lazily(
  () => new Map(Object.entries(regions.data).map(([name, region]) => [parseCountry(name) ?? name, region])),
);

/** Moody's region, 1 to 4. Undefined for the countries that it classes as "Other". */
export function regionOf(country: string | undefined): number | undefined {
  return country === undefined ? undefined : regionsByCountry().get(country);
}

const SIGNS: Readonly<Record<string, string>> = { $: "USD", US$: "USD", "€": "EUR", "£": "GBP", EUROS: "EUR" };

const currencies: () => readonly string[] = lazily(() => Intl.supportedValuesOf("currency"));

const currenciesByName = lazily(() => {
  const names = new Intl.DisplayNames("en", { type: "currency" });
  return vocabulary(Object.fromEntries(currencies().map((code) => [code, names.of(code) ?? ""]))).spellings;
});

/** A code, an English name such as "US Dollar", or a common sign. */
export function parseCurrency(text: string): string | undefined {
  const word = text.trim().toUpperCase();
  return currencies().includes(word) ? word : (SIGNS[word] ?? currenciesByName().get(foldWords(word)));
}

export function nearestCurrency(text: string): string | undefined {
  return slipOf(text, currenciesByName());
}
