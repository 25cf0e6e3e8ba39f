import { type Journal, type JournalError, Worker } from "@parallelizer/core"
import { FileJournal } from "@parallelizer/node"
import { Effect, Schema, type Scope } from "effect"
import { expectTypeOf } from "vitest"

const opened = FileJournal.make("run.journal", { id: (url: URL) => url.href, success: Schema.Date })
expectTypeOf(opened).toEqualTypeOf<Effect.Effect<Journal.Journal<URL, Date>, JournalError, Scope.Scope>>()

declare const journal: Effect.Effect.Success<typeof opened>
declare const modified: (url: URL) => Effect.Effect<Date, RangeError>

expectTypeOf(Worker.make(modified, { journal })).toEqualTypeOf<
  Effect.Effect<Worker.Worker<URL, Date, RangeError>, never, Scope.Scope>
>()

// @ts-expect-error The journal stores Dates.
export const wrongValue = Worker.make((url: URL) => Effect.succeed(url.href), { journal })
// @ts-expect-error The journal names URLs.
export const wrongInput = Worker.make((millis: number) => Effect.succeed(new Date(millis)), { journal })
// @ts-expect-error An id is a string.
export const wrongId = FileJournal.make("run.journal", { id: (n: number) => n, success: Schema.Date })
