// A Redis address as the user writes it. Nothing printed may hold its password, however it was mistyped.
import { isIP } from "node:net";
import { InputError } from "@clo-ratings/deal";
import type { RedisOptions } from "ioredis";

export interface Address {
  /** Without the user or the password. */
  readonly shown: string;
  readonly options: Pick<RedisOptions, "host" | "port" | "db" | "username" | "password" | "tls">;
}

export const looksLikeAddress = (text: string): boolean => /rediss?:\/.*@/is.test(text);

export function parseAddress(written: string): Address {
  try {
    const { protocol, hostname, port, pathname, search, hash, username, password } = new URL(written);
    // An unescaped / ? or # in a password ends the host early, and part of the password would be shown as the host.
    if (/^rediss?:$/.test(protocol) && hostname && /^(\/\d*)?$/.test(pathname) && !search && !hash) {
      const host = hostname.replace(/^\[|\]$/g, "");
      const options = {
        host,
        port: Number(port || 6379),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || process.env.CLO_REDIS_PASSWORD || undefined,
        tls: protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
      };
      return { shown: `${protocol}//${hostname}:${options.port}${pathname}`, options };
    }
  } catch {
    // The parser's own message quotes the address.
  }
  const fix = "Write redis://[[USER]:PASSWORD@]HOST[:PORT][/DB], or rediss:// for TLS. Percent-encode the password.";
  throw new InputError([{ key: "--queue", message: "is not a Redis address", fix }]);
}

/** Redis has reached its `maxmemory`, and may have room later. A transaction keeps the reason with its commands. */
export function isFull(error: unknown): boolean {
  const { message, previousErrors = [] } = error as Error & { previousErrors?: Error[] };
  return /\bOOM\b/.test(message) || previousErrors.some(isFull);
}

/** A failure of Redis, as an error that is safe to print. */
export function redisError({ shown, options: { password } }: Address, what: string, error: unknown): InputError {
  const { code, message } = error as NodeJS.ErrnoException;
  const refused = /^(NOAUTH|WRONGPASS)|invalid password/i.test(message);
  // BullMQ's own codes are numbers. A server that does not know a command quotes its arguments.
  const [said = ""] = (typeof code === "string" ? code : message).split(", with args");
  const reason = refused ? "the password is missing or wrong" : password ? said.replaceAll(password, "…") : said;
  const fix = refused
    ? "Give it in the address or in CLO_REDIS_PASSWORD."
    : isFull(error)
      ? "Raise its maxmemory, or free some of it."
      : "Check the address, and that Redis is running there.";
  return new InputError([{ key: "--queue", message: `${what} Redis at ${shown} (${reason})`, fix }]);
}
