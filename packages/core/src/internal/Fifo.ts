const BLOCK = 128

interface Block<T> {
  readonly items: Array<T | undefined>
  next: Block<T> | undefined
}

/** A FIFO in linked blocks: an item costs one array element, nothing is copied, and nothing that has left is kept. */
export class Fifo<T> {
  private first: Block<T> = { items: [], next: undefined }
  private last = this.first
  private read = 0

  push(item: T): void {
    if (this.last.items.length === BLOCK) this.last = this.last.next = { items: [], next: undefined }
    this.last.items.push(item)
  }

  /** Takes the oldest item. There must be one. */
  shift(): T {
    if (this.read === BLOCK) {
      this.first = this.first.next!
      this.read = 0
    }
    const { items } = this.first
    const item = items[this.read] as T
    items[this.read++] = undefined
    return item
  }
}
