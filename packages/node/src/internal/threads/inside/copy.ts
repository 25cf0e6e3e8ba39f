import type { Transferable } from "node:worker_threads"
import type { HasBuffers } from "../protocol.js"

/**
 * Prepares one value for a message. Posting the copy later gives what `structuredClone` of the original would have
 * given now, with two differences: Buffers are listed, and a Buffer takes only its own bytes along.
 */
export interface Copier {
  /** Reads each getter once, and throws for what cannot be cloned. */
  copy(value: unknown): unknown
  readonly buffers: Array<Uint8Array>
  /** The message's transfer list. */
  readonly transfer: ReadonlyArray<Transferable>
  /** Whether the copy holds large or transferred parts of the original, and so has to be posted at once. */
  readonly borrows: boolean
  /** Roughly how many small fields the copy amounts to. */
  readonly size: number
}

export interface Copying {
  /** `borrowed` is for the copiers of one message, whose values must not arrive sharing memory. */
  readonly makeCopier: (transfer?: ReadonlyArray<Transferable>, borrowed?: Set<unknown>) => Copier
  /** Whether a value is its own copy. */
  readonly isPrimitive: (value: unknown) => boolean
  /** Turns the listed arrays of a message that has arrived back into Buffers. */
  readonly restoreBuffers: (message: HasBuffers) => void
}

type Fields = Record<string, unknown>
type ViewClass = new (memory: ArrayBufferLike, offset: number, length: number) => ArrayBufferView

/** Both the pool and its threads use this. */
export const copying = (): Copying => {
  const { Buffer } = process.getBuiltinModule("node:buffer")
  const { types } = process.getBuiltinModule("node:util")
  const threads: object = process.getBuiltinModule("node:worker_threads")
  // Node 20 lacks this, and skips such a buffer in a transfer list by itself.
  const { isMarkedAsUntransferable } = threads as { isMarkedAsUntransferable?: (value: unknown) => boolean }
  const globals = globalThis as Fields
  const none: ReadonlyArray<Transferable> = []
  const bytesPerField = 64
  const maxCopiedBytes = 4096

  const isPrimitive = (value: unknown): boolean =>
    typeof value === "object" ? value === null : typeof value !== "function" && typeof value !== "symbol"

  const tagOf = (value: object): string => Object.prototype.toString.call(value).slice(8, -1)

  const define = (target: object, key: string, value: unknown): void =>
    void Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true })

  /** Whether an instance of a class is cloned as its fields, unlike a Date, a Blob or a Promise. */
  const isOrdinary = (value: object): boolean => {
    // Node's own clonable classes keep their state out of sight.
    if (Object.keys(value).length === 0 || types.isRegExp(value) || types.isBoxedPrimitive(value)) return false
    const tag = tagOf(value)
    const builtIn = tag === "Object" ? undefined : globals[tag]
    return !(typeof builtIn === "function" && value instanceof builtIn)
  }

  class ValueCopier implements Copier {
    readonly buffers: Array<Uint8Array> = []
    borrows: boolean
    size = 0
    private readonly copies = new Map<unknown, unknown>()

    constructor(
      readonly transfer: ReadonlyArray<Transferable>,
      private readonly borrowed: Set<unknown> | undefined
    ) {
      this.borrows = transfer.length > 0
      for (const moved of transfer) this.copies.set(moved, moved)
    }

    copy(value: unknown): unknown {
      this.size += typeof value === "string" ? 1 + value.length / bytesPerField : 1
      if (isPrimitive(value)) return value
      // Cloning these throws the error that names them.
      if (typeof value !== "object" || value === null || types.isProxy(value)) return structuredClone(value)
      const known = this.copies.get(value)
      if (known !== undefined) return known
      if (Array.isArray(value)) return this.copyArray(value)
      const prototype: unknown = Object.getPrototypeOf(value)
      const special = prototype === Object.prototype ? undefined : this.copySpecial(value)
      if (special !== undefined) return this.remember(value, special)

      const target = this.remember<Fields>(value, {})
      for (const key of Object.keys(value)) {
        if (!Object.hasOwn(value, key)) continue // A getter has deleted it.
        const field = this.copy((value as Fields)[key])
        if (key === "__proto__") define(target, key, field)
        else target[key] = field
      }
      return target
    }

    private remember<A>(original: unknown, copy: A): A {
      this.copies.set(original, copy)
      return copy
    }

    private copyArray(source: ReadonlyArray<unknown>): Array<unknown> {
      const { length } = source
      const values = Object.values(source)
      let isDense = values.length === length
      for (let index = 0; isDense && index < length; index++) isDense = index in source
      if (isDense) {
        this.remember(source, values)
        for (let index = 0; index < length; index++) values[index] = this.copy(values[index])
        return values
      }
      const target = this.remember<Array<unknown>>(source, [])
      target.length = length
      Object.keys(source).forEach((key, index) => define(target, key, this.copy(values[index])))
      return target
    }

    /** Gives `undefined` for an object that is cloned as its fields. */
    private copySpecial(source: object): object | undefined {
      if (ArrayBuffer.isView(source)) return this.copyView(source)
      if (types.isAnyArrayBuffer(source)) return this.copyMemory(source)
      if (types.isMap(source)) {
        const target = this.remember(source, new Map<unknown, unknown>())
        const entries = Array.from(Map.prototype.entries.call(source) as Iterable<[unknown, unknown]>)
        for (const [key, value] of entries) target.set(this.copy(key), this.copy(value))
        return target
      }
      if (types.isSet(source)) {
        const target = this.remember(source, new Set<unknown>())
        for (const value of Array.from<unknown>(Set.prototype.values.call(source))) target.add(this.copy(value))
        return target
      }
      if (types.isNativeError(source) && tagOf(source) !== "DOMException") return this.copyError(source)
      if (types.isDate(source)) return new Date(source)
      return isOrdinary(source) ? undefined : structuredClone(source)
    }

    /** Cloning reads just these four properties of an error. */
    private copyError(source: Error): Error {
      const target = this.remember(source, new Error())
      for (const key of ["name", "stack"] as const) define(target, key, source[key])
      for (const key of ["message", "cause"]) {
        const own = Object.getOwnPropertyDescriptor(source, key)
        if (own === undefined || !("value" in own)) continue
        define(target, key, key === "cause" ? this.copy(own.value) : String(own.value))
      }
      return target
    }

    private copyMemory(source: ArrayBufferLike): ArrayBufferLike {
      if (types.isSharedArrayBuffer(source)) return source
      const memory = source as ArrayBuffer & { readonly resizable?: boolean }
      this.size += memory.byteLength / bytesPerField
      if (memory.byteLength <= maxCopiedBytes && memory.resizable !== true) return memory.slice(0)
      if (this.borrowed?.has(memory)) return structuredClone(memory)
      this.borrowed?.add(memory)
      this.borrows = true
      return memory
    }

    private copyView(source: ArrayBufferView): ArrayBufferView {
      if (!Buffer.isBuffer(source)) return this.viewOfCopy(source)
      const memory = source.buffer
      const isPart = source.byteLength < memory.byteLength && !types.isSharedArrayBuffer(memory)
      const isMoved = memory.byteLength > Buffer.poolSize && this.transfer.includes(memory as ArrayBuffer)
      // The rest of a small Buffer's memory is Node's pool, which holds other Buffers' bytes.
      const takesOwnBytes = isPart && !isMoved
      if (takesOwnBytes) this.size += source.byteLength / bytesPerField
      const target = takesOwnBytes ? new Uint8Array(source) : (this.viewOfCopy(source) as Uint8Array)
      this.buffers.push(target)
      return target
    }

    private viewOfCopy(source: ArrayBufferView): ArrayBufferView {
      const memory = this.copy(source.buffer) as ArrayBufferLike
      if (memory === source.buffer) return source
      if (types.isDataView(source)) return new DataView(memory, source.byteOffset, source.byteLength)
      const name = Reflect.get(Uint8Array.prototype, Symbol.toStringTag, source)
      return new (globals[name] as ViewClass)(memory, source.byteOffset, (source as Uint8Array).length)
    }
  }

  const movable = (transfer: ReadonlyArray<Transferable>): ReadonlyArray<Transferable> =>
    Array.from(new Set(transfer)).filter((item) => isMarkedAsUntransferable?.(item) !== true)

  return {
    makeCopier: (transfer = none, borrowed) =>
      new ValueCopier(transfer.length > 0 ? movable(transfer) : none, borrowed),
    isPrimitive,
    restoreBuffers: ({ buffers }) => {
      for (const bytes of buffers) Object.setPrototypeOf(bytes, Buffer.prototype as object)
    }
  }
}
