/** A job that this server has locked, and the steps that it can take in the database. */
import { Job, type JobJson, type Worker } from "bullmq"
import { anyToken } from "../database/inside.js"
import type { Database } from "../database/link.js"
import { isUnlocked, unlessLost } from "../database/lost.js"
import * as Envelope from "../envelope.js"
import type { Task } from "./tasks.js"

/** What a server works with. */
export interface Station extends Database {
  readonly worker: Worker
}

/** Sends a step until it gets through, so that finished work survives an outage. A closing server gives up. */
export type Persist = <A>(step: (station: Station) => Promise<A>) => Promise<A | "lost">

/** Why a job's tasks are to end early: its callers have gone, its lock has, or the server is closing. */
export type Stop = "cancelled" | "lost" | "closing"

// Long replies are written one at a time, so that on a slow line the renewal of locks never waits behind many.
const longReply = 65_536
const uploads = new WeakMap<Station, Promise<unknown>>()

export class Held {
  readonly id: string
  /** The first reason stands. */
  stopped: Stop | undefined = undefined
  /** By their places in the job. */
  readonly tasks: Array<Task | undefined> = []
  /** The places of the calls that have left a pack. */
  left: Set<number> | undefined = undefined

  constructor(
    readonly job: Job,
    readonly token: string,
    private readonly persist: Persist
  ) {
    this.id = job.id!
  }

  stop(why: Stop): void {
    this.stopped ??= why
    for (const task of this.tasks) task?.interrupt()
  }

  /** Stops one task of a pack. */
  cancel(index: number): void {
    ;(this.left ??= new Set()).add(index)
    this.tasks[index]?.interrupt()
  }

  /** Stores a return value. If `takeNext` says so, the same round trip locks the next job with the same token. */
  complete(value: string, takeNext: () => boolean): Promise<Job | undefined | "lost"> {
    return this.step(async (job, { worker }) => {
      const next = await job
        .moveToCompleted(value, this.token, takeNext())
        .catch((error: unknown) =>
          isUnlocked(error) ? job.moveToCompleted(value, anyToken, false) : Promise.reject(error)
        )
      const [json, id] = (next ?? []) as [JobJson | null | undefined, string]
      return json ? Job.fromJSON(worker, json, id) : undefined
    })
  }

  /** Ends and removes a job that nobody waits for. */
  drop(): Promise<unknown> {
    return this.step((job) => {
      job.opts.removeOnComplete = true
      return job.moveToCompleted(Envelope.cancelled, this.token, false)
    })
  }

  /** Unlocks the job for any server to take, after `delay` milliseconds. This does not count as a stall. */
  handBack(delay = 0): Promise<unknown> {
    return this.step<unknown>((job) =>
      delay === 0 ? job.moveToWait(this.token) : job.moveToDelayed(Date.now() + delay, this.token)
    )
  }

  /** Adds a line to the job's log, and gives how many that has. */
  log(line: string): Promise<number | "lost"> {
    return this.step((job, station) => {
      if (line.length < longReply) return job.log(line)
      const upload = (uploads.get(station) ?? Promise.resolve()).then(() => job.log(line))
      uploads.set(
        station,
        upload.catch(() => undefined)
      )
      return upload
    })
  }

  /** The lines of the job's log. */
  async readLog(): Promise<ReadonlyArray<string>> {
    const found = await this.persist(({ queue }) => queue.getJobLogs(this.id))
    return found === "lost" ? [] : found.logs
  }

  setProgress(progress: number): Promise<unknown> {
    return this.step((job) => job.updateProgress(progress))
  }

  /** A `Job` belongs to the link that it came by, which may have broken since, so each step gets a new one. */
  private step<A>(use: (job: Job, station: Station) => Promise<A>): Promise<A | "lost"> {
    return this.persist((station) => unlessLost(use(new Job(station.worker, "", "", {}, this.id), station)))
  }
}
