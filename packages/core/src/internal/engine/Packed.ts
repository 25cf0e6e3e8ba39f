import { Fifo } from "../Fifo.js"
import type { Origin } from "./Job.js"
import { Task, type Ticket } from "./Task.js"

/**
 * Queued tasks with consecutive indexes and no priority or key, kept as three array elements each. A long backlog of
 * Task objects would take six times the memory, and copying them is most of what the garbage collector would do.
 */
export class Packed<I, A, E> {
  size = 0
  private firstIndex = 0
  private readonly inputs = new Fifo<I>()
  private readonly origins = new Fifo<Origin>()
  private readonly tickets = new Fifo<Ticket<I, A, E> | undefined>()

  /** The Task object is given up: `shift` makes another. */
  push({ index, input, origin, ticket }: Task<I, A, E>): void {
    if (this.size++ === 0) this.firstIndex = index
    this.inputs.push(input)
    this.origins.push(origin)
    this.tickets.push(ticket)
    if (ticket !== undefined) ticket.task = undefined
  }

  /** Takes the oldest task. There must be one. */
  shift(): Task<I, A, E> {
    this.size--
    const task = new Task(this.inputs.shift(), this.origins.shift(), 0, undefined, this.tickets.shift())
    task.stage = "Queued"
    task.index = this.firstIndex++
    return task
  }
}
