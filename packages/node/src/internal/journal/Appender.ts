import { fdatasync, writeFileSync } from "node:fs"

/** The pause before what was written is sent on to the disk. It leaves half a second for the disk to take it. */
const SYNC_DELAY = 500

/** Lines are joined into one write up to this many characters. */
const GROUP_LENGTH = 1024 * 1024

/** Is told that a line is with the operating system, or why it is not. */
type Callback = (failure: unknown) => void

/**
 * Appends lines to a file. Those that come in one microtask share a write, which is synchronous: a copy to the page
 * cache takes a few microseconds, and a trip through the thread pool ten times as long.
 *
 * After a failure it writes nothing more, so that half a line can only be the file's last.
 */
export class Appender {
  private text = ""
  private callbacks: Array<Callback> = []
  private failure: unknown = undefined
  private isFailureTold = false
  private isUnsynced = false
  private timer: ReturnType<typeof setTimeout> | undefined = undefined
  private syncs: Promise<void> = Promise.resolve()

  constructor(private readonly fd: number) {}

  append(line: string, callback: Callback): void {
    if (this.text.length + line.length > GROUP_LENGTH) this.flush()
    if (this.callbacks.length === 0) void Promise.resolve().then(() => this.flush())
    this.text += line
    this.callbacks.push(callback)
  }

  /** Puts everything on the disk. It rejects with a failure of which no caller was told. Append nothing afterwards. */
  async finish(): Promise<void> {
    this.flush()
    clearTimeout(this.timer)
    await this.sync()
    if (this.failure !== undefined && !this.isFailureTold) throw this.failure
  }

  private flush(): void {
    const { callbacks, text } = this
    if (callbacks.length === 0) return
    this.callbacks = []
    this.text = ""
    if (this.failure === undefined) this.write(text)
    const { failure } = this
    this.isFailureTold = failure !== undefined
    for (const callback of callbacks) callback(failure)
  }

  private write(text: string): void {
    try {
      writeFileSync(this.fd, text)
    } catch (failure) {
      this.failure = failure
    }
    if (this.isUnsynced) return
    this.isUnsynced = true
    this.timer = setTimeout(() => void this.sync(), SYNC_DELAY)
  }

  /** Syncs take turns, and one covers all that was written before it began. */
  private sync(): Promise<void> {
    return (this.syncs = this.syncs.then(async () => {
      if (!this.isUnsynced) return
      this.isUnsynced = false
      clearTimeout(this.timer)
      const failure = await new Promise((resolve) => fdatasync(this.fd, resolve))
      if (failure !== null) this.failure ??= failure
    }))
  }
}
