import { type CallResult, Result, Serializer, Worker } from "@parallelizer/core"
import { MockCallResult, MockDoer, MockRunner, MockSerializer, MockWorker } from "@parallelizer/testing"
import { Context, Effect, type Layer, type Scope } from "effect"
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
