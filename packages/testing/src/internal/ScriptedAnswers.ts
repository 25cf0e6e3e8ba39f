import { ClosedError } from "@parallelizer/core/Errors"
import * as Parallel from "@parallelizer/core/Parallel"
import * as Result from "@parallelizer/core/Result"
import type { Source } from "@parallelizer/core/Source"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Inspectable from "effect/Inspectable"
import * as Predicate from "effect/Predicate"
import * as Stream from "effect/Stream"
import { isAlike, isStreamOrQueue } from "#effect/names"
import { type Answer, type Expected, type Recording, type Script, ScriptError } from "../Script.js"
import { check } from "./check.js"

const TAGS: ReadonlyArray<unknown> = ["Success", "Failure", "Panic", "Interrupted"]

export const isResult = (value: unknown): boolean => Predicate.hasProperty(value, "_tag") && TAGS.includes(value._tag)

const isAnswer = (value: unknown): boolean => Effect.isEffect(value) || isResult(value)

const isExpected = <I, A, E>(step: Expected<I, A, E> | Answer<A, E>): step is Expected<I, A, E> =>
  Predicate.hasProperty(step, "input") && Predicate.hasProperty(step, "answer")

const toEffect = <A, E>(answer: Answer<A, E>): Effect.Effect<A, E> =>
  Effect.isEffect(answer) ? (answer as Effect.Effect<A, E>) : Result.toEffect(answer as Result.Result<A, E>)

const show = (input: unknown): string =>
  typeof input === "string" ? JSON.stringify(input) : Inspectable.toStringUnknown(input, 0)

/** One call, and what the script has for it. It is the input of the real Worker, Serializer or Batcher under a mock. */
export interface Call<I, A, E> {
  readonly input: I
  readonly answer: Effect.Effect<A, E>
  /** The index of the step that it used up. */
  readonly step?: number
  readonly error?: ScriptError
  hasRun?: boolean
}

/** What the real one does with a call. */
export const runAnswer = <I, A, E>(call: Call<I, A, E>): Effect.Effect<A, E> => {
  call.hasRun = true
  return call.answer
}

/** An answer may itself fail with a `ClosedError`, and one that was accepted may be cancelled. */
const isRefusal = (error: unknown, call: Call<unknown, unknown, unknown>): boolean =>
  error instanceof ClosedError && error.reason === "closed" && !call.hasRun

type CallAll<I, A, E> = (calls: Source<Call<I, A, E>>) => Effect.Effect<void, ClosedError>

/** Whether it is a source whose inputs arrive over time. */
const isLive = (source: unknown): boolean =>
  isStreamOrQueue(source) || (Predicate.hasProperty(source, Symbol.asyncIterator) && !Predicate.isIterable(source))

/** The names by which messages speak of a mock: `MockDoer`, with the script `do` and the last step `finish`. */
export interface Names {
  readonly mock: string
  readonly script: string
  readonly last: string
}

/** Answers calls from a script, and keeps the calls. */
export class ScriptedAnswers<I, A, E, B, EB> {
  /** Whether the last step has begun. */
  finished = false
  private readonly calls: Array<Call<I, A, E>> = []
  private readonly refusedInputs: Array<I> = []
  private unused: Set<number>
  private firstError: ScriptError | undefined = undefined

  constructor(
    private readonly names: Names,
    private readonly script: Script<I, A, E> = [],
    private readonly lastStep: Effect.Effect<B, EB> = Effect.succeed(undefined as B)
  ) {
    const isList = Array.isArray(script) && script.every((step) => isAnswer(isExpected(step) ? step.answer : step))
    const allowed = "a function, or an array of Results, Effects and { input, answer } steps"
    check(isList || typeof script === "function", names.script, allowed, script)
    check(Effect.isEffect(lastStep), names.last, "an Effect", lastStep)
    this.unused = new Set(typeof script === "function" ? [] : script.keys())
  }

  readonly recording: Recording<I> = {
    calls: Effect.sync(() => this.calls.map(({ input }) => input)),
    verify: Effect.suspend(() => {
      if (this.firstError !== undefined) return Effect.die(this.firstError)
      const [call, ...others] = this.expectations()
      if (call === undefined) return Effect.void
      const problem = `was expected and never made${others.length > 0 ? `, nor ${others.join(", ")}` : ""}`
      return Effect.die(new ScriptError({ call: `${this.names.mock}.${call}`, problem }))
    })
  }

  readonly refused: Effect.Effect<Array<I>> = Effect.sync(() => [...this.refusedInputs])

  /** Dies if a call was unexpected. */
  readonly noSurprise: Effect.Effect<void> = Effect.suspend(() =>
    this.firstError === undefined ? Effect.void : Effect.die(this.firstError)
  )

  /** The last step. It dies if a call was unexpected, since that call's own defect may have been swallowed. */
  readonly last: Effect.Effect<B, EB> = Effect.suspend(() => {
    const { last, mock } = this.names
    if (this.finished) this.firstError ??= new ScriptError({ call: `${mock}.${last}`, problem: "ran a second time" })
    this.finished = true
    return Effect.andThen(this.noSurprise, this.lastStep)
  })

  /** Answers a call. */
  readonly answer = (input: I): Effect.Effect<A, E> => Effect.suspend(() => this.take(this.names.script, input).answer)

  /**
   * Hands the call to a real Worker, Serializer or Batcher, so that its closing rules come before the script. A refused
   * call uses nothing up, and an unexpected one dies at its caller.
   */
  offer<X, EX>(member: string, input: I, submit: (call: Call<I, A, E>) => Effect.Effect<X, EX>): Effect.Effect<X, EX> {
    return Effect.suspend(() => {
      const call = this.take(member, input)
      const { error } = call
      const submitted = Effect.onError(submit(call), (cause) =>
        Effect.sync(() => {
          if (isRefusal(Cause.squash(cause), call)) this.giveBack(call)
          else this.firstError ??= error
        })
      )
      return error === undefined ? submitted : Effect.flatMap(submitted, () => this.fail(error))
    })
  }

  /** `offer` for each input of any source, given the real `callAll`. */
  offerAll<ES, RS>(inputs: Source<I, ES, RS>, callAll: CallAll<I, A, E>): Effect.Effect<void, ES | ClosedError, RS> {
    if (isLive(inputs)) {
      const offerOne = (input: I) => this.offerEach([input], callAll)
      const all = Parallel.forAll(inputs as Stream.Stream<I, ES, RS>, offerOne, { concurrency: 1 })
      // The real one does not wait for a silent source once it has closed.
      return Effect.raceFirst(all, callAll(Stream.never))
    }
    const isIterable = typeof inputs === "string" || (Predicate.isIterable(inputs) && !Effect.isEffect(inputs))
    // What is no source is the real one's to refuse.
    return isIterable ? this.offerEach(inputs as Iterable<I>, callAll) : callAll(inputs as never)
  }

  /** All go in one call to the real one, which so accepts together what it would of the inputs themselves. */
  private offerEach(inputs: Iterable<I>, callAll: CallAll<I, A, E>): Effect.Effect<void, ClosedError> {
    return Effect.suspend(() => {
      let last: Call<I, A, E> | undefined
      const take = (input: I) => (last = this.take("callAll", input))
      function* calls() {
        for (const input of inputs) {
          yield take(input)
          if (last!.error !== undefined) return
        }
      }
      const refuse = Effect.sync(() => {
        if (last !== undefined) return this.giveBack(last)
        for (const first of inputs) {
          this.refusedInputs.push(first)
          break
        }
      })
      return callAll(calls()).pipe(
        Effect.tapError(() => refuse),
        Effect.flatMap(() => (last?.error === undefined ? Effect.void : this.fail(last.error)))
      )
    })
  }

  private giveBack(call: Call<I, A, E>): void {
    this.calls.splice(this.calls.lastIndexOf(call), 1)
    this.refusedInputs.push(call.input)
    if (call.step === undefined) return
    this.unused = new Set([...this.unused, call.step].sort((a, b) => a - b))
  }

  private fail(error: ScriptError): Effect.Effect<never> {
    this.firstError ??= error
    return Effect.die(error)
  }

  private take(member: string, input: I): Call<I, A, E> {
    const call = (this.finished ? undefined : this.find(input)) ?? this.unexpected(member, input)
    this.calls.push(call)
    return call
  }

  private find(input: I): Call<I, A, E> | undefined {
    const { script } = this
    if (typeof script === "function") {
      const answer = answerOf(script, input)
      check(answer === undefined || isAnswer(answer), `${this.names.script}(…)`, "a Result or an Effect", answer)
      return answer && { input, answer: toEffect(answer) }
    }
    for (const index of this.unused) {
      const step = script[index]!
      if (isExpected(step) && !isAlike(step.input, input)) continue
      this.unused.delete(index)
      return { input, answer: toEffect(isExpected(step) ? step.answer : step), step: index }
    }
    return undefined
  }

  private unexpected(member: string, input: I): Call<I, A, E> {
    const left = this.expectations()
    const problem = this.finished
      ? `came after ${this.names.last}`
      : `was not expected${left.length > 0 ? `. The script still expects ${left.join(", ")}` : ""}`
    const error = new ScriptError({ call: `${this.names.mock}.${member}(${show(input)})`, problem })
    // Noted only when the answer runs, which that of a refused call never does.
    return { input, answer: Effect.suspend(() => this.fail(error)), error }
  }

  private expectations(): Array<string> {
    const { names, script } = this
    if (typeof script === "function") return []
    return [...this.unused].map((index) => {
      const step = script[index]!
      return `${names.script}(${isExpected(step) ? show(step.input) : "…"})`
    })
  }
}

/** A throw is the task's panic, as it would be in a real `run`. */
const answerOf = <I, A, E>(script: (input: I) => Answer<A, E> | undefined, input: I): Answer<A, E> | undefined => {
  try {
    return script(input)
  } catch (defect) {
    return Result.Panic(defect)
  }
}
