import type { Transferable } from "node:worker_threads"
import type { Failure, Numbered, Reason, Report, Start } from "../protocol.js"
import type { Copier, Copying } from "./copy.js"
import type { WriteToRing } from "./ring.js"

/** A thread's end of its reports. What sends a value copies it first, and throws if it cannot be cloned. */
export interface Reporter {
  readonly post: (report: Report) => void
  readonly failure: (reasons: ReadonlyArray<Reason>) => Failure
  /** Answers a call of `run`. The ring is used only if another input has been sent, whose turn will tell of it. */
  readonly answer: (position: number, value: unknown, moved: Moved, startedAt: number, hasNext: boolean) => void
  /** Adds a value to those that `flush` sends. */
  readonly gather: (position: number, value: unknown, moved: Moved) => void
  readonly gatherPrimitive: (value: unknown) => void
  readonly flush: (position: number) => void
  /** Answers a batch or a stream, after the values that it has gathered. */
  readonly finish: (position: number, startedAt: number) => void
  /** Answers with a failure, and drops the values that were gathered. */
  readonly fail: (
    kind: "failed" | "unclonable",
    position: number,
    reasons: ReadonlyArray<Reason>,
    succeeded: number
  ) => void
  /** Tells the pool of entries in the ring that no report has told of. */
  readonly nudge: () => void
}

type Moved = ReadonlyArray<Transferable> | undefined

export const reporter = (
  start: Start,
  { isPrimitive, makeCopier }: Copying,
  writeToRing: WriteToRing,
  toFailure: (reasons: ReadonlyArray<Reason>, copier: Copier) => Failure
): Reporter => {
  const { performance } = process.getBuiltinModule("node:perf_hooks")
  const { cursor, port, quietMillis } = start
  let posted = 0
  /** Until then, answers may go to the ring. */
  let quietUntil = 0
  let isRingUntold = false
  let values: Array<unknown> = []
  let buffers: Array<Uint8Array> = []

  const post = (report: Report, transfer: Moved = []): void => {
    port.postMessage([posted, report] satisfies Numbered, transfer)
    posted += 1
    isRingUntold = false
    // An answer in the ring could be read before the task's output or a notice, so one that follows those is posted.
    quietUntil = report.kind === "done" ? performance.now() + quietMillis : 0
  }

  const copierFor = (value: unknown, moved: Moved): Copier | undefined =>
    moved === undefined && isPrimitive(value) ? undefined : makeCopier(moved)

  const discard = (): void => {
    values = []
    buffers = []
  }

  const flush = (position: number, transfer?: Moved): void => {
    if (values.length === 0) return
    const report: Report = { kind: "values", position, values, buffers }
    discard()
    post(report, transfer)
  }

  return {
    post,
    failure: (reasons) => toFailure(reasons, makeCopier()),
    answer: (position, original, moved, startedAt, hasNext) => {
      const copier = copierFor(original, moved)
      const value = copier === undefined ? original : copier.copy(original)
      const now = performance.now()
      const millis = now - startedAt
      const mayWait =
        now < quietUntil && moved === undefined && (hasNext || ((Atomics.load(cursor, 1) - position) | 0) > 1)
      if (mayWait && writeToRing(position, value, millis)) isRingUntold = true
      else post({ kind: "done", position, millis, value, buffers: copier?.buffers ?? [] }, copier?.transfer)
    },
    gather: (position, value, moved) => {
      const copier = copierFor(value, moved)
      if (copier === undefined) return void values.push(value)
      values.push(copier.copy(value))
      for (const bytes of copier.buffers) buffers.push(bytes)
      if (copier.borrows) flush(position, copier.transfer)
    },
    gatherPrimitive: (value) => void values.push(value),
    flush,
    finish: (position, startedAt) => {
      flush(position)
      post({ kind: "done", position, millis: performance.now() - startedAt, value: undefined, buffers: [] })
    },
    fail: (kind, position, reasons, succeeded) => {
      discard()
      post({ kind, position, failure: toFailure(reasons, makeCopier()), succeeded })
    },
    nudge: () => {
      if (isRingUntold) post({ kind: "nudge" })
    }
  }
}
