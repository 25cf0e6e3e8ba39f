import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import { constVoid } from "effect/Function"
import { forkDetached } from "#effect/names"
import type { OutputError } from "../../Errors.js"
import type { StreamName } from "../../Stdio.js"
import { Condition, paced, Signal, type Spawn } from "../engine/index.js"
import type { Memory } from "./Memory.js"
import { contentOf, type Piece, Spool } from "./Spool.js"

/** After an interruption, a write that two looks this many milliseconds apart both find in progress is given up. */
const PATIENCE = 500

export type Sink = (stream: StreamName, bytes: Uint8Array) => Effect.Effect<void, OutputError>

/**
 * The output whose turn has come, and the one fiber that prints it, a piece at a time. Because that fiber is no task's,
 * a logger can print without waiting, and interrupting a task never tears a write.
 */
export class Outlet {
  /** Call `wake` after adding to it. */
  readonly due = new Spool()
  /** Set once nothing more will be printed: what every write ends with from then on. */
  verdict: Exit.Exit<void, OutputError> | undefined = undefined
  private printing: Piece | undefined = undefined
  private fiber: ReturnType<Spawn> | undefined = undefined
  private readonly changed = new Condition()
  private closed = false

  constructor(
    private readonly sink: Sink,
    private readonly memory: Memory,
    private readonly spawn: Spawn,
    private readonly onVerdict: () => void
  ) {}

  wake(): void {
    if (this.fiber !== undefined) this.changed.notify()
    else if (this.due.size > 0) this.fiber = this.spawn(this.print())
  }

  /** Waits until what is due now has been printed. Call it in the step that runs what it gives. */
  caughtUp(): Effect.Effect<void, OutputError> {
    const piece = this.due.last ?? this.printing
    if (piece === undefined) return this.verdict ?? Effect.void
    return Effect.flatMap((piece.printed ??= new Signal()).await(), () => this.verdict ?? Effect.void)
  }

  /**
   * Runs `endTasks`, prints the rest, and ends the fiber. Must be run uninterruptibly. That would let a reader that does
   * not read hold an interruption up for ever, so in a `hurry` such a reader is given up on.
   */
  close(endTasks: Effect.Effect<void>, hurry: boolean): Effect.Effect<void> {
    const giveUpIfStuck = (during: Effect.Effect<void>) =>
      Effect.suspend(() => {
        const before = this.printing
        return Effect.map(during, () => {
          if (before === undefined || before !== this.printing) return
          this.end(Exit.void)
          this.fiber?.interrupt()
        })
      })
    const finish = Effect.suspend(() => {
      this.closed = true
      this.changed.notify()
      return Effect.asVoid(this.fiber?.ended ?? Effect.void)
    })
    if (!hurry) return Effect.andThen(endTasks, finish)
    const watch = forkDetached(Effect.interruptible(Effect.forever(giveUpIfStuck(Effect.sleep(PATIENCE)))))
    return Effect.acquireUseRelease(watch, () => Effect.andThen(giveUpIfStuck(endTasks), finish), Fiber.interrupt)
  }

  /** Rests while nothing is due. Once closed it ends instead, and a daemon that writes later starts it again. */
  private print(): Effect.Effect<void> {
    const loop = paced((pacer) =>
      Effect.whileLoop({
        while: () => {
          const goesOn = this.verdict === undefined && (this.due.size > 0 || !this.closed)
          if (!goesOn) this.fiber = undefined
          return goesOn
        },
        body: (): Effect.Effect<unknown, OutputError> => {
          // A task and this fiber wake each other through microtasks, for ever if the stream never has to wait.
          const pause = pacer.overdue()
          if (pause !== undefined) return pause
          const piece = (this.printing = this.due.shift())
          return piece === undefined ? this.changed.next().await() : this.sink(piece.stream, contentOf(piece))
        },
        step: () => {
          const piece = this.printing
          if (piece === undefined) return
          this.printing = undefined
          this.memory.release(piece.length)
          piece.printed?.done(true)
        }
      })
    )
    // The fiber starts uninterruptible, so that the handler runs however the loop ends.
    return Effect.matchCause(Effect.interruptible(loop), {
      onSuccess: constVoid,
      onFailure: (cause) => this.end(Exit.failCause(cause))
    })
  }

  private end(verdict: Exit.Exit<void, OutputError>): void {
    if (this.verdict !== undefined) return
    this.verdict = verdict
    this.memory.dissolve()
    // First, so that a task learns of its interruption before its write fails.
    this.onVerdict()
    for (let piece = this.printing ?? this.due.shift(); piece !== undefined; piece = this.due.shift()) {
      piece.printed?.done(true)
    }
    this.printing = undefined
  }
}
