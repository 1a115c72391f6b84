import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { InputError } from "@clo-ratings/deal";
import { type Command, InvalidArgumentError } from "commander";
import { readBytes } from "../files.js";
import { print } from "../output/terminal.js";
import { siteListener } from "../report/site.js";

const LOOPBACK = "127.0.0.1";
const USUAL_PORT = 4710;

function portOf(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError("Give a number up to 65535, or 0 for any free port.");
}

async function listen(server: Server, port: number): Promise<void> {
  await once(server.listen(port, LOOPBACK), "listening").catch(({ code }: NodeJS.ErrnoException) => {
    const message = `${port} ${code === "EADDRINUSE" ? "is in use" : `cannot be opened (${code})`}`;
    throw new InputError([{ key: "--port", message, fix: "Choose another, or give 0 for any free port." }]);
  });
}

export function define(command: Command): void {
  command
    .argument("[deal]", "a deal file to open (default: an example)")
    .option("--port <number>", `the port on ${LOOPBACK} (default: ${USUAL_PORT}, or any free one)`, portOf)
    .action(async (deal: string | undefined, { port }: { port?: number }) => {
      if (deal !== undefined && /\.(csv|tsv|xlsx?)$/i.test(deal)) {
        const fix = "Give a YAML or JSON deal file, or give none and drop the tape on the page.";
        throw new InputError([{ file: deal, message: "is not a deal file", fix }]);
      }
      if (deal !== undefined) await readBytes(deal);
      const server = createServer(siteListener(deal));
      if (port === undefined) await listen(server, USUAL_PORT).catch(() => listen(server, 0));
      else await listen(server, port);
      print(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`);
      process.stderr.write("Open that address in a browser on this machine. Ctrl+C stops the server.\n");
    });
}
