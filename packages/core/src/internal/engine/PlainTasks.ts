import { Fifo } from "../collections/Fifo.js"
import type { Origin } from "../fibers/Job.js"
import type { Compact } from "../scheduling/Backlog.js"
import { Task, type Ticket } from "./Task.js"

/** Tasks with consecutive indexes and one origin. */
interface Stretch {
  readonly origin: Origin
  firstIndex: number
  length: number
  next: Stretch | undefined
}

/**
 * Queued tasks with no priority, key or delay, kept as two array elements each. A long backlog of Task objects would take
 * ten times the memory, and copying them is most of what the garbage collector would do.
 */
export class PlainTasks<I, A, E> implements Compact<Task<I, A, E>> {
  size = 0
  private first: Stretch | undefined = undefined
  private last: Stretch | undefined = undefined
  /** An input, then its ticket. */
  private items: Fifo<unknown> | undefined = undefined

  get firstIndex(): number {
    return this.first!.firstIndex
  }

  push(input: I, origin: Origin, index: number, ticket: Ticket<I, A, E> | undefined): void {
    const { last } = this
    if (last !== undefined && last.origin === origin && last.firstIndex + last.length === index) last.length++
    else {
      this.last = { origin, firstIndex: index, length: 1, next: undefined }
      if (last === undefined) this.first = this.last
      else last.next = this.last
    }
    this.size++
    const items = (this.items ??= new Fifo())
    items.push(input)
    items.push(ticket)
  }

  shift(): Task<I, A, E> {
    const first = this.first!
    const items = this.items!
    const task = new Task(items.shift() as I, first.origin, items.shift() as Ticket<I, A, E> | undefined)
    task.stage = "Queued"
    task.index = first.firstIndex++
    if (--first.length === 0) this.first = first.next
    if (--this.size === 0) this.last = undefined
    return task
  }
}
