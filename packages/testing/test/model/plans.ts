/** Random descriptions of what tasks and callers do. They are plain data, so that they print and shrink. */
import { FastCheck as fc } from "effect"
import type { Delay } from "./World.js"

export type Ending = "succeed" | "fail" | "die" | "throw" | "interrupt"

/** What any task can do. `leave` forks a fiber that it never joins, and `taint` changes a FiberRef. */
export type Step =
  { readonly op: "delay"; readonly delay: Delay } | { readonly op: "leave"; readonly cleanup: Delay } | { op: "taint" }

/** One task. `Op` is what it can do to the module under test. */
export interface Plan<Op> {
  readonly steps: ReadonlyArray<Step | Op>
  readonly ending: Ending
  /** How long its finalizer takes. */
  readonly cleanup: Delay | undefined
}

/** One of the arbitraries, each as often as the number before it says. */
export const weighted = <A>(...all: Array<readonly [number, fc.Arbitrary<A>]>): fc.Arbitrary<A> =>
  fc.oneof(...all.filter(([weight]) => weight > 0).map(([weight, arbitrary]) => ({ weight, arbitrary })))

/** `usual`, or once in `times` one of `rare`. */
export const mostly = <const A, const B>(usual: A, times: number, ...rare: Array<B>): fc.Arbitrary<A | B> =>
  weighted<A | B>([times - 1, fc.constant(usual)], [1, fc.constantFrom(...rare)])

export const sometimes = <A>(times: number, arbitrary: fc.Arbitrary<A>): fc.Arbitrary<A | undefined> =>
  weighted<A | undefined>([times - 1, fc.constant(undefined)], [1, arbitrary])

export const delay = weighted<Delay>(
  [4, fc.record({ yields: fc.nat(12) })],
  [4, fc.record({ millis: fc.constantFrom(1, 2, 10, 100) })],
  [1, fc.constant("quiet")]
)

export const pause: fc.Arbitrary<Step> = fc.record({ op: fc.constant("delay" as const), delay })

const step = weighted<Step>(
  [6, pause],
  [1, fc.record({ op: fc.constant("leave" as const), cleanup: delay })],
  [1, fc.constant({ op: "taint" })]
)

/** A task that does `op` in half of its steps, and ends badly once in `badEvery`. */
export const plan = <Op = never>(op?: fc.Arbitrary<Op>, badEvery = 4): fc.Arbitrary<Plan<Op>> =>
  fc.record({
    steps: fc.array(op === undefined ? step : fc.oneof(step, op), { maxLength: 3 }),
    ending: mostly("succeed", badEvery, "fail", "die", "throw", "interrupt"),
    cleanup: sometimes(4, delay)
  })

/** An operation, whose fiber is interrupted after `cut` if that is there. */
export type Cut<Op> = Op & { readonly cut: Delay | undefined }

export const cuttable = <Op extends object>(op: fc.Arbitrary<Op>): fc.Arbitrary<Cut<Op>> =>
  fc.tuple(op, sometimes(5, delay)).map(([op, cut]) => ({ ...op, cut }))

/** What some fibers do at once. */
export const callers = <Op>(op: fc.Arbitrary<Op>): fc.Arbitrary<Array<Array<Op | Step>>> =>
  fc.array(fc.array(weighted<Op | Step>([5, op], [1, pause]), { minLength: 1, maxLength: 6 }), {
    minLength: 1,
    maxLength: 3
  })
