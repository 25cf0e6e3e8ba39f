import { Pipeline, type Result, type StepError } from "@parallelizer/core"
import { Data, Effect, pipe, Stream } from "effect"
import { expectTypeOf } from "vitest"

class Missing extends Data.TaggedError("Missing")<{ readonly id: number }> {}
declare const load: (id: number) => Effect.Effect<string, Missing, "Db">
declare const save: (text: string) => Effect.Effect<void, "full", "Disk">

const text = Pipeline.make<number>().pipe(Pipeline.step("load", load))
const both = text.pipe(
  Pipeline.step("save", save),
  Pipeline.step("measure", (text) => Effect.succeed({ size: text.length }))
)

// Each step's type flows into the next, and errors and services add up.
expectTypeOf(Pipeline.run(both, 1)).toEqualTypeOf<
  Effect.Effect<{ size: number }, StepError<Missing | "full">, "Db" | "Disk">
>()
expectTypeOf(pipe(text, Pipeline.run(1))).toEqualTypeOf<Effect.Effect<string, StepError<Missing>, "Db">>()
expectTypeOf(Pipeline.run(Pipeline.make())).toEqualTypeOf<Effect.Effect<void>>()

// @ts-expect-error The context is a string by now.
export const wrongStep = text.pipe(Pipeline.step("again", load))
// @ts-expect-error The context is a string by now.
export const wrongNested = text.pipe(Pipeline.nested("again", text))
// @ts-expect-error The pipeline starts from a number.
export const wrongContext = Pipeline.run(text, "1")
// @ts-expect-error The pipeline starts from a number.
export const wrongPiped = text.pipe(Pipeline.run("1"))
// @ts-expect-error The pipeline starts from a number.
export const noContext: Effect.Effect<unknown, unknown, unknown> = Pipeline.run(text)

// An error is caught by its tag, or read from the StepError.
expectTypeOf(
  Pipeline.run(text, 1, { wrapErrors: false }).pipe(Effect.catchTag("Missing", ({ id }) => Effect.succeed(id)))
).toEqualTypeOf<Effect.Effect<string | number, never, "Db">>()
expectTypeOf(
  Pipeline.run(text, 1).pipe(Effect.catchTag("StepError", ({ error }) => Effect.succeed(error.id)))
).toEqualTypeOf<Effect.Effect<string | number, never, "Db">>()

// A step that needs less than the context holds, and gives nothing, keeps all of it.
const log = Pipeline.step("log", (context: { readonly a: number }) => Effect.log(context.a))
type Wide = { a: number; b: string }
expectTypeOf(Pipeline.make<Wide>().pipe(log)).toEqualTypeOf<Pipeline.Pipeline<Wide>>()

const start = Pipeline.make<number>()
expectTypeOf(start.pipe(Pipeline.step("load", load, { when: (id) => id > 0 }))).toEqualTypeOf<
  Pipeline.Pipeline<number, number | string, Missing, "Db">
>()
expectTypeOf(
  start.pipe(
    Pipeline.step("load", (id) => load(id), {
      handler: (result, id) => (result._tag === "Success" ? Effect.succeed(result.value.length) : Effect.fail(id))
    })
  )
).toEqualTypeOf<Pipeline.Pipeline<number, number, number, "Db">>()
expectTypeOf(
  start.pipe(
    Pipeline.step("load", (id) => load(id), { when: (id) => id > 0, handler: (result) => Effect.log(result._tag) })
  )
).toEqualTypeOf<Pipeline.Pipeline<number, number | string, never, "Db">>()
expectTypeOf(
  start.pipe(
    Pipeline.ifElse(
      "which",
      (id) => id > 0,
      text,
      (id) => Effect.succeed([id])
    )
  )
).toEqualTypeOf<Pipeline.Pipeline<number, string | Array<number>, Missing, "Db">>()

// A run that may abort may give the context of that moment.
const aborting = start.pipe(Pipeline.abort("none", { when: (id) => id === 0 }), Pipeline.nested("text", text))
expectTypeOf(Pipeline.run(aborting, 1)).toEqualTypeOf<Effect.Effect<string | number, StepError<Missing>, "Db">>()

expectTypeOf(
  text.pipe(
    Pipeline.beforeStep(({ name }) => Effect.ignore(save(name))),
    Pipeline.finalizer((_, id) => Effect.log(id.toFixed()))
  )
).toEqualTypeOf<Pipeline.Pipeline<number, string, Missing, "Db" | "Disk">>()

// Children's errors go to the handler, and their services to the parent.
type Results = Array<Result.Result<string, StepError<Missing>>>
expectTypeOf(
  start.pipe(
    Pipeline.workerPool(
      "all",
      2,
      (id) => [Pipeline.run(text, id)],
      (_, results) => Effect.succeed(results)
    )
  )
).toEqualTypeOf<Pipeline.Pipeline<number, Results, never, "Db">>()
declare const ids: Stream.Stream<number, "closed", "Net">
expectTypeOf(start.pipe(Pipeline.fanOut("all", () => Stream.map(ids, (id) => Pipeline.run(text, id))))).toEqualTypeOf<
  Pipeline.Pipeline<number, number, "closed", "Db" | "Net">
>()
expectTypeOf(
  text.pipe(
    Pipeline.fanOut(
      "all",
      (text_) => Effect.as(save(text_), [Pipeline.run(text, 1)]),
      (_, results) => Effect.succeed(results)
    )
  )
).toEqualTypeOf<Pipeline.Pipeline<number, Results, Missing | "full", "Db" | "Disk">>()
