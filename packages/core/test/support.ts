import type { Result, Runner } from "@parallelizer/core"
import { Cause, Deferred, Effect, Exit, type Fiber, FiberId, Logger, Option } from "effect"

export const onEffect4 = "forkChild" in Effect

/** Lets every other fiber run until it is stuck. No time passes. */
export const settle = Effect.repeatN(Effect.yieldNow(), 100)

/** Forks, and lets the new fiber get as far as it can. */
export const start = <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.zipLeft(Effect.fork(effect), settle)

export const isPending = (fiber: Fiber.RuntimeFiber<unknown, unknown>) => fiber.unsafePoll() === null

export const range = (count: number) => Array.from({ length: count }, (_, index) => index)

/** The defect that the effect dies with. */
export const defectOf = <A, E, R>(effect: Effect.Effect<A, E, R>) =>
  Effect.map(Effect.exit(effect), (exit) =>
    Exit.isFailure(exit) ? Option.getOrUndefined(Cause.dieOption(exit.cause)) : undefined
  )

/** A Result in one value that is easy to compare. */
export const brief = (result: Result.Result<unknown, unknown>) =>
  result._tag === "Success"
    ? result.value
    : result._tag === "Failure"
      ? { error: result.error }
      : result._tag === "Panic"
        ? { defect: result.defect }
        : "interrupted"

/** Tasks that each wait at a gate of their own, and tell what happened to them. */
export const gates = <I>() => {
  const all = new Map<I, Deferred.Deferred<void>>()
  const gate = (input: I) => all.get(input) ?? all.set(input, Deferred.unsafeMake(FiberId.none)).get(input)!
  const tasks = {
    started: [] as Array<I>,
    interrupted: [] as Array<I>,
    running: 0,
    peak: 0,
    open: (...inputs: Array<I>) =>
      Effect.forEach(inputs, (input) => Effect.zipRight(Deferred.succeed(gate(input), undefined), settle)),
    run: (input: I) =>
      Effect.acquireUseRelease(
        Effect.sync(() => {
          tasks.started.push(input)
          tasks.peak = Math.max(tasks.peak, ++tasks.running)
        }),
        () => Effect.as(Deferred.await(gate(input)), input),
        (_, exit) =>
          Effect.sync(() => {
            tasks.running--
            if (Exit.isInterrupted(exit)) tasks.interrupted.push(input)
          })
      )
  }
  return tasks
}

/** A Runner whose result is every input with its Result in brief, in the order of integration. */
export const recording = <I, A, E, R, EW = never>(
  run: (input: I) => Effect.Effect<A, E, R>,
  then?: (input: I, worker: Runner.Inner<I>) => Effect.Effect<unknown, EW>
) => {
  const seen: Array<[I, unknown]> = []
  return {
    seen,
    run,
    integrate: (result: Result.Result<A, E>, input: I, worker: Runner.Inner<I>) =>
      Effect.suspend(() => {
        seen.push([input, brief(result)])
        return then?.(input, worker) ?? Effect.void
      }),
    result: Effect.sync(() => seen)
  }
}

/** Runs the effect, and gives what it logged. */
export const logsOf = <A, E, R>(effect: Effect.Effect<A, E, R>) =>
  Effect.suspend(() => {
    const lines: Array<string> = []
    const logger = Logger.make(({ cause, logLevel, message }) => {
      lines.push(`${logLevel.label} ${String(message)} ${Cause.isEmpty(cause) ? "" : Cause.pretty(cause)}`)
    })
    return Effect.as(Effect.provide(effect, Logger.replace(Logger.defaultLogger, logger)), lines)
  })

/** Cleanup that takes a second of the TestClock. */
export const slowCleanup = (done: () => unknown) =>
  Effect.onInterrupt(Effect.never, () => Effect.delay(Effect.sync(done), "1 second"))
