import * as Cause from "effect/Cause"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { type DurationInput, forkDetached, Timeout } from "#effect/names"
import type * as Result from "../../Result.js"
import * as options from "../checks/options.js"
import { Condition, type Engine, Failures } from "../engine/index.js"

type Jobs<E> = Engine<Effect.Effect<unknown, E>, unknown, E>

/** The time from one failed `wait` to the next. Everyone who waits in it gets the same failure. */
class Round<E> {
  readonly failures = new Failures<E | Timeout>()
  waiters = 0
  /** Set when the round is cut short: the waits for the jobs that were interrupted then, until each is over. */
  interrupted: Set<Effect.Effect<Result.Result<unknown, E>>> | undefined = undefined
  cause: Cause.Cause<E | Timeout> | undefined = undefined
}

/** What `Group.wait` waits for. A failure is only noted until someone waits; then it cuts the round short. */
export class Rounds<E> {
  private current = new Round<E>()
  private readonly changed = new Condition()

  constructor(private readonly engine: () => Jobs<E>) {}

  /** A job is `watched` if a round that interrupted it will look at its Result. */
  onResult(result: Result.Result<unknown, E>, watched: boolean): void {
    if (!watched && (result._tag === "Failure" || result._tag === "Panic")) this.fail(this.current, result.cause)
    else if (this.engine().outstanding() === 1) this.changed.notify()
  }

  wait(timeout: DurationInput | undefined): Effect.Effect<void, E | Timeout> {
    const enter = Effect.sync(() => {
      const round = this.current
      round.waiters++
      if (round.failures.cause !== undefined) this.cutShort(round)
      return round
    })
    // A wait that succeeds leaves in that very step, or its timeout or a later failure would cut short the next jobs.
    let succeeded = false
    const outcome = (round: Round<E>) =>
      this.outcome(round, () => {
        succeeded = true
        round.waiters--
      })
    const leave = (round: Round<E>) =>
      !succeeded && --round.waiters === 0 && round.interrupted !== undefined
        ? Effect.andThen(
            this.cleanUp(round),
            Effect.suspend(() => this.logRest(round))
          )
        : Effect.void
    if (timeout === undefined) return Effect.acquireUseRelease(enter, outcome, leave)

    const millis = options.millis("timeout", timeout)
    const expire = (round: Round<E>) =>
      Effect.map(Effect.interruptible(Effect.sleep(millis)), () => {
        const error = new Timeout(`Group.wait timed out after ${Duration.format(Duration.millis(millis))}`)
        if (!succeeded && round.interrupted === undefined && this.engine().outstanding() > 0)
          this.fail(round, Cause.fail(error))
      })
    const timed = (round: Round<E>) =>
      Effect.acquireUseRelease(forkDetached(expire(round)), () => outcome(round), Fiber.interrupt)
    return Effect.acquireUseRelease(enter, timed, leave)
  }

  /** Logs the failure that no `wait` has reported. */
  logRest(round: Round<E> = this.current): Effect.Effect<void> {
    const cause = round.failures.take()
    return cause === undefined ? Effect.void : Effect.logError("Group: a task failed, and nobody waits for it", cause)
  }

  private note(round: Round<E>, cause: Cause.Cause<E | Timeout>): void {
    if (!round.failures.add(cause)) void this.engine().report("a task panicked, after too many others to keep", cause)
  }

  private fail(round: Round<E>, cause: Cause.Cause<E | Timeout>): void {
    this.note(round, cause)
    if (round.waiters > 0) this.cutShort(round)
  }

  private cutShort(round: Round<E>): void {
    this.current = new Round()
    round.interrupted = new Set(this.engine().cancelAll())
    this.changed.notify()
  }

  /** Waits for the interrupted jobs, and adds what they panicked with to the round's failure. */
  private cleanUp(round: Round<E>): Effect.Effect<void> {
    return Effect.forEach(
      [...(round.interrupted ?? [])],
      (ended) =>
        Effect.map(ended, (result) => {
          if (round.interrupted!.delete(ended) && result._tag === "Panic") this.note(round, result.cause)
        }),
      { discard: true }
    )
  }

  private outcome(round: Round<E>, onSuccess: () => void): Effect.Effect<void, E | Timeout> {
    return Effect.suspend(() => {
      if (round.interrupted !== undefined) {
        return Effect.flatMap(this.cleanUp(round), () => Effect.failCause((round.cause ??= round.failures.take()!)))
      }
      if (this.engine().outstanding() === 0) return Effect.succeed(onSuccess())
      return Effect.flatMap(this.changed.next().await(), () => this.outcome(round, onSuccess))
    })
  }
}
