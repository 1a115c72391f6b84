// The spellings of the fields that take one of a few values.
import { distance } from "fastest-levenshtein";
import type { AssetType, Lien, PropertyType } from "./loan.js";
import type { Watch } from "./ratings.js";

/** Ignores case, accents, spaces, punctuation and the word "and". */
export function foldWords(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/(?<=.)\band\b/g, "")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

const lettersOf = (word: string): string => [...word].sort().join("");

/**
 * The value whose folded spelling `text` misses by a slip of the keys. A word that merely looks alike is not offered,
 * since the user would paste it in: Hospitality is not Retail, nor Technology Biotechnology.
 */
export function slipOf<T>(text: string, spellings: ReadonlyMap<string, T>): T | undefined {
  const word = foldWords(text.slice(0, 200));
  if (word.length < 4) return undefined;
  const allowed = word.length > 8 ? 2 : 1;
  // Another number, or a negation, is another meaning.
  const sense = (each: string): string => each.replace(/\D/g, "") + /^(un|non)/.test(each);
  let best: T | undefined;
  let least = allowed + 1;
  for (const [spelling, value] of spellings) {
    if (Math.abs(spelling.length - word.length) > allowed || spelling[0] !== word[0]) continue;
    const edits = distance(word, spelling);
    const slips = edits === 2 && lettersOf(word) === lettersOf(spelling) ? 1 : edits;
    if (slips < least && sense(spelling) === sense(word)) [best, least] = [value, slips];
  }
  return best;
}

export interface Vocabulary<T extends string> {
  readonly values: readonly T[];
  readonly spellings: ReadonlyMap<string, T>;
}

/** Each value's other spellings are given in one string, separated by bars. */
export function vocabulary<T extends string>(others: Readonly<Record<T, string>>): Vocabulary<T> {
  const values = Object.keys(others) as T[];
  const pairs = values.flatMap((value) =>
    [value, ...others[value].split("|")].filter(Boolean).map((word) => [foldWords(word), value] as const),
  );
  return { values, spellings: new Map(pairs) };
}

export const FLAGS = vocabulary({
  yes: "y|true|t|1|x|ja|j|oui|si|wahr|vrai",
  no: "n|false|f|0|nein|non|falsch|faux",
});

export const LIENS = vocabulary<Lien>({
  "first lien":
    "1|1L|1st|first|1st lien|lien 1|first lien loan|first lien term loan|senior secured loan|senior secured first lien|" +
    "first lien senior secured|1st lien senior secured|1st lien secured|sr secured 1st lien|unitranche|super senior|" +
    "senior secured|sr secured|sr sec|secured|SNSE|SNDB|senior|senior debt",
  "first lien last out": "FLLO|last out|1st lien last out|first lien last out loan",
  "second lien":
    "2|2L|2nd|second|2nd lien|lien 2|second lien loan|second lien term loan|senior secured second lien|" +
    "second lien senior secured|2nd lien secured|3|3L|third lien|3rd lien|junior secured|junior lien|1.5 lien",
  "other secured": "senior secured bond|senior secured note|senior secured notes|secured bond|senior secured FRN",
  "senior unsecured":
    "SNUN|unsecured|sr unsecured|sr unsec|senior unsecured loan|senior unsecured bond|unsecured loan|unsecured bond",
  subordinated:
    "sub|subordinate|senior subordinated|sr subordinated|junior subordinated|subordinated bond|subordinated debt|" +
    "junior|junior debt|mezzanine|mezz|mezzanine debt|SBOD|MZZD|JUND|SUBO|SNSU|junior unsecured",
});

export const WATCHES = vocabulary<Watch | "none">({
  up: "CWP|RWP|UPG|upgrade|positive|pos|watch positive|watch pos|review for upgrade|possible upgrade",
  down: "CWN|RWN|DNG|downgrade|negative|neg|watch negative|watch neg|review for downgrade|possible downgrade",
  uncertain: "CWD|RWE|UNC|developing|evolving|direction uncertain|watch developing|watch dev|watch evolving",
  none: "no|n|off|stable|not on watch|no watch",
});

export const RATE_TYPES = vocabulary({
  floating: "FLT|float|floater|floating rate|variable|variable rate|FRN|adjustable|ARM|FLIF|FINX|FLFL|FLCA|CAPP",
  fixed: "FXD|fix|fixed rate|FXRL|FXPR|FLCF",
});

export const ASSET_TYPES = vocabulary<AssetType>({
  loan:
    "loans|term loan|TL|TLA|TLB|term loan A|term loan B|bank loan|leveraged loan|revolver|revolving loan|RCF|" +
    "revolving credit facility|delayed draw|delayed draw term loan|DDTL|senior secured loan|second lien loan",
  bond: "bonds|note|notes|FRN|corporate bond|high yield bond|HY bond|senior secured bond|senior unsecured bond",
  "structured finance": "SF|structured|structured finance obligation|structured finance security|ABS|CLO|CDO|RMBS|CMBS",
});

export const AMORTISATIONS = vocabulary({
  bullet: "BLLT|interest only|IO|interest only ARD|at maturity|none",
  linear: "FIXE|straight line|equal principal|fixed amortisation|constant amortisation",
  annuity: "FRXX|DEXX|french|level pay|level payment|constant instalment",
});

export const PROPERTY_TYPES = vocabulary<PropertyType>({
  multifamily: "MF|apartment|apartments|multifamily housing|cooperative|co-op|cooperative housing",
  industrial: "IN|warehouse|logistics|warehouse distribution|flex|light industrial",
  "self-storage": "SS|storage",
  office: "OF|offices|medical office|life science",
  retail: "RT|anchored retail|unanchored retail|shopping center|shopping centre|mall",
  hotel: "LO|hotels|hospitality|lodging",
  "mixed-use": "MU|mixed",
  "manufactured-housing": "MH|MHC|manufactured housing community|mobile home park",
  healthcare: "HC|senior housing|seniors housing|assisted living|skilled nursing",
  "student-housing": "student",
  residential: "RBLD|residential property|residential real estate|house|flat|single family",
  commercial:
    "CBLD|IBLD|commercial property|commercial real estate|CRE|agricultural land|agricultural|farmland|farm|factory|shop|restaurant",
  land: "development land|development|undeveloped land",
  other: "OT|leased fee|parking|data center|data centre|special purpose",
});
