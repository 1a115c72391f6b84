import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { Redis } from "ioredis";
import { describe, expect, onTestFinished, test } from "vitest";
import { contents, dealsNamed, dealText, desk, example, PROBE, probe, start, until, untilExists } from "./book.js";
import { clo, scratch } from "./clo.js";

const PASSWORD = "invented-sesame";
const addressAt = (port: number, password = PASSWORD) => `redis://:${password}@127.0.0.1:${port}`;

/** A loopback server that accepts connections and says nothing. */
async function silentServer() {
  const server = createServer((socket) => socket.on("error", () => undefined).resume()).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { server, port: (server.address() as AddressInfo).port };
}

async function freePort(): Promise<number> {
  const { server, port } = await silentServer();
  await once(server.close(), "close");
  return port;
}

async function startRedis(...more: string[]) {
  const port = await freePort();
  const settings = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--requirepass", PASSWORD];
  const server = spawn("redis-server", [...settings, ...more, "--dir", scratch()]);
  let log = "";
  server.stdout.on("data", (text) => (log += text));
  onTestFinished(() => void server.kill("SIGKILL"));
  await until(() => log.includes("Ready to accept connections"));
  const client = new Redis({ host: "127.0.0.1", port, password: PASSWORD }).on("error", () => undefined);
  onTestFinished(() => client.disconnect());
  const jobs = async () => (await client.keys("clo:ratings:*")).filter((key) => /-\d+$/.test(key));
  return { server, port, client, jobs, queue: ["--queue", addressAt(port)] };
}

/** A worker in a folder that holds no deal. */
async function startWorker(queue: string[], { files = {}, env = {}, flags = ["--plugin", "./probe.mjs"] } = {}) {
  const folder = desk(files);
  const worker = start(["worker", ...queue, ...flags, "--threads", "1"], folder, env);
  await worker.says("Waiting for jobs");
  return { ...worker, folder };
}

const batchArgs = (out: string, ...more: string[]) => ["batch", "book", "--out", out, ...PROBE, ...more];

function expectAsLocal(folder: string, ...more: string[]): void {
  clo(batchArgs("local", ...more), folder);
  expect(contents(folder, "out")).toEqual(contents(folder, "local"));
}

test("an unreachable Redis is a clear error without the password, and nothing is written", async () => {
  const folder = desk(dealsNamed("a"));
  const port = await freePort();
  for (const args of [batchArgs("out"), ["worker"]]) {
    const { status, stdout, stderr } = clo([...args, "--queue", addressAt(port)], folder);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(
      new RegExp(`^error: --queue: cannot reach Redis at redis://127.0.0.1:${port} \\(ECONNREFUSED`),
    );
    expect(stderr).not.toContain("sesame");
  }
  expect(existsSync(join(folder, "out"))).toBe(false);
});

test("a server that never answers is given up on", async () => {
  const { server, port } = await silentServer();
  onTestFinished(() => void server.close());
  const batch = start(batchArgs("out", "--queue", addressAt(port)), desk(dealsNamed("a")));
  expect([await batch.ended, batch.output()]).toEqual([2, expect.stringContaining("no answer in 3 seconds")]);
});

test("a mistyped address or flag does not print the password", async () => {
  const folder = desk(dealsNamed("a"));
  const port = await freePort();
  const address = addressAt(port);
  for (const flags of [
    [`--queu=${address}`],
    [address],
    ["--threads", address],
    ["--queue", addressAt(port, "a#sesame")],
  ]) {
    const { status, stdout, stderr } = clo(batchArgs("out", ...flags), folder);
    expect([status, stdout + stderr]).toEqual([2, expect.not.stringContaining("sesame")]);
  }
  expect(clo([`--queue=${address}`, "worker"]).stderr).toContain("'--queue=redis://…@127.0.0.1");
});

test("BullMQ loads only when it is asked for", () => {
  const listLoaded = `process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));`;
  const folder = desk({ ...dealsNamed("a"), "loaded.cjs": listLoaded });
  const batch = start(batchArgs("out"), folder, { NODE_OPTIONS: "--require ./loaded.cjs" });
  return batch.ended.then(() => {
    expect(batch.output()).toMatch(/piscina/);
    expect(batch.output()).not.toMatch(/bullmq|ioredis/);
  });
});

const missing = spawnSync("redis-server", ["--version"]).status !== 0;
const skip = missing && !process.env.CI;
if (skip) process.stderr.write("Skipping the tests of --queue: there is no redis-server on the PATH.\n");

describe.skipIf(skip)("through Redis", () => {
  if (missing) {
    test("redis-server is installed, as CI requires", () => expect.fail("There is no redis-server on the PATH."));
    return;
  }

  test("two batches wait for a worker, get what a local run gives, and leave no deal in Redis", async () => {
    const { queue, client, jobs } = await startRedis();
    const taped = {
      "book/taped.yaml": example("corporate/deal.yaml"),
      "book/loans.csv": example("corporate/loans.csv"),
    };
    const badTape = { ...taped, "book/loans.csv": "Not,A,Tape\n1,2,3\n" };
    const folders = [desk({ ...dealsNamed("a"), ...taped }), desk({ ...dealsNamed("a", "b"), ...badTape })];
    const flags = [["-m", "dbrs-cdr"], ["--stress"]];
    const batches = folders.map((folder, at) => start(batchArgs("out", ...queue, ...flags[at]!), folder));
    await Promise.all(batches.map(({ says }) => says("waiting for a worker")));
    const worker = await startWorker(queue);
    expect(await Promise.all(batches.map(({ ended }) => ended))).toEqual([0, 2]);
    for (const [at, folder] of folders.entries()) expectAsLocal(folder, ...flags[at]!);

    expect(await worker.kill("SIGTERM")).toBe(0);
    expect([...(await jobs()), ...(await client.keys("clo:replies:*"))]).toEqual([]);
    expect(JSON.stringify(await client.xrange("clo:ratings:events", "-", "+"))).not.toMatch(/tranches|taped/);
    for (const { output } of [worker, ...batches]) expect(output()).not.toContain("sesame");
  });

  test("the job of a worker that is killed goes to another", async () => {
    const { queue } = await startRedis();
    const folder = desk(dealsNamed("a", "b", "c"));
    const doomed = await startWorker(queue, { env: { PROBE_HANGS_ON: "b" } });
    const batch = start(batchArgs("out", ...queue), folder);
    await untilExists(doomed.folder, "hanging");
    await doomed.kill("SIGKILL");
    await startWorker(queue);
    expect(await batch.ended).toBe(0);
    expectAsLocal(folder);
  });

  test("an interrupted batch takes back its jobs, and a rerun finishes it", async () => {
    const { queue, jobs } = await startRedis();
    const folder = desk(dealsNamed("a", "b", "c", "d"));
    const stuck = await startWorker(queue, { env: { PROBE_HANGS_ON: "b" } });
    const stopped = start(batchArgs("out", ...queue), folder);
    await Promise.all([untilExists(stuck.folder, "hanging"), untilExists(folder, "out/a.json")]);
    expect(await stopped.kill("SIGINT")).toBe(130);
    expect(await jobs()).toEqual([expect.stringMatching(/-2$/)]);

    await startWorker(queue);
    const rerun = start(batchArgs("out", ...queue), folder);
    expect([await rerun.ended, rerun.output()]).toEqual([0, expect.stringContaining("3 rated, 1 unchanged")]);
    expectAsLocal(folder);
  });

  test("a worker with other versions refuses a job, which fails unless another can take it", async () => {
    const { queue } = await startRedis();
    const folder = desk(dealsNamed("a", "b", "c"));
    const newer = await startWorker(queue, { files: { "probe.mjs": probe("2.0.0") } });
    const refused = start(batchArgs("out", ...queue), folder);
    expect(await refused.ended).toBe(2);
    expect(refused.output()).toContain("refused the job: probe is 2.0.0 there and 1.0.0 here");
    expect(Object.keys(contents(folder, "out"))).toEqual(["summary.csv"]);

    // The plug-in lies in this one's folder, but only its own flags could load it.
    const bare = await startWorker(queue, { flags: [] });
    await startWorker(queue);
    expect(await start(batchArgs("out", ...queue), folder).ended).toBe(0);
    expectAsLocal(folder);
    for (const { output } of [newer, bare]) expect(output()).not.toContain("Rating");
  });

  test("a job that Redis drops fails, and so does a batch whose Redis goes away", async () => {
    const { queue, client, server } = await startRedis();
    const folder = desk(dealsNamed("a"));
    const dropped = start(batchArgs("out", ...queue), folder);
    await dropped.says("waiting for a worker");
    await client.flushall();
    expect([await dropped.ended, dropped.output()]).toEqual([2, expect.stringContaining("the job was lost")]);

    const cutOff = start(batchArgs("out", ...queue), folder);
    await cutOff.says("waiting for a worker");
    server.kill("SIGKILL");
    expect([await cutOff.ended, cutOff.output()]).toEqual([2, expect.stringContaining("lost Redis at redis://127")]);
  });

  test("a small Redis takes a book that is far larger than it, and refuses by name a deal that can never fit", async () => {
    const { queue } = await startRedis("--maxmemory", "8mb", "--maxmemory-policy", "noeviction");
    const padded = (name: string, bytes: number) => [`book/${name}.json`, dealText(name) + " ".repeat(bytes)];
    const deals = [...Array.from({ length: 40 }, (_, at) => padded(`d${at}`, 300_000)), padded("huge", 3_000_000)];
    const batch = start(batchArgs("out", ...queue), desk(Object.fromEntries(deals)));
    await batch.says("waiting for a worker");
    await startWorker(queue);
    expect([await batch.ended, batch.output()]).toEqual([
      2,
      expect.stringContaining("40 rated, 0 unchanged, 1 failed"),
    ]);
    expect(batch.output()).toContain("huge.json: is too large for the maxmemory");
  });

  test("a frozen Redis holds neither a batch nor a worker that is told to stop", async () => {
    const { queue, server } = await startRedis();
    const worker = await startWorker(queue, { env: { PROBE_HANGS_ON: "a" } });
    const batch = start(batchArgs("out", ...queue), desk(dealsNamed("a")));
    await untilExists(worker.folder, "hanging");
    server.kill("SIGSTOP");
    expect(await Promise.all([batch.ended, worker.kill("SIGTERM")])).toEqual([2, 0]);
    expect(batch.output()).toContain("no answer for 10 seconds");
  });

  test("the jobs of a batch that is killed expire, and no worker rates them", async () => {
    const { queue, jobs } = await startRedis();
    const batch = start(batchArgs("out", ...queue), desk(dealsNamed("a", "b")));
    await batch.says("waiting for a worker");
    await batch.kill("SIGKILL");
    await until(async () => (await jobs()).length === 0);
    const worker = await startWorker(queue);
    expect(await start(batchArgs("out", ...queue), desk(dealsNamed("c"))).ended).toBe(0);
    expect([worker.output().match(/Rating .*/g), await jobs()]).toEqual([["Rating book/c.json"], []]);
  });

  test("the password may come from the environment, and a wrong one is not printed", async () => {
    const { port } = await startRedis();
    await startWorker(["--queue", `redis://127.0.0.1:${port}`], { env: { CLO_REDIS_PASSWORD: PASSWORD } });
    const { status, stderr } = clo(["worker", "--queue", addressAt(port, "wrong-sesame")]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("the password is missing or wrong")]);
    expect(stderr).not.toContain("sesame");
  });
});
