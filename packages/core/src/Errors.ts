/** The errors of this package. What a correct program can meet is typed; a programming mistake is a defect. */
import * as Data from "effect/Data"
import * as Inspectable from "effect/Inspectable"
import * as Predicate from "effect/Predicate"

/** An input was refused because its receiver, named by `subject`, no longer takes calls. */
export class ClosedError extends Data.TaggedError("ClosedError")<{ readonly subject: string }> {
  constructor(args?: { readonly subject?: string | undefined }) {
    super({ subject: args?.subject ?? "Worker" })
  }

  override get message(): string {
    return `${this.subject} is closed and accepts no more calls`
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
    const reason = typeof error === "string" ? error : (error instanceof Error && error.message) || show(error)
    return `Step ${path.map(show).join(" > ")} failed: ${reason}`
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

// JSON would show NaN and Infinity as null, and a bare string would look like a number.
const show = (value: unknown): string => {
  if (typeof value === "string") return JSON.stringify(value)
  if (typeof value === "bigint") return `${value}n`
  return typeof value === "number" ? String(value) : Inspectable.toStringUnknown(value, 0)
}
