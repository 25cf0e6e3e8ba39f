import { setImmediate } from "node:timers"
import type { Output } from "./protocol.js"

/** Writes a thread's output to the process's own streams, where it is in order with what the callers print. */
export class Printer {
  readonly unprinted: Int32Array = new Int32Array(new SharedArrayBuffer(4))
  private printed = 0

  print({ chunk, encoding, stream, weight }: Output): void {
    process[stream].write(chunk, encoding)
    // The thread hears of it only in the next turn of the event loop, so that it cannot keep this turn from ending.
    if (this.printed === 0) setImmediate(() => this.acknowledge())
    this.printed += weight
  }

  private acknowledge(): void {
    Atomics.sub(this.unprinted, 0, this.printed)
    Atomics.notify(this.unprinted, 0)
    this.printed = 0
  }
}
