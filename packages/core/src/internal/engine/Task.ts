import type * as Result from "../../Result.js"
import type { Indexed } from "../Heap.js"
import type { Linked, List } from "../List.js"
import { Signal } from "../Signal.js"
import type { Job, Origin } from "./Job.js"

/** The tasks of one key. The holder may run; the others wait for it, in order. */
export interface KeyLine<T extends Linked<T>> {
  holder: T
  readonly waiting: List<T>
}

/** How a caller follows its task, and the signal of the Result. */
export class Ticket<I, A, E> extends Signal<Result.Result<A, E>> {
  /** Undefined while the task is packed in the backlog, and once it has ended. */
  task: Task<I, A, E> | undefined = undefined
  /** Whether its holder will no longer look at the Result. */
  abandoned = false
}

/** One input on its way through an engine. */
export class Task<I, A, E> implements Linked<Task<I, A, E>>, Indexed {
  /** Offered → Queued (in the backlog) → Admitted (has a slot, waits for a lane) → Running → Ended. */
  stage: "Offered" | "Queued" | "Admitted" | "Running" | "Ended" = "Offered"
  /** How many inputs the engine accepted before this one. */
  index = 0
  hasSlot = false
  result: Result.Result<A, E> | undefined = undefined
  /** With metrics: when the task was accepted or, once it runs, started. */
  since = 0n
  /** The `run` or `integrate` in progress. */
  job: Job<Task<I, A, E>> | undefined = undefined
  line: KeyLine<Task<I, A, E>> | undefined = undefined
  /** Called in the step that ends the task, before its slot goes to another. */
  onEnded: Set<() => void> | undefined = undefined
  previous: Task<I, A, E> | undefined = undefined
  next: Task<I, A, E> | undefined = undefined
  heapIndex = -1

  constructor(
    readonly input: I,
    readonly origin: Origin,
    readonly priority: number,
    readonly key: unknown,
    public ticket: Ticket<I, A, E> | undefined
  ) {
    if (ticket !== undefined) ticket.task = this
  }
}
