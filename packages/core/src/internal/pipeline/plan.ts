/** A Pipeline without its types, and how it runs. */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Pipeable from "effect/Pipeable"
import { finalizing } from "#effect/names"
import { StepError } from "../../Errors.js"
import * as Result from "../../Result.js"
import * as options from "../checks/options.js"

export type Work<A = unknown> = Effect.Effect<A, unknown>
export type Hook = (
  step: { readonly name: string; readonly path: ReadonlyArray<string> },
  context: unknown
) => Work<unknown>
export type Finalizer = (result: Result.Result<unknown, unknown>, context: unknown) => Work

/** What a pipeline inherits from the step that it runs in. */
export interface Place {
  readonly path: ReadonlyArray<string>
  readonly hooks: ReadonlyArray<Hook>
}

export const top: Place = { path: [], hooks: [] }

/** Gives the next context, or undefined to keep it, and fails only with StepErrors. */
export type Action = (context: unknown, place: Place) => Work

export interface Step {
  readonly name: string
  readonly when: ((context: unknown) => boolean) | undefined
  readonly action: Action
  /** Whether the pipeline ends after this step. */
  readonly last?: boolean
}

export interface Parts {
  readonly steps: ReadonlyArray<Step>
  readonly hooks: ReadonlyArray<Hook>
  readonly finalizers: ReadonlyArray<Finalizer>
  /** Throw if the pipeline was built from bad arguments. They run before its first step, where that is a defect. */
  readonly checks: ReadonlyArray<() => void>
}

export class Plan {
  constructor(readonly parts: Parts = { steps: [], hooks: [], finalizers: [], checks: [] }) {}

  pipe(): unknown {
    return Pipeable.pipeArguments(this, arguments)
  }

  add({ checks = [], finalizers = [], hooks = [], steps = [] }: Partial<Parts>): Plan {
    const { parts } = this
    return new Plan({
      steps: parts.steps.concat(steps),
      hooks: parts.hooks.concat(hooks),
      finalizers: parts.finalizers.concat(finalizers),
      checks: parts.checks.concat(checks)
    })
  }
}

export const checkPlan = (option: string, given: unknown): void => {
  options.check(given instanceof Plan, option, "a Pipeline", given)
  for (const check of (given as Plan).parts.checks) check()
}

/** Changes the typed errors of an effect, and keeps the rest of its cause. */
export const mapErrors = (effect: Work, f: (error: unknown) => unknown): Work =>
  Effect.matchCauseEffect(effect, {
    onSuccess: Effect.succeed,
    onFailure: (cause) => Effect.failCause(Cause.map(cause, f))
  })

/** The Action that runs a user's effect, and gives its errors the step's name. */
export const named =
  (run: Action): Action =>
  (context, place) =>
    mapErrors(
      Effect.suspend(() => run(context, place)),
      (error) => new StepError({ step: place.path.at(-1)!, path: place.path, error })
    )

const runSteps = ({ hooks, steps }: Parts, first: unknown, outer: Place): Work =>
  Effect.gen(function* () {
    let context = first
    const all = outer.hooks.concat(hooks)
    for (const { action, last, name, when } of steps) {
      if (when !== undefined && !when(context)) continue
      const path = [...outer.path, name]
      const before = Effect.forEach(all, (hook) => hook({ name, path }, context), { discard: true })
      const step = Effect.flatMap(before, () => action(context, { path, hooks: all }))
      const next = yield* Effect.withSpan(step, name, { captureStackTrace: false })
      if (next !== undefined) context = next
      if (last) break
    }
    return context
  })

/** Runs the steps and then the finalizers, the last added first. */
export const execute = ({ parts }: Plan, context: unknown, place: Place): Work =>
  parts.finalizers.reduceRight(
    (effect, finalizer) =>
      finalizing(effect, (exit) => finalizer(Result.fromExit(exit), context) as Effect.Effect<void>),
    runSteps(parts, context, place)
  )
