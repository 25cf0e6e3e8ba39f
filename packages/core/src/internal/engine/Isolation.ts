import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as FiberRef from "effect/FiberRef"
import * as FiberRefs from "effect/FiberRefs"
import * as Tracer from "effect/Tracer"
import { type AnyFiber, currentJob, type Job, type Origin } from "./Job.js"

/**
 * Makes one fiber look fresh to each job that it runs.
 *
 * The fiber is given FiberRefs backed by a Map that is kept here. FiberRefs are copied on write, so a job that changes
 * any of them moves the fiber off that Map. Writing the next job into the Map and reading it back through the fiber
 * therefore tells whether anything needs restoring, at a fraction of the cost of `getFiberRefs`, which copies.
 */
export class Isolation {
  private readonly base: FiberRefs.FiberRefs
  private refs: FiberRefs.FiberRefs
  private origin: Origin
  private readonly install = Effect.updateFiberRefs(() => this.refs)

  constructor(
    private readonly fiber: AnyFiber,
    private readonly baseOrigin: Origin
  ) {
    this.base = fiber.getFiberRefs()
    this.refs = this.refsFor((this.origin = baseOrigin))
  }

  /** Makes `job` the current one. Gives the effect that must run before it, if any must. */
  enter(job: Job): Effect.Effect<void> | undefined {
    if (job.origin !== this.origin) this.refs = this.refsFor((this.origin = job.origin))
    this.refs.locals.set(currentJob, [[this.fiber.id(), job]])
    return this.fiber.getFiberRef(currentJob) === job ? undefined : this.install
  }

  /** Lets go of whatever the last job put into FiberRefs. */
  clear(): Effect.Effect<void> {
    if (this.origin !== this.baseOrigin) this.refs = this.refsFor((this.origin = this.baseOrigin))
    return this.install
  }

  /** Does what the end of a fiber would: interrupts the fibers that the job forked, and waits for them. */
  reap(): Effect.Effect<void> {
    return Effect.flatMap(this.fiber.children, Fiber.interruptAll)
  }

  private refsFor(origin: Origin): FiberRefs.FiberRefs {
    const locals = new Map(this.base.locals)
    if (origin.span !== this.baseOrigin.span) {
      const services = FiberRefs.getOrDefault(this.base, FiberRef.currentContext)
      const context =
        origin.span === undefined
          ? Context.omit(Tracer.ParentSpan)(services)
          : Context.add(services, Tracer.ParentSpan, origin.span)
      locals.set(FiberRef.currentContext, [[this.fiber.id(), context]])
    }
    if (origin.annotations !== this.baseOrigin.annotations) {
      locals.set(FiberRef.currentLogAnnotations, [[this.fiber.id(), origin.annotations]])
    }
    return FiberRefs.unsafeMake(locals)
  }
}
