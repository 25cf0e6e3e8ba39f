// Cells of shared memory, through which a test and its tasks count events and hold each other up.
export const count = (cells, index) => {
  const before = Atomics.add(cells, index, 1)
  Atomics.notify(cells, index)
  return before
}

export const blockUntil = (cells, index, atLeast = 1) => {
  for (let now = Atomics.load(cells, index); now < atLeast; now = Atomics.load(cells, index)) {
    Atomics.wait(cells, index, now)
  }
}

export const until = async (cells, index, atLeast = 1) => {
  while (Atomics.load(cells, index) < atLeast) await new Promise((resolve) => setTimeout(resolve, 1))
}
