/** The errors of this package. What a correct program can meet is typed; a programming mistake is a defect. */
import * as Data from "effect/Data"
import * as Inspectable from "effect/Inspectable"
import * as Predicate from "effect/Predicate"

/** Who refused a call: `subject` is the module, such as `"Worker"`, and `workerName` its `name` option. */
interface Receiver {
  readonly subject?: string | undefined
  readonly workerName?: string | undefined
}

/**
 * With the reason `"closed"`, an input was refused because its receiver no longer takes calls. With `"cancelled"`, it
 * was accepted by `submit`, and its task ended with no outcome. If the receiver has failed, `cause` is that failure.
 */
export class ClosedError extends Data.TaggedError("ClosedError")<{
  readonly subject: string
  readonly reason: "closed" | "cancelled"
  readonly workerName?: string
  readonly cause?: unknown
}> {
  constructor(args?: Receiver & { readonly reason?: "closed" | "cancelled" | undefined; readonly cause?: unknown }) {
    const { cause, reason = "closed" } = args ?? {}
    super({ ...receiverOf(args), reason, ...(cause === undefined ? {} : { cause }) })
  }

  override get message(): string {
    const { cause, reason } = this
    const what =
      reason === "closed" ? "is closed and accepts no more calls" : "cancelled the call before it had an outcome"
    const why = cause === undefined ? "" : `, because it failed: ${describe(cause)}`
    return `${labelOf(this)} ${what}${why}`
  }
}

/** `trySubmit` refused an input, because it would have had to wait for room. */
export class FullError extends Data.TaggedError("FullError")<{
  readonly subject: string
  readonly workerName?: string
}> {
  constructor(args?: Receiver) {
    super(receiverOf(args))
  }

  override get message(): string {
    return `${labelOf(this)} is full`
  }
}

/** A wait could never finish, because what it waits for needs the waiter to finish first. */
export class WouldDeadlockError extends Data.TaggedError("WouldDeadlockError")<{
  readonly operation: string
  readonly reason: string
}> {
  override get message(): string {
    return `${this.operation} would never finish: ${this.reason}`
  }
}

/** A write to stdout or stderr failed. `cause` is what the stream reported. */
export class OutputError extends Data.TaggedError("OutputError")<{
  readonly stream: "stdout" | "stderr"
  readonly cause?: unknown
}> {
  /** Whether the reader has gone, as `head` does once it has seen enough. Most programs then end quietly. */
  get isBrokenPipe(): boolean {
    const code = Predicate.hasProperty(this.cause, "code") && this.cause.code
    return code === "EPIPE" || code === "ECONNRESET"
  }

  override get message(): string {
    const { cause, stream } = this
    if (cause === undefined) return `Cannot write to ${stream}`
    return `Cannot write to ${stream}: ${cause instanceof Error ? cause.message : Inspectable.toStringUnknown(cause, 0)}`
  }
}

/** A journal could not be opened, read or written. `journal` names it, as a path does, and `detail` says what is wrong. */
export class JournalError extends Data.TaggedError("JournalError")<{
  readonly journal: string
  /**
   * `"locked"`: another process has it open. `"format"`: it is no journal, of another version, or damaged. `"record"`: an
   * id or value cannot be stored. `"io"`: the system refused, and `cause` is what it reported. `"closed"`: its scope ended.
   */
  readonly reason: "locked" | "format" | "record" | "io" | "closed"
  readonly detail: string
  readonly cause?: unknown
}> {
  override get message(): string {
    return `Journal ${show(this.journal)}: ${this.detail}`
  }
}

/** A step of a Pipeline failed with `error`. `path` names the steps that it is nested in, and ends with `step` itself. */
export class StepError<out E = unknown> extends Data.TaggedError("StepError")<{
  readonly step: string
  readonly path: ReadonlyArray<string>
  readonly error: E
}> {
  constructor(args: { readonly step: string; readonly path: ReadonlyArray<string>; readonly error: E }) {
    super(args)
    // Reports that follow `cause` then show where the error itself was made.
    if (args.error instanceof Error) Object.defineProperty(this, "cause", { value: args.error, configurable: true })
  }

  override get message(): string {
    const { error, path } = this
    return `Step ${path.map(show).join(" > ")} failed: ${describe(error)}`
  }
}

/** The defect of a constructor that was given an option it cannot use. */
export class InvalidOptionError extends Data.TaggedError("InvalidOptionError")<{
  readonly option: string
  readonly allowed: string
  readonly given: unknown
}> {
  override get message(): string {
    return `Option "${this.option}" must be ${this.allowed}, but was ${show(this.given)}`
  }
}

const receiverOf = ({ subject = "Worker", workerName }: Receiver = {}) =>
  workerName === undefined ? { subject } : { subject, workerName }

const labelOf = ({ subject, workerName }: Receiver): string =>
  workerName === undefined ? `${subject}` : `${subject} ${show(workerName)}`

const describe = (error: unknown): string =>
  typeof error === "string" ? error : (error instanceof Error && error.message) || show(error)

// JSON would show NaN and Infinity as null, and a bare string would look like a number.
const show = (value: unknown): string => {
  if (typeof value === "string") return JSON.stringify(value)
  if (typeof value === "bigint") return `${value}n`
  return typeof value === "number" ? String(value) : Inspectable.toStringUnknown(value, 0)
}
