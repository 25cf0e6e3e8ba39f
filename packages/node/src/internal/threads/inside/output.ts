import type { Output } from "../protocol.js"

/**
 * Sends what the thread prints among its reports, so that it is out before the task's answer and survives a kill.
 * Node itself holds each write back until the one before is acknowledged, which a busy thread never hears.
 */
export const forwardOutput = (unprinted: Int32Array, post: (output: Output) => void): void => {
  // A thread waits when it is this far ahead, or a loop that prints would leave the pool no time for anything else.
  const maxWeight = 1 << 20
  const weightOfWrite = 512

  for (const stream of ["stdout", "stderr"] as const) {
    const send = (data: string | Uint8Array, encoding: BufferEncoding): void => {
      for (let ahead = Atomics.load(unprinted, 0); ahead >= maxWeight; ahead = Atomics.load(unprinted, 0)) {
        Atomics.wait(unprinted, 0, ahead)
      }
      const weight = Math.min(maxWeight, weightOfWrite + data.length)
      Atomics.add(unprinted, 0, weight)
      if (typeof data === "string") post({ kind: "output", stream, chunk: data, encoding, weight })
      else post({ kind: "output", stream, chunk: new Uint8Array(data), encoding: undefined, weight })
    }
    process[stream]._write = (chunk: string | Uint8Array, encoding, done) => {
      send(chunk, encoding)
      done()
    }
    process[stream]._writev = (writes, done) => {
      for (const { chunk, encoding } of writes) send(chunk as string | Uint8Array, encoding)
      done()
    }
  }
}
