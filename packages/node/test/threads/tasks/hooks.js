import { blockUntil, count } from "./gates.js"

let data

// Cell 0 counts setups, cell 1 teardowns.
export const setup = async (workerData) => {
  const earlier = count(workerData.cells, 0)
  await new Promise((resolve) => setImmediate(resolve))
  data = workerData
  if (earlier < (data.goodStarts ?? Infinity)) return
  if (data.otherwise === "exit") process.exit(7)
  if (data.otherwise === "hang") blockUntil(data.cells, 2)
  throw new RangeError("setup failed")
}

export const teardown = async () => {
  await new Promise((resolve) => setImmediate(resolve))
  count(data.cells, 1)
  if (data.teardown === "throw") throw new Error("teardown failed")
  if (data.teardown === "hang") blockUntil(data.cells, 2)
}

export default (input) => (input === "exit" ? process.exit(1) : data.greeting)
