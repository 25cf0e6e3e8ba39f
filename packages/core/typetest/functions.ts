// A plain function as a Worker, Serializer or Batcher, and the limits. Nothing here needs an annotation.
import {
  Batcher,
  type ClosedError,
  type FullError,
  Parallel,
  type Result,
  Runner,
  Serializer,
  Worker
} from "@parallelizer/core"
import { Config, Context, Effect, type Layer, type Mailbox, type Queue, Schedule, type Scope, Stream } from "effect"
import { expectTypeOf } from "vitest"

class Db extends Context.Tag("Db")<Db, { readonly size: number }>() {}
type Busy = { readonly _tag: "Busy"; readonly retryAfter?: number }
declare const render: (url: URL) => Effect.Effect<string, Busy, Db | Scope.Scope>
declare const url: URL
type Renders = Worker.Worker<URL, string, Busy>
type Made<X> = Effect.Effect<X, never, Db | Scope.Scope>

expectTypeOf(Worker.make(render)).toEqualTypeOf<Made<Renders>>()
expectTypeOf(Worker.makeSynchronous(render)).toEqualTypeOf<Made<Renders>>()
expectTypeOf(Serializer.make(render)).toEqualTypeOf<Made<Serializer.Serializer<URL, string, Busy>>>()
expectTypeOf(Worker.run(render, [url])).toEqualTypeOf<Effect.Effect<void, never, Db>>()
expectTypeOf(Worker.make(Effect.fn("render")(render))).toEqualTypeOf<Made<Renders>>()
expectTypeOf(Worker.run(Runner.partition(render), [url])).toEqualTypeOf<
  Effect.Effect<Runner.Partition<URL, string, Busy>, never, Db>
>()

declare const worker: Renders
declare const serializer: Serializer.Serializer<URL, string, Busy>
expectTypeOf(worker.submit(url, { delay: "1 second" })).toEqualTypeOf<Effect.Effect<string, Busy | ClosedError>>()
expectTypeOf(worker.trySubmit(url)).toEqualTypeOf<Effect.Effect<string, Busy | FullError | ClosedError>>()
expectTypeOf(serializer.submit(url)).toEqualTypeOf<Effect.Effect<string, Busy | ClosedError>>()
expectTypeOf(Effect.forEach([url], worker.submit)).toEqualTypeOf<Effect.Effect<Array<string>, Busy | ClosedError>>()
expectTypeOf(Parallel.map([url], worker.submit)).toEqualTypeOf<Effect.Effect<Array<string>, Busy | ClosedError>>()
expectTypeOf(worker.wait).toEqualTypeOf<Effect.Effect<void>>()
expectTypeOf(serializer.stats).toEqualTypeOf(worker.stats)

// A Worker takes wider inputs and gives narrower values than its type may say.
expectTypeOf<Worker.Worker<object, "png", never>>().toExtend<Renders>()
expectTypeOf<Renders>().not.toExtend<Worker.Worker<object, string, Busy>>()

// As a service. Each task has a Scope, so the Layer needs none.
class Pages extends Context.Tag("Pages")<Pages, Renders>() {}
class InTurn extends Context.Tag("InTurn")<InTurn, Serializer.Serializer<URL, string, Busy>>() {}
class Counted extends Context.Tag("Counted")<Counted, Worker.Worker<URL, string, Busy, number>>() {}
class Thumbnails extends Effect.Service<Thumbnails>()("Thumbnails", { scoped: Worker.make(render, { capacity: 9 }) }) {}
expectTypeOf(Worker.layer(Pages, (page) => render(page))).toEqualTypeOf<Layer.Layer<Pages, never, Db>>()
expectTypeOf(Worker.layerSynchronous(Pages, render)).toEqualTypeOf<Layer.Layer<Pages, never, Db>>()
expectTypeOf(Serializer.layer(InTurn, render)).toEqualTypeOf<Layer.Layer<InTurn, never, Db>>()
expectTypeOf(Thumbnails.Default).toEqualTypeOf<Layer.Layer<Thumbnails, never, Db>>()
expectTypeOf(Thumbnails.use(({ submit }) => submit(url))).toEqualTypeOf<
  Effect.Effect<string, Busy | ClosedError, Thumbnails>
>()
export const configured = Worker.layerConfig(Pages, render, {
  concurrency: Config.integer("N"),
  rateLimit: { limit: Config.integer("LIMIT"), interval: Config.duration("INTERVAL") }
})

// A Tag class is a function, but stands for its Runner.
class Job extends Context.Tag("Job")<Job, Runner.Runner<URL, string, Busy, number>>() {}
expectTypeOf(Worker.run(Job, [url])).toEqualTypeOf<Effect.Effect<number, never, Job>>()

// @ts-expect-error A Promise is no Effect.
export const promised = Worker.make((page: URL) => Promise.resolve(page))
// @ts-expect-error Nor is a plain value.
export const plain = Serializer.make((page: URL) => page.href)
// @ts-expect-error The function gets one argument.
export const binary = Worker.make((page: URL, _size: number) => render(page))
// @ts-expect-error The Tag promises a result from wait.
export const noResult = Worker.layer(Counted, render)
// @ts-expect-error The Tag promises a string.
export const wrongValue = Worker.layer(Pages, () => Effect.succeed(1))
// @ts-expect-error The input must be a URL.
export const wrongInput = worker.submit("url")

// Each callback of a limit knows the input or the error, and none widens the Worker's type.
const limited = Worker.make(render, {
  key: (page) => page.host,
  perKey: { concurrency: "unbounded", rateLimit: { limit: 5, interval: "1 second", cost: (page) => page.port.length } },
  fair: true,
  rateLimits: [{ limit: 9, interval: 1000, cost: (page) => page.href.length }],
  dedupe: { id: (page) => page.href, remember: true },
  retry: {
    schedule: Schedule.jittered(Schedule.exponential("1 second")),
    while: (error) => error._tag === "Busy",
    after: (error) => error.retryAfter,
    holds: "key"
  }
})
expectTypeOf(limited).toEqualTypeOf<Made<Renders>>()
expectTypeOf(worker.setRateLimit([{ limit: 1, interval: 1, cost: (page) => page.href.length }])).toEqualTypeOf<
  Effect.Effect<void>
>()
// @ts-expect-error A cost is a number.
export const wrongCost = Worker.make(render, { rateLimit: { limit: 1, interval: 1, cost: (page) => page.href } })
// @ts-expect-error This schedule is for other errors.
export const wrongSchedule = Worker.make(render, { retry: { schedule: Schedule.identity<string>() } })
// @ts-expect-error A Date is no duration.
export const wrongAfter = Worker.make(render, { retry: { times: 1, after: () => new Date() } })

// Every source brings its own error and services.
declare const queue: Queue.Queue<URL>
declare const mailbox: Mailbox.Mailbox<URL, "mailbox">
declare const iterable: AsyncIterable<URL>
const stream = Stream.fromEffect(Effect.zipRight(Job, Effect.fail("stream" as const)))
expectTypeOf(worker.callAll(queue)).toEqualTypeOf<Effect.Effect<void, ClosedError>>()
expectTypeOf(worker.callAll(iterable)).toEqualTypeOf<Effect.Effect<void, ClosedError>>()
expectTypeOf(worker.callAll(mailbox)).toEqualTypeOf<Effect.Effect<void, "mailbox" | ClosedError>>()
expectTypeOf(worker.callAll(stream)).toEqualTypeOf<Effect.Effect<void, "stream" | ClosedError, Job>>()
expectTypeOf(Worker.run(render, mailbox)).toEqualTypeOf<Effect.Effect<void, "mailbox", Db>>()
expectTypeOf(Parallel.settle(mailbox, worker.submit)).toEqualTypeOf<
  Effect.Effect<Array<Result.Result<string, Busy | ClosedError>>, "mailbox">
>()

// A Batcher's callers get one element, or nothing.
const renderAll = (pages: ReadonlyArray<URL>) => Effect.forEach(pages, render)
const size = { size: 10 }
class Batches extends Context.Tag("Batches")<Batches, Batcher.Batcher<URL, string, Busy>>() {}
class Writes extends Context.Tag("Writes")<Writes, Batcher.Batcher<URL>>() {}
class Bulk extends Effect.Service<Bulk>()("Bulk", { scoped: Batcher.make(renderAll, size) }) {}
expectTypeOf(Batcher.make(renderAll, size)).toEqualTypeOf<Made<Batcher.Batcher<URL, string, Busy>>>()
expectTypeOf(Batcher.make((_: ReadonlyArray<URL>) => Effect.asVoid(Db), size)).toEqualTypeOf<
  Made<Batcher.Batcher<URL>>
>()
expectTypeOf(Batcher.make((pages: ReadonlyArray<URL>) => Effect.as(Db, [pages]), size)).toEqualTypeOf<
  Made<Batcher.Batcher<URL, ReadonlyArray<URL>>>
>()
expectTypeOf(Batcher.layer(Batches, (pages) => renderAll(pages), size)).toEqualTypeOf<Layer.Layer<Batches, never, Db>>()
expectTypeOf(Batcher.layer(Writes, () => Effect.void, size)).toEqualTypeOf<Layer.Layer<Writes>>()
expectTypeOf(Bulk.Default).toEqualTypeOf<Layer.Layer<Bulk, never, Db>>()
// @ts-expect-error One value for the whole batch is not one for each input.
export const oneValue = Batcher.make((pages: ReadonlyArray<URL>) => Effect.succeed(pages.length), size)
// @ts-expect-error The function takes a batch.
export const oneInput = Batcher.make(render, size)
// @ts-expect-error The Tag promises a string for each.
export const noValues = Batcher.layer(Batches, () => Effect.void, size)
// @ts-expect-error A size is required.
export const noSize = Batcher.make(renderAll, { within: "1 second" })
