/** Reads a connection URL, and keeps its password out of everything that is shown. */
import { InvalidOptionError } from "@parallelizer/core/Errors"
import * as Redacted from "effect/Redacted"

/** Where a database is. */
export interface Address {
  readonly kind: "redis" | "postgres"
  readonly url: Redacted.Redacted
  /** The scheme, host and port, for messages. */
  readonly label: string
  /** The message of a driver's error, without the password. */
  readonly describe: (error: unknown) => string
}

const kinds: Record<string, Address["kind"]> = {
  "redis:": "redis",
  "rediss:": "redis",
  "postgres:": "postgres",
  "postgresql:": "postgres"
}

// What was given is described and not quoted: in a URL that does not parse, there is no telling what the password is.
const invalid = (given: string) =>
  new InvalidOptionError({
    option: "connection",
    allowed: "a redis://, rediss://, postgres:// or postgresql:// URL with a host",
    given: `<${given}>`
  })

const unescape = (text: string): string => {
  try {
    return decodeURIComponent(text)
  } catch {
    throw invalid("a URL with a % that should be written %25")
  }
}

const messageOf = (error: unknown): string => {
  // Node reports a host with several addresses as an AggregateError that has no message.
  if (error instanceof AggregateError && error.message === "") return error.errors.map(messageOf).join("; ")
  return error instanceof Error ? error.message : String(error)
}

/** Throws an `InvalidOptionError` for anything but a URL with a host: the drivers would fall back to localhost. */
export const parse = (connection: string | Redacted.Redacted): Address => {
  const text: unknown = Redacted.isRedacted(connection) ? Redacted.value(connection) : connection
  if (typeof text !== "string") throw invalid(typeof text)
  if (!URL.canParse(text)) throw invalid("text that is not a URL")
  const url = new URL(text)
  const kind = kinds[url.protocol]
  if (kind === undefined) throw invalid("a URL with another scheme")
  // A bare / ? or # in a password ends the authority early, and part of the password would be read as the port.
  if (url.username === "" && url.password === "" && /^[^=]*@/.test(text.replace("//@", "//"))) {
    throw invalid("a URL whose password is not percent-encoded")
  }
  const host = (kind === "postgres" && url.searchParams.get("host")) || url.host
  if (host === "") throw invalid("a URL with no host")

  const secrets = [url.password, unescape(url.password), ...url.searchParams.getAll("password")].filter(Boolean)
  return {
    kind,
    url: Redacted.make(url.href),
    label: `${url.protocol}//${host}`,
    describe: (error) => secrets.reduce((message, secret) => message.replaceAll(secret, "***"), messageOf(error))
  }
}
