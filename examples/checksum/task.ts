// `visit` for --threads. A thread may block, so this needs neither Effect nor promises, and starts quickly.
import { createHash } from "node:crypto"
import { closeSync, lstatSync, openSync, readdirSync, readSync } from "node:fs"
import type { Found } from "./Checksums.js"

const buffer = Buffer.allocUnsafe(1 << 18)

export default (path: string, context: { readonly signal: AbortSignal }): Found => {
  const name = Buffer.from(path, "latin1")
  const stats = lstatSync(name)
  if (stats.isDirectory()) return { _tag: "Folder", names: readdirSync(name, "latin1") }
  if (!stats.isFile()) return { _tag: "Other" }

  const [hash, file] = [createHash("sha256"), openSync(name, "r")]
  try {
    for (let length = readSync(file, buffer); length > 0; length = readSync(file, buffer)) {
      hash.update(buffer.subarray(0, length))
      if (length === buffer.length) context.signal.throwIfAborted()
    }
  } finally {
    closeSync(file)
  }
  return { _tag: "File", digest: hash.digest("hex"), bytes: stats.size }
}
