import { KeyMap } from "./KeyMap.js"

/** One task `T` for each id at a time, and with `remember` one in all, whose outcome `R` is then kept. */
export class Dedupe<T, R> {
  private readonly tasks = new KeyMap<T>()
  private readonly outcomes: KeyMap<R> | undefined

  constructor(remember: boolean) {
    this.outcomes = remember ? new KeyMap() : undefined
  }

  taskOf(id: unknown): T | undefined {
    return this.tasks.get(id)
  }

  outcomeOf(id: unknown): R | undefined {
    return this.outcomes?.get(id)
  }

  has(id: unknown): boolean {
    return this.taskOf(id) !== undefined || this.outcomeOf(id) !== undefined
  }

  begin(id: unknown, task: T): void {
    this.tasks.add(id, task)
  }

  /** Lets no more calls join the task. With no outcome, the next call with its id runs afresh. May be repeated. */
  end(id: unknown, task: T, outcome: R | undefined): void {
    if (this.tasks.get(id) === task) this.tasks.delete(id)
    if (outcome !== undefined && !this.has(id)) this.outcomes?.add(id, outcome)
  }
}
