/**
 * Takes one locked job to its end: decodes its calls, runs their tasks, and stores the replies or gives the job up.
 * An attempt is never interrupted, only its tasks are, so every job that is locked gets unlocked. That lets it be a
 * plain async function, which costs each job far less than a fiber's waits and forks.
 */
import type { Job } from "bullmq"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { identity } from "effect/Function"
import { setTimeout as sleep } from "node:timers/promises"
import { launcher } from "#effect/fibers"
import { hasDies, hasInterrupts } from "#effect/names"
import { RemoteError } from "../../Errors.js"
import * as Envelope from "../envelope.js"
import * as Packs from "../packs.js"
import type { Held } from "./held.js"
import { Replies } from "./replies.js"
import * as Stalls from "./stalls.js"
import type { Tasks } from "./tasks.js"

/** What an attempt needs of its server. */
export interface Host {
  readonly maxStalls: number
  /** Whether the slot that a job is leaving may take the next one. */
  readonly wantsMore: () => boolean
  /** Counts the tasks of a pack beyond its first, as they come and as they end. */
  readonly addLoad: (tasks: number) => void
  readonly areOthersWorking: () => Promise<boolean>
}

/** Gives the next job, if one came with the completion. */
export type Attempt = (held: Held) => Promise<Next>

type Next = Job | undefined
type Exits<A, E> = ReadonlyArray<Exit.Exit<A, E> | undefined>
type Outcome<X> = X | RemoteError

const lostLockHint = "A crash, an outage, or a task that blocks the event loop for stallTimeout does that"

// A server that cannot read a request offers it to the others, which may be newer: a few times in quick succession,
// and then each second for as long as they are too busy to take it, up to a limit.
const quickOffers = 16
const maxOffers = 80
const quickOfferMillis = 50
const slowOfferMillis = 1000

const refusal = ({ detail, reason }: RemoteError) => Envelope.refusal(reason, detail)

/** The attempts of one server. */
export const make = <I, A, E>(
  contract: Envelope.Contract<I, A, E>,
  tasks: Tasks<I, A, E>,
  host: Host
): Effect.Effect<Attempt> =>
  Effect.map(launcher, ({ runFork, runPromise }) => {
    const codec = Envelope.make(contract)

    /** The outcome of a codec's step, which has most often been reached already. */
    const outcomeOf = <X>(step: Effect.Effect<X, RemoteError>): Outcome<X> | Promise<Outcome<X>> =>
      Exit.isExit(step) && Exit.isSuccess(step)
        ? (step.value as X)
        : runPromise(Effect.match(step, { onFailure: identity, onSuccess: identity }))

    const logPanic = ({ id }: Held, exit: Exit.Exit<A, E> | undefined) => {
      if (exit === undefined || Exit.isSuccess(exit) || !hasDies(exit.cause)) return
      const message = `Remote job "${contract.name}": ${id} panicked, and its caller will not hear of it`
      runFork(Effect.logError(message, exit.cause))
    }

    /** Hands back a job that this server cannot read, unless that has been done often enough. */
    const offerToOthers = async (held: Held, text: unknown): Promise<boolean> => {
      const offers = held.job.attemptsStarted
      if (typeof text !== "string" || !text.startsWith('{"v":') || offers > maxOffers) return false
      if (offers > quickOffers && !(await host.areOthersWorking())) return false
      await held.handBack(offers > quickOffers ? slowOfferMillis : quickOfferMillis)
      // The slot rests, or a server that does no work would take the jobs faster than any other.
      await sleep(quickOfferMillis * 2)
      return true
    }

    /** Runs one call. `onEnd` gets no reply if the task was stopped from here before it had an outcome. */
    const runCall = (
      held: Held,
      index: number,
      request: Outcome<Envelope.Request<I>>,
      onEnd: (reply: string | undefined, exit?: Exit.Exit<A, E>) => void
    ): void => {
      if (request instanceof RemoteError) return onEnd(refusal(request))
      const task = tasks.start(request, (exit) => {
        held.tasks[index] = undefined
        const unwanted = held.stopped === "cancelled" || held.left?.has(index) === true
        if (unwanted || (held.stopped !== undefined && Exit.isFailure(exit) && hasInterrupts(exit.cause))) {
          logPanic(held, exit)
          return onEnd(undefined)
        }
        const encoded = (reply: Outcome<string>) => {
          if (typeof reply === "string") return onEnd(reply, exit)
          logPanic(held, exit)
          onEnd(refusal(reply))
        }
        const reply = outcomeOf(codec.writeReply(exit))
        if (reply instanceof Promise) void reply.then(encoded)
        else encoded(reply)
      })
      held.tasks[index] = task
      if (held.stopped !== undefined || held.left?.has(index)) task.interrupt()
    }

    const warnOfLoss = async ({ id }: Held): Promise<undefined> => {
      const warning = `Remote job "${contract.name}": the lock on ${id} was lost, so it may run again. ${lostLockHint}`
      await runPromise(Effect.logWarning(warning))
    }

    /** Lets go of a job that was stopped before all its tasks had outcomes. */
    const giveUp = async (held: Held): Promise<undefined> => {
      if (held.stopped === "lost") return warnOfLoss(held)
      await (held.stopped === "cancelled" ? held.drop() : held.handBack())
      return undefined
    }

    /** Stores a return value, of which there is none if the job was found to be lost while its replies were written. */
    const complete = async (held: Held, value: string | undefined, exits: Exits<A, E> = []): Promise<Next> => {
      const next = value === undefined ? "lost" : await held.complete(value, host.wantsMore)
      if (next !== "lost") return next
      for (const exit of exits) logPanic(held, exit)
      return warnOfLoss(held)
    }

    const runSingle = async (held: Held): Promise<Next> => {
      const text: unknown = held.job.data
      const request = await outcomeOf(codec.readRequest(text))
      if (request instanceof RemoteError && (await offerToOthers(held, text))) return undefined
      const [reply, exit] = await new Promise<[string | undefined, Exit.Exit<A, E> | undefined]>((resolve) =>
        runCall(held, 0, request, (reply, exit) => resolve([reply, exit]))
      )
      if (reply === undefined) return giveUp(held)
      if (reply.length <= Envelope.maxInline) return complete(held, reply, [exit])
      return complete(held, (await held.log(reply)) === "lost" ? undefined : Envelope.inLog, [exit])
    }

    const judgeSingle = async (held: Held): Promise<Next> => {
      const { job } = held
      const standing = Stalls.standingOf(job, host.maxStalls)
      if (standing === "clear") return runSingle(held)
      if (standing === "stalled") {
        const count = `${Stalls.stallsOf(job)} time(s), and maxStalls is ${host.maxStalls}`
        return complete(held, Envelope.refusal("Stalled", `the job lost its server ${count}. ${lostLockHint}`))
      }
      const leave = Stalls.admit(standing)
      // The delays differ, so that jobs that must run apart do not keep coming back together.
      if (leave === undefined) return held.handBack(50 + Math.floor(Math.random() * 450)).then(() => undefined)
      try {
        if (standing === "last try") await held.setProgress(Stalls.lastTryMark(job))
        return await runSingle(held)
      } finally {
        leave()
      }
    }

    const runPack = async (held: Held, calls: ReadonlyArray<unknown>, onTaskEnd: () => void): Promise<Next> => {
      // The client sends the calls that have no reply again, one to a job.
      if (held.job.stalledCounter > 0) return complete(held, Packs.writeReplies([]))
      const lines = held.job.attemptsStarted > 1 ? await held.readLog() : []
      const answered = new Set(lines.flatMap((line) => Packs.readReplies(line) ?? []).map(([index]) => index))

      const requests = new Map<number, Outcome<Envelope.Request<I>>>()
      let unreadable: unknown
      for (const [index, text] of calls.entries()) {
        if (text === Envelope.cancelled || answered.has(index)) continue
        const outcome = outcomeOf(codec.readRequest(text))
        const request = outcome instanceof Promise ? await outcome : outcome
        if (request instanceof RemoteError) unreadable = text
        requests.set(index, request)
      }
      if (unreadable !== undefined && (await offerToOthers(held, unreadable))) return undefined
      for (let skipped = requests.size; skipped < calls.length; skipped++) onTaskEnd()

      const replies = new Replies(held)
      const failures: Array<Exit.Exit<A, E>> = []
      let [running, cutShort] = [requests.size, false]
      await new Promise<void>((resolve) => {
        if (running === 0) resolve()
        for (const [index, request] of requests) {
          runCall(held, index, request, (reply, exit) => {
            if (reply !== undefined) replies.add(index, reply)
            else if (held.left?.has(index)) replies.add(index, Envelope.cancelled)
            else cutShort = true
            if (exit !== undefined && Exit.isFailure(exit)) failures.push(exit)
            onTaskEnd()
            if (--running === 0) resolve()
          })
        }
      })
      if (cutShort) return replies.flush().then(() => giveUp(held))
      return complete(held, await replies.finish(), failures)
    }

    return (held) => {
      const text: unknown = held.job.data
      if (text === Envelope.cancelled) return held.drop().then(() => undefined)
      const calls = Packs.readCalls(text)
      if (calls === undefined) return judgeSingle(held)
      let extra = Math.max(calls.length - 1, 0)
      host.addLoad(extra)
      const onTaskEnd = () => {
        if (extra === 0) return
        extra--
        host.addLoad(-1)
      }
      return runPack(held, calls, onTaskEnd).finally(() => host.addLoad(-extra))
    }
  })
