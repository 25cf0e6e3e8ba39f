/** The lines of a journal file, in version 1 of the format. Users have stored these, so it only changes with the version. */
import type * as Effect from "effect/Effect"
import { isUtf8 } from "node:buffer"
import { abridge, Refusal } from "./Refusal.js"

const FORMAT = "parallelizer-journal"
const VERSION = 1

export const HEADER: string = JSON.stringify({ format: FORMAT, version: VERSION })

/** The most bytes in a record, without its line break. */
export const MAX_BYTES: number = 64 * 1024 * 1024
export const TOO_LARGE = "is larger than 64 MiB, the limit for a record"

const MAX_DEPTH = 500

/** Strings are measured in pieces of this length, so that no copy of a huge one is made only to refuse it. */
const PIECE = 65_536

/** The primitives that JSON would change. A record lists the places that hold one, under `exact`. */
const EXACT = new Map<unknown, unknown>([
  ["undefined", undefined],
  ["NaN", NaN],
  ["Infinity", Infinity],
  ["-Infinity", -Infinity],
  ["-0", -0]
])

type Path = Array<string | number>
type Exact = readonly [path: Path, name: string]

/** A Schema, as the way from a value to the plain data of a record, and back. */
export interface Coder<A> {
  readonly encode: (value: A) => Effect.Effect<unknown, Error>
  readonly decode: (data: unknown) => Effect.Effect<A, Error>
}

const isObject = (json: unknown): json is object => typeof json === "object" && json !== null

export const isStruct = (json: unknown): json is Record<string, unknown> => isObject(json) && !Array.isArray(json)

export interface StoredRecord {
  readonly id: string
  readonly value?: unknown
  readonly exact?: ReadonlyArray<Exact>
}

/** Goes over a value before it is written: refuses what would not come back the same, and gives up on a huge one. */
class Survey {
  readonly exact: Array<Exact> = []
  private readonly path: Path = []
  /** Never more than the record's true size. */
  private bytes = 0

  constructor(private readonly id: string) {}

  refusal(problem: string): Refusal {
    return new Refusal("record", `the record of ${JSON.stringify(abridge(this.id))} ${problem}`)
  }

  visit(value: unknown): void {
    this.count(1)
    if (typeof value === "string") this.visitText(value)
    else if (typeof value === "object" && value !== null) this.visitObject(value)
    else if (Object.is(value, -0)) this.note("-0")
    else if (typeof value === "number" && !Number.isFinite(value)) this.note(String(value))
    else if (value === undefined && this.path.length > 0) this.note("undefined")
    else if (typeof value === "bigint" || typeof value === "symbol" || typeof value === "function")
      this.refuse(`a ${typeof value}`)
  }

  visitText(text: string): void {
    this.count(text.length)
    if (text.length < 1024) return
    for (let at = 0; at < text.length;) {
      const endsInsidePair = (text.codePointAt(at + PIECE - 1) ?? 0) > 0xffff
      const piece = text.slice(at, (at += endsInsidePair ? PIECE + 1 : PIECE))
      this.count(Buffer.byteLength(JSON.stringify(piece)) - 2 - piece.length)
    }
  }

  private visitObject(value: object): void {
    if (this.path.length >= MAX_DEPTH) this.refuse(`a cycle, or nesting deeper than ${MAX_DEPTH},`)
    const prototype: unknown = Object.getPrototypeOf(value)
    const isPlain = Array.isArray(value) || prototype === Object.prototype || prototype === null
    if (!isPlain) this.refuse(`an instance of ${value.constructor?.name}`)
    if ("toJSON" in value && typeof value.toJSON === "function") this.refuse("a toJSON method")
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      if (typeof key === "string") this.visitText(key)
      this.path.push(key)
      this.visit((value as Record<string, unknown>)[key])
      this.path.pop()
    }
  }

  private note(name: string): void {
    const exact: Exact = [[...this.path], name]
    this.count(JSON.stringify(exact).length - 1)
    this.exact.push(exact)
  }

  private count(bytes: number): void {
    if ((this.bytes += bytes) > MAX_BYTES) throw this.refusal(TOO_LARGE)
  }

  private refuse(what: string): never {
    const place = abridge(["value", ...this.path].join("."))
    throw this.refusal(`has ${what} at ${place}. Use a Schema that encodes it as plain data`)
  }
}

/** The line for an encoded value, with its line break. */
export const formatRecord = (id: string, value: unknown): string => {
  const survey = new Survey(id)
  survey.visitText(id)
  survey.visit(value)
  const { exact } = survey
  const line = JSON.stringify(exact.length === 0 ? { id, value } : { id, value, exact })
  if (line.length > MAX_BYTES / 3 && Buffer.byteLength(line) > MAX_BYTES) throw survey.refusal(TOO_LARGE)
  return `${line}\n`
}

/** What the line holds, or `undefined` if it is not JSON in UTF-8. */
export const parseLine = (line: Buffer): unknown => {
  const text = line.toString()
  if (text.includes("\uFFFD") && !isUtf8(line)) return undefined
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** Whether this is a journal's first line. It throws if it is that of another version. */
export const isHeader = (json: unknown): boolean => {
  if (!isStruct(json) || json["format"] !== FORMAT) return false
  if (json["version"] === VERSION) return true
  const version = abridge(JSON.stringify(json["version"] ?? null))
  throw new Refusal("format", `it has version ${version} of the format, and this release reads version ${VERSION}`)
}

/** The object and key that a path leads to in a record's value. */
const placeOf = (record: object, path: Path): [holder: unknown, key: string | number] => {
  let holder: unknown = record
  let key: string | number = "value"
  for (const next of path) [holder, key] = [ownField(holder, key), next]
  return [holder, key]
}

const ownField = (holder: unknown, key: string | number): unknown =>
  isObject(holder) && Object.hasOwn(holder, key) ? Reflect.get(holder, key) : undefined

/** Whether the entry names a place that holds what JSON makes of its value. After an edit it may not. */
const isExactOf = (record: object, entry: unknown): boolean => {
  if (!Array.isArray(entry) || !Array.isArray(entry[0]) || !EXACT.has(entry[1])) return false
  const [holder, key] = placeOf(record, entry[0])
  const standIn = entry[1] === "-0" ? 0 : entry[1] === "undefined" && !Array.isArray(holder) ? undefined : null
  return isObject(holder) && ownField(holder, key) === standIn
}

export const isRecord = (json: unknown): json is StoredRecord => {
  if (!isStruct(json) || typeof json["id"] !== "string") return false
  const { exact } = json
  return exact === undefined || (Array.isArray(exact) && exact.every((entry) => isExactOf(json, entry)))
}

/** The encoded value that was written. It changes the record. */
export const valueOf = (record: StoredRecord): unknown => {
  for (const [path, name] of record.exact ?? []) {
    const [holder, key] = placeOf(record, path)
    // Assignment would treat a key called "__proto__" as the prototype.
    Object.defineProperty(holder, key, { value: EXACT.get(name), configurable: true, enumerable: true, writable: true })
  }
  return record.value
}
