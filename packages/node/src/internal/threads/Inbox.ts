import { type MessagePort, receiveMessageOnPort } from "node:worker_threads"
import type { Numbered, Report } from "./protocol.js"

export interface InboxListener {
  readonly onReport: (report: Report) => void
  /** A report could not be read: its value is nested too deeply for this thread's stack, say. */
  readonly onUnreadable: (error: unknown) => void
}

/**
 * Hands on a thread's reports in the order they were sent. Some come as events and some are polled for, and on Deno a
 * polled one can overtake an event, so a report that is early waits here for its turn.
 */
export class Inbox {
  isClosed: boolean = false
  private next = 0
  private readonly early = new Map<number, Report>()
  private unreadable: unknown = undefined

  constructor(
    private readonly port: MessagePort,
    private readonly listener: InboxListener
  ) {}

  receive([number, report]: Numbered): void {
    if (number > this.next) return void this.early.set(number, report)
    // An unreadable report has no number, and took this one's turn. So this takes the turn that is left open.
    if (number < this.next) return this.receiveUnreadable(this.unreadable)
    this.next += 1
    this.listener.onReport(report)
    this.catchUp()
  }

  receiveUnreadable(error: unknown): void {
    this.unreadable = error
    this.next += 1
    this.listener.onUnreadable(error)
    this.catchUp()
  }

  /** Reads all that has arrived, which is much cheaper than an event for each message. */
  poll(): void {
    for (;;) {
      let received
      try {
        received = receiveMessageOnPort(this.port)
      } catch (error) {
        // Once the thread has exited, Deno throws this at every call, where Node says that nothing is left.
        if ("Deno" in globalThis && error instanceof TypeError) return
        this.receiveUnreadable(error)
        continue
      }
      if (received === undefined) return
      this.receive(received.message as Numbered)
    }
  }

  /** Stops waiting for a report that is missing. Values that come after it cannot be trusted, so they are dropped. */
  close(): void {
    this.poll()
    this.isClosed = true
    for (const report of this.early.values()) if (!("position" in report)) this.listener.onReport(report)
    this.early.clear()
  }

  private catchUp(): void {
    for (let report = this.early.get(this.next); report !== undefined; report = this.early.get(this.next)) {
      this.early.delete(this.next++)
      this.listener.onReport(report)
    }
  }
}
