// A genetic algorithm for a short round trip through cities. This module runs in each thread, and in the plain loop.

export interface Tour {
  /** The cities, in the order of the trip. */
  readonly order: Uint8Array
  readonly length: number
}

/** What all members of a generation are made from. */
export interface Generation {
  readonly seed: number
  readonly number: number
  /** The generation before, shortest first. */
  readonly parents: ReadonlyArray<Tour>
}

const cities = 200

/** Integers below a bound, from a linear congruential generator whose state is a hash of the keys. */
const randomFrom = (...keys: ReadonlyArray<number>) => {
  let state = keys.reduce((hash, key) => Math.imul(hash ^ (hash >>> 15) ^ key, 0x2c1b3c6d) + 1, 1)
  return (bound: number): number => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0
    return Math.floor((state / 2 ** 32) * bound)
  }
}
type Random = ReturnType<typeof randomFrom>

const place = randomFrom(0)
const map = Array.from({ length: cities }, () => [place(1000), place(1000)] as const)
const distances = Int32Array.from(map.flatMap(([x, y]) => map.map(([u, v]) => Math.round(Math.hypot(x - u, y - v)))))
const between = (order: Uint8Array, i: number, j: number) => distances[order[i]! * cities + order[j % cities]!]!

const shuffled = (random: Random): Uint8Array => {
  const order: Array<number> = []
  for (let city = 0; city < cities; city++) order.splice(random(city + 1), 0, city)
  return Uint8Array.from(order)
}

/** A stretch of one parent, then the other cities in the order of another. Shorter parents are likelier. */
const crossed = (parents: ReadonlyArray<Tour>, random: Random): Uint8Array => {
  const pick = () => parents[Math.min(random(parents.length), random(parents.length))]!.order
  const from = random(cities)
  return Uint8Array.from(new Set([...pick().subarray(from, from + random(cities)), ...pick()]))
}

/** Reverses stretches for as long as that shortens the trip. This is most of the work. */
const untangle = (order: Uint8Array): void => {
  for (let improved = true; improved;) {
    improved = false
    for (let i = 0; i < cities - 2; i++) {
      for (let j = i + 2; j < cities; j++) {
        const before = between(order, i, i + 1) + between(order, j, j + 1)
        if (between(order, i, j) + between(order, i + 1, j + 1) >= before) continue
        order.subarray(i + 1, j + 1).reverse()
        improved = true
      }
    }
  }
}

/** Builds and scores one member. Its random numbers depend on its place alone, so any thread gives the same one. */
export default (index: number, { shared }: { readonly shared: Generation }): Tour => {
  const { number, parents, seed } = shared
  if (index === 0 && parents.length > 0) return parents[0]!
  const random = randomFrom(seed, number, index)
  const order = parents.length === 0 ? shuffled(random) : crossed(parents, random)
  untangle(order)
  return { order, length: order.reduce((sum, _, stop) => sum + between(order, stop, stop + 1), 0) }
}
