/** Random uses of a Worker. */
import { FastCheck as fc } from "effect"
import { callers, cuttable, mostly, pause, type Plan, plan, sometimes, type Step, weighted } from "./plans.js"
import { type Settings, settings } from "./Service.js"

export interface Task extends Plan<Op> {
  /** Left out: a key of its own. */
  readonly key: string | undefined
  readonly priority: number
  /** What `integrate` does with its Result. */
  readonly after: ReadonlyArray<Step | Op>
  readonly integrateFails: boolean
}

export type Op =
  /** `join` is `callAsync` and then a wait for that future. */
  | { readonly op: "call" | "tryCall" | "callAsync" | "join" | "submit" | "trySubmit"; readonly task: Task }
  | { readonly op: "callAll"; readonly tasks: ReadonlyArray<Task>; readonly priority: number }
  | { readonly op: "await" | "cancel"; readonly future: number }
  | { readonly op: "resize"; readonly to: number }
  | { readonly op: "wait" | "idle" | "stop" | "pause" | "resume" | "close" | "clear" | "awaitRunning" }

export interface Scenario extends Settings {
  readonly synchronous: boolean
  readonly concurrency: number
  readonly keyed: boolean
  readonly rateLimit: { readonly limit: number; readonly interval: number } | undefined
  readonly callers: ReadonlyArray<ReadonlyArray<Step | Op>>
  /** Whether `wait` comes before the end of the scope. */
  readonly waits: boolean
}

const priority = mostly(0, 3, -1, 1, 2)
const concurrency = fc.constantFrom(1, 1, 2, 2, 3, Infinity)

/** Operations that submit `task`. Inside tasks, those that end the worker are rarer, as there are many more tasks. */
const op = (task: fc.Arbitrary<Task>, inside: boolean) =>
  cuttable(
    weighted<Op>(
      [40, fc.record({ op: fc.constantFrom("call", "tryCall", "callAsync", "callAsync"), task })],
      [inside ? 30 : 2, fc.record({ op: fc.constant("join"), task })],
      [20, fc.record({ op: fc.constantFrom("submit", "submit", "trySubmit"), task })],
      [inside ? 1 : 5, fc.record({ op: fc.constantFrom("clear", "awaitRunning") })],
      [inside ? 4 : 10, fc.record({ op: fc.constant("callAll"), tasks: fc.array(task, { maxLength: 3 }), priority })],
      [14, fc.record({ op: fc.constantFrom("await", "cancel", "cancel"), future: fc.nat(5) })],
      [5, fc.record({ op: fc.constant("resize"), to: concurrency })],
      [7, fc.record({ op: fc.constantFrom("pause", "resume", "idle") })],
      [inside ? 1 : 4, fc.record({ op: fc.constantFrom("wait", "wait", "stop", "close") })]
    )
  )

const task = (depth: number): fc.Arbitrary<Task> => {
  const inner = depth === 0 ? undefined : op(task(depth - 1), true)
  const rest = fc.record({
    key: sometimes(2, fc.constantFrom("a", "b")),
    priority,
    after: weighted<Array<Step | Op>>(
      [4, fc.constant([])],
      [1, fc.tuple(pause)],
      [inner === undefined ? 0 : 1, fc.tuple(inner ?? pause)]
    ),
    integrateFails: mostly(false, 80, true)
  })
  return fc.tuple(plan(inner), rest).map(([plan, rest]) => ({ ...plan, ...rest }))
}

const common = {
  last: settings.last,
  callers: callers(op(weighted([2, task(0)], [2, task(1)], [1, task(2)]), false)),
  waits: mostly(true, 3, false)
}

export const concurrent: fc.Arbitrary<Scenario> = fc.record({
  ...settings,
  synchronous: fc.constant(false),
  concurrency,
  keyed: mostly(false, 3, true),
  rateLimit: sometimes(4, fc.record({ limit: fc.constantFrom(1, 2, 3), interval: fc.constantFrom(2, 10, 50) })),
  ...common
})

export const synchronous: fc.Arbitrary<Scenario> = fc.record(common).map((scenario) => ({
  synchronous: true,
  concurrency: 1,
  keyed: false,
  capacity: undefined,
  gracePeriod: undefined,
  rateLimit: undefined,
  ...scenario
}))
