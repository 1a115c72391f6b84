export { openCopied } from "./copies.js";
export type { Panel, PanelSource } from "./panel.js";
export { type Book, type BookSettings, rateBook } from "./rate-book.js";
export type { Change } from "./since.js";
export { type WorkerSettings, workForQueue } from "./work-for-queue.js";
