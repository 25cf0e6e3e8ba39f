// Our side of the suites on fibers. Each function gives the sum of `task` over the numbers below `count`.
import * as Batcher from "@parallelizer/core/Batcher"
import type { ClosedError } from "@parallelizer/core/Errors"
import * as Parallel from "@parallelizer/core/Parallel"
import type * as Result from "@parallelizer/core/Result"
import type * as Runner from "@parallelizer/core/Runner"
import * as Serializer from "@parallelizer/core/Serializer"
import * as Worker from "@parallelizer/core/Worker"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import { type Batching, inFiberLoops } from "./peers.js"
import { type Batch, CONCURRENCY as concurrency, range, sum, task } from "./work.js"

type Task = (n: number) => Promise<number>
type Options = Worker.Options<number>

const effectOf = (each: Task) => (n: number) => Effect.promise(() => each(n))
const run = effectOf(task)
const valueOf = (result: Result.Result<number>): number => (result._tag === "Success" ? result.value : NaN)

const inScope = <E>(work: Effect.Effect<number, E, Scope.Scope>) => Effect.runPromise(Effect.scoped(work))

/** A Runner that adds up its values. */
const summing = (each = run): Runner.Runner<number, number, never, number> => {
  let total = 0
  return {
    run: each,
    integrate: (result) => Effect.sync(() => (total += valueOf(result))),
    result: Effect.sync(() => total)
  }
}

/** Makes a Worker, calls it once for each number, and waits. */
export const callEach = (
  count: number,
  options: Options,
  { callOptions, each = task }: { callOptions?: (n: number) => Worker.CallOptions; each?: Task } = {}
): Promise<number> =>
  Effect.gen(function* () {
    const worker = yield* Worker.make(summing(effectOf(each)), options)
    for (let n = 0; n < count; n++) yield* worker.call(n, callOptions?.(n))
    return yield* worker.wait
  }).pipe(inScope)

export const runAll = (inputs: Iterable<number>, tasks: "promise" | "synchronous" = "promise"): Promise<number> =>
  inScope(Worker.run(summing(tasks === "promise" ? run : (n) => Effect.sync(() => n * 2)), inputs, { concurrency }))

/** `loops` callers share a function worker, and each waits for one value before it submits the next. */
export const submitEach = (count: number, loops: number, options: Options, each = task): Promise<number> =>
  Effect.flatMap(Worker.make(effectOf(each), options), (worker) =>
    inFiberLoops(Effect, { count, loops }, worker.submit)
  ).pipe(inScope)

const throughFutures = <E>(
  count: number,
  callAsync: (n: number) => Effect.Effect<{ readonly wait: Effect.Effect<Result.Result<number>> }, E>
) =>
  Effect.gen(function* () {
    const futures = []
    for (let n = 0; n < count; n++) futures.push(yield* callAsync(n))
    let total = 0
    for (const future of futures) total += valueOf(yield* future.wait)
    return total
  })

export const workerFutures = (count: number): Promise<number> =>
  inScope(Effect.flatMap(Worker.make(run, { concurrency }), (worker) => throughFutures(count, worker.callAsync)))

export const serializerFutures = (count: number): Promise<number> =>
  Effect.flatMap(Serializer.make({ do: run, finish: Effect.void }), (serializer) =>
    throughFutures(count, serializer.callAsync)
  ).pipe(inScope)

export const serializerCallers = (count: number): Promise<number> =>
  Effect.gen(function* () {
    const serializer = yield* Serializer.make({ do: run, finish: Effect.void })
    return sum((yield* Effect.forEach(range(count), serializer.call, { concurrency: "unbounded" })).map(valueOf))
  }).pipe(inScope)

export const serializerCalls = (count: number, capacity: number, each: Task): Promise<number> =>
  Effect.gen(function* () {
    let total = 0
    const add = (n: number) => Effect.map(effectOf(each)(n), (value) => (total += value))
    const serializer = yield* Serializer.make({ do: add, finish: Effect.sync(() => total) }, { capacity })
    for (let n = 0; n < count; n++) yield* serializer.callOnly(n)
    return yield* serializer.wait
  }).pipe(inScope)

/** What a benchmark does at three moments of `fromBacklog`. */
export interface Moments {
  readonly empty?: () => void
  readonly full?: () => void
  /** `step` lets the worker act on the time that has passed. */
  readonly idle?: (step: () => Promise<unknown>) => Promise<void>
}

/** Queues every number on a paused Worker, and then lets them run. */
export const fromBacklog = (count: number, options: Options, { empty, full, idle }: Moments): Promise<number> =>
  Effect.gen(function* () {
    const worker = yield* Worker.make(summing(), options)
    yield* worker.pause
    empty?.()
    for (let n = 0; n < count; n++) yield* worker.call(n)
    full?.()
    yield* worker.resume
    yield* worker.idle
    if (idle !== undefined) yield* Effect.promise(() => idle(() => Effect.runPromise(worker.stats)))
    return yield* worker.wait
  }).pipe(inScope)

/** Queues every number on a paused Worker, and stops it. The sum is taken over the inputs that were cancelled. */
export const stopBacklog = (count: number): Promise<number> =>
  Effect.gen(function* () {
    let total = 0
    const integrate = (result: Result.Result<number>, n: number) =>
      Effect.sync(() => (total += result._tag === "Interrupted" ? n * 2 : NaN))
    const worker = yield* Worker.make({ run, integrate, result: Effect.sync(() => total) }, { concurrency })
    yield* worker.pause
    for (let n = 0; n < count; n++) yield* worker.call(n)
    yield* worker.stop
    return yield* worker.wait
  }).pipe(inScope)

/** Halves the numbers until one is left. `onChange` is told of each task that starts (1) or ends (-1). */
export const forkAndJoin = (count: number, byDepth: boolean, onChange: (change: number) => void): Promise<number> =>
  Effect.gen(function* () {
    type Part = { readonly first: number; readonly size: number; readonly depth: number }
    const submit = (part: Part) => worker.submit(part, { priority: byDepth ? part.depth : 0 })
    const add = ({ depth, first, size }: Part): Effect.Effect<number, ClosedError> => {
      onChange(1)
      const halves = [first, first + size / 2].map((first) => ({ first, size: size / 2, depth: depth + 1 }))
      const total = size === 1 ? run(first) : Effect.map(Effect.forEach(halves, submit, { concurrency: 2 }), sum)
      return Effect.map(total, (value) => (onChange(-1), value))
    }
    const worker: Worker.Worker<Part, number, ClosedError> = yield* Worker.make(add, { concurrency })
    return yield* submit({ first: 0, size: count, depth: 0 })
  }).pipe(inScope)

export const map = (inputs: ReadonlyArray<number>): Promise<number> =>
  Effect.runPromise(Effect.map(Parallel.map(inputs, run, { concurrency }), sum))

/** Maps `size` numbers at a time, one list after another. */
export const mapFew = (count: number, size: number): Promise<number> =>
  inFiberLoops(Effect, { count: count / size, loops: 1 }, (list) =>
    Effect.map(Parallel.map(range(size, list * size), run, { concurrency }), sum)
  ).pipe(Effect.runPromise)

export const stream = (count: number, chunkSize: number, operator: "ours" | "mapEffect"): Promise<number> => {
  const source = Stream.range(0, count - 1, chunkSize)
  const mapped =
    operator === "ours" ? Parallel.stream(source, run, { concurrency }) : Stream.mapEffect(source, run, { concurrency })
  return Effect.runPromise(Stream.runSum(mapped))
}

/** Effect's own loop, where a benchmark watches it in the same way as ours. */
export const effectForEach = async (inputs: Iterable<number>): Promise<number> => {
  let total = 0
  const add = (n: number) => Effect.map(run(n), (value) => (total += value))
  await Effect.runPromise(Effect.forEach(inputs, add, { concurrency, discard: true }))
  return total
}

export const batched = ({ count, loops, size }: Batching, batch: Batch): Promise<number> =>
  Effect.flatMap(
    Batcher.make((inputs: ReadonlyArray<number>) => Effect.promise(() => batch(inputs)), { size }),
    (batcher) => inFiberLoops(Effect, { count, loops }, batcher.submit)
  ).pipe(inScope)
