import { Signal } from "#fibers/Signal"
import type { Linked, List } from "../collections/List.js"

/** Waits for the tasks that have a slot now to start. They start in order, so a wait follows only the last of them. */
export class StartWaits<T extends Linked<T>> {
  private readonly byTask = new Map<T, Array<Signal<true>>>()

  constructor(private readonly admitted: List<T>) {}

  /** Nothing, if no task is about to start. */
  signal(): Signal<true> | undefined {
    const { last } = this.admitted
    if (last === undefined) return undefined
    if (!this.byTask.has(last)) this.byTask.set(last, [new Signal()])
    return this.byTask.get(last)![0]
  }

  /** Call this while the task is still in the list, whether it is about to start or to be cancelled. */
  leaving(task: T): void {
    const signals = this.byTask.size === 0 ? undefined : this.byTask.get(task)
    if (signals === undefined) return
    const { previous } = task
    this.byTask.delete(task)
    if (previous === undefined) for (const signal of signals) signal.done(true)
    else this.byTask.set(previous, signals.concat(this.byTask.get(previous) ?? []))
  }
}
