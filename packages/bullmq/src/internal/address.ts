/** Reads the `connection` and `prefix` options, and keeps passwords out of everything that is shown. */
import { InvalidOptionError } from "@parallelizer/core/Errors"
import * as Redacted from "effect/Redacted"

/** A driver's options, or an ioredis instance whose options are to be copied. */
export type Target = Readonly<Record<string, unknown>>

/** Where a database is. */
export interface Address {
  readonly kind: "redis" | "postgres"
  readonly target: Redacted.Redacted<Target>
  /** The scheme, host and port, for messages. */
  readonly label: string
  /** The message of a driver's error, without the password. */
  readonly describe: (error: unknown) => string
}

/** Where in a database a job's queue is. */
export interface Place {
  readonly name: string
  readonly prefix: string
}

interface Description {
  readonly kind: Address["kind"]
  readonly label: string
  readonly secrets: ReadonlyArray<unknown>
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
    allowed: "a redis://, rediss://, postgres:// or postgresql:// URL with a host, { redis } or { postgres }",
    given: `<${given}>`
  })

const isObject = (value: unknown): value is Target => typeof value === "object" && value !== null
const reveal = (value: unknown): unknown => (Redacted.isRedacted(value) ? Redacted.value(value) : value)
const textOr = (value: unknown, fallback: string): string =>
  typeof value === "string" || typeof value === "number" ? String(value) : fallback

/** Whether this is a client of Redis, and not options for one. */
export const isInstance = (target: Target): boolean => typeof target["duplicate"] === "function"

const unescape = (text: string): string => {
  try {
    return decodeURIComponent(text)
  } catch {
    throw invalid("a URL with a % that should be written %25")
  }
}

// Postgres's codes for an unknown table and an unknown function. They are found by each session's search path.
const notFound: ReadonlyArray<unknown> = ["42P01", "42883"]
const notFoundHint = "Either the schema is gone or behind, or a pooler is in transaction mode and needs session mode"

const messageOf = (error: unknown): string => {
  // Node reports a host with several addresses as an AggregateError that has no message.
  if (error instanceof AggregateError && error.message === "") return error.errors.map(messageOf).join("; ")
  if (!(error instanceof Error)) return String(error)
  if ("code" in error && notFound.includes(error.code)) return `${error.message}. ${notFoundHint}`
  // A Cluster says only that it found no node, and keeps the reason apart.
  return "lastNodeError" in error && error.lastNodeError
    ? `${error.message} ${messageOf(error.lastNodeError)}`
    : error.message
}

const ofUrl = (text: string, expected?: Address["kind"]): Description => {
  if (!URL.canParse(text)) throw invalid("text that is not a URL")
  const url = new URL(text)
  const kind = kinds[url.protocol]
  if (kind === undefined || kind !== (expected ?? kind)) throw invalid("a URL with another scheme")
  // A bare / ? or # in a password ends the authority early, and part of the password would be read as the port.
  if (url.username === "" && url.password === "" && /^[^=]*@/.test(text.replace("//@", "//"))) {
    throw invalid("a URL whose password is not percent-encoded")
  }
  const host = (kind === "postgres" && url.searchParams.get("host")) || url.host
  if (host === "") throw invalid("a URL with no host")
  const secrets = [url.password, unescape(url.password), ...url.searchParams.getAll("password")]
  return { kind, label: `${url.protocol}//${host}`, secrets }
}

const urlKeys = { redis: "url", postgres: "connectionString" } as const

const ofOptions = (kind: Address["kind"], options: Target): Description => {
  const { host, name, password, path, port, sentinelPassword, sentinels, stream } = options
  const url = options[urlKeys[kind]]
  if (typeof url === "string") {
    const found = ofUrl(url, kind)
    return { ...found, secrets: [...found.secrets, password] }
  }
  const secrets = [password, sentinelPassword]
  if (sentinels) return { kind, secrets, label: `the Sentinel group "${textOr(name, "")}"` }
  const where = path ?? host ?? (kind === "postgres" ? process.env["PGHOST"] : undefined)
  if ((where ?? port ?? stream) === undefined) throw invalid("options with no host")
  return { kind, secrets, label: `${kind}://${textOr(where, "localhost")}${port ? `:${textOr(port, "")}` : ""}` }
}

const ofRedis = (target: Target): Description => {
  const options = isInstance(target) ? target["options"] : target
  if (!isObject(options) || (isInstance(target) && typeof target["defineCommand"] !== "function")) {
    throw invalid("a Redis client that is not of ioredis")
  }
  const ofNode = isObject(options["redisOptions"]) ? options["redisOptions"] : options
  if (options["keyPrefix"] || ofNode["keyPrefix"]) throw invalid("ioredis's keyPrefix, in place of the option prefix")
  return target["isCluster"] === true
    ? { kind: "redis", label: "the Redis Cluster", secrets: [ofNode["password"]] }
    : ofOptions("redis", options)
}

/** A pool of pg hides the password among its options from spreading. */
const poolOptions = (target: Target): Target => {
  const { connect, options } = target
  return typeof connect === "function" && isObject(options) ? { ...options, password: options["password"] } : target
}

const address = ({ kind, label, secrets }: Description, target: Target): Address => {
  const hidden = secrets.filter((secret): secret is string => typeof secret === "string" && secret !== "")
  return {
    kind,
    target: Redacted.make(isInstance(target) ? target : { ...target }),
    label,
    describe: (error) => hidden.reduce((message, secret) => message.replaceAll(secret, "***"), messageOf(error))
  }
}

const fromUrl = (text: string, expected?: Address["kind"]): Address => {
  const found = ofUrl(text, expected)
  return address(found, { [urlKeys[found.kind]]: new URL(text).href })
}

/** Throws an `InvalidOptionError` for anything that names no host: the drivers would fall back to localhost. */
export const parse = (connection: unknown): Address => {
  const given = reveal(connection)
  if (typeof given === "string") return fromUrl(given)
  if (!isObject(given)) throw invalid(typeof given)
  const [redis, postgres] = [reveal(given["redis"]), reveal(given["postgres"])]
  if ((redis === undefined) === (postgres === undefined)) throw invalid("an object with neither key, or with both")
  const target = redis ?? postgres
  if (typeof target === "string") return fromUrl(target, redis === undefined ? "postgres" : "redis")
  if (!isObject(target)) throw invalid(`an object that holds a ${typeof target}`)
  if (redis !== undefined) return address(ofRedis(target), target)
  return address(ofOptions("postgres", poolOptions(target)), poolOptions(target))
}

const hasHashTag = (key: string) => /^[^{]*\{[^}]+\}/.test(key)

/** Throws an `InvalidOptionError` for a prefix that this database cannot use. */
export const place = ({ kind, target }: Address, name: string, prefix: string | undefined): Place => {
  if (prefix !== undefined && !(typeof prefix === "string" && /^[^\s\p{Cc}\p{Cs}]{1,200}$/u.test(prefix))) {
    throw new InvalidOptionError({ option: "prefix", allowed: "1 to 200 characters, with no space", given: prefix })
  }
  // BullMQ ignores a prefix on Postgres, which would let two programs that it is to keep apart take each other's jobs.
  if (kind === "postgres" && prefix !== undefined && prefix !== "bull") {
    return { name: `${prefix.replaceAll(":", ".")}.${name}`, prefix }
  }
  // The keys of a queue must be on one node of a Cluster, which a part in braces brings about.
  if (Redacted.value(target)["isCluster"] !== true || hasHashTag(`${prefix ?? ""}:${name}`)) {
    return { name, prefix: prefix ?? "bull" }
  }
  if (prefix === undefined) return { name, prefix: "{bull}" }
  throw new InvalidOptionError({ option: "prefix", allowed: 'in braces on a Cluster, as in "{jobs}"', given: prefix })
}
