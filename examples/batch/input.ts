import { hash } from "node:crypto"
import { createReadStream, statSync } from "node:fs"
import * as NodeStream from "@effect/platform-node/NodeStream"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Predicate from "effect/Predicate"
import * as Stream from "effect/Stream"
import type { Args } from "./args.js"
import { type Line, linesOf } from "./lines.js"

export interface Request {
  readonly line: number
  /** The line as it was written, so that no number in it is rounded. */
  readonly body: string
  readonly tokens: number
  /** Names it in the journal. */
  readonly id: string
}

export interface BadLine {
  readonly line: number
  readonly problem: string
}

export class InputError extends Data.TaggedError("InputError")<{ readonly message: string }> {}

/** The tokens that a request may use, or what is wrong with it. */
export const tokensOf = (body: string): Either.Either<number, string> =>
  Either.flatMap(
    Either.try({ try: (): unknown => JSON.parse(body), catch: (error) => `not JSON: ${(error as Error).message}` }),
    (json) => {
      if (!Predicate.isRecord(json)) return Either.left("not a JSON object. Put one object on each line")
      const most = json["max_tokens"] ?? 0
      if (typeof most === "number" && most >= 0) return Either.right(Math.ceil(Buffer.byteLength(body) / 4 + most))
      return Either.left(`"max_tokens" must be a number of 0 or more, but was ${JSON.stringify(most)}`)
    }
  )

/** An id does not hold the line's number, so lines can be added and removed between runs. Equal lines are counted. */
const namer = ({ journal, url = "stand-in" }: Args) => {
  const seen = new Map<string, number>()
  return (body: string): string => {
    if (journal === undefined) return ""
    const digest = hash("sha256", `${url}\n${body}`, "base64url")
    seen.set(digest, (seen.get(digest) ?? 0) + 1)
    return `${digest} ${seen.get(digest)}`
  }
}

/** Reads no further than the Worker has room for. */
export const read = (args: Args): Stream.Stream<Request | BadLine, InputError> => {
  const idOf = namer(args)
  const parse = (given: Line): Request | BadLine => {
    if ("problem" in given) return given
    const { line, text: body } = given
    return Either.match(tokensOf(body), {
      onLeft: (problem) => ({ line, problem }),
      onRight: (tokens) =>
        tokens > args.tokens
          ? { line, problem: `needs ${tokens} tokens, and --tokens is ${args.tokens}` }
          : { line, body, tokens, id: idOf(body) }
    })
  }
  const bytes = NodeStream.fromReadable(
    () => (args.input === "-" ? process.stdin : createReadStream(args.input)),
    (error) => new InputError({ message: `cannot read ${args.input}: ${(error as Error).message}` })
  )
  return Stream.map(linesOf(bytes), parse)
}

/** How many requests to expect. A pipe can be read only once, so it gives 0. */
export const count = (args: Args): Effect.Effect<number> =>
  Effect.try(() => args.input !== "-" && statSync(args.input).isFile()).pipe(
    Effect.flatMap((isFile) =>
      Stream.runCount(isFile ? Stream.filter(read(args), (item) => "body" in item) : Stream.empty)
    ),
    Effect.orElseSucceed(() => 0)
  )
