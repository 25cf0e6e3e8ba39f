import * as Clock from "effect/Clock"
import * as ConfigProvider from "effect/ConfigProvider"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { dual } from "effect/Function"
import * as Random from "effect/Random"
import * as References from "effect/References"
import * as Scheduler from "effect/Scheduler"

export * from "effect/Effect"
export { into as intoDeferred } from "effect/Deferred"
export {
  andThen as zipRight,
  callback as async,
  catch as catchAll,
  catchCause as catchAllCause,
  catchDefect as catchAllDefect,
  forkChild as fork,
  forkDetach as forkDaemon,
  provideService as locally,
  tap as zipLeft,
  tapCause as tapErrorCause,
  withFiber as withFiberRuntime,
  context as runtime,
  withSupervisor as supervised
} from "effect/Effect"
export { make as makeLatch, makeUnsafe as unsafeMakeLatch } from "effect/Latch"
export { make as makeSemaphore } from "effect/Semaphore"

export const yieldNow = () => Effect.yieldNow
export const gen = (...args) => (args.length === 1 ? Effect.gen(args[0]) : Effect.gen({ self: args[0] }, args[1]))
export const catchSomeDefect = (effect, handle) =>
  Effect.catchDefect(effect, (defect) => handle(defect).value ?? Effect.die(defect))
export const dieMessage = (message) => Effect.die(new Error(message))
export const merge = Effect.catch(Effect.succeed)
export const disconnect = (effect) =>
  Effect.uninterruptibleMask((restore) =>
    Effect.flatMap(Effect.forkDetach(effect), (fiber) =>
      Effect.onInterrupt(restore(Fiber.join(fiber)), () => Effect.sync(() => fiber.interruptUnsafe()))
    )
  )
export const either = Effect.match({
  onFailure: (left) => ({ _tag: "Left", left }),
  onSuccess: (right) => ({ _tag: "Right", right })
})
export const repeatN = dual(2, (effect, times) =>
  Effect.gen(function* () {
    for (let count = 0; count < times; count++) yield* effect
    return yield* effect
  })
)
export const when = dual(2, (effect, condition) => Effect.when(effect, Effect.sync(condition)))
export const logAnnotations = Effect.map(References.CurrentLogAnnotations, (all) => new Map(Object.entries(all)))
export const withRandom = dual(2, (effect, seed) => Random.withSeed(effect, seed))

const providing = (key) => dual(2, (effect, service) => Effect.provideService(effect, key, service))

export const withClock = providing(Clock.Clock)
export const withConfigProvider = providing(ConfigProvider.ConfigProvider)
export const withScheduler = providing(Scheduler.Scheduler)

Object.assign(Object.getPrototypeOf(Effect.runFork(Effect.sync(() => {}))), {
  unsafePoll() {
    return this.pollUnsafe() ?? null
  },
  getFiberRef(ref) {
    return this.getRef(ref)
  }
})
