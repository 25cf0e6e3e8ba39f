/** The host's `console`, printing to one task's streams. */
import * as Inspectable from "effect/Inspectable"
import type { Stdio, StreamName } from "../../Stdio.js"

type Print = (stream: StreamName, text: string) => void
/** A task's streams. `push` writes without waiting. */
export type TaskStreams = Stdio & { push(stream: StreamName, text: string): unknown }

type Args = ReadonlyArray<unknown>

interface Host {
  readonly process?: {
    getBuiltinModule?(name: "console"): { readonly Console: new (options: object) => Console }
  }
}

/** For a host with no Console class. Counters and timers stay with the host's own console. */
const plainConsole = (print: Print): Console => {
  const show = (value: unknown) => (value instanceof Error ? String(value) : Inspectable.toStringUnknown(value, 0))
  const line =
    (stream: StreamName) =>
    (...args: Args) =>
      print(stream, `${args.map(show).join(" ")}\n`)
  const [out, err] = [line("stdout"), line("stderr")]
  const heading = (...args: Args) => (args.length > 0 ? out(...args) : undefined)
  const first = (value: unknown) => out(value)
  return Object.assign(Object.create(globalThis.console) as Console, {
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
export const formatter = (stdio: Stdio, print: Print): Console => {
  const Native = (globalThis as Host).process?.getBuiltinModule?.("console")?.Console
  if (Native === undefined) return plainConsole(print)
  const stream = (name: StreamName) => ({ isTTY: stdio[name].hasColors, write: (text: string) => print(name, text) })
  return new Native({ stdout: stream("stdout"), stderr: stream("stderr"), ignoreErrors: false })
}
