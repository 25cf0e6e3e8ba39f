import { closeSync, fstatSync, ftruncateSync, openSync, realpathSync, writeFileSync } from "node:fs"
import { open } from "node:fs/promises"
import { dirname } from "node:path"
import { Appender } from "./Appender.js"
import { Contents } from "./Contents.js"
import { lock } from "./lock.js"
import { Refusal } from "./Refusal.js"

/** A new file survives a power cut only once its folder is synced. Not every system can do that, and it need not. */
const syncFolder = async (path: string): Promise<void> => {
  const folder = await open(dirname(path)).catch(() => undefined)
  await folder?.sync().catch(() => {})
  await folder?.close()
}

/** An open, locked journal file. Load its `contents`, then `prepare` it, and only then use its `appender`. */
export class JournalFile {
  readonly contents: Contents
  readonly appender: Appender
  isClosed = false
  private readonly fd: number
  private readonly unlock: () => void

  constructor(private readonly path: string) {
    const fd = (this.fd = openSync(path, "a+"))
    let unlock: (() => void) | undefined
    try {
      if (!fstatSync(fd).isFile()) throw new Refusal("format", "it is not a regular file")
      // Every symbolic link to the file leads to the same lock.
      this.unlock = unlock = lock(`${(this.path = realpathSync(path))}.lock`)
      this.contents = new Contents(fd)
      this.appender = new Appender(fd)
    } catch (error) {
      closeSync(fd)
      unlock?.()
      throw error
    }
  }

  /** Cuts off a torn line, and adds the header or the last line break if it is missing. */
  async prepare(): Promise<void> {
    const { length, missing } = this.contents
    if (fstatSync(this.fd).size > length) {
      // Windows does not truncate through a descriptor that appends.
      const fd = openSync(this.path, "r+")
      try {
        ftruncateSync(fd, length)
      } finally {
        closeSync(fd)
      }
    }
    if (missing !== "") writeFileSync(this.fd, missing)
    if (length === 0) await syncFolder(this.path)
  }

  async close(): Promise<void> {
    this.isClosed = true
    try {
      await this.appender.finish()
    } finally {
      try {
        closeSync(this.fd)
      } finally {
        this.unlock()
      }
    }
  }
}
