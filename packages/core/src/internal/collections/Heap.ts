/** What a Heap holds. `heapIndex` is -1 while the node is in none. */
export interface Indexed {
  heapIndex: number
}

/** A binary heap whose nodes know their place, so that any of them leaves in logarithmic time. */
export class Heap<T extends Indexed> {
  readonly nodes: Array<T> = []

  constructor(private readonly precedes: (a: T, b: T) => boolean) {}

  get first(): T | undefined {
    return this.nodes.length > 0 ? this.nodes[0] : undefined
  }

  push(node: T): void {
    this.nodes.push(node)
    this.place(node, this.nodes.length - 1)
  }

  /** The node must be in this heap. */
  remove(node: T): void {
    const last = this.nodes.pop()!
    if (last !== node) this.place(last, node.heapIndex)
    node.heapIndex = -1
  }

  /** Moves the hole at `index` up or down to where `node` belongs, and fills it. */
  private place(node: T, index: number): void {
    const { nodes, precedes } = this
    while (index > 0 && precedes(node, nodes[(index - 1) >> 1]!)) index = this.fill(index, (index - 1) >> 1)
    for (let child = 2 * index + 1; child < nodes.length; child = 2 * index + 1) {
      if (child + 1 < nodes.length && precedes(nodes[child + 1]!, nodes[child]!)) child++
      if (!precedes(nodes[child]!, node)) break
      index = this.fill(index, child)
    }
    nodes[index] = node
    node.heapIndex = index
  }

  private fill(hole: number, from: number): number {
    const node = this.nodes[from]!
    this.nodes[hole] = node
    node.heapIndex = hole
    return from
  }
}
