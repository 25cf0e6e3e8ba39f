import { expect, it } from "@effect/vitest"
import { WorkerModel } from "./model/WorkerModel.js"
import { concurrent, type Scenario, synchronous } from "./model/workerPlans.js"
import { timeout, verify, type World } from "./model/World.js"

const play = (world: World, scenario: Scenario) => new WorkerModel(world, scenario).play()

const both = ["a refusal", "a running task interrupted", "a queued task dropped", "a slot lent", "a deadlock refused"]

it("a Worker keeps its guarantees", { timeout }, async () => {
  const seen = await verify({ scenario: concurrent, share: 0.4, play })
  expect(seen).toEqual(
    expect.arrayContaining([
      ...both,
      "a caller waiting for room",
      "the rate limit",
      "a wait behind its own key",
      "integrate failing"
    ])
  )
})

it("a synchronous Worker keeps its guarantees", { timeout }, async () => {
  const seen = await verify({ scenario: synchronous, share: 0.1, play })
  expect(seen).toEqual(expect.arrayContaining(both))
})
