/** Aborts on the first SIGINT or SIGTERM, with its name as the reason. A second one ends the process as usual. */
export function onInterrupt(): AbortSignal {
  const controller = new AbortController();
  const signals = ["SIGINT", "SIGTERM"] as const;
  const stop = (name: NodeJS.Signals): void => {
    for (const signal of signals) process.off(signal, stop);
    controller.abort(name);
  };
  for (const signal of signals) process.on(signal, stop);
  return controller.signal;
}
