// What Remote assumes of BullMQ's keys, tables and back ends, checked against what BullMQ's own classes then see.
import { expect, it } from "@effect/vitest"
import { type Job, Worker } from "bullmq"
import { Effect } from "effect"
import * as Address from "../dist/internal/address.js"
import * as Connection from "../dist/internal/database/connection.js"
import { anyToken } from "../dist/internal/database/inside.js"
import { bareQueue, freshName, onEachDatabase, range } from "./harness.js"
import { command } from "./support/topologies.js"

const idsOf = (jobs: ReadonlyArray<Job>) => jobs.map(({ id }) => id!)

onEachDatabase((database, kind) => {
  const setUp = Effect.gen(function* () {
    const [name, address] = [freshName(), Address.parse(database().url)]
    const connection = yield* Connection.make({
      name,
      address,
      place: Address.place(address, name, undefined),
      outageTimeout: 60_000,
      build: ({ adopt, backend, layout, options, queue }) => ({
        queue,
        layout,
        worker: adopt(new Worker(name, null, { ...options, drainDelay: 3600 }, backend))
      })
    })
    const { layout, worker } = connection.current()!.database
    const queue = yield* bareQueue(name, database().url)
    const add = (ids: ReadonlyArray<string>, opts = {}) =>
      queue.addBulk(ids.map((jobId) => ({ name, data: "request", opts: { ...opts, jobId } })))
    return { layout, worker, queue, add, take: () => worker.getNextJob("token", { block: false }) }
  })
  const test = (title: string, body: (tools: Effect.Effect.Success<typeof setUp>) => Promise<void>) =>
    it.scopedLive(title, () => Effect.flatMap(setUp, (tools) => Effect.promise(() => body(tools))))

  test("reads every state, and removes finished jobs alone, with their logs", async ({ add, layout, queue, take }) => {
    const ids = ["done", "spoilt", "held", "next"]
    await add(ids)
    await queue.addJobLog("done", "line")
    await (await take()).moveToCompleted("é", "token", false)
    await (await take()).moveToFailed(new Error("why"), "token", false)
    await (await take()).updateProgress(3)
    expect(await layout.read([...ids, "none"])).toEqual([
      { state: "completed", value: '"é"' },
      { state: "failed", value: "why" },
      { state: "unfinished", value: "3" },
      { state: "unfinished", value: "" },
      { state: "missing", value: "" }
    ])
    await layout.removeFinished(ids)
    expect(idsOf(await queue.getJobs()).sort()).toEqual(["held", "next"])
    expect([await queue.getJob("done"), (await queue.getJobLogs("done")).count]).toEqual([undefined, 0])
  })

  for (const count of [3, 2500]) {
    test(`withdraws ${count} waiting jobs and no others, and marks a held one`, async ({
      add,
      layout,
      queue,
      take
    }) => {
      const many = range(count * 2).map((n) => `job-${n}`)
      const [gone, kept] = [0, 1].map((rest) => many.filter((_, n) => n % 2 === rest))
      await add(["done", "held", ...many])
      await add(["later"], { delay: 3_600_000 })
      await add(["lesser"], { priority: 1 })
      await (await take()).moveToCompleted("reply", "token", false)
      await take()
      expect(await layout.withdraw(["done", "held", "later", "lesser", "none", ...gone!])).toEqual(["held"])
      expect(await queue.getRanges(["waiting"], 0, -1, true)).toEqual(kept)
      expect(await queue.getJobCounts()).toMatchObject({ completed: 1, active: 1, delayed: 0, prioritized: 0 })
      expect((await queue.getJob("held"))!.data).toBe('{"v":1,"cancelled":true}')
      expect(await queue.getJob(gone![0]!)).toBeUndefined()
    })
  }

  test("hastens jobs into the order in which BullMQ takes them", async ({ add, layout, queue, take }) => {
    await add(["plain", "low", "high", "lowToo", "middle"])
    await layout.hasten([
      { id: "low", priority: 1 },
      { id: "high", priority: 2 ** 21 - 1 }
    ])
    await layout.hasten([
      { id: "lowToo", priority: 1 },
      { id: "middle", priority: 2 },
      { id: "none", priority: 3 }
    ])
    expect(await queue.getWaitingCount()).toBe(5)
    const taken = [await take(), await take(), await take(), await take(), await take()]
    expect(idsOf(taken)).toEqual(["high", "middle", "low", "lowToo", "plain"])
  })

  test("ends a wait for a job when the Worker closes, and can still use its locks", async ({ add, take, worker }) => {
    await add(["held"])
    const held = await take()
    await take()
    const waiting = worker.getNextJob("other")
    await worker.close(true)
    expect(await waiting).toBeUndefined()
    expect(await worker.extendJobLocks(["held"], ["token"], 60_000)).toEqual([])
    await held.moveToCompleted("reply", "token", false)
  })

  if (kind === "Redis") {
    test("completes a job whose lock has expired", async ({ add, queue, take }) => {
      await add(["held"])
      const held = await take()
      await command(database().url, "DEL", queue.toKey("held:lock"))
      await expect(held.moveToCompleted("reply", "token", false)).rejects.toThrow("Missing lock")
      await held.moveToCompleted("reply", anyToken, false)
      expect(await queue.getJobState("held")).toBe("completed")
    })
  }
})
