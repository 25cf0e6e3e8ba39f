// Runs on a thread, which may block. So this needs neither Effect nor promises, and starts quickly.
// File names are bytes and need not be UTF-8. Here a path is a string with one character for each byte, so it loses
// nothing and sorts as under LC_ALL=C.
import { createHash, hash } from "node:crypto"
import { closeSync, openSync, readdirSync, readSync } from "node:fs"

export type Found =
  | { readonly _tag: "File"; readonly digest: string; readonly bytes: number }
  | { readonly _tag: "Folder"; readonly files: ReadonlyArray<string>; readonly folders: ReadonlyArray<string> }
  | { readonly _tag: "Problem"; readonly reason: string }

type Context = { readonly signal: AbortSignal }

const buffer = Buffer.allocUnsafe(1 << 18)

/** Reads until the buffer is full or the file has ended. */
const fill = (file: number) => {
  let length = 0
  for (let read = -1; read !== 0 && length < buffer.length; length += read) {
    read = readSync(file, buffer, length, buffer.length - length, null)
  }
  return length
}

const sum = (file: number, context: Context): Found => {
  let length = fill(file)
  // A Hash object costs more than a small file does.
  if (length < buffer.length) return { _tag: "File", digest: hash("sha256", buffer.subarray(0, length)), bytes: length }
  const sha256 = createHash("sha256")
  let bytes = 0
  for (; length === buffer.length; bytes += length, length = fill(file)) {
    sha256.update(buffer)
    context.signal.throwIfAborted()
  }
  return { _tag: "File", digest: sha256.update(buffer.subarray(0, length)).digest("hex"), bytes: bytes + length }
}

/** Links, pipes and devices in a folder are left out. */
const list = (folder: string): Found => {
  const prefix = folder.endsWith("/") ? folder : `${folder}/`
  const entries = readdirSync(Buffer.from(folder, "latin1"), { withFileTypes: true, encoding: "buffer" })
  const pathsOf = (kind: "isFile" | "isDirectory") =>
    entries.filter((entry) => entry[kind]()).map(({ name }) => prefix + name.toString("latin1"))
  return { _tag: "Folder", files: pathsOf("isFile"), folders: pathsOf("isDirectory") }
}

const visit = (path: string, context: Context): Found => {
  if (path === "-") return sum(0, context)
  const file = openSync(Buffer.from(path, "latin1"), "r")
  try {
    return sum(file, context)
  } catch (error) {
    // Trying to read a folder is cheaper than asking of every path what it is.
    if ((error as NodeJS.ErrnoException).code === "EISDIR") return list(path)
    throw error
  } finally {
    closeSync(file)
  }
}

export default (path: string, context: Context): Found => {
  try {
    return visit(path, context)
  } catch (error) {
    // Of "ENOENT: no such file or directory, open 'x'", the middle.
    return { _tag: "Problem", reason: /E[A-Z]+: ([^,]+)/.exec(String(error))?.[1] ?? String(error) }
  }
}
