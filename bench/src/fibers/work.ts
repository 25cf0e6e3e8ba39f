/** The task of every suite on fibers. It does next to nothing, so what is measured is the cost of running it. */
export const task = async (n: number): Promise<number> => n * 2

export const CONCURRENCY = 16

export const range = (count: number, first = 0): Array<number> => {
  const all: Array<number> = []
  for (let n = first; n < first + count; n++) all.push(n)
  return all
}

export const sum = (values: Iterable<number>): number => {
  let total = 0
  for (const value of values) total += value
  return total
}

/** The sum of `task` over `range(count)`. */
export const expected = (count: number): number => count * (count - 1)

export function* numbers(count: number): Iterable<number> {
  for (let n = 0; n < count; n++) yield n
}

/** `task`, for runs with `size` at once: each waits until that many do, and then all of them go on. */
export const inCrowds = (size: number): typeof task => {
  let waiting: Array<() => void> = []
  return (n) =>
    new Promise((resolve) => {
      if (waiting.push(() => resolve(n * 2)) < size) return
      for (const go of waiting) go()
      waiting = []
    })
}

/** The task of a batch. */
export type Batch = (inputs: ReadonlyArray<number>) => Promise<Array<number>>
