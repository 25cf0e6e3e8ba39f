import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import { dieMessage, type Tag } from "#effect/names"

/** The service under `tag`, which must be a mock. */
export const mockUnder = <Id, S, M extends S>(tag: Tag<Id, S>, mock: string): Effect.Effect<M, never, Id> =>
  Effect.flatMap(tag, (service) =>
    Predicate.hasProperty(service, "verify") && Predicate.hasProperty(service, "refused")
      ? Effect.succeed(service as S as M)
      : dieMessage(`The service "${tag.key}" is not a ${mock}. Provide it with ${mock}.layer`)
  )
