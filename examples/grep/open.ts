// Waiting in the background costs more than a small file takes to search, so that is read at once. A large file, a pipe
// or a terminal is read in the background, and other tasks go on meanwhile.
import { closeSync, constants, createReadStream, fstatSync, openSync, readSync } from "node:fs"
import { Socket } from "node:net"
import type { Readable } from "node:stream"

const buffer = Buffer.allocUnsafe(1 << 20)

/** Gives the bytes of a small file, which are good until the next call, or else a stream. */
export const open = (path: string): Buffer | Readable => {
  if (path === "-") return process.stdin
  // Without that flag, opening a pipe would wait for its writer.
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK)
  let length = 0
  try {
    for (let read = -1; read !== 0 && length < buffer.length; length += read) {
      read = readSync(fd, buffer, length, buffer.length - length, length)
    }
  } catch {
    // A pipe refuses a read at a position. Any other error comes again from the stream.
    if (fstatSync(fd).isFIFO()) return new Socket({ fd, writable: false })
    length = buffer.length
  }
  closeSync(fd)
  return length < buffer.length ? buffer.subarray(0, length) : createReadStream(path)
}
