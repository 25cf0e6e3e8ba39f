/** Effect 4's Console, printing to one task's streams. It has no effects of its own, so nothing in it can wait. */
import * as Console from "effect/Console"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { Stdio } from "../../Stdio.js"
import { formatter, type TaskStreams } from "../output/console.js"

/** Asks for its methods only when one is used, since making them costs more than all the rest of a task. */
const consoleOf = (streams: TaskStreams): Console.Console => {
  let made: Console.Console | undefined
  return new Proxy({} as Console.Console, {
    get: (_, method: keyof Console.Console) =>
      (made ??= formatter(streams, (stream, text) => streams.push(stream, text)))[method]
  })
}

/** Points Stdio and Console at the streams. Nothing undoes that: the fiber ends with its task. */
export const redirect = (streams: TaskStreams): Effect.Effect<void> =>
  Effect.withFiber((fiber) => {
    fiber.setContext(fiber.context.pipe(Context.add(Stdio, streams), Context.add(Console.Console, consoleOf(streams))))
    return Effect.void
  })
