export { dates } from "./dates.js";
export { amounts, plainNumbers } from "./numbers.js";
export { openTable } from "./open-table.js";
export { rates } from "./rates.js";
export type { Table } from "./table.js";
export { texts } from "./words.js";
