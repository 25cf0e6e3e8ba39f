/** The live lines at the bottom of a terminal. */
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type wrapAnsi from "wrap-ansi"
import { ERASE, frameOf } from "./frame.js"

type Stream = NodeJS.WritableStream & { readonly isTTY?: boolean; readonly columns?: number; readonly rows?: number }

export const isTerminal = (stream: Stream): boolean => stream.isTTY === true && process.env["TERM"] !== "dumb"

// A terminal that nobody has given a size reports zero.
const widthOf = (stream: Stream): number => stream.columns || 80

/** Calls `before` ahead of each write to the stream, until the function that this gives is called. */
const watch = (stream: Stream, before: (chunk: string | Uint8Array) => void): (() => void) => {
  const own = Object.getOwnPropertyDescriptor(stream, "write")
  const write = stream.write.bind(stream) as (...args: Array<unknown>) => boolean
  let watching = true
  const watched = (chunk: string | Uint8Array, ...rest: Array<unknown>) => {
    if (watching && chunk?.length > 0) before(chunk)
    return write(chunk, ...rest)
  }
  stream.write = watched
  return () => {
    watching = false
    // Someone who has wrapped `write` since keeps their wrapper, and ours only passes writes on.
    if (stream.write !== watched) return
    if (own === undefined) Reflect.deleteProperty(stream, "write")
    else Object.defineProperty(stream, "write", own)
  }
}

/**
 * Between frames the cursor rests at the start of the lines, and all below it is ours to erase. So the lines are taken off
 * the screen before any other write, and come back only when that has left the cursor at the start of a row.
 */
class Screen {
  readonly lines = new Set<{ text: string }>()
  private readonly unwatch: Array<() => void>
  /** What is on the screen, and the width that it was drawn for. */
  private shown: { readonly frame: string; readonly width: number } | undefined = undefined
  private drawing = false
  private midLine = false

  constructor(
    private readonly stream: Stream,
    private readonly wrap: typeof wrapAnsi
  ) {
    const standard: Array<Stream> = [process.stdout, process.stderr]
    const sharing = standard.includes(stream) ? standard.filter(isTerminal) : [stream]
    this.unwatch = sharing.map((each) => watch(each, (chunk) => this.makeWay(chunk)))
    // The shell's prompt would be written over the lines.
    process.on("exit", this.erase)
  }

  draw(): void {
    if (this.midLine) return
    if (this.lines.size === 0) return this.erase()
    const width = widthOf(this.stream)
    const text = [...this.lines].map(({ text }) => text).join("\n")
    const rows = this.wrap(text, width, { hard: true, trim: false, wordWrap: false }).split("\n")
    const frame = frameOf(rows.slice(-(this.stream.rows || 24)))
    if (this.shown?.frame !== frame || this.shown.width !== width) this.write(frame)
    this.shown = { frame, width }
  }

  /** Prints a line that stays. */
  persist(text: string): void {
    this.erase()
    this.write(this.midLine ? `\n${text}\n` : `${text}\n`)
    this.midLine = false
  }

  close(): void {
    for (const unwatch of this.unwatch) unwatch()
    process.off("exit", this.erase)
  }

  private readonly erase = (): void => {
    if (this.shown !== undefined) this.write(ERASE)
    this.shown = undefined
  }

  private write(text: string): void {
    this.drawing = true
    try {
      this.stream.write(text)
    } finally {
      this.drawing = false
    }
  }

  private makeWay(chunk: string | Uint8Array): void {
    if (this.drawing) return
    this.erase()
    const last = chunk.at(-1)
    this.midLine = last !== "\n" && last !== 0x0a
  }
}

const screens = new WeakMap<Stream, Screen>()

export interface Line {
  readonly width: () => number
  readonly set: (text: string) => void
}

/** A line of its own, below those already on the stream, until the scope ends. With `keep` its last text stays. */
export const line = (stream: Stream, keep: boolean): Effect.Effect<Line, never, Scope.Scope> =>
  Effect.gen(function* () {
    // Loaded here, so that a program that draws nothing does not pay for it.
    const { default: wrap } = yield* Effect.promise(() => import("wrap-ansi"))
    const own = { text: "" }
    const open = Effect.sync(() => {
      const screen = screens.get(stream) ?? new Screen(stream, wrap)
      screens.set(stream, screen)
      screen.lines.add(own)
      return screen
    })
    const screen = yield* Effect.acquireRelease(open, (screen) =>
      Effect.sync(() => {
        screen.lines.delete(own)
        if (screen.lines.size === 0) {
          screens.delete(stream)
          screen.close()
        }
        if (keep) screen.persist(own.text)
        screen.draw()
      })
    )
    return {
      width: () => widthOf(stream),
      set: (text) => {
        own.text = text
        screen.draw()
      }
    }
  })
