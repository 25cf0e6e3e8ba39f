import type * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"

/** The service under `tag`, which must be a mock. */
export const mockUnder = <Id, S, M extends S>(tag: Context.Tag<Id, S>, mock: string): Effect.Effect<M, never, Id> =>
  Effect.flatMap(tag, (service) =>
    Predicate.hasProperty(service, "verify") && Predicate.hasProperty(service, "refused")
      ? Effect.succeed(service as S as M)
      : Effect.dieMessage(`The service "${tag.key}" is not a ${mock}. Provide it with ${mock}.layer`)
  )
