import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as FiberRef from "effect/FiberRef"
import type * as FiberRefs from "effect/FiberRefs"
import * as Scope from "effect/Scope"
import * as Tracer from "effect/Tracer"
import type { Job, Origin } from "../Job.js"
import { type AnyFiber, currentJob } from "./current.js"
import { LazyScope } from "./LazyScope.js"

const closeLate = (scope: Scope.CloseableScope) => Scope.close(scope, Exit.void)

/**
 * Makes one fiber look fresh to each job that it runs.
 *
 * The FiberRefs that the fiber started with are kept here, and written in place. Effect copies them whenever it changes
 * them or hands them out, which moves the fiber off these. Writing the next job into them and reading it back through the
 * fiber therefore tells whether anything needs restoring, at a fraction of the cost of a copy.
 */
export class Isolation {
  private readonly base: Context.Context<never>
  private origin: Origin
  /** The maker's services with the origin's span, and what the FiberRefs hold: those, or those and a job's Scope. */
  private services: Context.Context<never>
  private context: Context.Context<never>
  private own: LazyScope | undefined = undefined

  /** The fiber must not have begun. */
  constructor(
    private readonly fiber: AnyFiber,
    private readonly refs: FiberRefs.FiberRefs,
    private readonly baseOrigin: Origin
  ) {
    this.base = this.services = this.context = fiber.currentContext
    this.origin = baseOrigin
    if (baseOrigin.span !== fiber.currentSpan) this.adopt(baseOrigin)
  }

  /** Whether the job has used a Scope of its own, which `closeScope` must then close. */
  get hasScope(): boolean {
    return this.own?.scope !== undefined
  }

  /** Makes `job` the current one. Gives the effect that must run before it, if any must. */
  enter(job: Job): Effect.Effect<void> | undefined {
    if (job.origin !== this.origin) this.adopt(job.origin)
    this.write(currentJob, job)
    this.own = job.ownsScope ? new LazyScope(this.services.unsafeMap) : undefined
    const context = this.own === undefined ? this.services : Context.unsafeMake(this.own as never)
    const isShown = context === this.context || this.show(context)
    return isShown && this.fiber.getFiberRef(currentJob) === job ? undefined : this.install()
  }

  /** The job has ended. */
  leave(): void {
    if (this.own !== undefined) this.own.close = closeLate
  }

  /** Lets go of whatever the last job put into FiberRefs. Gives the effect that must run for that, if any must. */
  clear(): Effect.Effect<void> | undefined {
    const last = this.refs.locals.get(currentJob)?.[0][1]
    if (this.origin !== this.baseOrigin) this.adopt(this.baseOrigin)
    this.own = undefined
    const isShown = this.services === this.context || this.show(this.services)
    this.write(currentJob, undefined)
    return isShown && (last === undefined || this.fiber.getFiberRef(currentJob) !== last) ? undefined : this.install()
  }

  /** Does what the end of a fiber would: interrupts the fibers that the job forked, and waits for them. */
  reap(): Effect.Effect<void> {
    return Effect.flatMap(this.fiber.children, Fiber.interruptAll)
  }

  closeScope(exit: Exit.Exit<unknown, unknown>): Effect.Effect<void> {
    return Effect.suspend(() => (this.hasScope ? Scope.close(this.own!.scope!, exit) : Effect.void))
  }

  private install(): Effect.Effect<void> {
    return Effect.updateFiberRefs(() => this.refs)
  }

  private write<A>(ref: FiberRef.FiberRef<A>, value: A): void {
    this.refs.locals.set(ref, [[this.fiber.id(), value]])
  }

  /** A fiber keeps its services and span beside its FiberRefs too. Answers whether it took the new ones. */
  private show(context: Context.Context<never>): boolean {
    const { fiber, origin } = this
    this.write(FiberRef.currentContext, (this.context = context))
    return (
      Reflect.set(fiber, "currentContext", context) &&
      (fiber.currentSpan === origin.span || Reflect.set(fiber, "currentSpan", origin.span))
    )
  }

  private adopt(origin: Origin): void {
    const { base } = this
    const { annotations, span } = origin
    if (annotations !== this.origin.annotations) this.write(FiberRef.currentLogAnnotations, annotations as never)
    this.origin = origin
    if (span === base.unsafeMap.get(Tracer.ParentSpan.key)) this.services = base
    else
      this.services =
        span === undefined ? Context.omit(Tracer.ParentSpan)(base) : Context.add(base, Tracer.ParentSpan, span)
  }
}
