/** How much work a thread is sent at once. Too little drowns small tasks in messages; too much starts them out of turn. */
import type { Call } from "./Call.js"
import type { Channel } from "./Channel.js"
import { slots } from "./RingReader.js"

/** Calls of `run` are sent ahead only while the thread holds less work than this. Slower tasks start strictly in turn. */
const aheadMillis = 16

/** A batch aims at this, so that its two messages cost about 1% of it. */
const batchMillis = 10
/** Batches shrink towards the end of a call so that threads finish together, but not below this. */
const minBatchMillis = 0.5
const maxBatch = 16_384
/** A few quick inputs say little about the next thousand. */
const maxGrowth = 8

/** Whether a thread has been at one piece for much longer than expected. */
export const isStalled = (channel: Channel, now: number): boolean => {
  const first = channel.pieces[0]
  return first !== undefined && now - channel.busySince > 2 * first.millis + aheadMillis
}

/** Transferred buffers cannot be sent twice, so their call waits for an idle thread and is never moved. */
export const isPinned = (channel: Channel): boolean => channel.pieces[0]?.call.order.transfer !== undefined

export const hasRoom = (channel: Channel, { order }: Call): boolean => {
  if (channel.held === 0) return true
  if (order.transfer !== undefined || order.kind === "stream") return false
  if (order.kind === "each") return channel.held < slots && channel.heldMillis < aheadMillis
  return channel.held === 1 && channel.heldMillis <= batchMillis
}

/** Leaves something for each of the `idle` threads, however quick the tasks are. */
export const batchSize = ({ order: { time }, waiting }: Call, threads: number, idle: number): number => {
  const fairShare = Math.max(waiting / (2 * threads), minBatchMillis / time.millis)
  const size = Math.min(batchMillis / time.millis, fairShare, time.sample * maxGrowth, maxBatch)
  return Math.max(1, Math.min(Math.floor(size), Math.ceil(waiting / Math.max(1, idle))))
}
