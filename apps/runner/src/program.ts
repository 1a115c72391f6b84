import { Command, CommanderError } from "commander";
import manifest from "../package.json" with { type: "json" };
import { EXIT } from "./exit.js";

interface CommandModule {
  /** Adds the command's arguments, options and action. */
  define(command: Command): void;
}

/** Each command's module loads only when it is the one being run. */
const COMMANDS: Readonly<Record<string, readonly [summary: string, load: () => Promise<CommandModule>]>> = {
  rate: ["Rate a deal's tranches", () => import("./commands/rate.js")],
  explain: ["Show the inputs, ladder and sources behind one rating", () => import("./commands/explain.js")],
  compare: ["Set every methodology's ratings side by side", () => import("./commands/compare.js")],
  portfolio: ["Measure a tape or a deal's pool, and run the deal's tests", () => import("./commands/portfolio.js")],
  matrix: ["Solve Moody's collateral quality matrix", () => import("./commands/matrix.js")],
  size: ["Find the largest tranches that meet their targets", () => import("./commands/size.js")],
  stress: ["Show rating changes under stress, and the distance to a downgrade", () => import("./commands/stress.js")],
  trade: ["Test purchases and sales against the deal's tests and ratings", () => import("./commands/trade.js")],
  diff: ["Explain how ratings moved between two states of a deal", () => import("./commands/diff.js")],
  cashflows: ["Show every payment of one scenario, to the cent", () => import("./commands/cashflows.js")],
  waterfall: ["Print the priority of payments as steps to edit", () => import("./commands/waterfall.js")],
  batch: ["Rate a book of deals on all cores, or through a queue", () => import("./commands/batch.js")],
  worker: ["Rate the deals that batches put on a queue", () => import("./commands/worker.js")],
  serve: ["Open the comparison page on this machine", () => import("./commands/serve.js")],
  init: ["Write a commented starter deal", () => import("./commands/init.js")],
  methodologies: ["List what is installed, with its options", () => import("./commands/methodologies.js")],
};

const MAX_FAULTS_SHOWN = 200;

/** Commander quotes what it cannot understand, which may be a Redis address. */
const withoutPasswords = (text: string): string => text.replace(/:\/\/.*@/gs, "://…@");

/** What it prints with is loaded only now, so that `clo --version` loads no package. */
async function reportFailure(error: unknown): Promise<number> {
  if (error instanceof CommanderError && (error.exitCode === 0 || error.code === "commander.help")) {
    return error.exitCode === 0 ? 0 : EXIT.badInput;
  }
  const { printError } = await import("./output/terminal.js");
  if (error instanceof CommanderError) {
    printError(withoutPasswords(error.message.replace(/^error: /, "")));
    return EXIT.badInput;
  }
  const { describeFault, isInputError } = await import("@clo-ratings/deal");
  if (!isInputError(error)) {
    printError(`internal fault: ${error instanceof Error ? error.message : String(error)}`);
    if (process.env.CLO_DEBUG && error instanceof Error) process.stderr.write(`${error.stack}\n`);
    else process.stderr.write("This is a fault in clo or a plug-in. CLO_DEBUG=1 prints a trace to report.\n");
    return EXIT.internalFault;
  }
  for (const fault of error.faults.slice(0, MAX_FAULTS_SHOWN)) printError(describeFault(fault));
  if (error.faults.length > MAX_FAULTS_SHOWN) printError(`and ${error.faults.length - MAX_FAULTS_SHOWN} more.`);
  return EXIT.badInput;
}

/** Every command is named, but only those that are `wanted` are loaded and given their flags. */
export async function programWith(wanted: (name: string) => boolean): Promise<Command> {
  const program = new Command("clo")
    .description("Model-implied CLO ratings under published agency methodologies. They are not any agency's ratings.")
    .version(manifest.version)
    .addHelpText("after", "\nExit codes: 0 success, 1 internal fault, 2 bad input, 3 a target missed under --check.")
    .configureOutput({ outputError: () => undefined })
    .exitOverride();
  for (const [name, [summary, load]] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (wanted(name)) (await load()).define(command);
  }
  return program;
}

export async function run(argv: readonly string[]): Promise<void> {
  const chosen = argv[0] === "help" ? argv[1] : argv[0];
  try {
    const program = await programWith((name) => name === chosen);
    await program.parseAsync(argv, { from: "user" });
  } catch (error) {
    process.exitCode = await reportFailure(error);
  }
}
