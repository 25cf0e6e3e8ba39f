import type { Indexed } from "../collections/Heap.js"
import type { Linked } from "../collections/List.js"

/** What an input costs under each of some rates, which are kept to tell when they have been replaced. */
export interface Costs {
  readonly rates: object
  readonly each: ReadonlyArray<number>
}

/** What scheduling knows of a task. It is in one list or heap at a time, which `stage` tells. */
export class Entry<I = unknown> implements Linked<Entry<I>>, Indexed {
  /**
   * Offered (not accepted yet) → Delayed → Queued → Admitted (has a slot, and waits for a fiber) → Running → Ended.
   * A retry goes from Running back to Delayed or Queued.
   */
  stage: "Offered" | "Delayed" | "Queued" | "Admitted" | "Running" | "Ended" = "Offered"
  /** How many inputs were accepted before this one. */
  index = 0
  priority = 0
  /** Milliseconds from its acceptance until it may start. */
  delay = 0
  /** When its delay ends, or the time that it waits for a batch to fill. */
  dueAt: number | undefined = undefined
  key: unknown = undefined
  /** The state of its key, from its acceptance on. Only `Keys` looks inside. */
  line: unknown = undefined
  /** Its key's place in the rotation. */
  turn = 0
  hasSlot = false
  holdsKey = false
  /** Whether rate limits leave it out. */
  unrated = false
  costs: Costs | undefined = undefined
  keyCosts: Costs | undefined = undefined
  previous: this | undefined = undefined
  next: this | undefined = undefined
  heapIndex = -1

  constructor(readonly input: I) {}
}
