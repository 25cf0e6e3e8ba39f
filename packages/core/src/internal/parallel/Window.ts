import { Condition } from "../engine/index.js"

/** The values between the tasks and the consumer. `room` is how many more inputs may be read. */
export class Window<B> {
  readonly changed = new Condition()
  readonly widened = new Condition()
  /** Notified when half of the window is due, so that it is refilled while the other half runs. */
  readonly ripened = new Condition()
  /** The values whose turn has come. */
  due: Array<B> = []
  /** Values that wait for an earlier one, by index. */
  private readonly early = new Map<number, B>()
  private readonly half: number
  private nextIndex = 0
  private handedOut = 0

  constructor(
    public room: number,
    private readonly ordered: boolean
  ) {
    this.half = room / 2
  }

  get isRipe(): boolean {
    return this.due.length >= this.half
  }

  put(index: number, value: B): void {
    if (this.ordered && index !== this.nextIndex) return void this.early.set(index, value)
    this.due.push(value)
    for (this.nextIndex++; this.early.size > 0 && this.early.has(this.nextIndex); this.nextIndex++) {
      this.due.push(this.early.get(this.nextIndex)!)
      this.early.delete(this.nextIndex)
    }
    this.changed.notify()
    if (this.isRipe) this.ripened.notify()
  }

  /** Hands over those that are due. The first counts as consumed now, and the rest when the consumer is back. */
  take(): Array<B> {
    const values = this.due
    this.due = []
    this.handedOut = values.length - 1
    this.widen(1)
    return values
  }

  /** The consumer is back for more. */
  consumed(): void {
    this.widen(this.handedOut)
    this.handedOut = 0
  }

  private widen(count: number): void {
    this.room += count
    if (count > 0) this.widened.notify()
  }
}
