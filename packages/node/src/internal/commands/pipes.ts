/**
 * Pipes as a shell makes them. Node connects a child by sockets, and on Linux a socket cannot be opened by name, so
 * `/dev/stdin`, `/dev/stdout` and `/dev/stderr` fail there. Node has no call that makes a pipe, and a named one would
 * block whoever opens it after the other side has gone. So a short-lived `sh` makes some, and we open them through /proc.
 */
import { callback } from "#effect/names"
import * as Effect from "effect/Effect"
import { spawn } from "node:child_process"
import { closeSync, constants, openSync } from "node:fs"
import type { Duplex } from "node:stream"
import { isMainThread } from "node:worker_threads"

export interface Pipe {
  readonly read: number
  readonly write: number
}

/** Each `hold` of a pipeline keeps its input as descriptor 4, tells us its process id, and waits until we hang up. */
const HOLD = 'hold() { exec 4<&0; read -r pid rest </proc/self/stat; echo "$pid" >&3; read -r rest <&3; }; :'

/** The reading ends of pipes that nobody has used yet. */
const stock: Array<number> = []

// A worker thread closes at its end every descriptor that it opened, even one that a socket has closed already.
const canMake = (): boolean => process.platform === "linux" && isMainThread

const make = (count: number, done: () => void): void => {
  const shell = spawn("/bin/sh", ["-c", HOLD + " | hold".repeat(count)], {
    stdio: ["ignore", "ignore", "ignore", "pipe"],
    env: {},
    detached: true
  })
  shell.on("error", done)
  if (shell.pid === undefined) return
  const socket = shell.stdio[3] as Duplex
  shell.on("exit", () => socket.destroy()).on("close", done)
  let text = ""
  socket.on("error", () => {})
  socket.on("data", (chunk: Buffer) => {
    text += chunk.toString()
    const pids = text.split("\n").slice(0, -1)
    if (pids.length < count) return
    try {
      for (const pid of pids) stock.push(openSync(`/proc/${pid}/fd/4`, constants.O_RDONLY))
    } catch {
      // The stock stays short, and `take` says so.
    }
    socket.destroy()
  })
}

/** Tries to have `count` pipes in stock. If it has to make some, it makes `extra` more. It takes a few milliseconds. */
export const prepare = (count: number, extra: number): Effect.Effect<void> =>
  Effect.uninterruptible(
    callback((resume) => {
      const done = () => resume(Effect.void)
      if (stock.length >= count || !canMake()) return done()
      try {
        make(count - stock.length + extra, done)
      } catch {
        done()
      }
    })
  )

/** Gives that many pipes, which the caller must close, or nothing if this system gives us none. */
export const take = (count: number): Array<Pipe> | undefined => {
  if (stock.length < count) return undefined
  const reads = stock.splice(0, count)
  const writes: Array<number> = []
  try {
    for (const read of reads) writes.push(openSync(`/proc/self/fd/${read}`, constants.O_WRONLY))
    return reads.map((read, index) => ({ read, write: writes[index]! }))
  } catch {
    for (const descriptor of [...reads, ...writes]) closeSync(descriptor)
    return undefined
  }
}

/** Closes the pipes that are in stock. */
export const discard = (): void => {
  for (const descriptor of stock.splice(0)) closeSync(descriptor)
}
