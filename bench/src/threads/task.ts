/** Steps of a xorshift generator: CPU work that cannot be optimized away. Zero steps are a no-op. */
export default (steps: number): number => {
  let state = steps + 1
  for (let step = 0; step < steps; step++) {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
  }
  return state
}

/** Gives a small record, of the kind that most tasks do. */
export const describe = (id: number): { id: number; name: string; tags: Array<string> } => ({
  id,
  name: `item ${id}`,
  tags: ["new", "small"]
})

export const awaitOften = async (count: number): Promise<number> => {
  let sum = 0
  for (let turn = 0; turn < count; turn++) sum += await Promise.resolve(1)
  return sum
}
