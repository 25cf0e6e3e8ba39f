/**
 * Stores the replies of a pack. Those of a quick pack go together in its return value. When some tasks take longer, the
 * others' replies go to the job's log meanwhile, so that no call waits for its neighbours or is run again with them.
 */
import * as Envelope from "../envelope.js"
import * as Packs from "../packs.js"
import type { Held } from "./held.js"

const gatherMillis = 20
const maxLineLength = 1_000_000

export class Replies {
  private unwritten: Array<Packs.Reply> = []
  private timer: NodeJS.Timeout | undefined
  private writing: Promise<unknown> = Promise.resolve()
  private failed = false

  constructor(private readonly held: Held) {}

  add(index: number, text: string): void {
    this.unwritten.push([index, text])
    this.timer ??= setTimeout(() => {
      this.writing = this.writing.then(() => this.writeEarly())
    }, gatherMillis)
  }

  /** Puts every reply in the log, for a pack that is not to be completed. */
  async flush(): Promise<void> {
    await this.rest()
    await this.write()
  }

  /** Gives the pack's return value, once every reply that is not in it is in the log, or nothing if the job was lost. */
  async finish(): Promise<string | undefined> {
    await this.rest()
    const length = this.unwritten.reduce((sum, [, text]) => sum + text.length, 0)
    if (length > Envelope.maxInline) await this.write()
    return this.failed ? undefined : Packs.writeReplies(this.unwritten)
  }

  private async rest(): Promise<void> {
    clearTimeout(this.timer)
    await this.writing
    clearTimeout(this.timer)
  }

  private async writeEarly(): Promise<void> {
    this.timer = undefined
    const lines = await this.write()
    // The event that this causes is what makes the client look.
    if (lines > 0) await this.held.setProgress(lines)
  }

  /** Gives how many lines the log then has, or 0 if it added none. */
  private async write(): Promise<number> {
    const replies = this.unwritten
    this.unwritten = []
    let [lines, from, length] = [0, 0, 0]
    for (const [at, [, text]] of replies.entries()) {
      length += text.length
      if (length < maxLineLength && at < replies.length - 1) continue
      const count = await this.held.log(Packs.writeReplies(replies.slice(from, at + 1)))
      if (count === "lost") this.failed = true
      else lines = count
      ;[from, length] = [at + 1, 0]
    }
    return lines
  }
}
