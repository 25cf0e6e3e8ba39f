const BLOCK = 64

const blank = Array.from({ length: BLOCK }, () => undefined)

class Block<T> {
  readonly items: Array<T | undefined> = blank.slice()
  next: Block<T> | undefined = undefined
}

/** A FIFO in linked blocks: an item costs one array element, nothing is copied, and nothing that has left is kept. */
export class Fifo<T> {
  private first = new Block<T>()
  private last = this.first
  private read = 0
  private written = 0

  push(item: T): void {
    if (this.written === BLOCK) {
      this.last = this.last.next = new Block()
      this.written = 0
    }
    this.last.items[this.written++] = item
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
