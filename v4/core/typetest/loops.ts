import {
  type ClosedError,
  Output,
  type OutputError,
  Parallel,
  Pipeline,
  type Result,
  Stdio,
  type StepError
} from "@parallelizer/core"
import { type Cause, Context, Data, Effect, pipe, type Queue, type Scope, Stream } from "effect"
import { expectTypeOf } from "vitest"

class Db extends Context.Service<Db, { readonly size: number }>()("Db") {}
class Missing extends Data.TaggedError("Missing")<{ readonly id: number }> {}
declare const length: (text: string) => Effect.Effect<number, Missing, Db>
declare const texts: Queue.Dequeue<string, "queue" | Cause.Done>

expectTypeOf(Parallel.map(["a"], length)).toEqualTypeOf<Effect.Effect<Array<number>, Missing, Db>>()
expectTypeOf(pipe(["a"], Parallel.map(length))).toEqualTypeOf<Effect.Effect<Array<number>, Missing, Db>>()
expectTypeOf(Parallel.forAll(texts, length)).toEqualTypeOf<Effect.Effect<void, Missing | "queue", Db>>()
expectTypeOf(Parallel.settle(["a"], length)).toEqualTypeOf<
  Effect.Effect<Array<Result.Result<number, Missing>>, never, Db>
>()
expectTypeOf(Parallel.begin([length("a"), Effect.succeed("b")])).toEqualTypeOf<
  Effect.Effect<[number, string], Missing, Db>
>()
expectTypeOf(Stream.make("a").pipe(Parallel.stream(length))).toEqualTypeOf<Stream.Stream<number, Missing, Db>>()
expectTypeOf(Parallel.stream(Stream.fromQueue(texts), length)).toEqualTypeOf<
  Stream.Stream<number, Missing | "queue", Db>
>()
// @ts-expect-error The items are not strings.
export const wrongItems = Parallel.map([1], length)

// Stdio is a service as any other of Effect 4's.
expectTypeOf(Stdio.Stdio).toExtend<Context.Service<Stdio.Stdio, Stdio.Stdio>>()
expectTypeOf(Output.forEach(["a"], length)).toEqualTypeOf<
  Effect.Effect<Array<Result.Result<number, Missing>>, OutputError, Db | Stdio.Stdio>
>()
const made = Output.makeGroup<number, Missing>({ order: "completed" })
expectTypeOf<Effect.Services<typeof made>>().toEqualTypeOf<Stdio.Stdio | Scope.Scope>()
declare const group: Effect.Success<typeof made>
expectTypeOf(group.add(Effect.andThen(Stdio.out("a"), length("a")))).toEqualTypeOf<
  Effect.Effect<void, ClosedError | OutputError, Db>
>()

// Each step's type flows into the next, and its error is caught by its tag.
const measure = Pipeline.make<string>().pipe(
  Pipeline.step("length", length),
  Pipeline.step("log", (size) => Effect.log(size))
)
expectTypeOf(Pipeline.run(measure, "a")).toEqualTypeOf<Effect.Effect<number, StepError<Missing>, Db>>()
expectTypeOf(
  Pipeline.run(measure, "a").pipe(Effect.catchTag("StepError", ({ error }) => Effect.succeed(error.id)))
).toEqualTypeOf<Effect.Effect<number, never, Db>>()
// @ts-expect-error The context is a number by now.
export const wrongStep = measure.pipe(Pipeline.step("again", length))
