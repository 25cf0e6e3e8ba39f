/** What a List holds. A node is in at most one list at a time. */
export interface Linked<T> {
  previous: T | undefined
  next: T | undefined
}

/** A FIFO that links its nodes to each other, so that any of them leaves in constant time and nothing is allocated. */
export class List<T extends Linked<T>> {
  head: T | undefined = undefined
  last: T | undefined = undefined
  size = 0

  push(node: T): void {
    node.previous = this.last
    if (this.last === undefined) this.head = node
    else this.last.next = node
    this.last = node
    this.size++
  }

  shift(): T | undefined {
    const node = this.head
    if (node !== undefined) this.remove(node)
    return node
  }

  /** The node must be in this list. */
  remove(node: T): void {
    if (node.previous === undefined) this.head = node.next
    else node.previous.next = node.next
    if (node.next === undefined) this.last = node.previous
    else node.next.previous = node.previous
    node.previous = node.next = undefined
    this.size--
  }

  toArray(): Array<T> {
    const nodes: Array<T> = []
    for (let node = this.head; node !== undefined; node = node.next) nodes.push(node)
    return nodes
  }
}
