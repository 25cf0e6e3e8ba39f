import { expect, it } from "@effect/vitest"
import { FunctionModel } from "./model/FunctionModel.js"
import { WorkerModel } from "./model/WorkerModel.js"
import { concurrent, type Scenario, synchronous } from "./model/workerPlans.js"
import { timeout, verify, type World } from "./model/World.js"

const play = (world: World, scenario: Scenario) => new WorkerModel(world, scenario).play()

const both = [
  "a full worker",
  "a submit cancelled",
  "a submit interrupted",
  "a refusal",
  "a running task interrupted",
  "a queued task dropped",
  "a slot lent",
  "a deadlock refused"
]

it("a Worker keeps its guarantees", { timeout }, async () => {
  const seen = await verify({ scenario: concurrent, share: 0.3, play })
  expect(seen).toEqual(
    expect.arrayContaining([
      ...both,
      "a caller waiting for room",
      "the rate limit",
      "a backlog cleared",
      "a wait for running tasks",
      "a wait behind its own key",
      "integrate failing"
    ])
  )
})

it("a synchronous Worker keeps its guarantees", { timeout }, async () => {
  const seen = await verify({ scenario: synchronous, share: 0.08, play })
  expect(seen).toEqual(expect.arrayContaining(both))
})

it("a Worker made from a function keeps its guarantees", { timeout }, async () => {
  const play = (world: World, scenario: Scenario) => new FunctionModel(world, scenario).play()
  const seen = await verify({ scenario: concurrent, share: 0.14, play })
  expect(seen).toEqual(expect.arrayContaining([...both, "a backlog cleared", "a failure that nobody received"]))
})
