import { workerData } from "node:worker_threads";
import { ProgressLine } from "../output/progress-line.js";

new ProgressLine(workerData.isTTY, workerData.memory).keepDrawing();
