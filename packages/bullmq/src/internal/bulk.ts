/**
 * Reads and removes finished jobs many at a time, where BullMQ takes a command for each. This is all that knows how
 * BullMQ lays out its keys and tables.
 */
import type { IQueueBackend, PostgresConnection } from "bullmq"
import type { Redis } from "ioredis"

/** Completed jobs, as they were at one instant. */
export interface Listing {
  /** Ids, each with its return value as stored. */
  readonly jobs: ReadonlyArray<readonly [string, string]>
  /** The last event at that instant. Left out if there may be more jobs, whose events are then still needed. */
  readonly cursor?: string | undefined
}

/** The operations of one queue. */
export interface Bulk {
  /** The completed jobs whose ids start with `prefix`. */
  readonly listCompleted: (prefix: string) => Promise<Listing>
  /** Removes those of the jobs that have finished. */
  readonly removeFinished: (ids: ReadonlyArray<string>) => Promise<unknown>
}

const maxListed = 1000

// The answer is one string of JSON, which Node reads many times faster than ioredis reads nested lists.
const listLua = `
local ids, jobs = redis.call("ZREVRANGE", KEYS[1], 0, ${maxListed - 1}), {}
for i = #ids, 1, -1 do
  if string.sub(ids[i], 1, #ARGV[2]) == ARGV[2] then
    jobs[#jobs + 1] = cjson.encode({ ids[i], redis.call("HGET", ARGV[1] .. ids[i], "returnvalue") or "" })
  end
end
local last = #ids < ${maxListed} and redis.call("XREVRANGE", KEYS[2], "+", "-", "COUNT", 1)[1]
return '{"jobs":[' .. table.concat(jobs, ",") .. "]" .. (last and ',"cursor":"' .. last[1] .. '"}' or "}")`

// A job without parents or children is an entry in the set of its state, a hash and a log.
const removeLua = `
for i = 2, #ARGV do
  if redis.call("ZREM", KEYS[1], ARGV[i]) == 1 or redis.call("ZREM", KEYS[2], ARGV[i]) == 1 then
    redis.call("DEL", ARGV[1] .. ARGV[i], ARGV[1] .. ARGV[i] .. ":logs")
  end
end`

/** On Redis. */
export const redis = (client: Redis, jobs: IQueueBackend): Bulk => {
  const run = (script: string, first: string, second: string, args: ReadonlyArray<string>) =>
    client.eval(script, 2, jobs.toKey(first), jobs.toKey(second), jobs.toKey(""), ...args)
  return {
    listCompleted: async (prefix) => JSON.parse(String(await run(listLua, "completed", "events", [prefix]))) as Listing,
    removeFinished: (ids) => run(removeLua, "completed", "failed", ids)
  }
}

const listSql = `
SELECT id, return_value::text AS stored, (SELECT max(id) FROM event WHERE queue = $1)::text AS cursor
FROM job WHERE queue = $1 AND state = 'completed' AND starts_with(id, $2)
ORDER BY finished_at_ms LIMIT ${maxListed}`

// A job's log goes with its row.
const removeSql = "DELETE FROM job WHERE queue = $1 AND id = ANY($2) AND state IN ('completed', 'failed')"

/** On Postgres. */
export const postgres = ({ pool }: PostgresConnection, name: string): Bulk => ({
  listCompleted: async (prefix) => {
    const { rows } = await pool.query<{ id: string; stored: string; cursor: string | null }>(listSql, [name, prefix])
    const cursor = rows.length < maxListed ? (rows[0]?.cursor ?? undefined) : undefined
    return { jobs: rows.map(({ id, stored }) => [id, stored]), cursor }
  },
  removeFinished: (ids) => pool.query(removeSql, [name, ids])
})
