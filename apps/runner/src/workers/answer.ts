import { isInputError } from "@clo-ratings/deal";
import type { Answer } from "./threads.js";

export function answer<Output>(work: () => Output): Answer<Output> {
  try {
    return { output: work() };
  } catch (error) {
    if (isInputError(error)) return { faults: error.faults };
    throw error;
  }
}
