import { FanIn } from "@parallelizer/core"
import { type Deferred, type Effect, type Mailbox, pipe, type Queue, type Stream } from "effect"
import { expectTypeOf } from "vitest"

declare const stream: Stream.Stream<number, "stream", "Db">
declare const queue: Queue.Queue<number>
declare const mailbox: Mailbox.Mailbox<number, "mailbox">
declare const wide: Queue.Queue<number | string>
declare const texts: Mailbox.Mailbox<string>
declare const textQueue: Queue.Queue<string>
declare const done: Deferred.Deferred<void, "done">
declare const arriving: Mailbox.Mailbox<typeof stream | typeof queue, "arriving">
declare const queues: Queue.Queue<typeof queue>

expectTypeOf(FanIn.forward(queue, mailbox)).toEqualTypeOf<Effect.Effect<void>>()
expectTypeOf(FanIn.forward(mailbox, wide, { done })).toEqualTypeOf<Effect.Effect<void, "mailbox" | "done">>()
expectTypeOf(pipe(stream, FanIn.forward(queue))).toEqualTypeOf<Effect.Effect<void, "stream", "Db">>()
expectTypeOf(FanIn.merge(arriving, wide)).toEqualTypeOf<Effect.Effect<void, "arriving" | "stream", "Db">>()
expectTypeOf(FanIn.merge([queue, mailbox], wide)).toEqualTypeOf<Effect.Effect<void, "mailbox">>()
expectTypeOf(queues.pipe(FanIn.merge(mailbox, { done }))).toEqualTypeOf<Effect.Effect<void, "done">>()

// @ts-expect-error The target takes no numbers.
export const wrongMailbox = FanIn.forward(queue, texts)
// @ts-expect-error The target takes no numbers.
export const wrongQueue = FanIn.merge(queues, textQueue)
// @ts-expect-error The target takes no strings.
export const tooNarrow = FanIn.forward(wide, queue)
// @ts-expect-error The target takes no numbers.
export const wrongPiped = pipe(stream, FanIn.forward(texts))
