import { describe, expect, it } from "@effect/vitest"
import { Threads } from "@parallelizer/node"
import { Effect, Stream } from "effect"
import { createSecretKey, KeyObject } from "node:crypto"
import { types } from "node:util"
import { defect, makePool, range, warmUp } from "./support.js"
import { bufferMark, generate } from "./tasks/generated.js"

/**
 * Spells out all that can be seen of a value, with the order of its keys and which of its parts are one object.
 * `structuredClone` has no Buffers, so in what it made, they are known by their first byte.
 */
const spell = (root: unknown, isReference = false): unknown => {
  const seen = new Map<unknown, number>()
  const visit = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value
    if (seen.has(value)) return `object ${seen.get(value)}`
    seen.set(value, seen.size)
    if (types.isUint8Array(value) && (isReference ? value[0] === bufferMark : Buffer.isBuffer(value))) {
      return ["Buffer", Buffer.from(value).toString("hex"), isReference ? value.length : value.buffer.byteLength]
    }
    const name = value.constructor.name
    if (ArrayBuffer.isView(value)) return [name, value.byteOffset, value.byteLength, visit(value.buffer)]
    if (types.isArrayBuffer(value)) return [name, Buffer.from(value).toString("hex")]
    if (value instanceof Map || value instanceof Set) return [name, [...value.entries()].flat().map(visit)]
    if (value instanceof RegExp) return [name, value.source, value.flags]
    if (value instanceof Date || types.isBoxedPrimitive(value)) return [name, value.valueOf()]
    const keys = Object.getOwnPropertyNames(value)
    return [name, keys.map((key) => [key, visit(Reflect.get(value, key))])]
  }
  return visit(root)
}

const reference = (seed: number, failure = false) => spell(structuredClone(generate(seed, { failure }).value), true)
const seeds = range(process.env["SOAK"] === "1" ? 6000 : 600)
const references = seeds.map((seed) => reference(seed))
const expectReferences = (values: Iterable<unknown>) =>
  expect([...values].map((value) => spell(value))).toEqual(references)

type Task = Threads.Task<unknown, unknown>
const ways = {
  "run, one at a time": (task: Task, inputs: Array<unknown>) => Effect.forEach(inputs, task.run),
  "run, under load": (task: Task, inputs: Array<unknown>) => Effect.forEach(inputs, task.run, { concurrency: 200 }),
  map: (task: Task, inputs: Array<unknown>) => task.map(inputs)
}
const generated = makePool({}, "generated.js")

describe("a value is what structuredClone makes of it when its task ends", () => {
  it.scoped.each(Object.entries(ways))("through %s", ([, way]) =>
    Effect.gen(function* () {
      const pool = yield* generated
      expectReferences(yield* way(pool.task("make"), seeds))
      expectReferences(yield* way(pool.task("makeLater"), seeds))
    })
  )

  it.scoped("through forAll and stream", () =>
    Effect.gen(function* () {
      const pool = yield* generated
      expectReferences(yield* pool.task("make").forAll(seeds.length))
      expectReferences(yield* Stream.runCollect(pool.task("makeEach").stream(seeds)))
    })
  )

  it.scoped.each(Object.entries(ways))("and so is an input, through %s", ([, way]) =>
    Effect.gen(function* () {
      // An input that is taken back from a thread is read again, so its getters would count on.
      const echo = (yield* generated).task("echo")
      const copies = yield* way(
        echo,
        seeds.map((seed) => generate(seed).value)
      )
      const withoutReads = (spelled: unknown) =>
        JSON.stringify(spelled, (_, part: unknown) =>
          Array.isArray(part) && part[0] === "reads" ? "reads" : typeof part === "bigint" ? String(part) : part
        )
      expect(copies.map((copy) => withoutReads(spell(copy)))).toEqual(references.map(withoutReads))
    })
  )

  it.scoped("and so is a field of an error", () =>
    Effect.gen(function* () {
      const pool = yield* generated
      const some = seeds.slice(0, seeds.length / 3)
      const calls = [
        (seed: number) => pool.task("raise").run(seed),
        (seed: number) => pool.task("raise").map([seed]),
        (seed: number) => Stream.runDrain(pool.task("raiseAfterOne").stream(seed))
      ]
      for (const call of calls) {
        const errors = yield* Effect.forEach(some, (seed) => defect(call(seed)), { concurrency: 50 })
        expect(errors.map(({ detail }) => spell(detail))).toEqual(some.map((seed) => reference(seed, true)))
      }
    })
  )

  it.scoped.each(Object.entries(ways))("although the task fills one array each time, through %s", ([, way]) =>
    Effect.gen(function* () {
      const reuse = (yield* generated).task("reuse")
      for (const which of [0, 1, 2]) {
        const arrays = (yield* way(
          reuse,
          range(500).map((n) => [which, n])
        )) as Array<Array<number>>
        expect(arrays.map((array) => array[3])).toEqual(range(500))
      }
    })
  )

  it.scoped.each(Object.entries(ways))("no two tasks share an input, through %s", ([, way]) =>
    Effect.gen(function* () {
      const bump = (yield* generated).task("bump")
      for (const counter of [[0], new Int32Array(1), new Int32Array(5000), Buffer.from([0])]) {
        expect(
          yield* way(
            bump,
            range(300).map((n) => (n % 2 ? counter : { counter }))
          )
        ).toEqual(range(300).fill(1))
      }
    })
  )

  it.scoped("Node's own clonable classes arrive whole, and what structuredClone refuses is refused", () =>
    Effect.gen(function* () {
      const echo = (yield* generated).task("echo")
      const [blob, key] = yield* echo.map([new Blob(["text"]), createSecretKey(Buffer.from("key"))])
      expect(yield* Effect.promise(() => (blob as Blob).text())).toBe("text")
      expect(key).toBeInstanceOf(KeyObject)
      const promise = Object.assign(Promise.resolve(), { field: 1 })
      for (const part of [Symbol("s"), new Proxy({}, {}), new WeakMap(), promise, range(1).values()]) {
        expect(() => structuredClone({ part })).toThrow("could not be cloned")
        expect(yield* defect(echo.run({ part }))).toMatchObject({ reason: "Clone" })
      }
    })
  )

  it.scoped("a toJSON that all objects inherit is not called", () =>
    Effect.gen(function* () {
      const source = "Object.prototype.toJSON = () => 'hidden'; export default (n) => ({ n })"
      const pool = yield* Threads.make(`data:text/javascript,${source}`, { size: 1 })
      yield* warmUp(pool)
      expect(yield* ways["run, under load"](pool, range(500))).toEqual(range(500).map((n) => ({ n })))
    })
  )
})

describe("a Buffer", () => {
  const hex = (value: unknown) => (Buffer.isBuffer(value) ? value.toString("hex") : value)

  it.scoped("stays one as a shared value and as workerData", () =>
    Effect.gen(function* () {
      const bytes = Buffer.from([1, 2])
      expect((yield* (yield* generated).task("echoShared").forAll(2, bytes)).map(hex)).toEqual(["0102", "0102"])
      const data = (yield* makePool({ workerData: bytes })).task("data")
      expect(((yield* data.run(0)) as Array<unknown>).map(hex)).toEqual(["0102", "0102"])
    })
  )

  it.scoped("over shared memory is still shared", () =>
    Effect.gen(function* () {
      const bytes = Buffer.from(new SharedArrayBuffer(8), 4, 2)
      expect(yield* (yield* generated).task("bump").map([bytes, bytes])).toEqual([1, 2])
      expect(bytes[0]).toBe(2)
    })
  )

  it.scoped("from Node's pool is copied when it is transferred, and a large one is moved", () =>
    Effect.gen(function* () {
      const pool = yield* generated
      const [small, neighbour] = [Buffer.from("ab"), Buffer.from("cd")]
      const copy = (yield* pool.task("echo").run(small, { transfer: [small.buffer] })) as Buffer
      expect([String(copy), copy.buffer.byteLength, String(small), String(neighbour)]).toEqual(["ab", 2, "ab", "cd"])
      expect((yield* pool.task("moveBack").map(["a", "b", "c"])).map(hex)).toEqual(["61", "62", "63"])

      const large = Buffer.alloc(1 << 20, 7).subarray(1, 3)
      expect(hex(yield* pool.task("echo").run(large, { transfer: [large.buffer] }))).toBe("0707")
      expect(large.length).toBe(0)
    })
  )
})

it.scoped("an error from node:vm keeps its class, name and fields", () =>
  Effect.gen(function* () {
    const inVm = (yield* makePool({}, "more.js")).task("inVm")
    const error = yield* defect(
      inVm.run("throw Object.assign(new (class extends TypeError {})('bad'), { name: 'Mine', code: 7 })")
    )
    expect(error).toBeInstanceOf(TypeError)
    expect(error).toMatchObject({ name: "Mine", message: "bad", code: 7 })
  })
)
