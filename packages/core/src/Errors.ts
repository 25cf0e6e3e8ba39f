/** The errors of this package. What a correct program can meet is typed; a programming mistake is a defect. */
import * as Data from "effect/Data"
import * as Inspectable from "effect/Inspectable"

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
