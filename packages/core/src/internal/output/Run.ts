import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type { Concurrency } from "effect/Types"
import { redirect } from "#effect/console"
import { hasInterruptsOnly } from "#effect/names"
import type { OutputError } from "../../Errors.js"
import type * as Result from "../../Result.js"
import { Stdio } from "../../Stdio.js"
import * as options from "../checks/options.js"
import { type Configure, type Engine, type Spawn, spawner } from "../engine/index.js"
import { logPanics } from "../parallel/loop.js"
import { Printer } from "./Printer.js"
import * as settings from "./settings.js"

type Given = settings.Given & { readonly concurrency?: Concurrency | undefined }

/** How inputs become tasks. */
export interface Tasks<I, A, E> {
  readonly capacity: number
  readonly tagOf: (input: I, index: number) => Exclude<settings.Text, string>
  readonly taskOf: (input: I, index: number) => Effect.Effect<A, E>
}

/** One `forEach` or group: joins an engine to a printer, and keeps the Results. */
export class Run<I, A, E> {
  static make<I, A, E>(subject: string, given: Given): Effect.Effect<Run<I, A, E>, never, Stdio> {
    return Effect.zipWith(Stdio, spawner, (target, spawn) => new Run(subject, given, target, spawn))
  }

  private readonly printer: Printer
  private readonly kept: Array<Result.Result<A, E> | undefined> = []
  private resultsSeen = false
  private engine: (() => Engine<I, A, E>) | undefined = undefined
  private failureSeen = false

  private constructor(
    private readonly subject: string,
    private readonly given: Given,
    target: Stdio,
    spawn: Spawn
  ) {
    this.printer = new Printer(settings.check(given), target, spawn, () => void this.engine?.().stop())
  }

  configure({ capacity, tagOf, taskOf }: Tasks<I, A, E>): Configure<I, A, E, void, never> {
    const { kept, printer } = this
    const start = (input: I, index: number) => {
      const block = printer.start(index)
      block.setTag(tagOf(input, index))
      const task = taskOf(input, index)
      options.checkEffect("a task", task)
      return Effect.andThen(redirect(block), task)
    }
    // In completed order no write waits for the reader, so a slow one holds back the starts instead.
    const startInTime = (input: I, index: number) =>
      Effect.flatMap(Effect.exit(printer.outlet.caughtUp()), () => start(input, index))

    return (fiber, self) => {
      this.engine = self
      return {
        subject: this.subject,
        concurrency: options.concurrency(this.given.concurrency ?? "unbounded", fiber),
        capacity,
        body: { _tag: "Once", run: printer.settings.order === "completed" ? startInTime : start },
        onFailure: "pass",
        onResult: (result, index) => {
          while (kept.length < index) kept.push(undefined)
          kept[index] = result
          printer.end(index)
        }
      }
    }
  }

  /** Hands over the failure of a stream, if there was one. */
  failure(): Effect.Effect<never, OutputError> | undefined {
    const { verdict } = this.printer.outlet
    if (verdict?._tag !== "Failure") return undefined
    this.failureSeen = true
    return Effect.failCause(verdict.cause)
  }

  /** Waits until everything is printed. The engine must have its outcome. */
  readonly results: Effect.Effect<Array<Result.Result<A, E>>, OutputError> = Effect.flatMap(
    Effect.exit(Effect.suspend(() => this.printer.outlet.caughtUp())),
    () =>
      this.failure() ??
      Effect.sync(() => {
        this.resultsSeen = true
        return this.kept as Array<Result.Result<A, E>>
      })
  )

  /** Ends the tasks and the printing, and logs what nobody was told. Must be run uninterruptibly. */
  close(engine: Engine<I, A, E>, exit: Exit.Exit<unknown, unknown>): Effect.Effect<void> {
    const { outlet } = this.printer
    const interrupted = Exit.isFailure(exit) && hasInterruptsOnly(exit.cause)
    const logFailure = Effect.suspend(() => {
      if (outlet.verdict?._tag !== "Failure" || this.failureSeen || interrupted) return Effect.void
      return Effect.logError(`${this.subject}: a stream failed, and nobody waited for it`, outlet.verdict.cause)
    })
    const logUnseen = Effect.suspend(() => (this.resultsSeen ? Effect.void : logPanics(this.subject, this.kept)))
    return outlet
      .close(engine.close(Exit.isSuccess(exit)), interrupted)
      .pipe(Effect.andThen(logFailure), Effect.andThen(logUnseen))
  }
}
