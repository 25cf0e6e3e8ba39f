import {
  type Batcher,
  type CallResult,
  type ClosedError,
  type FullError,
  Result,
  Serializer,
  Worker
} from "@parallelizer/core"
import {
  MockBatcher,
  MockCallResult,
  MockDoer,
  MockRunner,
  MockSerializer,
  MockWorker,
  TestJournal
} from "@parallelizer/testing"
import { Context, Effect, type Layer, Schema, type Scope } from "effect"
import { expectTypeOf } from "vitest"

const script = [
  { input: "a", answer: Result.Success(1) },
  { input: "b", answer: Result.Failure(new RangeError()) }
]

// The types come from the script.
expectTypeOf(MockWorker.make({ run: script, result: Effect.succeed(true) })).toEqualTypeOf<
  Effect.Effect<MockWorker.MockWorker<string, number, RangeError, boolean>, never, Scope.Scope>
>()
expectTypeOf(MockSerializer.make({ do: (name: string) => Effect.succeed(name.length) })).toEqualTypeOf<
  Effect.Effect<MockSerializer.MockSerializer<string, number>, never, Scope.Scope>
>()
expectTypeOf(MockCallResult.make(Result.Success(1))).toExtend<Effect.Effect<CallResult.CallResult<number>>>()

// The real constructors take the mocks, and Effects of them.
expectTypeOf(Worker.run(MockRunner.make({ run: script, result: Effect.succeed(1) }), ["a"])).toEqualTypeOf<
  Effect.Effect<number>
>()
expectTypeOf(Serializer.make(MockDoer.make({ do: script }))).toEqualTypeOf<
  Effect.Effect<Serializer.Serializer<string, number, RangeError, void>, never, Scope.Scope>
>()

// A Layer's types come from its Tag.
class Sum extends Context.Tag("Sum")<Sum, Worker.Worker<string, number, RangeError, number>>() {}
class Log extends Context.Tag("Log")<Log, Serializer.Serializer<string, number, never, void>>() {}
const result = Effect.succeed(0)

expectTypeOf(MockWorker.layer(Sum, { run: script, result })).toEqualTypeOf<Layer.Layer<Sum>>()
expectTypeOf(MockSerializer.layer(Log, { do: (line) => Result.Success(line.length) })).toEqualTypeOf<Layer.Layer<Log>>()
expectTypeOf(MockSerializer.layer(Log)).toEqualTypeOf<Layer.Layer<Log>>()
expectTypeOf(Effect.flatMap(MockWorker.from(Sum), ({ calls }) => calls)).toEqualTypeOf<
  Effect.Effect<Array<string>, never, Sum>
>()

// @ts-expect-error The Tag promises a number from wait.
export const noResult = MockWorker.layer(Sum, { run: script })
// @ts-expect-error The input must be a string.
export const wrongInput = MockWorker.layer(Sum, { run: [{ input: 1, answer: Result.Success(1) }], result })
// @ts-expect-error The value must be a number.
export const wrongValue = MockSerializer.layer(Log, { do: [Result.Success("1")] })
// @ts-expect-error The Tag promises that calls do not fail.
export const wrongError = MockSerializer.layer(Log, { do: script })

// A Worker made from a function, and the members that give a task's own value.
class Sizes extends Context.Tag("Sizes")<Sizes, Worker.Worker<string, number, RangeError>>() {}
declare const sizes: MockWorker.MockWorker<string, number, RangeError>
declare const log: MockSerializer.MockSerializer<string, number, RangeError>

expectTypeOf(MockWorker.layer(Sizes, { run: script })).toEqualTypeOf<Layer.Layer<Sizes>>()
expectTypeOf(sizes.submit("a", { delay: 5 })).toEqualTypeOf<Effect.Effect<number, RangeError | ClosedError>>()
expectTypeOf(sizes.trySubmit("a")).toEqualTypeOf<Effect.Effect<number, RangeError | ClosedError | FullError>>()
expectTypeOf(log.submit("a")).toEqualTypeOf<Effect.Effect<number, RangeError | ClosedError>>()
expectTypeOf(log.stats).toEqualTypeOf<Effect.Effect<Worker.Stats>>()
export const limited = sizes.setRateLimit({ limit: 9, interval: 1, cost: (name) => name.length })

// A Batcher's mock answers one input at a time.
class Rows extends Context.Tag("Rows")<Rows, Batcher.Batcher<string, number, RangeError>>() {}

expectTypeOf(MockBatcher.make({ run: script })).toEqualTypeOf<
  Effect.Effect<MockBatcher.MockBatcher<string, number, RangeError>, never, Scope.Scope>
>()
expectTypeOf(MockBatcher.layer(Rows, { run: (row) => Result.Success(row.length) })).toEqualTypeOf<Layer.Layer<Rows>>()
expectTypeOf(Effect.flatMap(MockBatcher.from(Rows), ({ calls }) => calls)).toEqualTypeOf<
  Effect.Effect<Array<string>, never, Rows>
>()
// @ts-expect-error The answer is for one input, and not for a batch.
export const wholeBatch = MockBatcher.layer(Rows, { run: [Result.Success([1])] })

// A journal's types come from its options.
expectTypeOf(TestJournal.make({ id: (name: string) => name, success: Schema.Date })).toEqualTypeOf<
  Effect.Effect<TestJournal.TestJournal<string, Date>>
>()
