import { expect, test } from "vitest";
import { parseAddress, redisError } from "../src/queue/address.js";

test("TLS sends the server's name, which an IP address is not", () => {
  expect(parseAddress("rediss://localhost:6380").options.tls).toEqual({ servername: "localhost" });
  expect(parseAddress("rediss://[::1]").options.tls).toEqual({ servername: undefined });
});

test("an error with a number for its code, or from a full Redis, is put into words", () => {
  const said = (error) => redisError(parseAddress("redis://localhost"), "trouble with", error).message;
  expect(said(Object.assign(new Error("Missing lock for job 7"), { code: -2 }))).toContain("Missing lock for job 7");
  expect(said(new Error("OOM command not allowed"))).toContain("Raise its maxmemory");
});
