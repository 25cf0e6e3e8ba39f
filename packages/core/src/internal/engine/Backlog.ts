import * as MutableHashMap from "effect/MutableHashMap"
import * as Option from "effect/Option"
import { Heap } from "../Heap.js"
import { List } from "../List.js"
import { Packed } from "./Packed.js"
import type { KeyLine, Task, Ticket } from "./Task.js"

const precedes = <I, A, E>(a: Task<I, A, E>, b: Task<I, A, E>): boolean =>
  a.priority === b.priority ? a.index < b.index : a.priority > b.priority

/**
 * Accepted tasks that have no slot yet, by priority and then by acceptance.
 *
 * A task that belongs after everything in `inOrder` goes there, so without priorities and keys the heap stays empty
 * and every operation takes constant time. Of each key only the holder is in either; the others wait in its line.
 * The latest tasks are packed, as long as they are plain. Each is unpacked once, before anything can overtake it.
 */
export class Backlog<I, A, E> {
  size = 0
  private readonly inOrder = new List<Task<I, A, E>>()
  private readonly outOfOrder = new Heap<Task<I, A, E>>(precedes)
  private readonly lines: MutableHashMap.MutableHashMap<unknown, KeyLine<Task<I, A, E>>> | undefined
  private readonly packed = new Packed<I, A, E>()

  constructor(
    keyed: boolean,
    private readonly timed: boolean
  ) {
    this.lines = keyed ? MutableHashMap.empty() : undefined
  }

  /** Whether some task needs only a slot. */
  hasNext(): boolean {
    return this.inOrder.size > 0 || this.packed.size > 0 || this.outOfOrder.nodes.length > 0
  }

  isKeyHeld(task: Task<I, A, E>): boolean {
    return this.lines !== undefined && MutableHashMap.has(this.lines, task.key)
  }

  push(task: Task<I, A, E>): void {
    const plain = this.lines === undefined && !this.timed && task.priority === 0
    if (this.size++ > 0 && plain) return this.packed.push(task)
    this.unpack()
    if (this.lines !== undefined) {
      task.line = Option.getOrUndefined(MutableHashMap.get(this.lines, task.key))
      if (task.line !== undefined) return task.line.waiting.push(task)
      MutableHashMap.set(this.lines, task.key, (task.line = { holder: task, waiting: new List() }))
    }
    this.insert(task)
  }

  /** Takes the next task to start. There must be one. */
  shift(): Task<I, A, E> {
    if (this.packed.size > 0) this.insert(this.packed.shift())
    const { head } = this.inOrder
    const { nodes } = this.outOfOrder
    const task = nodes.length > 0 && (head === undefined || precedes(nodes[0]!, head)) ? nodes[0]! : head!
    this.remove(task)
    return task
  }

  /** A holder keeps its key until `releaseKey`. */
  remove(task: Task<I, A, E>): void {
    this.size--
    if (task.line !== undefined && task.line.holder !== task) {
      task.line.waiting.remove(task)
      task.line = undefined
    } else if (task.heapIndex >= 0) this.outOfOrder.remove(task)
    else this.inOrder.remove(task)
  }

  /** Passes the task's key to the next in line, or forgets the key. */
  releaseKey(task: Task<I, A, E>): void {
    const { line } = task
    if (line === undefined) return
    task.line = undefined
    const next = line.waiting.shift()
    if (next === undefined) MutableHashMap.remove(this.lines!, task.key)
    else this.insert((line.holder = next))
  }

  /** The ticket's task, unless it has ended. */
  taskOf(ticket: Ticket<I, A, E>): Task<I, A, E> | undefined {
    while (ticket.task === undefined && ticket.value === undefined) this.insert(this.packed.shift())
    return ticket.task
  }

  /** Every task, in the order of acceptance. */
  toArray(): Array<Task<I, A, E>> {
    this.unpack()
    const lines = this.lines === undefined ? [] : MutableHashMap.values(this.lines)
    const waiting = lines.flatMap((line) => line.waiting.toArray())
    return [...this.inOrder.toArray(), ...this.outOfOrder.nodes, ...waiting].sort((a, b) => a.index - b.index)
  }

  private unpack(): void {
    while (this.packed.size > 0) this.insert(this.packed.shift())
  }

  private insert(task: Task<I, A, E>): void {
    const { last } = this.inOrder
    if (last === undefined || precedes(last, task)) this.inOrder.push(task)
    else this.outOfOrder.push(task)
  }
}
