/** Starts commands one after another, each as soon as this process has the descriptors for it. */
import type { PlatformError } from "#effect/commands"
import * as Effect from "effect/Effect"
import { closeSync, openSync } from "node:fs"
import { devNull } from "node:os"
import { failure, isShortage } from "./failure.js"
import * as pipes from "./pipes.js"
import type { Processes } from "./Processes.js"

/** What `spawn` needs for a moment, beside the ends of the pipes. */
const FOR_SPAWN = 4
/** Left to the rest of the program, unless the command would be the only one. */
const SPARE = 8
/** The most pipes that are made ahead of need. */
const AHEAD = 16
/** The program may close descriptors of its own, and nothing tells us, so the first in line looks again this often. */
const RETRY_MILLIS = 500
/** How much of a command's output may be kept in memory so that it ends and frees its descriptors. */
const OVERFLOW = 64 * 2 ** 20

/** Those that have not started, in order. Only the first tries to. */
const line = new Set<Processes>()
/** Those that have descriptors, oldest first. */
const holders = new Set<Processes>()
let releases = 0
/** How many have ended since there was last none. The longer commands have kept coming, the more are likely to come. */
let streak = 0

const firstOf = (set: Set<Processes>): Processes | undefined => set.values().next().value

const moveOn = (): void => {
  if (line.size === 0 && holders.size === 0) {
    pipes.discard()
    streak = 0
  }
  firstOf(line)?.changes.notify()
}

/** Says that the processes have closed their descriptors. */
export const release = (processes: Processes): void => {
  if (!holders.delete(processes)) return
  releases++
  streak++
  moveOn()
}

/**
 * Gives the error if that many descriptors cannot be opened. Trying to spawn would tell too, but may leave half a pipeline
 * running, and Node does not close the sockets that it has made by then.
 */
const lackOf = (count: number): Error | undefined => {
  const opened: Array<number> = []
  try {
    while (opened.length < count) opened.push(openSync(devNull, "r"))
    return undefined
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (code !== "EMFILE" && code !== "ENFILE") return undefined
    return Object.assign(new Error(`${code}: too many open files, and no other command is about to close any`), {
      code
    })
  } finally {
    for (const descriptor of opened) closeSync(descriptor)
  }
}

/** Gives the error if the processes did not all start. */
const attempt = (processes: Processes): Effect.Effect<PlatformError | undefined> =>
  Effect.gen(function* () {
    const count = processes.pipeCount
    const needed = 2 * count + FOR_SPAWN + (holders.size > 0 ? SPARE : 0)
    let ahead = Math.min(AHEAD, count * (line.size + holders.size - 1 + streak))
    if (lackOf(needed + ahead) !== undefined) {
      ahead = 0
      pipes.discard()
      const lack = lackOf(needed)
      if (lack !== undefined) return failure(processes.stages[0]!, "spawn", lack)
    }
    yield* pipes.prepare(count, ahead)
    const failed = processes.start(pipes.take(count))
    if (processes.children.length > 0) holders.add(processes)
    if (failed === undefined) return undefined
    yield* processes.changes.until(() => failed.startError !== undefined)
    return failure(failed.stage, "spawn", failed.startError)
  })

const readersOf = ({ outputs }: Processes) => outputs.map(({ reader }) => reader)

/** If every running command is held back by output that waits, gives a number that changes when any is taken. */
const standstill = (): number | undefined => {
  const readers = [...holders].map(readersOf)
  if (!readers.every((own) => own.some(({ isFull }) => isFull))) return undefined
  return readers.flat().reduce((sum, { taken }) => sum + taken, 0)
}

const keepTrying = (processes: Processes): Effect.Effect<void, PlatformError> =>
  Effect.gen(function* () {
    let overflowing: Processes | undefined
    while (true) {
      const seen = releases
      const error = yield* attempt(processes)
      if (error === undefined) return
      const mayPass = isShortage(error) && processes.children.length === 0 && (holders.size > 0 || releases !== seen)
      if (!mayPass) return yield* error
      const before = standstill()
      yield* processes.changes.until(() => releases !== seen, RETRY_MILLIS)
      if (releases !== seen || before === undefined || before !== standstill()) continue
      // Under a memory limit, their output may be waiting for the very task whose command cannot start.
      if (overflowing === firstOf(holders)) return yield* error
      overflowing = firstOf(holders)!
      for (const reader of readersOf(overflowing)) reader.allow(OVERFLOW)
    }
  })

/** Waits for the turn of the processes, and starts them. If it fails or is interrupted, some may have started. */
export const start = (processes: Processes): Effect.Effect<void, PlatformError> =>
  Effect.acquireUseRelease(
    Effect.sync(() => line.add(processes)),
    () =>
      Effect.andThen(
        processes.changes.until(() => firstOf(line) === processes),
        keepTrying(processes)
      ),
    () =>
      Effect.sync(() => {
        line.delete(processes)
        moveOn()
      })
  )
