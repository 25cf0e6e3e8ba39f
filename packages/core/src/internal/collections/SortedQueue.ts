import { Heap, type Indexed } from "./Heap.js"
import { type Linked, List } from "./List.js"

/**
 * A priority queue for nodes that mostly arrive in order. One that belongs after all in the list goes there, in
 * constant time, and only the others go into a heap.
 */
export class SortedQueue<T extends Linked<T> & Indexed> {
  size = 0
  private readonly inOrder = new List<T>()
  private outOfOrder: Heap<T> | undefined = undefined

  constructor(private readonly precedes: (a: T, b: T) => boolean) {}

  get first(): T | undefined {
    const { head } = this.inOrder
    const top = this.outOfOrder?.first
    return top !== undefined && (head === undefined || this.precedes(top, head)) ? top : head
  }

  push(node: T): void {
    this.size++
    const { last } = this.inOrder
    if (last === undefined || this.precedes(last, node)) this.inOrder.push(node)
    else (this.outOfOrder ??= new Heap(this.precedes)).push(node)
  }

  /** The node must be in this queue. */
  remove(node: T): void {
    this.size--
    if (node.heapIndex >= 0) this.outOfOrder!.remove(node)
    else this.inOrder.remove(node)
  }

  /** Every node, in no particular order. */
  toArray(): Array<T> {
    return this.inOrder.toArray().concat(this.outOfOrder?.nodes ?? [])
  }
}
