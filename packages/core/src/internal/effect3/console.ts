/** Effect 3's Console, printing to one task's streams. */
import * as Console from "effect/Console"
import * as Context from "effect/Context"
import * as DefaultServices from "effect/DefaultServices"
import * as Effect from "effect/Effect"
import * as FiberRef from "effect/FiberRef"
import { Stdio, type StreamName } from "../../Stdio.js"
import { formatter, type TaskStreams } from "../output/console.js"

type Args = ReadonlyArray<unknown>

/** Its effects wait as a write does. Loggers use `unsafe`, which cannot wait. */
class TaskConsole implements Console.Console {
  readonly [Console.TypeId]: Console.TypeId = Console.TypeId
  // Made on first use: it costs more than all the rest of a task.
  private made: Console.UnsafeConsole | undefined = undefined
  /** While one of the effects is formatting: where its text goes. */
  private texts: Array<readonly [StreamName, string]> | undefined = undefined

  constructor(private readonly streams: TaskStreams) {}

  get unsafe(): Console.UnsafeConsole {
    return (this.made ??= formatter(this.streams, (stream, text) => {
      if (this.texts === undefined) this.streams.push(stream, text)
      else this.texts.push([stream, text])
    }))
  }

  get clear(): Effect.Effect<void> {
    return this.run("clear", [])
  }

  get groupEnd(): Effect.Effect<void> {
    return this.run("groupEnd", [])
  }

  group(options?: Parameters<Console.Console["group"]>[0]): Effect.Effect<void> {
    return this.run(options?.collapsed ? "groupCollapsed" : "group", [options?.label])
  }

  readonly assert = (...args: Args): Effect.Effect<void> => this.run("assert", args)
  readonly count = (...args: Args): Effect.Effect<void> => this.run("count", args)
  readonly countReset = (...args: Args): Effect.Effect<void> => this.run("countReset", args)
  readonly debug = (...args: Args): Effect.Effect<void> => this.run("debug", args)
  readonly dir = (...args: Args): Effect.Effect<void> => this.run("dir", args)
  readonly dirxml = (...args: Args): Effect.Effect<void> => this.run("dirxml", args)
  readonly error = (...args: Args): Effect.Effect<void> => this.run("error", args)
  readonly info = (...args: Args): Effect.Effect<void> => this.run("info", args)
  readonly log = (...args: Args): Effect.Effect<void> => this.run("log", args)
  readonly table = (...args: Args): Effect.Effect<void> => this.run("table", args)
  readonly time = (...args: Args): Effect.Effect<void> => this.run("time", args)
  readonly timeEnd = (...args: Args): Effect.Effect<void> => this.run("timeEnd", args)
  readonly timeLog = (...args: Args): Effect.Effect<void> => this.run("timeLog", args)
  readonly trace = (...args: Args): Effect.Effect<void> => this.run("trace", args)
  readonly warn = (...args: Args): Effect.Effect<void> => this.run("warn", args)

  private run(method: keyof Console.UnsafeConsole, args: Args): Effect.Effect<void> {
    return Effect.suspend(() => {
      const texts: NonNullable<typeof this.texts> = (this.texts = [])
      try {
        Reflect.apply(this.unsafe[method], this.unsafe, args)
      } finally {
        this.texts = undefined
      }
      // A Console cannot fail. If a stream has, the group interrupts this task and reports it.
      const write = ([stream, text]: (typeof texts)[number]) => Effect.ignore(this.streams[stream].write(text))
      return texts.length === 1 ? write(texts[0]!) : Effect.forEach(texts, write, { discard: true })
    })
  }
}

/** Points Stdio and Console at the streams. Nothing undoes that: a lane starts each task with fresh FiberRefs. */
export const redirect = (streams: TaskStreams): Effect.Effect<void> =>
  Effect.zipRight(
    FiberRef.update(FiberRef.currentContext, (services) => Context.add(services, Stdio, streams)),
    FiberRef.update(DefaultServices.currentServices, (services) =>
      Context.add(services, Console.Console, new TaskConsole(streams))
    )
  )
