import { FanIn } from "@parallelizer/core"
import { type Cause, Deferred, type Effect, pipe, type Queue, type Stream } from "effect"
import { expectTypeOf } from "vitest"

declare const stream: Stream.Stream<number, "stream", "Db">
declare const endless: Queue.Queue<number>
declare const ending: Queue.Queue<number, "queue" | Cause.Done>
declare const wide: Queue.Queue<number | string>
declare const texts: Queue.Queue<string, Cause.Done>
declare const stop: Deferred.Deferred<void, "stop">
declare const arriving: Queue.Dequeue<typeof stream | typeof endless, "arriving" | Cause.Done>

// A Queue's end is no error of the caller's.
expectTypeOf(FanIn.forward(endless, ending)).toEqualTypeOf<Effect.Effect<void>>()
expectTypeOf(FanIn.forward(ending, wide, { done: Deferred.await(stop) })).toEqualTypeOf<
  Effect.Effect<void, "queue" | "stop">
>()
expectTypeOf(pipe(stream, FanIn.forward(endless))).toEqualTypeOf<Effect.Effect<void, "stream", "Db">>()
expectTypeOf(FanIn.merge(arriving, wide)).toEqualTypeOf<Effect.Effect<void, "arriving" | "stream", "Db">>()
expectTypeOf(FanIn.merge([endless, ending], wide)).toEqualTypeOf<Effect.Effect<void, "queue">>()

// @ts-expect-error The target takes no numbers.
export const wrongTarget = FanIn.forward(endless, texts)
// @ts-expect-error The target takes no strings.
export const tooNarrow = FanIn.forward(wide, endless)
