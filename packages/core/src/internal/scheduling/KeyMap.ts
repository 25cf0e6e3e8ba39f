import * as Equal from "effect/Equal"
import * as Hash from "effect/Hash"

const isObject = (key: unknown): boolean => (typeof key === "object" && key !== null) || typeof key === "function"

/** A Map by `Equal`. Effect's own mutable one compares Dates and URLs by identity, although `Equal` does not. */
export class KeyMap<V> {
  private readonly primitives = new Map<unknown, V>()
  private readonly buckets = new Map<number, Array<{ readonly key: unknown; value: V }>>()

  get isEmpty(): boolean {
    return this.primitives.size + this.buckets.size === 0
  }

  get(key: unknown): V | undefined {
    if (!isObject(key)) return this.primitives.get(key)
    return this.buckets.get(Hash.hash(key))?.find((pair) => Equal.equals(pair.key, key))?.value
  }

  /** The key must not be there yet. */
  add(key: unknown, value: V): void {
    if (!isObject(key)) return void this.primitives.set(key, value)
    const hash = Hash.hash(key)
    const bucket = this.buckets.get(hash)
    if (bucket === undefined) this.buckets.set(hash, [{ key, value }])
    else bucket.push({ key, value })
  }

  delete(key: unknown): void {
    if (!isObject(key)) return void this.primitives.delete(key)
    const hash = Hash.hash(key)
    const rest = this.buckets.get(hash)?.filter((pair) => !Equal.equals(pair.key, key)) ?? []
    if (rest.length === 0) this.buckets.delete(hash)
    else this.buckets.set(hash, rest)
  }

  *values(): Iterable<V> {
    yield* this.primitives.values()
    for (const bucket of this.buckets.values()) for (const { value } of bucket) yield value
  }
}
