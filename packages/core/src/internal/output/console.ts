/** Effect's Console, printing to one task's streams. */
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as Inspectable from "effect/Inspectable"
import type { Stdio, StreamName } from "../../Stdio.js"

type Print = (stream: StreamName, text: string) => void
type Args = ReadonlyArray<unknown>

interface Host {
  readonly process?: {
    getBuiltinModule?(name: "console"): { readonly Console: new (options: object) => Console.UnsafeConsole }
  }
}

/** For a host with no Console class. Counters and timers stay with the host's own console. */
const plainConsole = (print: Print): Console.UnsafeConsole => {
  const show = (value: unknown) => (value instanceof Error ? String(value) : Inspectable.toStringUnknown(value, 0))
  const line =
    (stream: StreamName) =>
    (...args: Args) =>
      print(stream, `${args.map(show).join(" ")}\n`)
  const [out, err] = [line("stdout"), line("stderr")]
  const heading = (...args: Args) => (args.length > 0 ? out(...args) : undefined)
  const first = (value: unknown) => out(value)
  return Object.assign(Object.create(globalThis.console) as Console.UnsafeConsole, {
    assert: (condition: boolean, ...args: Args) => (condition ? undefined : err("Assertion failed", ...args)),
    debug: out,
    dir: first,
    dirxml: out,
    error: err,
    group: heading,
    groupCollapsed: heading,
    groupEnd: () => {},
    info: out,
    log: out,
    table: first,
    trace: err,
    warn: err
  })
}

/** Formats with the host's own Console class, asked for without an import, so that the bytes are those of `console`. */
const formatter = (stdio: Stdio, print: Print): Console.UnsafeConsole => {
  const Native = (globalThis as Host).process?.getBuiltinModule?.("console")?.Console
  if (Native === undefined) return plainConsole(print)
  const stream = (name: StreamName) => ({ isTTY: stdio[name].hasColors, write: (text: string) => print(name, text) })
  return new Native({ stdout: stream("stdout"), stderr: stream("stderr"), ignoreErrors: false })
}

/** Its effects wait as a write does. Loggers use `unsafe`, which cannot wait. */
export class TaskConsole implements Console.Console {
  readonly [Console.TypeId]: Console.TypeId = Console.TypeId
  // Made on first use: it costs more than all the rest of a task.
  private made: Console.UnsafeConsole | undefined = undefined
  /** While one of the effects is formatting: where its text goes. */
  private texts: Array<readonly [StreamName, string]> | undefined = undefined

  constructor(private readonly streams: Stdio & { push(stream: StreamName, text: string): unknown }) {}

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
