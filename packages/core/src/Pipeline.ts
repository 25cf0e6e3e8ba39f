/**
 * Named steps over a typed context. Start with `make`, add steps with `pipe`, and `run` the pipeline any number of
 * times. A bad argument anywhere in it is an `InvalidOptionError` defect of `run`, before the first step.
 */
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import type { Pipeable } from "effect/Pipeable"
import type { Predicate } from "effect/Predicate"
import type * as Stream from "effect/Stream"
import type { Contravariant, Covariant } from "effect/Types"
import type { StepError } from "./Errors.js"
import * as checked from "./internal/checks/options.js"
import * as children from "./internal/pipeline/children.js"
import * as plan from "./internal/pipeline/plan.js"
import * as Result from "./Result.js"
import type { Buffer } from "./Source.js"

declare const Types: unique symbol

/** A Pipeline whose next step gets a `C`. */
export interface Giving<out C> {
  readonly [Types]: { readonly context: Covariant<C> }
}

/** Takes an `I` and gives a `C`, or an `X` if it aborts. Its steps fail with `E` and need `R`. */
export interface Pipeline<in I, out C = I, out E = never, out R = never, out X = never> extends Pipeable {
  readonly [Types]: {
    readonly input: Contravariant<I>
    readonly context: Covariant<C>
    readonly error: Covariant<E>
    readonly services: Covariant<R>
    readonly aborted: Covariant<X>
  }
}

/** The context after a step that gives `B`. Giving nothing keeps `C`. */
export type Next<C, B> = B extends void ? C : B

/** Adds a step that needs the context `C`, gives `B`, fails with `E` and needs `R`. */
export type Step<C, B, E = never, R = never> = <I, C0, E0, R0, X>(
  self: Pipeline<I, C0, E0, R0, X> & Giving<C>
) => Pipeline<I, Next<C0, B>, E0 | E, R0 | R, X>

/** A StepError of `E`, or nothing if no step can fail. */
export type Wrapped<E> = [E] extends [never] ? never : StepError<E>

/** The option of a step that may be skipped. */
export interface When<in C> {
  /** The step runs only if this holds. Otherwise the context stays as it is, and no hook is called. */
  readonly when: Predicate<C> | undefined
}

/** The options of a step with a handler. */
export interface Handled<in C, in B, in E, out H, out EH, out RH> extends Partial<When<C>> {
  /**
   * Gets the step's Result, panics included, and the context it was given. Its outcome replaces the step's. If it gives
   * nothing, the pipeline goes on with the step's value, or else with that context. Not called if the run is interrupted.
   */
  readonly handler: (result: Result.Result<B, E>, context: C) => Effect.Effect<H, EH, RH>
}

type Run = (context: unknown) => plan.Work
type Options = Partial<Handled<unknown, unknown, unknown, unknown, unknown, never>>

const adding = (parts: Partial<plan.Parts>): never => ((self: plan.Plan) => self.add(parts)) as never

const addingStep = (step: plan.Step, check?: () => void): never => {
  const checkStep = () => {
    checked.check(typeof step.name === "string" && step.name !== "", "name", "a string that is not empty", step.name)
    checked.checkType("when", "function", step.when)
    check?.()
  }
  return adding({ steps: [step], checks: [checkStep] })
}

// A bare predicate in place of the options would be ignored, and the step would always run.
const checkOptions = (given: unknown): void =>
  checked.check(given === undefined || typeof given === "object", "options", "an object, such as { when }", given)

/**
 * A pipeline without steps, over the context `C`.
 *
 * @example
 * ```ts
 * import { Pipeline } from "@parallelizer/core"
 * import { Effect } from "effect"
 *
 * const count = Pipeline.make<string>().pipe(
 *   Pipeline.step("split", (text) => Effect.succeed(text.split(" "))),
 *   Pipeline.step("count", (words) => Effect.succeed(words.length))
 * )
 * console.log(await Effect.runPromise(Pipeline.run(count, "one two three"))) // Output: 3
 * ```
 */
export const make = <C = void>(): Pipeline<C> => new plan.Plan() as never

/** Adds a step. What `run` gives is the next context, and giving nothing keeps the present one. */
export const step: {
  <C, B, E, R, H, EH, RH>(
    name: string,
    run: (context: C) => Effect.Effect<B, E, R>,
    options: Handled<C, B, E, H, EH, RH> & { readonly when?: undefined }
  ): Step<C, H extends void ? B | void : H, EH, R | RH>
  <C, B, E, R, H, EH, RH>(
    name: string,
    run: (context: C) => Effect.Effect<B, E, R>,
    options: Handled<C, B, E, H, EH, RH>
  ): Step<C, (H extends void ? B : H) | void, EH, R | RH>
  <C, B, E, R>(name: string, run: (context: C) => Effect.Effect<B, E, R>, options: When<C>): Step<C, B | void, E, R>
  <C, B, E, R>(name: string, run: (context: C) => Effect.Effect<B, E, R>): Step<C, B, E, R>
} = (name: string, given: unknown, options?: unknown) => {
  const run = given as Run
  const { handler, when } = (options ?? {}) as Options
  const handled: Run = (context) =>
    Effect.flatMap(Effect.exit(Effect.suspend(() => run(context))), (exit) =>
      Effect.map(handler!(Result.fromExit(exit), context), (value) =>
        value === undefined && exit._tag === "Success" ? exit.value : value
      )
    )
  const action = plan.named((context) => (handler === undefined ? run(context) : handled(context)))
  return addingStep({ name, when, action }, () => {
    checked.checkFunction("run", run)
    checkOptions(options)
    checked.checkType("handler", "function", handler)
  })
}

const nesting =
  (pipeline: unknown): plan.Action =>
  (context, place) =>
    plan.execute(pipeline as plan.Plan, context, place)

/** Adds a pipeline as one step. It inherits this one's hooks, and its `abort` and finalizers are its own. */
export const nested: {
  <C, B, E, R, X>(name: string, pipeline: Pipeline<C, B, E, R, X>, options: When<C>): Step<C, B | X | void, E, R>
  <C, B, E, R, X>(name: string, pipeline: Pipeline<C, B, E, R, X>): Step<C, B | X, E, R>
} = (name: string, pipeline: unknown, options?: Options) =>
  addingStep({ name, when: options?.when, action: nesting(pipeline) }, () => {
    plan.checkPlan("pipeline", pipeline)
    checkOptions(options)
  })

/** A side of `ifElse`: what `step` or `nested` would take. */
export type Branch<C, B, E, R, X> = ((context: C) => Effect.Effect<B, E, R>) | Pipeline<C, B, E, R, X>

/** Adds a step that runs one of two branches. */
export const ifElse = <C, B1, B2, E1 = never, R1 = never, X1 = never, E2 = never, R2 = never, X2 = never>(
  name: string,
  condition: Predicate<C>,
  onTrue: Branch<C, B1, E1, R1, X1>,
  onFalse: Branch<C, B2, E2, R2, X2>
): Step<C, B1 | X1 | B2 | X2, E1 | E2, R1 | R2> => {
  const action: plan.Action = (context, place) => {
    const branch = condition(context as C) ? onTrue : onFalse
    return (typeof branch === "function" ? plan.named(() => (branch as Run)(context)) : nesting(branch))(context, place)
  }
  return addingStep({ name, when: undefined, action }, () => {
    checked.checkFunction("condition", condition)
    if (typeof onTrue !== "function") plan.checkPlan("onTrue", onTrue)
    if (typeof onFalse !== "function") plan.checkPlan("onFalse", onFalse)
  })
}

/** Adds a step that ends this pipeline with its present context. A pipeline that this one is nested in goes on. */
export const abort = <C>(
  name: string,
  options?: When<C>
): (<I, C0, E, R, X>(self: Pipeline<I, C0, E, R, X> & Giving<C>) => Pipeline<I, C0, E, R, X | C0>) =>
  addingStep({ name, when: (options as Options | undefined)?.when, action: () => Effect.void, last: true }, () =>
    checkOptions(options)
  )

/** A step as a hook sees it. `path` names the steps that it is nested in, and ends with `name`. */
export interface StepInfo {
  readonly name: string
  readonly path: ReadonlyArray<string>
}

/** Runs `hook` before each step of this pipeline, wherever it is added, and of those nested in it or run as children. */
export const beforeStep = <R = never>(
  hook: (step: StepInfo, context: unknown) => Effect.Effect<unknown, never, R>
): Step<unknown, void, never, R> =>
  adding({ hooks: [hook as never], checks: [() => checked.checkFunction("hook", hook)] })

/**
 * Runs `f` when this pipeline has ended, wherever it is added, with the outcome and the context that the run began with.
 * It sees panics and interruption too, cannot be interrupted, and leaves the outcome as it is.
 */
export const finalizer = <I, R = never>(
  f: (result: Result.Result<unknown, StepError>, context: I) => Effect.Effect<unknown, never, R>
): (<C, E, R0, X>(self: Pipeline<I, C, E, R0, X>) => Pipeline<I, C, E, R0 | R, X>) =>
  adding({ finalizers: [f as never], checks: [() => checked.checkFunction("finalizer", f)] })

/** Children, each one `Pipeline.run(child, context)` or any other Effect. They are pulled as there is room for them. */
export type Children<A, E, R, ES = never, RS = never> =
  | Iterable<Effect.Effect<A, E, R>>
  | AsyncIterable<Effect.Effect<A, E, R>>
  | Effect.Effect<Iterable<Effect.Effect<A, E, R>>, ES, RS>
  | Stream.Stream<Effect.Effect<A, E, R>, ES, RS>
  | Buffer<Effect.Effect<A, E, R>, ES>

/** Adds a step that runs children. `P` is what stands between its name and its supplier. */
export type Parent<P extends ReadonlyArray<unknown>> = <
  C,
  A,
  E = never,
  R = never,
  ES = never,
  RS = never,
  B = void,
  EH = never,
  RH = never
>(
  name: string,
  ...rest: [
    ...P,
    supplier: (context: C) => Children<A, E, R, ES, RS>,
    handler?: (context: C, results: Array<Result.Result<A, E>>) => Effect.Effect<B, EH, RH>
  ]
) => Step<C, B, ES | EH, R | RS | RH>

const addingChildren = (
  name: string,
  size: number | undefined,
  supplier: unknown,
  handler: unknown,
  check?: () => void
) => {
  const action = children.runChildren(size ?? "unbounded", supplier as Run, handler as children.Handler | undefined)
  return addingStep({ name, when: undefined, action }, () => {
    check?.()
    checked.checkFunction("supplier", supplier)
    checked.checkType("handler", "function", handler)
  })
}

/**
 * Adds a step that runs all its children at once, waits for them, and gives `handler` their Results in supply order.
 * With no handler, failed children are logged. If the supplier fails, or on interruption, children are interrupted and
 * awaited.
 */
export const fanOut: Parent<[]> = (name, supplier, handler) => addingChildren(name, undefined, supplier, handler)

/** `fanOut` with `size` children at a time, started in supply order. `size` is 1 or more. */
export const workerPool: Parent<[size: number]> = (name, size, supplier, handler) =>
  addingChildren(name, size, supplier, handler, () => checked.integer("size", 1, size))

/** Options of `run`. */
export interface RunOptions<out W extends boolean = boolean> {
  /** With `false`, the run fails with the step's own error and not with a StepError. */
  readonly wrapErrors?: W | undefined
}

/** The effect of a run that gives `A`. `W` is its `wrapErrors`. */
export type Running<A, E, R, W> = Effect.Effect<A, W extends false ? E : Wrapped<E>, R>

/**
 * Runs the steps in order, each in a span of its name, and gives the last context. The first failure stops the run.
 * Interruption reaches the running step, and waits for it and for the finalizers.
 */
export const run: {
  <C, E, R, X>(self: Pipeline<void, C, E, R, X>): Running<C | X, E, R, true>
  <I, C, E, R, X, W extends boolean = true>(
    self: Pipeline<I, C, E, R, X>,
    context: NoInfer<I>,
    options?: RunOptions<W>
  ): Running<C | X, E, R, W>
  <I, W extends boolean = true>(
    context: I,
    options?: RunOptions<W>
  ): <C, E, R, X>(self: Pipeline<I, C, E, R, X>) => Running<C | X, E, R, W>
} = dual(
  (args) => args[0] instanceof plan.Plan,
  (self: plan.Plan, context: unknown, { wrapErrors = true }: RunOptions = {}) =>
    children.inPlace((place) => {
      plan.checkPlan("pipeline", self)
      checked.checkType("wrapErrors", "boolean", wrapErrors)
      const all = plan.execute(self, context, place)
      return wrapErrors ? all : plan.mapErrors(all, (wrapped) => (wrapped as StepError).error)
    })
)
