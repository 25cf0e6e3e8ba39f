// Nothing here knows that other files are searched at the same time.
import type { OutputError } from "@parallelizer/core/Errors"
import * as Stdio from "@parallelizer/core/Stdio"
import * as Effect from "effect/Effect"
import type { Readable } from "node:stream"
import { Matcher } from "./Matcher.js"
import { open } from "./open.js"

type Printing = Effect.Effect<void, OutputError, Stdio.Stdio>

/** Prints what has been found since the last time. */
const print = (matcher: Matcher): Printing =>
  Effect.suspend(() => {
    const { complaint, lines } = matcher.take()
    const out = lines === "" ? Effect.void : Stdio.out(Buffer.from(lines, "latin1"))
    return complaint === "" ? out : Effect.zipRight(out, Stdio.err(complaint))
  })

const searchStream = (matcher: Matcher, stream: Readable): Printing =>
  Effect.gen(function* () {
    const chunks: AsyncIterator<Buffer, undefined> = stream[Symbol.asyncIterator]()
    const step = () =>
      chunks.next().then(
        ({ value }) => (value === undefined ? matcher.end() : matcher.write(value)),
        (error: unknown) => matcher.fail(error)
      )
    while (!matcher.isDone) yield* Effect.zipRight(Effect.promise(step), print(matcher))
  }).pipe(Effect.ensuring(Effect.sync(() => stream.destroy())))

/** Prints the lines that match in each of the files, and gives the exit code that they call for. */
export const search = (
  pattern: RegExp,
  files: ReadonlyArray<string>
): Effect.Effect<number, OutputError, Stdio.Stdio> =>
  Effect.gen(function* () {
    const matcher = new Matcher(pattern)
    for (const file of files) {
      matcher.start(file === "-" ? "(standard input)" : file)
      let content: Buffer | Readable | undefined
      try {
        content = open(file)
      } catch (error) {
        matcher.fail(error)
      }
      if (Buffer.isBuffer(content)) matcher.end(content)
      else if (content !== undefined) yield* Effect.zipRight(print(matcher), searchStream(matcher, content))
      if (matcher.isDue) yield* print(matcher)
    }
    yield* print(matcher)
    return matcher.exitCode
  })
