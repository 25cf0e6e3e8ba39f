// File names are bytes and need not be UTF-8, and Node's FileSystem can neither name such a file nor stat a link.
// Here a path is a string with one character for each byte, so it loses nothing and sorts as under LC_ALL=C.
import { createReadStream, lstat, readdir, readFile, type Stats } from "node:fs"
import { SystemError } from "@effect/platform/Error"
import * as FileSystem from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"

export const fromText = (text: string): string => Buffer.from(text).toString("latin1")

export const toBytes = (path: string): Buffer => Buffer.from(path, "latin1")

export const systemError = (method: string, path: string, cause: unknown): SystemError => {
  // Of "ENOENT: no such file or directory, lstat 'x'", the middle.
  const description = /E[A-Z]+: ([^,]+)/.exec(String(cause))?.[1] ?? String(cause)
  return new SystemError({
    reason: "Unknown",
    module: "FileSystem",
    method,
    pathOrDescriptor: path,
    description,
    cause
  })
}

type Callback<A> = (error: Error | null, value: A) => void

/** Node's callbacks cost a fraction of what its promises and file handles do. */
const attempt = <A>(method: string, path: string, operation: (path: Buffer, callback: Callback<A>) => void) =>
  Effect.async<A, SystemError>((resume) =>
    operation(toBytes(path), (error, value) => resume(error ? systemError(method, path, error) : Effect.succeed(value)))
  )

const none = Option.none()

const infoOf = (stats: Stats): FileSystem.File.Info => ({
  type: stats.isFile()
    ? "File"
    : stats.isDirectory()
      ? "Directory"
      : stats.isSymbolicLink()
        ? "SymbolicLink"
        : "Unknown",
  size: FileSystem.Size(stats.size),
  dev: stats.dev,
  mode: stats.mode,
  atime: none,
  mtime: none,
  birthtime: none,
  ino: none,
  nlink: none,
  uid: none,
  gid: none,
  rdev: none,
  blksize: none,
  blocks: none
})

const stream: FileSystem.FileSystem["stream"] = (path, options) => {
  // Opened at the first read, when there is a listener for its errors.
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield* createReadStream(toBytes(path), { highWaterMark: Number(options?.chunkSize ?? 65_536) })
  }
  return Stream.fromAsyncIterable({ [Symbol.asyncIterator]: chunks }, (cause) => systemError("stream", path, cause))
}

/** The four operations that the example uses, on such paths. `stat` does not follow links. */
export const layer: Layer.Layer<FileSystem.FileSystem> = FileSystem.layerNoop({
  stat: (path) => Effect.map(attempt<Stats>("stat", path, lstat), infoOf),
  readDirectory: (path) => attempt("readDirectory", path, (bytes, callback) => readdir(bytes, "latin1", callback)),
  readFile: (path) => attempt<Buffer>("readFile", path, readFile),
  stream
})
