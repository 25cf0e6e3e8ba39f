// Where the mocks meet Effect 4's own types. The rest of their signatures is checked on Effect 3.
import { type Batcher, type ClosedError, Result, type Serializer, type Stdio, type Worker } from "@parallelizer/core"
import { MockBatcher, MockSerializer, MockWorker, TestJournal, TestStdio } from "@parallelizer/testing"
import { type Cause, Context, Effect, type Layer, type Queue, Schema, type Scope } from "effect"
import { expectTypeOf } from "vitest"

const run = [
  { input: "a", answer: Result.Success(1) },
  { input: "b", answer: Effect.fail(new RangeError()) }
]
const result = Effect.succeed(0)

expectTypeOf(MockWorker.make({ run, result })).toEqualTypeOf<
  Effect.Effect<MockWorker.MockWorker<string, number, RangeError, number>, never, Scope.Scope>
>()

// A Layer's types come from its service.
class Sum extends Context.Service<Sum, Worker.Worker<string, number, RangeError, number>>()("Sum") {}
class Log extends Context.Service<Log, Serializer.Serializer<string, number, never, void>>()("Log") {}
class Rows extends Context.Service<Rows, Batcher.Batcher<string, number, RangeError>>()("Rows") {}

expectTypeOf(MockWorker.layer(Sum, { run, result })).toEqualTypeOf<Layer.Layer<Sum>>()
expectTypeOf(MockSerializer.layer(Log, { do: (line) => Result.Success(line.length) })).toEqualTypeOf<Layer.Layer<Log>>()
expectTypeOf(MockBatcher.layer(Rows, { run })).toEqualTypeOf<Layer.Layer<Rows>>()
expectTypeOf(Effect.flatMap(MockWorker.from(Sum), ({ calls }) => calls)).toEqualTypeOf<
  Effect.Effect<Array<string>, never, Sum>
>()

// @ts-expect-error The service promises a number from wait.
export const noResult = MockWorker.layer(Sum, { run })
// @ts-expect-error The service promises that calls do not fail.
export const wrongError = MockSerializer.layer(Log, { do: run })

// A Queue's end is no error.
declare const sizes: MockWorker.MockWorker<string, number>
declare const names: Queue.Dequeue<string, "broken" | Cause.Done>

expectTypeOf(sizes.callAll(names)).toEqualTypeOf<Effect.Effect<void, "broken" | ClosedError>>()

expectTypeOf(TestStdio.TestStdio).toEqualTypeOf<Context.Service<TestStdio.TestStdio, TestStdio.TestStdio>>()
expectTypeOf(TestStdio.layer).toEqualTypeOf<Layer.Layer<Stdio.Stdio | TestStdio.TestStdio>>()

expectTypeOf(TestJournal.make({ id: (name: string) => name, success: Schema.Date })).toEqualTypeOf<
  Effect.Effect<TestJournal.TestJournal<string, Date>>
>()
