export { type Curve, type CurveOptions, readCurve } from "./curve/read-curve.js";
export * from "./deal/index.js";
export { decodeText } from "./decode-text.js";
export { type DefaultHistory, readDefaultHistory } from "./default-history.js";
export { type ColumnReport, type TableReport, type TableSettings, TapeError, type TapeReport } from "./table/report.js";
export { tapeColumns } from "./tape/fields.js";
export { readTape, type Tape, type TapeOptions } from "./tape/read-tape.js";
