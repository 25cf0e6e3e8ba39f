/** A Journal in memory that can be opened again and again, so that a test can play a kill and a rerun. */
import { JournalError } from "@parallelizer/core/Errors"
import type { Journal } from "@parallelizer/core/Journal"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import { type Codec, decode, dieMessage, encode } from "#effect/names"
import { check } from "./internal/check.js"

/** Stands for a journal's file, which outlives each run. */
export interface TestJournal<I, A> {
  /** In the place of `FileJournal.make`: a Journal of what is stored now. Only one can be open at a time. */
  readonly open: Effect.Effect<Journal<I, A>, JournalError, Scope.Scope>
  /** The encoded values so far, by id. */
  readonly stored: Effect.Effect<Map<string, unknown>>
  /** Makes the writes of the open Journal fail from now on, with this cause. Default: a full disk. Dies if none is open. */
  readonly fail: (cause?: unknown) => Effect.Effect<void>
}

/** Those of `FileJournal.make`, and one more. A bad one is an `InvalidOptionError` defect. */
export interface Options<I, A, Encoded = unknown> {
  /** Names an input. */
  readonly id: (input: I) => string
  /** The Schema of a task's value. */
  readonly success: Codec<A, Encoded>
  /** What an earlier run left: ids, each with its encoded value. Default: nothing. */
  readonly stored?: Iterable<readonly [id: string, encoded: unknown]> | undefined
}

const NAME = "TestJournal"

const refuse = (reason: JournalError["reason"], detail: string) =>
  Effect.fail(new JournalError({ journal: NAME, reason, detail }))

const fullDisk = () => Object.assign(new Error("ENOSPC: no space left on device, write"), { code: "ENOSPC" })

/** One time that the journal was opened. */
interface Opening {
  readonly found: ReadonlyMap<string, unknown>
  failure?: JournalError
  hasWarned?: boolean
}

/**
 * Makes a TestJournal. It keeps a copy of each value, so that a later change to one does not reach the rerun.
 *
 * @example
 * ```ts
 * import { Worker } from "@parallelizer/core"
 * import { TestJournal } from "@parallelizer/testing"
 * import { Console, Effect, Schema } from "effect"
 *
 * const program = Effect.gen(function* () {
 *   const file = yield* TestJournal.make({ id: String, success: Schema.Void, stored: [["a", undefined]] })
 *   yield* Worker.run((name: string) => Console.log(name), ["a", "b"], { journal: yield* file.open }) // Output: b
 * })
 * await Effect.runPromise(Effect.scoped(program))
 * ```
 */
export const make = <I, A, Encoded>(options: Options<I, A, Encoded>): Effect.Effect<TestJournal<I, A>> =>
  Effect.sync(() => {
    check(typeof options?.id === "function", "id", "a function from an input to a string", options?.id)
    const { id: idOf, stored: given = [], success } = options
    check(Schema.isSchema(success), "success", "a Schema", success)
    check(Symbol.iterator in Object(given), "stored", "an Iterable of [id, value] pairs", given)
    const stored = structuredClone(new Map(given))
    let current: Opening | undefined
    const closed = Effect.suspend(() => refuse("closed", "its scope has ended"))

    const read = (opening: Opening, id: string): Effect.Effect<Option.Option<A>, JournalError> => {
      if (opening !== current) return closed
      if (!opening.found.has(id)) return Effect.succeedNone
      return Effect.matchEffect(decode(success, structuredClone(opening.found.get(id))), {
        onSuccess: Effect.succeedSome,
        onFailure: (e) => {
          if (opening.hasWarned) return Effect.succeedNone
          opening.hasWarned = true
          const warning = `${NAME}: the stored value of ${JSON.stringify(id)} does not fit the Schema: ${e.message}`
          return Effect.as(Effect.logWarning(warning), Option.none())
        }
      })
    }

    const write = (opening: Opening, id: string, value: A): Effect.Effect<void, JournalError> => {
      if (typeof id !== "string") return refuse("record", `an id must be a string, but one was of type ${typeof id}`)
      const copied = Effect.flatMap(encode(success, value), (data) =>
        Effect.try({ try: () => structuredClone(data), catch: (error) => ({ message: (error as Error).message }) })
      )
      return Effect.matchEffect(copied, {
        onFailure: (error) => refuse("record", `the value of ${JSON.stringify(id)} cannot be stored: ${error.message}`),
        onSuccess: (copy) => {
          if (opening !== current) return closed
          if (opening.failure !== undefined) return Effect.fail(opening.failure)
          stored.set(id, copy)
          return Effect.void
        }
      })
    }

    const acquire = Effect.suspend((): Effect.Effect<Opening, JournalError> =>
      current === undefined ? Effect.succeed((current = { found: new Map(stored) })) : refuse("locked", "it is open")
    )
    const release = () => Effect.sync(() => (current = undefined))

    return {
      open: Effect.map(Effect.acquireRelease(acquire, release), (opening) => ({
        has: (input) => opening.found.has(idOf(input)),
        read: (input) => Effect.suspend(() => read(opening, idOf(input))),
        write: (input, value) => Effect.suspend(() => write(opening, idOf(input), value))
      })),
      stored: Effect.sync(() => structuredClone(stored)),
      fail: (cause = fullDisk()) =>
        Effect.suspend(() => {
          if (current === undefined) return dieMessage("TestJournal.fail needs a Journal that is open")
          current.failure = new JournalError({ journal: NAME, reason: "io", detail: "cannot write", cause })
          return Effect.void
        })
    }
  })
