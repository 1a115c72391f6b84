// How cells look. A style is one look with one number format.

export const SCHEMAS = "http://schemas.openxmlformats.org";
export const MAIN: string = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;

const NUMBER_FORMATS = {
  general: undefined,
  rate: "0.00%",
  loss: "0.000000%",
  amount: "#,##0",
  cents: "#,##0.00",
  years: "0.00",
  factor: "0.000",
  decimal: "0.0000",
  date: "yyyy\\-mm\\-dd",
  difference: "0.0E+00;\\-0.0E+00;0",
} as const;

export type Format = keyof typeof NUMBER_FORMATS;

interface Appearance {
  readonly bold?: boolean;
  readonly size?: number;
  readonly ink?: string;
  readonly fill?: string;
  /** The attributes of its `alignment`. */
  readonly align?: string;
  readonly ruled?: boolean;
}

const [NAVY, WHITE, GREY] = ["1F3864", "FFFFFF", "595959"];
const TOP = 'vertical="top"';
const WRAPPED = `${TOP} horizontal="left" wrapText="1" indent="1"`;
const HEAD = { bold: true, ink: WHITE, fill: NAVY };

const LOOKS = {
  plain: {},
  bold: { bold: true },
  title: { bold: true, size: 16, ink: NAVY },
  heading: { bold: true, size: 12, ink: NAVY },
  note: { ink: GREY, align: `${TOP} wrapText="1"` },
  prose: { align: `${TOP} wrapText="1"` },
  textHead: { ...HEAD, align: 'vertical="center" horizontal="left" wrapText="1" indent="1"' },
  numberHead: { ...HEAD, align: 'vertical="center" horizontal="right" wrapText="1"' },
  text: { align: WRAPPED, ruled: true },
  term: { bold: true, align: TOP },
  line: { align: `${TOP} horizontal="left" indent="1"`, ruled: true },
  strong: { bold: true, align: WRAPPED, ruled: true },
  number: { align: `${TOP} horizontal="right"`, ruled: true },
  worked: { align: TOP, ruled: true },
  input: { ink: "0000FF", fill: "FFF9DB", align: TOP, ruled: true },
  fixed: { ink: "0000FF", fill: "EDEDED", align: TOP, ruled: true },
  engine: { ink: "4B2E83", fill: "F1ECF8", align: TOP, ruled: true },
} satisfies Record<string, Appearance>;

export type Look = keyof typeof LOOKS;

const placesOf = (record: object): Map<string, number> => new Map(Object.keys(record).map((key, at) => [key, at]));
const [LOOK_AT, FORMAT_AT] = [placesOf(LOOKS), placesOf(NUMBER_FORMATS)];

export const styleOf = (look: Look = "plain", format: Format = "general"): number =>
  (LOOK_AT.get(look) ?? 0) * FORMAT_AT.size + (FORMAT_AT.get(format) ?? 0);

/** The colours that a word may take, in the order of their `dxf`s. */
export const TONES = { good: "1E7B34", bad: "C00000" } as const;

const listOf = (tag: string, items: readonly string[]): string =>
  `<${tag} count="${items.length}">${items.join("")}</${tag}>`;

/** Formats of one's own start here. */
const FIRST_FORMAT = 163;

export function styles(): string {
  const looks: Appearance[] = Object.values(LOOKS);
  const formats = Object.values(NUMBER_FORMATS);
  const font = ({ bold, size = 11, ink }: Appearance): string =>
    `<font>${bold ? "<b/>" : ""}<sz val="${size}"/>${ink ? `<color rgb="FF${ink}"/>` : ""}<name val="Calibri"/></font>`;
  const colours = [...new Set(looks.flatMap(({ fill }) => fill ?? []))];
  const fills = [
    ...["none", "gray125"].map((type) => `<fill><patternFill patternType="${type}"/></fill>`),
    ...colours.map((fill) => `<fill><patternFill patternType="solid"><fgColor rgb="FF${fill}"/></patternFill></fill>`),
  ];
  const rule = '<border><left/><right/><top/><bottom style="thin"><color rgb="FFD9D9D9"/></bottom></border>';
  const cellStyles = looks.flatMap(({ fill, align, ruled }, look) =>
    formats.map((format, at) => {
      const ids = `numFmtId="${format ? FIRST_FORMAT + at : 0}" fontId="${look}" fillId="${fill ? 2 + colours.indexOf(fill) : 0}" borderId="${ruled ? 1 : 0}"`;
      const applied = 'applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1"';
      return `<xf ${ids} ${applied}>${align ? `<alignment ${align}/>` : ""}</xf>`;
    }),
  );
  const parts = [
    listOf(
      "numFmts",
      formats.flatMap((code, at) => (code ? `<numFmt numFmtId="${FIRST_FORMAT + at}" formatCode="${code}"/>` : [])),
    ),
    listOf("fonts", looks.map(font)),
    listOf("fills", fills),
    listOf("borders", ["<border/>", rule]),
    listOf("cellStyleXfs", ["<xf/>"]),
    listOf("cellXfs", cellStyles),
    listOf("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    listOf(
      "dxfs",
      Object.values(TONES).map((ink) => `<dxf><font><color rgb="FF${ink}"/></font></dxf>`),
    ),
  ];
  return `<styleSheet ${MAIN}>${parts.join("")}</styleSheet>`;
}
