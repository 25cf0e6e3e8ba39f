// File names are bytes and need not be UTF-8, and Node's FileSystem can neither name such a file nor stat a link.
// Here a path is a string with one character for each byte, so it loses nothing and sorts as under LC_ALL=C.
import type { Stats } from "node:fs"
import { lstat, open, readdir } from "node:fs/promises"
import { SystemError } from "@effect/platform/Error"
import * as FileSystem from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"

export const fromText = (text: string): string => Buffer.from(text).toString("latin1")

export const toBytes = (path: string): Buffer => Buffer.from(path, "latin1")

const attempt = <A>(method: string, path: string, operation: (path: Buffer) => Promise<A>) =>
  Effect.tryPromise({
    try: () => operation(toBytes(path)),
    catch: (cause) => {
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
  })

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
  const size = Number(options?.chunkSize ?? 65_536)
  const file = Effect.acquireRelease(attempt("open", path, open), (file) => Effect.promise(() => file.close()))
  return Stream.unwrapScoped(
    Effect.map(file, (file) =>
      Stream.repeatEffectOption(
        attempt("read", path, () => file.read(Buffer.allocUnsafe(size), 0, size)).pipe(
          Effect.asSomeError,
          Effect.flatMap(({ buffer, bytesRead }) =>
            bytesRead > 0 ? Effect.succeed(buffer.subarray(0, bytesRead)) : Effect.fail(none)
          )
        )
      )
    )
  )
}

/** The three operations that the example uses, on such paths. `stat` does not follow links. */
export const layer: Layer.Layer<FileSystem.FileSystem> = FileSystem.layerNoop({
  stat: (path) =>
    Effect.map(
      attempt("stat", path, (bytes) => lstat(bytes)),
      infoOf
    ),
  readDirectory: (path) => attempt("readDirectory", path, (bytes) => readdir(bytes, "latin1")),
  stream
})
