import { Effect } from "effect"

/** A setting that fibers change at once, as the values that it may have. */
export class Knob<A> {
  values: Array<A>
  private changing = 0
  private changes = 0

  constructor(initial: A) {
    this.values = [initial]
  }

  /** Runs a change. Its value is certain once it returns, unless another change overlapped it. */
  change(value: A, effect: Effect.Effect<void>): Effect.Effect<void> {
    const begin = Effect.sync(() => {
      this.values.push(value)
      return { alone: this.changing++ === 0, number: ++this.changes }
    })
    return Effect.acquireUseRelease(
      begin,
      ({ alone, number }) =>
        Effect.map(effect, () => {
          if (alone && number === this.changes) this.values = [value]
        }),
      () => Effect.sync(() => this.changing--)
    )
  }

  /** Takes the value that is reported when every fiber is suspended. Answers whether it could be that. */
  settle(value: A): boolean {
    const possible = this.values.includes(value)
    this.values = [value]
    return possible
  }
}
