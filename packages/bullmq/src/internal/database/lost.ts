/** Tells the errors that are about one job from those that mean that the database is at fault. */
import { ErrorCode } from "bullmq"

const notOurs = new Set<unknown>([
  ErrorCode.JobNotExist,
  ErrorCode.JobLockNotExist,
  ErrorCode.JobNotInState,
  ErrorCode.JobLockMismatch
])

const codeOf = (error: unknown): unknown => (error instanceof Error && "code" in error ? error.code : undefined)

/** Whether a step failed because the job's lock has expired, and no other server has taken one. */
export const isUnlocked = (error: unknown): boolean => codeOf(error) === ErrorCode.JobLockNotExist

/** Gives `"lost"` if the job is gone, or is no longer this server's. */
export const unlessLost = <A>(step: Promise<A>): Promise<A | "lost"> =>
  step.catch((error: unknown) => (notOurs.has(codeOf(error)) ? ("lost" as const) : Promise.reject(error)))
