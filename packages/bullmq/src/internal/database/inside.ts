/**
 * All that this package knows of BullMQ beyond its documented classes: how it lays out its keys and tables, and how its
 * Postgres back end gets connections. Each part says why the public way will not do, and test/inside.test.ts checks
 * each against BullMQ's own view.
 */
import {
  type createRedisBackend,
  type PgPool,
  type PgQueryable,
  PostgresConnection,
  PostgresQueueBackend,
  type Queue
} from "bullmq"
import type { EventEmitter } from "node:events"
import * as Envelope from "../envelope.js"

/** What is stored for a job. `value` is its return value as JSON, the reason of its failure, or its progress. */
export interface Stored {
  readonly state: "missing" | "unfinished" | "completed" | "failed"
  readonly value: string
}

/** Operations on many jobs of one queue. The jobs have no parents, children or deduplication keys. */
export interface Layout {
  /** In the order of `ids`. `Queue.getJob` takes a command for each job, and downloads its input as well. */
  readonly read: (ids: ReadonlyArray<string>) => Promise<ReadonlyArray<Stored>>
  /** Removes those that have finished. `Queue.remove` takes a command for each, and would remove a waiting one too. */
  readonly removeFinished: (ids: ReadonlyArray<string>) => Promise<unknown>
  /**
   * Removes those that wait, and gives those that a server holds, which it marks as cancelled. Finished jobs stay.
   * `Queue.remove` searches the whole backlog for each job, and `Job.updateData` is refused by a Redis that is full.
   */
  readonly withdraw: (ids: ReadonlyArray<string>) => Promise<ReadonlyArray<string>>
  /**
   * Moves waiting jobs ahead of all that have a lower priority. In BullMQ a job with no priority goes before every job
   * that has one, so its own priorities can only put a job behind the ordinary calls.
   */
  readonly hasten: (jobs: ReadonlyArray<{ readonly id: string; readonly priority: number }>) => Promise<unknown>
  /** Removes the events before a time, and the replies in them. BullMQ trims events by their number alone. */
  readonly trimEvents: (before: number) => Promise<unknown>
}

/** The token with which BullMQ on Redis completes a job whose lock has expired, which it otherwise refuses to do. */
export const anyToken = "0"

const cancelledData = JSON.stringify(Envelope.cancelled)

// In each script KEYS[1] is what the queue's keys start with, which also takes it to the right node of a Cluster.

const readLua = `
local found = {}
for i, id in ipairs(ARGV) do
  local job = redis.call("HMGET", KEYS[1] .. id, "timestamp", "finishedOn", "returnvalue", "failedReason", "progress")
  if not job[1] then found[i] = '{"state":"missing","value":""}'
  elseif not job[2] then found[i] = cjson.encode({ state = "unfinished", value = job[5] or "" })
  elseif job[3] then found[i] = cjson.encode({ state = "completed", value = job[3] })
  else found[i] = cjson.encode({ state = "failed", value = job[4] or "" }) end
end
return "[" .. table.concat(found, ",") .. "]"`

const removeFinishedLua = `
local base = KEYS[1]
for _, id in ipairs(ARGV) do
  if redis.call("ZREM", base .. "completed", id) == 1 or redis.call("ZREM", base .. "failed", id) == 1 then
    redis.call("DEL", base .. id, base .. id .. ":logs")
  end
end`

// A full Redis refuses a script whose first write could take memory, so this one begins by deleting nothing.
const withdrawLua = `
local base, held, listed, left = KEYS[1], {}, {}, 0
redis.call("DEL", base .. "withdraw:")
for i = 2, #ARGV do
  local id = ARGV[i]
  local job = redis.call("HMGET", base .. id, "timestamp", "finishedOn")
  if job[1] and not job[2] then
    if redis.call("EXISTS", base .. id .. ":lock") == 1 then
      redis.call("HSET", base .. id, "data", ARGV[1])
      held[#held + 1] = id
    else
      redis.call("DEL", base .. id, base .. id .. ":logs")
      if redis.call("ZREM", base .. "delayed", id) + redis.call("ZREM", base .. "prioritized", id) == 0 then
        listed[id], left = true, left + 1
      end
    end
  end
end
for _, name in ipairs({ "wait", "paused", "active" }) do
  local list = base .. name
  if left <= 32 then
    for id in pairs(listed) do
      if redis.call("LREM", list, 1, id) == 1 then listed[id], left = nil, left - 1 end
    end
  else
    -- One pass from the oldest job blanks those that are to go, and one command then takes the blanks out.
    local last, before = redis.call("LLEN", list) - 1, left
    while last >= 0 and left > 0 do
      local first = math.max(last - 999, 0)
      for offset, id in ipairs(redis.call("LRANGE", list, first, last)) do
        if listed[id] then
          redis.call("LSET", list, first + offset - 1, "")
          listed[id], left = nil, left - 1
        end
      end
      last = first - 1
    end
    if left < before then redis.call("LREM", list, left - before, "") end
  end
end
return held`

// Jobs are taken from the right of the list. Those that were hastened stand there in order, each with its "urgency".
const hastenLua = `
local base, wait, jobs, least = KEYS[1], KEYS[1] .. "wait", {}, math.huge
for i = 1, #ARGV, 2 do
  if redis.call("LREM", wait, 1, ARGV[i]) == 1 then
    redis.call("HSET", base .. ARGV[i], "urgency", ARGV[i + 1])
    jobs[#jobs + 1] = { ARGV[i], tonumber(ARGV[i + 1]), i }
    least = math.min(least, tonumber(ARGV[i + 1]))
  end
end
local turn = -2 ^ 40
while true do
  local id = redis.call("LINDEX", wait, -1)
  local urgency = id and tonumber(redis.call("HGET", base .. id, "urgency") or 0) or 0
  if urgency < least then break end
  turn = turn + 1
  jobs[#jobs + 1] = { redis.call("RPOP", wait), urgency, turn }
end
table.sort(jobs, function(a, b) return a[2] < b[2] or (a[2] == b[2] and a[3] > b[3]) end)
for _, job in ipairs(jobs) do redis.call("RPUSH", wait, job[1]) end`

// Redis has trimmed by time since 6.2. An older one keeps its events.
const trimEventsLua = `redis.pcall("XTRIM", KEYS[1] .. "events", "MINID", ARGV[1])`

interface Scripted {
  eval(script: string, keys: number, args: Array<string>): Promise<unknown>
}

/** A queue on Redis. */
export const onRedis = (client: object, queue: Queue): Layout => {
  const run = (script: string, args: ReadonlyArray<string>) =>
    (client as Scripted).eval(script, 1, [queue.toKey(""), ...args])
  return {
    // The answer is one string of JSON, which Node reads many times faster than ioredis reads nested lists.
    read: async (ids) => JSON.parse(String(await run(readLua, ids))) as Array<Stored>,
    removeFinished: (ids) => run(removeFinishedLua, ids),
    withdraw: (ids) => run(withdrawLua, [cancelledData, ...ids]) as Promise<Array<string>>,
    hasten: (jobs) =>
      run(
        hastenLua,
        jobs.flatMap(({ id, priority }) => [id, String(priority)])
      ),
    trimEvents: (before) => run(trimEventsLua, [String(before)])
  }
}

const readSql = `
SELECT
  CASE WHEN job.id IS NULL THEN 'missing' WHEN state IN ('completed', 'failed') THEN state::text ELSE 'unfinished' END AS state,
  coalesce(CASE state WHEN 'completed' THEN return_value::text WHEN 'failed' THEN failed_reason ELSE progress::text END, '') AS value
FROM unnest($2::text[]) WITH ORDINALITY AS asked (id, place)
LEFT JOIN LATERAL (SELECT * FROM job WHERE queue = $1 AND id = asked.id LIMIT 1) job ON true
ORDER BY place`

// A job's log goes with its row.
const removeFinishedSql = "DELETE FROM job WHERE queue = $1 AND id = ANY($2) AND state IN ('completed', 'failed')"

const removeWaitingSql = `
DELETE FROM job WHERE queue = $1 AND id = ANY($2)
AND (state IN ('waiting', 'delayed') OR (state = 'active' AND locked_until_ms < $3))`

const markSql = `
UPDATE job SET data = $3 WHERE queue = $1 AND id = ANY($2) AND state NOT IN ('completed', 'failed') RETURNING id`

// Jobs are taken in the order of `seq`, which counts up from 1. The priority goes into its high bits, below zero.
const hastenSql = `
UPDATE job SET seq = (seq & ((1::bigint << 40) - 1)) - (urgent.priority << 40)
FROM unnest($2::text[], $3::bigint[]) AS urgent (id, priority)
WHERE queue = $1 AND job.id = urgent.id AND state = 'waiting'`

const trimEventsSql = "DELETE FROM event WHERE queue = $1 AND created_at_ms < $2"

/** A queue on Postgres. */
export const onPostgres = (pool: PgQueryable, { name }: Queue): Layout => ({
  read: async (ids) => (await pool.query<Stored>(readSql, [name, ids])).rows,
  removeFinished: (ids) => pool.query(removeFinishedSql, [name, ids]),
  withdraw: async (ids) => {
    await pool.query(removeWaitingSql, [name, ids, Date.now()])
    return (await pool.query<{ id: string }>(markSql, [name, ids, cancelledData])).rows.map(({ id }) => id)
  },
  hasten: (jobs) => pool.query(hastenSql, [name, jobs.map(({ id }) => id), jobs.map(({ priority }) => priority)]),
  trimEvents: (before) => pool.query(trimEventsSql, [name, before])
})

/** A connection that hears of notifications. */
export interface Listener extends PgQueryable {
  readonly client: EventEmitter & { end(): Promise<void> }
  readonly ready: Promise<unknown>
}

type PgListenClient = Awaited<ReturnType<PostgresConnection["getListenClient"]>>

/** Connections that belong to someone else, who has prepared the schema and will close them. */
class Borrowed extends PostgresConnection {
  constructor(
    pool: PgQueryable,
    private readonly listener: Listener | undefined
  ) {
    const ignore = () => undefined
    super({ query: pool.query.bind(pool), connect: ignore, end: ignore, on: ignore } as unknown as PgPool)
  }
  override async waitUntilReady(): Promise<void> {
    await this.listener?.ready
  }
  override async getListenClient(): Promise<PgListenClient> {
    const { client, query } = this.listener as Pick<Listener, "client"> & { readonly query: unknown }
    return { query, on: client.on.bind(client), removeListener: client.off.bind(client) } as unknown as PgListenClient
  }
  override async close(): Promise<void> {}
}

class Backend extends PostgresQueueBackend {
  // BullMQ's own way creates a sequence for each queue and two tables for each batch, which takes the right to do so.
  // Its way for flows creates nothing, but `FlowProducer.addBulk` hides its errors.
  override async addJobs(jobs: Parameters<PostgresQueueBackend["addJobs"]>[0]): Promise<Array<string>> {
    const queueName = this.qualifiedName
    const entries = jobs.map(({ job, jobId }) => ({ jobData: job, jobId, parentKeyOpts: {}, prefix: "", queueName }))
    return (await this.addFlow(entries)).map(([error, id]) => {
      if (error) throw error
      return String(id)
    })
  }
  // A listener has been named by its owner, and may serve many queues.
  override async setName(): Promise<void> {}
  // Closing alone leaves a wait for a job to run its course.
  override async close(): Promise<void> {
    await Promise.all([this.disconnect(), super.close()])
  }
}

/**
 * Makes back ends on shared connections. BullMQ's own factory gives every `Worker` and `QueueEvents` a listener, and
 * with a shared pool takes it out of the pool for good, so a few job types would leave none for queries.
 */
export const postgresBackend = (
  pool: PgQueryable,
  forWorker: (queue: string) => Listener,
  forEvents: () => Listener
): typeof createRedisBackend => {
  const make = (...[name, options, needs]: Parameters<typeof createRedisBackend>) => {
    const listener = needs?.withBlockingConnection ? forWorker(name) : needs?.blocking ? forEvents() : undefined
    return new Backend(new Borrowed(pool, listener), name, options as never)
  }
  // BullMQ's classes are typed by their back end, and this package uses nothing in which the two differ.
  return make as unknown as typeof createRedisBackend
}
