/**
 * Makes commands share the fate of this process. Each has a session of its own, so that it can be ended with all its
 * descendants, and the terminal's signals therefore do not reach it. While commands run, this passes them on.
 *
 * We listen for a signal only while the program does not. So its own handlers decide what a signal means, and one that
 * acts only if it is the sole listener, as those of `signal-exit` do, never sees ours.
 */
import { callback } from "#effect/names"
import * as Effect from "effect/Effect"
import type { EventEmitter } from "node:events"
import { setImmediate } from "node:timers"
import { endNow, hasGroups, type ProcessGroup } from "./ProcessGroup.js"

/** One run of a command or a pipeline. */
export interface Dependent {
  readonly groups: ReadonlyArray<ProcessGroup>
}

/** A command gets these as they are. */
const PASSED_ON: ReadonlyArray<NodeJS.Signals> = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"]
/** These end a process too, but may mean something else to a command, which gets SIGTERM. */
const ALSO_DEADLY: ReadonlyArray<NodeJS.Signals> = ["SIGUSR2", "SIGALRM", "SIGVTALRM", "SIGXCPU"]
// Windows ends the children of a Node process with it.
const SIGNALS: ReadonlyArray<NodeJS.Signals> = hasGroups ? [...PASSED_ON, ...ALSO_DEADLY, "SIGTSTP"] : []

const events: EventEmitter = process

class Parent {
  private readonly dependents = new Set<Dependent>()
  private isListening = false

  add(dependent: Dependent): void {
    this.dependents.add(dependent)
    this.listen()
  }

  /** Calls `done` once no listener is left on account of this dependent. */
  remove(dependent: Dependent, done: () => void): void {
    this.dependents.delete(dependent)
    if (this.dependents.size > 0) return done()
    // Node forgets a signal that has arrived if its listener is removed before the event loop has polled again.
    setImmediate(() =>
      setImmediate(() => {
        if (this.dependents.size === 0) this.stopListening()
        done()
      })
    )
  }

  private groups(): Array<ProcessGroup> {
    return [...this.dependents].flatMap(({ groups }) => groups)
  }

  private listen(): void {
    if (this.isListening) return
    this.isListening = true
    for (const signal of SIGNALS) this.standIn(signal)
    // Ahead of Node's own, which would give the signal its default action for a moment.
    events.prependListener("removeListener", this.standIn)
    events.on("newListener", this.onNewListener).on("exit", this.onExit)
  }

  private stopListening(): void {
    this.isListening = false
    events.off("removeListener", this.standIn).off("newListener", this.onNewListener).off("exit", this.onExit)
    for (const signal of SIGNALS) events.off(signal, this.onSignal)
  }

  /** Listens for the event if it is one of our signals and nobody else does, and stops if somebody does. */
  private readonly standIn = (event: NodeJS.Signals): void => {
    if (!this.isListening || !SIGNALS.includes(event)) return
    const listeners = events.listeners(event)
    if (listeners.length === 0) events.on(event, this.onSignal)
    else if (listeners.length > 1) events.off(event, this.onSignal)
  }

  // The new listener is added only after this event.
  private readonly onNewListener = (event: NodeJS.Signals): void => {
    if (SIGNALS.includes(event)) process.nextTick(this.standIn, event)
  }

  private readonly onExit = (): void => endNow(this.groups(), "SIGTERM")

  private readonly onSignal = (signal: NodeJS.Signals | undefined): void => {
    // A program may emit the event by hand, as is usual with readline, and that does not end it.
    if (signal === undefined || !SIGNALS.includes(signal)) return
    const groups = this.groups()
    if (signal !== "SIGTSTP") endNow(groups, PASSED_ON.includes(signal) ? signal : "SIGTERM")
    // The system drops a SIGTSTP for a group that has no terminal.
    else for (const group of groups) group.signal("SIGSTOP")
    // The other listeners stay, since a stopped job may be told to end.
    this.isListening = false
    events.off(signal, this.onSignal)
    process.kill(process.pid, signal)
    // We get here when this process has been continued, or if it is one that the signal does not affect.
    this.isListening = true
    this.standIn(signal)
    for (const group of groups) group.signal("SIGCONT")
  }
}

/** Two copies of this package share one, or each would take the other's listeners for the program's. */
const shared = (): Parent =>
  ((globalThis as Record<symbol, Parent | undefined>)[Symbol.for("@parallelizer/node/commands/parent/1")] ??=
    new Parent())

/** Runs the effect, during which the dependent's groups end, stop and continue when this process does. */
export const sharingFate = <A, E>(dependent: Dependent, effect: Effect.Effect<A, E>): Effect.Effect<A, E> =>
  Effect.acquireUseRelease(
    Effect.sync(() => shared().add(dependent)),
    () => effect,
    () => callback<void>((resume) => shared().remove(dependent, () => resume(Effect.void)))
  )
