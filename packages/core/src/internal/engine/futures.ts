/** Waiting for one task, and cancelling it. */
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import type { CallResult } from "../../CallResult.js"
import { type ClosedError, WouldDeadlockError } from "../../Errors.js"
import type * as Result from "../../Result.js"
import { makeTask, submit } from "./calls.js"
import { unlessDeadlocked } from "./deadlock.js"
import type { Engine } from "./Engine.js"
import { type AnyFiber, currentJob, enclosingJob, type Job } from "./Job.js"
import { spin } from "./Pacer.js"
import { type Task, Ticket } from "./Task.js"

export class Future<I, A, E, B, EB> extends Ticket<I, A, E> implements CallResult<A, E> {
  constructor(private readonly engine: Engine<I, A, E, B, EB>) {
    super()
  }

  get wait(): Effect.Effect<Result.Result<A, E>> {
    const { value } = this
    if (value !== undefined && value._tag !== "Panic") return Effect.succeed(value)
    return Effect.withFiberRuntime((fiber) => {
      const known = this.value
      if (known !== undefined) return Effect.succeed(this.read(known))
      return Effect.map(this.waitFrom(fiber), (result) => this.read(result))
    })
  }

  get tryWait(): Effect.Effect<Option.Option<Result.Result<A, E>>> {
    return Effect.sync(() => Option.fromNullable(this.value && this.read(this.value)))
  }

  get channel(): Stream.Stream<Result.Result<A, E>> {
    return Stream.fromEffect(this.wait)
  }

  get cancel(): Effect.Effect<void> {
    const { engine } = this
    return Effect.withFiberRuntime((fiber) => {
      const task = this.find()
      if (task === undefined) return Effect.void
      engine.cancel(task)
      engine.advance()
      // A task that cancels itself cannot also wait for its own end.
      if (task.stage === "Ended" || enclosingJob(fiber, engine)?.task === task) return Effect.void
      return Effect.asVoid(unlessDeadlocked(fiber, "CallResult.cancel", () => this.blockers(), this.await()))
    })
  }

  private read(result: Result.Result<A, E>): Result.Result<A, E> {
    if (result._tag === "Panic") this.engine.config.onPanicRead?.(this)
    return result
  }

  private waitFrom(fiber: AnyFiber): Effect.Effect<Result.Result<A, E>> {
    const { engine } = this
    if (fiber.getFiberRef(currentJob) === undefined) {
      const lag = this.task?.hasSlot ? spin(fiber, engine.dispatch.backlog.size) : undefined
      return lag === undefined ? this.await() : Effect.zipRight(lag, this.await())
    }
    const operation = "CallResult.wait"
    const job = enclosingJob(fiber, engine) as Job<Task<I, A, E>> | undefined
    if (job?.kind === "integrate") {
      return Effect.die(new WouldDeadlockError({ operation, reason: "integrate waits for a task of its own worker" }))
    }
    const wait = unlessDeadlocked(fiber, operation, () => this.blockers(), this.await())
    return job !== undefined && engine.config.lendSlots ? this.lending(job, wait) : wait
  }

  /** Runs `wait` with the job's slot lent, and takes a slot again however it ends. */
  private lending<X>(job: Job<Task<I, A, E>>, wait: Effect.Effect<X>): Effect.Effect<X> {
    const { engine } = this
    const { slots } = engine.dispatch
    return Effect.uninterruptibleMask((restore) => {
      const lender = job.task
      const task = this.find()
      if (lender === undefined || task === undefined) return restore(wait)
      const reclaim = slots.lend(job)
      task.onEnded = (task.onEnded ?? new Set()).add(reclaim)
      engine.advance()
      const regain = Effect.suspend(() => {
        task.onEnded!.delete(reclaim)
        reclaim()
        engine.advance()
        return slots.regained(lender)
      })
      return Effect.ensuring(restore(wait), regain)
    })
  }

  private find(): Task<I, A, E> | undefined {
    return this.engine.dispatch.backlog.taskOf(this)
  }

  /** The jobs that must end before the task can. */
  private blockers(): Array<Job> {
    const task = this.find()
    if (task?.stage === "Running") return [task.job!]
    if (task?.stage !== "Queued") return []
    return [task.line?.holder.job, this.engine.dispatch.slots.soleHolder?.job].filter((job) => job !== undefined)
  }
}

/** Like `call`, and gives the task's future. */
export const callAsync = <I, A, E, B, EB>(
  engine: Engine<I, A, E, B, EB>,
  input: I,
  priority?: number
): Effect.Effect<CallResult<A, E>, ClosedError> =>
  Effect.withFiberRuntime((fiber) => {
    const ticket = new Future(engine)
    const accepted = submit(engine, fiber, makeTask(engine, fiber, input, priority, ticket))
    const future = Effect.succeed(ticket)
    return accepted === Effect.void ? future : Effect.zipRight(accepted, future)
  })
