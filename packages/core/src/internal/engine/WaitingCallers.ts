import * as Effect from "effect/Effect"
import { suspendUntil } from "#fibers/Signal"
import { withInterruptibility } from "#fibers/current"
import type { ClosedError } from "../../Errors.js"
import { Heap } from "../collections/Heap.js"
import { SortedQueue } from "../collections/SortedQueue.js"
import type { Entry } from "../scheduling/Entry.js"
import { KeyMap } from "../scheduling/KeyMap.js"
import { NOT_YET, NOW } from "../scheduling/Limit.js"
import type { Scheduler } from "../scheduling/Scheduler.js"
import type { Watch } from "./deadlock.js"
import type { AnyOf } from "./Job.js"

/** How many inputs are accepted in one step, before other fibers get a turn. */
export const SLICE = 1024

type Offered = Entry & { readonly id: unknown }

/** What the callers wait to get into. */
export interface Host<T extends Offered> {
  readonly scheduler: Scheduler<T>
  /** The error for callers, once no more are let in. */
  refusal(inner: boolean): ClosedError | undefined
  /** When the task fits, its key apart. With no task: when it is worth producing one. */
  roomAt(task: T | undefined, now: number): number
  /** False for a task that will not wait in the backlog: it joins another, or has panicked already. */
  needsRoom(task: T): boolean
  /** Whether fibers are so far behind that no source should be read, whatever room there is. */
  isCrowded(): boolean
  accept(task: T): void
  advance(): void
  /** Advances once other fibers have had a turn. */
  advanceSoon(): void
}

/** What a caller has to hand in. */
export interface Offer<T> {
  /** A task that was produced and not yet accepted. */
  task: T | undefined
  /** Produces the next task, or nothing at the end. It runs the user's iterator, so it may throw. */
  readonly more: (() => T | undefined) | undefined
  /** Whether `more` is asked before there is room, so that the caller returns as soon as its last task is accepted. */
  readonly lookAhead: boolean
  /** Gives what the caller runs once its one task was accepted. */
  readonly onAccepted?: (() => Effect.Effect<void>) | undefined
  /** Given if the caller is part of a job, with the jobs that keep a task from finding room. */
  readonly watch: Watch | undefined
  readonly blockers: (task: T | undefined) => Iterable<AnyOf>
}

class Caller<T> {
  order = 0
  /** Where it waits. Undefined before and after. */
  queue: SortedQueue<Caller<T>> | undefined = undefined
  resume!: (effect: Effect.Effect<void, ClosedError>) => void
  previous: Caller<T> | undefined = undefined
  next: Caller<T> | undefined = undefined
  heapIndex = -1

  constructor(readonly offer: Offer<T>) {}
}

const cameFirst = <T>(a: Caller<T>, b: Caller<T>): boolean => a.order < b.order

/** The callers that have stepped aside for one key. */
class Aside<T> extends SortedQueue<Caller<T>> {
  /** The heap that it is in on behalf of its first caller, and its place there. */
  among: Heap<Aside<T>> | undefined = undefined
  rank = 0
  heapIndex = -1

  moveTo(heap: Heap<Aside<T>> | undefined, rank = 0): void {
    this.among?.remove(this)
    this.among = heap
    this.rank = rank
    heap?.push(this)
  }
}

const ranksFirst = <T>(a: Aside<T>, b: Aside<T>): boolean => a.rank < b.rank

/**
 * Callers that wait for room, first come first served. The engine takes their tasks as room appears, so a caller with
 * many is woken once, not once for each. One whose key is full steps aside until that key changes, and keeps its order.
 */
export class WaitingCallers<T extends Offered> {
  size = 0
  /** When time alone may make room. */
  nextAt = NOT_YET
  private arrivals = 0
  private readonly line = new SortedQueue<Caller<T>>(cameFirst)
  private aside: KeyMap<Aside<T>> | undefined = undefined
  /** Keys with no room that would let their first caller start at once, if the worker did, by that caller's order. */
  private readonly eager = new Heap<Aside<T>>(ranksFirst)
  /** Keys with no room that will do so at some time, by that time. */
  private readonly timed = new Heap<Aside<T>>(ranksFirst)
  /** With `dedupe`: the callers by the id of their task, and those that may join a task that was just accepted. */
  private readonly byId: KeyMap<Set<Caller<T>>> | undefined
  private readonly joiners = new Set<Caller<T>>()
  private readonly watched = new Set<Caller<T>>()

  constructor(
    private readonly host: Host<T>,
    dedupes: boolean
  ) {
    this.byId = dedupes ? new KeyMap() : undefined
  }

  /** Whether the task can be accepted now, without passing anybody. */
  hasRoom(task: T, now: number): boolean {
    if (this.line.size > 0 || this.aside?.get(task.key) !== undefined) return false
    return this.host.roomAt(task, now) === NOW && this.fitsKey(task, this.arrivals, now)
  }

  /** Joins the line until all of the offer is accepted. After an interruption no more of it is. */
  wait(offer: Offer<T>): Effect.Effect<void, ClosedError> {
    const caller = new Caller(offer)
    const join = (interruptible: boolean) =>
      suspendUntil<void, ClosedError>((resume) => {
        const refusal = this.host.refusal(false)
        if (refusal !== undefined) return resume(Effect.fail(refusal))
        caller.resume = resume
        caller.order = this.arrivals++
        this.size++
        this.move(caller, this.line)
        this.hold(caller, offer.task)
        this.host.advance()
        if (offer.watch === undefined || caller.queue === undefined) return
        // Who is in line gets nowhere before the first does.
        const blockers = () => offer.blockers((caller.queue === this.line ? this.line.first! : caller).offer.task)
        offer.watch.begin({ blockers, interruptible })
        this.watched.add(caller)
        this.refuseIfDeadlocked(caller)
      })
    // Not a canceller of the suspension, which an interruption straight after the registration would skip.
    return Effect.onInterrupt(offer.watch === undefined ? join(true) : withInterruptibility(join), () =>
      Effect.sync(() => {
        this.release(caller, Effect.void)
        this.host.advance()
      })
    )
  }

  /** Accepts as much as there is room for. */
  admit(now: number): void {
    const { timed } = this
    this.nextAt = NOT_YET
    while (timed.first !== undefined && timed.first.rank <= now) this.move(timed.first.first!, this.line)
    this.serve(now)
    if (timed.first !== undefined) this.nextAt = Math.min(this.nextAt, timed.first.rank)
  }

  /** Puts the first caller that has stepped aside for the key back in line. */
  keyChanged(key: unknown): void {
    const first = this.aside?.isEmpty === false ? this.aside.get(key)?.first : undefined
    if (first !== undefined) this.move(first, this.line)
  }

  /** A task with this id was accepted, so calls with the same need no room. */
  idAccepted(id: unknown): void {
    for (const caller of this.byId!.get(id) ?? []) this.joiners.add(caller)
  }

  /** Looks for cycles of waits again, as is needed when the one job that was not waiting has ended. */
  recheck(): void {
    for (const caller of this.watched) this.refuseIfDeadlocked(caller)
  }

  /** Turns everyone away. */
  close(): void {
    const all = [this.line, ...(this.aside?.values() ?? [])].flatMap((queue) => queue.toArray())
    for (const caller of all.sort((a, b) => a.order - b.order))
      this.release(caller, Effect.fail(this.host.refusal(false)!))
  }

  private serve(now: number): void {
    const { host } = this
    for (let count = 0; count < SLICE; count++) {
      if (this.joiners.size > 0) this.acceptJoiners()
      if (this.eager.first !== undefined) this.recall(this.eager.first.first!, now)
      const caller = this.line.first
      if (caller === undefined) return
      const { lookAhead, task } = caller.offer
      if (task === undefined) {
        if (!lookAhead && (host.isCrowded() || !this.isNow(host.roomAt(undefined, now)))) return
        this.produce(caller)
      } else if (lookAhead && host.isCrowded()) return
      else if (!host.needsRoom(task)) this.accept(caller, task)
      else if (host.scheduler.keyCapacity !== undefined && this.stepsAside(caller, task, now)) continue
      else if (this.isNow(host.roomAt(task, now))) this.accept(caller, task)
      else return
    }
    host.advanceSoon()
  }

  private isNow(at: number): boolean {
    if (at !== NOW && at < this.nextAt) this.nextAt = at
    return at === NOW
  }

  private stepsAside(caller: Caller<T>, task: T, now: number): boolean {
    const { keyCapacity, keys } = this.host.scheduler
    let queue = (this.aside ??= new KeyMap()).get(task.key)
    const isFirst = queue === undefined || cameFirst(caller, queue.first!)
    if (isFirst && this.fitsKey(task, caller.order, now)) return false
    if (queue === undefined) this.aside.add(task.key, (queue = new Aside<T>(cameFirst)))
    this.move(caller, queue)
    if (!isFirst) return true
    const at = keyCapacity!.needsRoom(task) ? NOT_YET : keys!.allowsAt(task, now)
    if (at === NOW) queue.moveTo(this.eager, caller.order)
    else queue.moveTo(at === NOT_YET ? undefined : this.timed, at)
    return true
  }

  /** A task whose key is full fits if it starts at once, unless an earlier caller waits for the worker to do the same. */
  private fitsKey(task: T, order: number, now: number): boolean {
    const { keyCapacity } = this.host.scheduler
    if (keyCapacity === undefined || !keyCapacity.isFull(task)) return true
    return (this.eager.first?.rank ?? order) >= order && keyCapacity.allowsAt(task, now) === NOW
  }

  /** Puts an eager caller back in line, if its turn has come and its task would start at once. */
  private recall(caller: Caller<T>, now: number): void {
    const { first } = this.line
    if (first !== undefined && cameFirst(first, caller)) return
    if (this.isNow(this.host.scheduler.startsAt(caller.offer.task, now))) this.move(caller, this.line)
  }

  private acceptJoiners(): void {
    for (const caller of this.joiners) {
      this.joiners.delete(caller)
      if (!this.host.needsRoom(caller.offer.task!)) this.accept(caller, caller.offer.task!)
    }
  }

  private accept(caller: Caller<T>, task: T): void {
    const { offer } = caller
    if (caller.queue !== this.line) this.move(caller, this.line)
    this.hold(caller, undefined)
    this.host.accept(task)
    this.keyChanged(task.key)
    if (offer.more === undefined) this.release(caller, offer.onAccepted?.() ?? Effect.void)
  }

  private produce(caller: Caller<T>): void {
    try {
      const task = caller.offer.more!()
      if (task === undefined) this.release(caller, Effect.void)
      // The iterator may have closed the engine, and so released its own caller.
      else if (caller.queue !== undefined) this.hold(caller, task)
    } catch (defect) {
      this.release(caller, Effect.die(defect))
    }
  }

  /** Sets the task that the caller has in hand. */
  private hold(caller: Caller<T>, task: T | undefined): void {
    const { byId } = this
    const before = caller.offer.task
    caller.offer.task = task
    if (byId === undefined) return
    this.joiners.delete(caller)
    const sharers = before && byId.get(before.id)
    if (sharers?.delete(caller) && sharers.size === 0) byId.delete(before!.id)
    if (task !== undefined && !byId.get(task.id)?.add(caller)) byId.add(task.id, new Set([caller]))
  }

  private move(caller: Caller<T>, to: SortedQueue<Caller<T>> | undefined): void {
    const from = caller.queue
    if (from instanceof Aside && from.first === caller) {
      from.moveTo(undefined)
      if (from.size === 1) this.aside!.delete(caller.offer.task!.key)
    }
    from?.remove(caller)
    caller.queue = to
    to?.push(caller)
  }

  private refuseIfDeadlocked(caller: Caller<T>): void {
    const error = caller.offer.watch!.check()
    if (error === undefined) return
    this.release(caller, Effect.die(error))
    this.host.advanceSoon()
  }

  private release(caller: Caller<T>, effect: Effect.Effect<void, ClosedError>): void {
    if (caller.queue === undefined) return
    const { task, watch } = caller.offer
    this.move(caller, undefined)
    this.hold(caller, undefined)
    if (--this.size === 0) this.nextAt = NOT_YET
    if (watch !== undefined && this.watched.delete(caller)) watch.end()
    if (task !== undefined) this.keyChanged(task.key)
    caller.resume(effect)
  }
}
