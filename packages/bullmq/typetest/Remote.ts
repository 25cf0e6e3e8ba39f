import { Remote, type RemoteError } from "@parallelizer/bullmq"
import { Context, Effect, type Layer, Schema, type Scope } from "effect"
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
