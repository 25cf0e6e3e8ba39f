import { Signal } from "#fibers/Signal"

/** A condition that fibers wait for, again and again. Each `notify` releases those waiting at that moment. */
export class Condition {
  private signal: Signal<true> | undefined = undefined

  get isAwaited(): boolean {
    return this.signal !== undefined
  }

  /** The signal of the next `notify`. Take it in the same step as the check that found the condition false. */
  next(): Signal<true> {
    return (this.signal ??= new Signal())
  }

  notify(): void {
    this.signal?.done(true)
    this.signal = undefined
  }
}
