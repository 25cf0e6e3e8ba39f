export interface Linked<Call> {
  /** Older calls have lower ids. */
  readonly id: number
  readonly waiting: number
  previous: Call | undefined
  next: Call | undefined
}

/** The calls that have waiting inputs, oldest first. Linked, so that a cancelled call leaves at once. */
export class Backlog<Call extends Linked<Call>> {
  first: Call | undefined = undefined
  /** Gives the defect for new calls, while there is no thread for them and none is expected. */
  refusal: (() => unknown) | undefined = undefined
  private last: Call | undefined = undefined

  /** A call that comes back from a thread regains its place, which is near the front. */
  add(call: Call): void {
    if (this.has(call)) return
    let next = this.last === undefined || this.last.id < call.id ? undefined : this.first
    while (next !== undefined && next.id < call.id) next = next.next
    const previous = next === undefined ? this.last : next.previous
    this.link(previous, call)
    this.link(call, next)
  }

  remove(call: Call): void {
    if (!this.has(call)) return
    this.link(call.previous, call.next)
    call.previous = call.next = undefined
  }

  /** How many inputs are waiting. It stops counting at `limit`. */
  count(limit: number): number {
    let count = 0
    for (let call = this.first; call !== undefined && count < limit; call = call.next) count += call.waiting
    return count
  }

  private has(call: Call): boolean {
    return call.previous !== undefined || this.first === call
  }

  private link(previous: Call | undefined, next: Call | undefined): void {
    if (previous === undefined) this.first = next
    else previous.next = next
    if (next === undefined) this.last = previous
    else next.previous = previous
  }
}
