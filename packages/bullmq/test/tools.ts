import { createPostgresBackend, Worker } from "bullmq"
import { Deferred, Effect } from "effect"
import { Client } from "pg"
import type { Relay } from "./support/relays.js"

/** Tasks that record their start and end, and wait for `open` if `holds` says so. Each gives twice its input. */
export const gatedTasks = (holds: (n: number) => boolean = () => true) =>
  Effect.map(Deferred.make<void>(), (gate) => {
    const started: Array<number> = []
    const ended: Array<number> = []
    const run = (n: number) =>
      Effect.acquireUseRelease(
        Effect.sync(() => started.push(n)),
        () => Effect.as(holds(n) ? Deferred.await(gate) : Effect.void, n * 2),
        () => Effect.sync(() => ended.push(n))
      )
    return { started, ended, run, open: Deferred.succeed(gate, undefined) }
  })

/** A worker of plain BullMQ. */
export const bareWorker = (name: string, url: string, process: (data: string) => string) =>
  Effect.acquireRelease(
    Effect.sync(() => {
      const processor = async ({ data }: { data: string }) => process(data)
      return url.startsWith("redis")
        ? new Worker(name, processor, { connection: { url } })
        : new Worker(name, processor, { connection: url }, createPostgresBackend)
    }),
    (worker) => Effect.promise(() => worker.close())
  )

/** A session of Postgres, as a function from SQL to rows. */
export const sqlSession = (url: string) =>
  Effect.acquireRelease(
    Effect.promise(async () => {
      const client = new Client(url).on("error", () => undefined)
      await client.connect()
      return client
    }),
    (client) => Effect.promise(() => client.end())
  ).pipe(
    Effect.map((client) => async (text: string, values?: Array<unknown>) => (await client.query(text, values)).rows)
  )

export const relay = <R extends Relay>(start: () => Promise<R>) =>
  Effect.acquireRelease(Effect.promise(start), ({ close }) => Effect.promise(close))
