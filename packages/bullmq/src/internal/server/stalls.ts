/**
 * Finds out which job kills servers. Such a job takes all that run in its process with it each time, of any job type.
 * So a job's last try runs beside no other that has lost a server, and only a last try that began can make it fail.
 */
import type { Job } from "bullmq"
import * as Packs from "../packs.js"

/** What is to be done with a job that is no pack. A `suspect` has lost a server, and has tries left after this one. */
export type Standing = "clear" | "suspect" | "last try" | "stalled"

/** How many servers the job's call has lost, counting that of the pack that it came out of. */
export const stallsOf = (job: Job): number => job.stalledCounter + (job.name === Packs.splitName ? 1 : 0)

/** What a last try stores as the job's progress before it begins. */
export const lastTryMark = (job: Job): number => stallsOf(job) + 1

/** Judges a job by its record. */
export const standingOf = (job: Job, maxStalls: number): Standing => {
  const stalls = stallsOf(job)
  if (stalls === 0) return "clear"
  if (stalls < maxStalls) return "suspect"
  const diedOnLastTry = typeof job.progress === "number" && job.progress > 0 && stalls >= job.progress
  const hadOneTry = maxStalls === 0 && job.name !== Packs.splitName
  return stalls > maxStalls && (diedOnLastTry || hadOneTry) ? "stalled" : "last try"
}

// These are the whole process's, since that is what dies.
let suspects = 0
let onLastTry = false

/** Lets a job that has lost a server run now, if it may. Gives what to call when it has ended. */
export const admit = (standing: "suspect" | "last try"): (() => void) | undefined => {
  if (onLastTry || (standing === "last try" && suspects > 0)) return undefined
  if (standing === "suspect") {
    suspects++
    return () => {
      suspects--
    }
  }
  onLastTry = true
  return () => {
    onLastTry = false
  }
}
