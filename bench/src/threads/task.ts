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
