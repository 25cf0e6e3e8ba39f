/** A Journal in one append-only text file, so that a run that was killed starts again where it was. */
import { callback } from "#effect/names"
import { type Codec, coderOf } from "#effect/schemas"
import type { JournalError } from "@parallelizer/core/Errors"
import type { Journal } from "@parallelizer/core/Journal"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import { fileURLToPath } from "node:url"
import { formatRecord, valueOf } from "./internal/journal/format.js"
import { JournalFile } from "./internal/journal/JournalFile.js"
import { abridge, Refusal, toJournalError } from "./internal/journal/Refusal.js"
import { check } from "./internal/options.js"

/** Options of `make`. A bad one is an `InvalidOptionError` defect. */
export interface Options<I, A, Encoded = unknown> {
  /** Names an input. It must be the same in every run, and differ between inputs whose values may differ. */
  readonly id: (input: I) => string
  /** The Schema of a task's value. It must encode to primitives, arrays and plain objects, of at most 64 MiB as JSON. */
  readonly success: Codec<A, Encoded>
}

const turnOfEventLoop = callback<void>((resume) => void setImmediate(() => resume(Effect.void)))

/** A failure or an interruption closes the file at once, and not only when the scope ends. */
const open = (path: string): Effect.Effect<JournalFile, JournalError, Scope.Scope> =>
  Effect.uninterruptibleMask((restore) => {
    const refused = (cause: unknown) => toJournalError(path, "open it", cause)
    return Effect.flatMap(Effect.try({ try: () => new JournalFile(path), catch: refused }), (file) => {
      const load = Effect.gen(function* () {
        while (!(yield* Effect.try({ try: () => file.contents.load(), catch: refused }))) yield* turnOfEventLoop
      })
      const close = Effect.orDie(
        Effect.tryPromise({ try: () => file.close(), catch: (cause) => toJournalError(path, "close it", cause) })
      )
      return restore(load).pipe(
        Effect.andThen(Effect.tryPromise({ try: () => file.prepare(), catch: refused })),
        Effect.onError(() => close),
        Effect.andThen(Effect.addFinalizer(() => close)),
        Effect.as(file)
      )
    })
  })

const fromFile = <I, A, Encoded>(path: string, file: JournalFile, options: Options<I, A, Encoded>): Journal<I, A> => {
  const { id: idOf, success } = options
  const { decode, encode } = coderOf(success)
  const fail = (action: string, cause: unknown) => Effect.fail(toJournalError(path, action, cause))
  const refuse = (reason: JournalError["reason"], detail: string) => fail("use it", new Refusal(reason, detail))
  const closed = Effect.suspend(() => refuse("closed", "its scope has ended"))
  const misfit = (id: string, error: Error) =>
    `value of ${JSON.stringify(abridge(id))} does not fit the Schema: ${abridge(error.message, 500)}`

  let hasWarned = false
  const warn = (id: string, error: Error) => {
    if (hasWarned) return Effect.void
    hasWarned = true
    const outcome = "It runs again, as does any other that does not fit"
    return Effect.logWarning(`Journal ${JSON.stringify(path)}: the stored ${misfit(id, error)}\n${outcome}`)
  }

  const append = (id: string, encoded: unknown) =>
    callback<void, JournalError>((resume) => {
      if (file.isClosed) return resume(closed)
      let line: string
      try {
        line = formatRecord(id, encoded)
      } catch (cause) {
        return resume(cause instanceof Refusal ? fail("write", cause) : Effect.die(cause))
      }
      file.appender.append(line, (failure) => resume(failure === undefined ? Effect.void : fail("write", failure)))
    })

  return {
    has: (input) => file.contents.has(idOf(input)),
    read: (input) =>
      Effect.suspend(() => {
        if (file.isClosed) return closed
        const id = idOf(input)
        if (!file.contents.has(id)) return Effect.succeedNone
        let encoded: unknown
        try {
          encoded = valueOf(file.contents.read(id))
        } catch (cause) {
          return fail("read", cause)
        }
        return Effect.matchEffect(decode(encoded), {
          onSuccess: Effect.succeedSome,
          onFailure: (error) => Effect.as(warn(id, error), Option.none())
        })
      }),
    write: (input, value) =>
      Effect.suspend(() => {
        const id = idOf(input)
        if (typeof id !== "string") return refuse("record", `an id must be a string, but one was of type ${typeof id}`)
        return Effect.matchEffect(encode(value), {
          onSuccess: (encoded) => append(id, encoded),
          onFailure: (error) => refuse("record", `the ${misfit(id, error)}`)
        })
      })
  }
}

/**
 * Opens the journal at `path`, or makes it, and keeps other processes from it until the scope ends. Give it to a Worker
 * as its `journal` option. Interrupting this leaves the file as it was. The end of the scope waits until all that was
 * written is on the disk.
 *
 * @example
 * ```ts
 * import { Worker } from "@parallelizer/core"
 * import { FileJournal } from "@parallelizer/node"
 * import { Console, Effect, Schema } from "effect"
 *
 * const program = Effect.gen(function* () {
 *   const journal = yield* FileJournal.make("mail.journal", { id: (to: string) => to, success: Schema.Void })
 *   yield* Worker.run((to: string) => Console.log(`sent to ${to}`), ["sales"], { journal })
 * })
 * await Effect.runPromise(Effect.scoped(program)) // Output: sent to sales
 * await Effect.runPromise(Effect.scoped(program)) // Sends nothing.
 * ```
 */
export const make = <I, A, Encoded>(
  path: string | URL,
  options: Options<I, A, Encoded>
): Effect.Effect<Journal<I, A>, JournalError, Scope.Scope> =>
  Effect.suspend(() => {
    const name = path instanceof URL && path.protocol === "file:" ? fileURLToPath(path) : (path as string)
    check(typeof name === "string" && name !== "", "path", "a path or a file URL", path)
    check(typeof options?.id === "function", "id", "a function from an input to a string", options?.id)
    check(Schema.isSchema(options.success), "success", "a Schema", options.success)
    return Effect.map(open(name), (file) => fromFile(name, file, options))
  })
