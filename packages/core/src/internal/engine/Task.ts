import { Signal } from "#fibers/Signal"
import type * as Result from "../../Result.js"
import type { Origin } from "../fibers/Job.js"
import { Entry } from "../scheduling/Entry.js"
import type { Attempt } from "./Config.js"
import type { Job } from "./Job.js"

/** How a caller follows its task, and the signal of the Result. */
export class Ticket<I, A, E> extends Signal<Result.Result<A, E>> {
  /** Undefined while the task is compact in the backlog, and once it has ended. */
  task: Task<I, A, E> | undefined = undefined
  /** Whether its holder waits for the Result, may read it some time, or has gone. */
  holder: "waiting" | "future" | "gone" = "waiting"
  /** Called in the step that settles it, before the task's slot goes to another. */
  onSettled: Set<() => void> | undefined = undefined

  settle(result: Result.Result<A, E>): void {
    this.task = undefined
    this.done(result)
    this.onSettled?.forEach((callback) => callback())
    this.onSettled = undefined
  }
}

/** Follows the inputs of one source, which may have to stay open for as long as any of their tasks is. */
export class Tally {
  /** How many were accepted, or joined another call. */
  accepted = 0
  /** How many tasks are not yet integrated. */
  pending = 0
  /** Called when that comes down to none. */
  onNone: (() => void) | undefined = undefined
}

/** One input on its way through an engine. */
export class Task<I, A, E> extends Entry<I> implements Attempt {
  /** Set before it is accepted if a callback of the user's has thrown: then it never runs. */
  result: Result.Result<A, E> | undefined = undefined
  /** The `run` or `integrate` in progress. */
  job: Job<Task<I, A, E>> | undefined = undefined
  cancelled = false
  /** With metrics: when it began to wait or, once it runs, started. */
  since: bigint | undefined = undefined
  memo: unknown = undefined
  tally: Tally | undefined = undefined
  /** With `dedupe`: its id, and the tickets of the calls that joined it. */
  id: unknown = undefined
  joined: Set<Ticket<I, A, E>> | undefined = undefined
  /** Whether one of its callers has no ticket, and so never cancels. */
  pinned: boolean

  constructor(
    input: I,
    readonly origin: Origin,
    public ticket: Ticket<I, A, E> | undefined
  ) {
    super(input)
    this.pinned = ticket === undefined
    if (ticket !== undefined) ticket.task = this
  }

  /** Those of all its callers. */
  get tickets(): Array<Ticket<I, A, E>> {
    return [...(this.ticket === undefined ? [] : [this.ticket]), ...(this.joined ?? [])]
  }

  /** Takes on the caller of another task, which is given up. */
  join({ ticket }: Task<I, A, E>): void {
    if (ticket === undefined) this.pinned = true
    else {
      ticket.task = this
      this.joined = (this.joined ?? new Set()).add(ticket)
    }
  }

  /** Lets go of one caller, if another is left. */
  leave(ticket: Ticket<I, A, E>): boolean {
    const callers = Number(this.pinned) + Number(this.ticket !== undefined) + (this.joined?.size ?? 0)
    if (callers === 1) return false
    if (ticket === this.ticket) this.ticket = undefined
    else this.joined!.delete(ticket)
    return true
  }
}
