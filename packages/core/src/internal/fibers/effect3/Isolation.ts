import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as FiberRef from "effect/FiberRef"
import * as FiberRefs from "effect/FiberRefs"
import * as Scope from "effect/Scope"
import * as Tracer from "effect/Tracer"
import type { Job, Origin } from "../Job.js"
import { type AnyFiber, currentJob } from "./current.js"
import { LazyScope } from "./LazyScope.js"

const closeLate = (scope: Scope.CloseableScope) => Scope.close(scope, Exit.void)

/**
 * Makes one fiber look fresh to each job that it runs.
 *
 * The fiber is given FiberRefs backed by a Map that is kept here. FiberRefs are copied on write, so a job that changes
 * any of them moves the fiber off that Map. Writing the next job into the Map and reading it back through the fiber
 * therefore tells whether anything needs restoring, at a fraction of the cost of `getFiberRefs`, which copies.
 */
export class Isolation {
  private readonly base: FiberRefs.FiberRefs
  private refs!: FiberRefs.FiberRefs
  private services!: Context.Context<never>
  private origin!: Origin
  private own: LazyScope | undefined = undefined
  private readonly install = Effect.updateFiberRefs(() => this.refs)

  constructor(
    private readonly fiber: AnyFiber,
    private readonly baseOrigin: Origin
  ) {
    this.base = fiber.getFiberRefs()
    this.adopt(baseOrigin)
  }

  /** Whether the job has used a Scope of its own, which `closeScope` must then close. */
  get hasScope(): boolean {
    return this.own?.scope !== undefined
  }

  /** Makes `job` the current one. Gives the effect that must run before it, if any must. */
  enter(job: Job): Effect.Effect<void> | undefined {
    const { fiber } = this
    if (job.origin !== this.origin) this.adopt(job.origin)
    this.refs.locals.set(currentJob, [[fiber.id(), job]])
    if (!job.ownsScope && this.own === undefined)
      return fiber.getFiberRef(currentJob) === job ? undefined : this.install
    this.own = job.ownsScope ? new LazyScope(this.services.unsafeMap) : undefined
    const services = this.own === undefined ? this.services : Context.unsafeMake(this.own)
    this.refs.locals.set(FiberRef.currentContext, [[fiber.id(), services]])
    return this.install
  }

  /** The job has ended. */
  leave(): void {
    if (this.own !== undefined) this.own.close = closeLate
  }

  /** Lets go of whatever the last job put into FiberRefs. */
  clear(): Effect.Effect<void> {
    if (this.origin !== this.baseOrigin || this.own !== undefined) this.adopt(this.baseOrigin)
    this.own = undefined
    return this.install
  }

  /** Does what the end of a fiber would: interrupts the fibers that the job forked, and waits for them. */
  reap(): Effect.Effect<void> {
    return Effect.flatMap(this.fiber.children, Fiber.interruptAll)
  }

  closeScope(exit: Exit.Exit<unknown, unknown>): Effect.Effect<void> {
    return Effect.suspend(() => (this.hasScope ? Scope.close(this.own!.scope!, exit) : Effect.void))
  }

  private adopt(origin: Origin): void {
    const locals = new Map(this.base.locals)
    const id = this.fiber.id()
    this.origin = origin
    this.services = FiberRefs.getOrDefault(this.base, FiberRef.currentContext)
    if (origin.span !== this.services.unsafeMap.get(Tracer.ParentSpan.key)) {
      this.services =
        origin.span === undefined
          ? Context.omit(Tracer.ParentSpan)(this.services)
          : Context.add(this.services, Tracer.ParentSpan, origin.span)
      locals.set(FiberRef.currentContext, [[id, this.services]])
    }
    if (origin.annotations !== this.baseOrigin.annotations) {
      locals.set(FiberRef.currentLogAnnotations, [[id, origin.annotations]])
    }
    this.refs = FiberRefs.unsafeMake(locals)
  }
}
