import { Remote, type RemoteError } from "@parallelizer/bullmq"
import { Config, Context, type Duration, Effect, type Layer, type Option, Schema, type Scope } from "effect"
import { expectTypeOf } from "vitest"

class Late extends Schema.TaggedError<Late>()("Late", { since: Schema.Date }) {}
class Stock extends Context.Service<Stock, bigint>()("Stock") {}
declare const connection: string

// A job takes Effect 4's Schemas as they are, also those that do not encode to plain data.
const Count = Remote.job({ name: "count", input: Schema.Option(Schema.Date), success: Schema.BigInt, error: Late })
type Counter = Remote.Client<Option.Option<Date>, bigint, Late>
expectTypeOf(Count).toEqualTypeOf<Remote.Job<Option.Option<Date>, bigint, Late>>()
expectTypeOf(Count.success).toEqualTypeOf<Schema.Codec<bigint, unknown>>()
expectTypeOf(Remote.client(Count, { connection })).toEqualTypeOf<Effect.Effect<Counter, RemoteError, Scope.Scope>>()
expectTypeOf(Remote.serve(Count, () => Stock, { connection })).toEqualTypeOf<Layer.Layer<never, RemoteError, Stock>>()

declare const needsStock: Schema.Codec<string, string, Stock>
// @ts-expect-error: nothing could provide the service that this Schema decodes with
Remote.job({ name: "count", input: needsStock, success: Schema.Void })
// @ts-expect-error: the job has no Schema for this error
Remote.serve(Count, () => Effect.fail("other"), { connection })
// @ts-expect-error: Effect 4 has no inherited concurrency
Remote.serve(Count, () => Stock, { connection, concurrency: "inherit" })

expectTypeOf<Remote.RunOptions["delay"]>().toEqualTypeOf<Duration.Input | undefined>()
declare const counter: Counter
declare const days: Array<Option.Option<Date>>
expectTypeOf(counter.run(days[0]!, { delay: { minutes: 1 } })).toEqualTypeOf<
  Effect.Effect<bigint, Late | RemoteError>
>()
expectTypeOf(Effect.forEach(days, counter.run)).toEqualTypeOf<Effect.Effect<Array<bigint>, Late | RemoteError>>()

class Counts extends Context.Service<Counts, Counter>()("Counts") {}
expectTypeOf(Remote.layer(Counts, Count, { connection })).toEqualTypeOf<Layer.Layer<Counts, RemoteError>>()
expectTypeOf(
  Remote.layerConfig(Counts, Count, { connection: Config.Redacted("URL"), pack: { size: Config.Int("SIZE") } })
).toEqualTypeOf<Layer.Layer<Counts, RemoteError | Config.ConfigError>>()
