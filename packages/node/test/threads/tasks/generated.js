// Values and errors made from a seed, so that a test can make the same one as a thread.
import { runInNewContext } from "node:vm"

/** Every generated Buffer starts with this byte, and no other array does. */
export const bufferMark = 0xb0

class Point {
  x = 1
  get inherited() {
    return 2
  }
}

/** Gives a value, and what changes every part of it. An error of a `failure` has fields, and nothing that it drops. */
export const generate = (seed, { failure = false } = {}) => {
  let state = Math.imul(seed + 1, 0x9e3779b1)
  const below = (bound) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0
    return Math.floor((state / 2 ** 32) * bound)
  }
  const pick = (items) => items[below(items.length)]
  const [objects, memories, spoilers] = [[], [], []]
  const keep = (object, spoil = () => {}) => (objects.push(object), spoilers.push(() => spoil(object)), object)
  const bytes = (length) => Uint8Array.from({ length }, () => below(100))

  const json = [0, 1.5, -7, "", "text", "é\u{1f600}", "\ud800", true, null]
  const primitives = [...json, undefined, -0, NaN, -Infinity, 2n ** 70n, "x".repeat(1021), "y".repeat(5000)]
  const memory = () => {
    if (memories.length === 0 || below(2) === 0) {
      memories.push(keep(bytes(pick([16, 16, 4800])).buffer, (all) => new Uint8Array(all).fill(255)))
    }
    return pick(memories)
  }
  const buffer = (made) => keep(made.fill(below(100)).fill(bufferMark, 0, 1), () => made.fill(255))
  const fill = (target, depth, keys = ["a", "b", "7", "__proto__", "toJSON"]) => {
    keep(target, () => Object.defineProperty(target, "a", { value: "spoilt", enumerable: true }))
    for (const key of keys.filter(() => below(2) === 0)) {
      Object.defineProperty(target, key, { value: any(depth), enumerable: true, configurable: true, writable: true })
    }
    return target
  }
  const list = (depth) => {
    const array = keep([], () => array.push("spoilt"))
    for (let count = below(4); count > 0; count--) array.push(any(depth))
    return array
  }

  const kinds = [
    () => pick(primitives),
    () => (objects.length > 0 ? pick(objects) : 0),
    (depth) => fill({}, depth),
    (depth) => fill(Object.create(null), depth),
    (depth) => fill(new Point(), depth),
    (depth) => fill(runInNewContext("({})"), depth),
    (depth) => Object.defineProperty(fill({}, depth, ["a", "b"]), "toJSON", { value: () => "hidden" }),
    (depth) => {
      let reads = 0
      return Object.defineProperty(fill({}, depth), "reads", { enumerable: true, get: () => ++reads })
    },
    list,
    (depth) => Object.assign(list(depth), pick([{ length: 6 }, { 5: 1 }, { extra: any(depth) }])),
    (depth) => keep(new Map(), (map) => map.clear()).set(any(depth), any(depth)),
    (depth) => keep(new Set(), (set) => set.clear()).add(any(depth)),
    () => keep(new Date(below(1e9)), (date) => date.setTime(0)),
    () => keep(pick([/a+/giu, Object(1), Object("boxed")])),
    memory,
    () => keep(new (pick([Uint8Array, Int16Array, BigInt64Array, DataView]))(memory(), 8, 1)),
    () => buffer(Buffer.allocUnsafe(1 + below(20))),
    () => buffer(Buffer.alloc(pick([3, 20_000]))),
    () => buffer(Buffer.alloc(9000).subarray(10, 20)),
    (depth) => {
      if (failure) return any(depth)
      const error = new (pick([Error, TypeError]))(`error ${below(9)}`, { cause: pick([1, buffer(Buffer.alloc(2))]) })
      return keep(Object.assign(error, { stack: "a stack", dropped: 1 }), () => (error.message = "spoilt"))
    }
  ]
  // A third of the values are small and plain, which is what the transport has a short cut for.
  const plainKinds = [() => pick(json), kinds[1], kinds[2], kinds[6], kinds[7], list]
  const chosen = seed % 3 === 0 ? plainKinds : kinds
  const any = (depth) => (depth === 0 ? chosen[0]() : pick(chosen)(depth - 1))

  return { value: any(3), spoil: () => spoilers.forEach((spoil) => spoil()) }
}

let last

/** Changes the value of the task before it, which may not have been sent yet. */
export const make = (seed) => {
  last?.spoil()
  last = generate(seed)
  return last.value
}
export const makeLater = async (seed) => make(await seed)
export function* makeEach(seeds) {
  for (const seed of seeds) yield make(seed)
}

export const raise = (seed) => {
  throw Object.assign(new RangeError("generated"), { detail: generate(seed, { failure: true }).value })
}
export function* raiseAfterOne(seed) {
  yield 1
  raise(seed)
}

export const echo = (input) => input
export const echoShared = (_, { shared }) => shared
export const bump = (input) => ++(input.counter ?? input)[0]

const scratch = [new Float64Array(4), new Float64Array(2000), Array.from({ length: 4 })]
export const reuse = ([which, n]) => scratch[which].fill(n)

export const moveBack = (text, { transfer }) => {
  const bytes = Buffer.from(text)
  transfer(bytes.buffer)
  return bytes
}
