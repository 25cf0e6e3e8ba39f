import { JournalError } from "@parallelizer/core/Errors"

/** Thrown by the parts of a journal, which do not know its name. */
export class Refusal extends Error {
  constructor(
    readonly reason: JournalError["reason"],
    detail: string
  ) {
    super(detail)
  }
}

/** Whatever is no Refusal was reported by the system, while the journal tried to do `action`. */
export const toJournalError = (journal: string, action: string, cause: unknown): JournalError => {
  if (cause instanceof Refusal) return new JournalError({ journal, reason: cause.reason, detail: cause.message })
  const detail = `cannot ${action}: ${cause instanceof Error ? cause.message : String(cause)}`
  return new JournalError({ journal, reason: "io", detail, cause })
}

/** The start of a text that may be too long for a message. */
export const abridge = (text: string, length = 80): string =>
  text.length > length ? `${text.slice(0, length)}…` : text
