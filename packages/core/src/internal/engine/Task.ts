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

/** One input on its way through an engine. It is also the signal of its own Result. */
export class Task<I, A, E> extends Signal<Result.Result<A, E>> implements Linked<Task<I, A, E>>, Indexed {
  /** Offered → Queued (in the backlog) → Admitted (has a slot, waits for a lane) → Running → Ended. */
  stage: "Offered" | "Queued" | "Admitted" | "Running" | "Ended" = "Offered"
  /** How many inputs the engine accepted before this one. */
  index = 0
  hasSlot = false
  /** Whether someone can still ask for the Result. */
  watched = false
  /** The `run` or `integrate` in progress. */
  job: Job<Task<I, A, E>> | undefined = undefined
  line: KeyLine<Task<I, A, E>> | undefined = undefined
  /** Called in the step that ends the task, before its slot goes to another. */
  onEnded: Set<() => void> | undefined = undefined
  previous: Task<I, A, E> | undefined = undefined
  next: Task<I, A, E> | undefined = undefined
  heapIndex = -1

  constructor(
    public input: I,
    readonly origin: Origin,
    readonly priority: number,
    readonly key: unknown
  ) {
    super()
  }
}
