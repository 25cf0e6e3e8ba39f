/** The task of every suite on fibers. It does next to nothing, so what is measured is the cost of running it. */
export const task = async (n: number): Promise<number> => n * 2

export const CONCURRENCY = 16

export const range = (count: number): Array<number> => Array.from({ length: count }, (_, index) => index)

export const sum = (values: Iterable<number>): number => {
  let total = 0
  for (const value of values) total += value
  return total
}

/** The sum of `task` over `range(count)`. */
export const expected = (count: number): number => count * (count - 1)
