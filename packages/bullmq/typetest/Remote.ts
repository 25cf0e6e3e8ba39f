import { Remote, type RemoteError } from "@parallelizer/bullmq"
import { Config, Context, Effect, type Layer, Schema, type Scope } from "effect"
import { expectTypeOf } from "vitest"

class Refused extends Schema.TaggedError<Refused>()("Refused", {}) {}
class Rate extends Context.Tag("Rate")<Rate, number>() {}
declare const connection: string

const Price = Remote.job({ name: "price", input: Schema.Date, success: Schema.NumberFromString, error: Refused })
expectTypeOf(Price).toEqualTypeOf<Remote.Job<Date, number, Refused>>()
expectTypeOf(Remote.job({ name: "n", input: Schema.String, success: Schema.Void })).toEqualTypeOf<
  Remote.Job<string, void>
>()

expectTypeOf(Remote.client(Price, { connection })).toEqualTypeOf<
  Effect.Effect<Remote.Client<Date, number, Refused>, RemoteError, Scope.Scope>
>()
declare const client: Remote.Client<Date, number, Refused>
expectTypeOf(client.run(new Date())).toEqualTypeOf<Effect.Effect<number, Refused | RemoteError>>()

const server = Remote.serve(Price, (date) => Effect.map(Rate, (rate) => rate * date.getTime()), { connection })
expectTypeOf(server).toEqualTypeOf<Layer.Layer<never, RemoteError, Rate>>()

class Pricer extends Context.Tag("Pricer")<Pricer, Remote.Client<Date, number, Refused>>() {}
expectTypeOf(Remote.layer(Pricer, Price, { connection })).toEqualTypeOf<Layer.Layer<Pricer, RemoteError>>()

// @ts-expect-error: the job has no Schema for this error
Remote.serve(Price, () => Effect.fail("other"), { connection })
// @ts-expect-error: the value is not the job's
Remote.serve(Price, () => Effect.succeed("1"), { connection })
// @ts-expect-error: there is no default connection
Remote.client(Price, {})

// The options of a call do not get in the way of passing `run` to what has a second argument of its own.
expectTypeOf(client.run(new Date(), { priority: 1, delay: "1 second" })).toEqualTypeOf<
  Effect.Effect<number, Refused | RemoteError>
>()
expectTypeOf(Effect.forEach([new Date()], client.run)).toExtend<Effect.Effect<Array<number>, Refused | RemoteError>>()
expectTypeOf([new Date()].map(client.run)).toEqualTypeOf<Array<Effect.Effect<number, Refused | RemoteError>>>()
export const byHand: Remote.Client<string, number> = { run: (text) => Effect.succeed(text.length) }

declare const untyped: Remote.ClientOptions
export const clients = [
  Remote.client(Price, untyped),
  Remote.client(Price, { connection: { redis: { host: "redis.internal" } }, id: (date) => date.toISOString() }),
  // @ts-expect-error: the id is of another input
  Remote.client(Price, { connection, id: (text: string) => text })
]
export const configured = [
  Remote.layerConfig(Pricer, Price, { connection: Config.redacted("URL"), pack: { size: Config.integer("SIZE") } }),
  Remote.layerConfig(Pricer, Price, { connection: Config.string("URL") }),
  Remote.layerConfig(Pricer, Price, { connection: Config.all({ redis: Config.all({ host: Config.string("HOST") }) }) })
]
