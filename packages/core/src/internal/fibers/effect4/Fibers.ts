import * as Cause from "effect/Cause"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as References from "effect/References"
import * as Scope from "effect/Scope"
import * as Tracer from "effect/Tracer"
import { BURST, type Job, type Origin, type Work } from "../Job.js"
import { originOf } from "../origin.js"
import { Pacer } from "../Pacer.js"
import { afterThisStep, type AnyFiber, currentJob, jobOf } from "./current.js"
import { type Deferrer, deferrerOf } from "./deferral.js"

/** What an engine keeps of the fiber that made it. */
export interface Home {
  readonly fiber: AnyFiber
}

export const home: Effect.Effect<Home> = Effect.withFiber((fiber) => Effect.succeed({ fiber }))

const UNINTERRUPTIBLE = { uninterruptible: true }

/** One job on its fiber. */
class Run<J extends Job> {
  fiber: AnyFiber | undefined = undefined
  effect: Effect.Effect<unknown, unknown> | undefined = undefined
  scope: Scope.Closeable | undefined = undefined
  context: Context.Context<never> | undefined = undefined

  constructor(
    readonly job: J,
    private readonly deferrer: Deferrer
  ) {}

  interrupt(): void {
    const { fiber } = this
    // A fiber that is running only takes note, and must do so before it goes on.
    if (fiber !== undefined && fiber === Fiber.getCurrent()) fiber.interruptUnsafe()
    else this.deferrer.defer(() => this.fiber?.interruptUnsafe())
  }
}

/** How each job's fiber begins. A job that ends in its first step must be able to interrupt itself too. */
const begin = Effect.withFiber((fiber) => {
  const run = jobOf(fiber)!.fiber as Run<Job>
  const { effect } = run
  run.fiber = fiber
  run.effect = undefined
  return effect!
})

const isSuccess = (effect: Effect.Effect<unknown, unknown>): effect is Exit.Success<unknown, unknown> =>
  (effect as { readonly _tag?: unknown })._tag === "Success" && Exit.isExit(effect)

/** All the fibers of one engine: one for each job, which Effect isolates, and whose children it reaps. */
export class Fibers<J extends Job> {
  readonly origin: Origin
  readonly pacer: Pacer
  /** The maker's. A fiber forgets its context when it ends. */
  private readonly base: Context.Context<never>
  private readonly run: ReturnType<typeof Effect.runForkWith<never>>
  private readonly deferrer: Deferrer
  private latest: { readonly origin: Origin; readonly context: Context.Context<never> }
  private count = 0
  private isSummoned = false
  private onClosed: (() => void) | undefined = undefined

  /** Jobs that must run one at a time need nothing here beyond their one slot. */
  constructor(
    private readonly work: Work<J>,
    { fiber }: Home,
    _exclusive: boolean
  ) {
    this.origin = originOf(fiber)
    this.pacer = new Pacer(fiber)
    this.base = fiber.context
    this.run = Effect.runForkWith(this.base)
    this.deferrer = deferrerOf(fiber)
    this.latest = { origin: this.origin, context: this.base }
  }

  /** Sees to it that every available job is taken. None begins before this returns. */
  summon(): void {
    if (this.isSummoned || this.work.available() === 0) return
    this.isSummoned = true
    this.deferrer.defer(this.startSome)
  }

  /** Starts an effect, uninterruptibly, that `close` will wait for. Gives the function that interrupts it. */
  fork(effect: Effect.Effect<unknown>): () => void {
    const fiber = this.launch(Effect.andThen(afterThisStep, effect))
    return () => this.deferrer.defer(() => fiber.interruptUnsafe())
  }

  /** Logs now, with the maker's loggers and the origin's annotations. */
  log(log: Effect.Effect<void>, { annotations }: Origin): Effect.Effect<unknown> {
    return Fiber.await(this.launch(Effect.provideService(log, References.CurrentLogAnnotations, annotations as never)))
  }

  /** Calls back once no fiber is left. There must be no more work. */
  close(callback: () => void): void {
    this.onClosed = callback
    this.pacer.release()
    if (this.count === 0) callback()
  }

  private launch(effect: Effect.Effect<unknown>): AnyFiber {
    this.count++
    const fiber = this.run(effect, UNINTERRUPTIBLE)
    fiber.addObserver(() => {
      if (--this.count === 0) this.onClosed?.()
    })
    return fiber
  }

  private readonly startSome = (): void => {
    const { pacer, work } = this
    for (let count = 0; count < BURST && work.available() > 0; count++) {
      const turn = pacer.overdue()
      if (turn !== undefined) return void this.launch(Effect.map(turn, this.startSome))
      this.start(work.take(pacer.lastSeen))
    }
    this.isSummoned = false
    this.summon()
  }

  private start(job: J): void {
    const run = (job.fiber = new Run(job, this.deferrer))
    let effect: Effect.Effect<unknown, unknown>
    try {
      effect = this.work.begin(job)
    } catch (defect) {
      effect = Effect.die(defect)
    }
    // `Effect.succeed` and `Effect.void` are their own outcome, and need no fiber.
    if (isSuccess(effect)) return this.end(run, effect)
    // oxlint-disable-next-line typescript/no-meaningless-void-operator -- The finalizer must give `undefined`, not `void`.
    run.effect = job.mayLend ? Effect.onExitPrimitive(effect, () => void job.markEnding()) : effect
    const fiber = Effect.runForkWith(this.contextOf(run))(begin)
    fiber.addObserver((exit) => this.deferrer.settle(this.closeScope, run, exit))
  }

  private contextOf(run: Run<J>): Context.Context<never> {
    const { origin, ownsScope } = run.job
    if (origin !== this.latest.origin) {
      const annotated = Context.add(this.base, References.CurrentLogAnnotations, origin.annotations as never)
      const { span } = origin
      const context =
        span === undefined
          ? Context.omit(Tracer.ParentSpan)(annotated)
          : Context.add(annotated, Tracer.ParentSpan, span)
      this.latest = { origin, context }
    }
    const context = Context.addUnsafe(this.latest.context, currentJob.key, run.job)
    return ownsScope ? (run.context = Context.add(context, Scope.Scope, (run.scope = Scope.makeUnsafe()))) : context
  }

  /** The job's Scope is closed after its children have ended, and so on another fiber. */
  private readonly closeScope = (run: Run<J>, exit: Exit.Exit<unknown, unknown>): void => {
    const finalizers = run.scope && Scope.closeUnsafe(run.scope, exit)
    if (finalizers === undefined) return this.end(run, exit)
    Effect.runForkWith(run.context!)(finalizers, UNINTERRUPTIBLE).addObserver((closed) => {
      const reasons = [exit, closed].flatMap((each) => (each._tag === "Failure" ? each.cause.reasons : []))
      this.deferrer.settle(this.end, run, closed._tag === "Success" ? exit : Exit.failCause(Cause.fromReasons(reasons)))
    })
  }

  private readonly end = ({ job }: Run<J>, exit: Exit.Exit<unknown, unknown>): void => {
    job.markEnding()
    job.fiber = undefined
    if (exit._tag === "Success") this.work.end(job, exit.value, undefined)
    else this.work.end(job, undefined, exit.cause)
  }
}
