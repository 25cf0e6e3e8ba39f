import { Queue, QueueEvents, Worker } from "bullmq"
import { type Orders, queueName } from "./cluster.js"

const batchSize = 500

export const serve = async ({ concurrency, url }: Orders): Promise<void> => {
  const options = { connection: { url }, concurrency, removeOnComplete: { count: 0 } }
  await new Worker<number, number>(queueName, async ({ data }) => data * 2, options).waitUntilReady()
}

/** Connects, sums the values of `inputs` as their events arrive, and closes. */
export const call = async (url: string, inputs: ReadonlyArray<number>): Promise<number> => {
  const connection = { url }
  // With the default length, events could be trimmed before they are read, and the sum would never be whole.
  const queue = new Queue<number>(queueName, { connection, streams: { events: { maxLen: inputs.length * 5 } } })
  const lastEventId = await queue.getBackend().publishEvent({ event: "start" }, 1)
  const events = new QueueEvents(queueName, { connection, lastEventId })
  const total = new Promise<number>((resolve) => {
    let [sum, left] = [0, inputs.length]
    events.on("completed", ({ returnvalue }) => {
      sum += Number(returnvalue)
      if (--left === 0) resolve(sum)
    })
  })
  for (let at = 0; at < inputs.length; at += batchSize) {
    await queue.addBulk(inputs.slice(at, at + batchSize).map((data) => ({ name: queueName, data })))
  }
  const sum = await total
  await Promise.all([queue.close(), events.close()])
  return sum
}
