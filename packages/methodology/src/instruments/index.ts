export { type InstrumentOutcome, type InstrumentPayer, type InstrumentStress, instrumentPayer } from "./payments.js";
export { type Holding, type Instrument, type InstrumentNote, instrumentsOf } from "./resolve.js";
