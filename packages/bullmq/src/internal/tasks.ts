/** Runs a server's tasks on a Worker, which isolates them, for lanes that are not fibers. */
import type { CallResult } from "@parallelizer/core/CallResult"
import * as Result from "@parallelizer/core/Result"
import * as Worker from "@parallelizer/core/Worker"
import * as Effect from "effect/Effect"
import type * as Exit from "effect/Exit"
import * as Runtime from "effect/Runtime"
import type * as Scope from "effect/Scope"
import type { Concurrency } from "effect/Types"
import type { Request } from "./envelope.js"

/** A task that has been handed over. */
export interface Task<A, E> {
  /** Resolves once the task, its finalizers and the fibers that it forked have ended. */
  readonly exit: Promise<Exit.Exit<A, E>>
  /** A task that has not started never does. */
  readonly interrupt: () => void
}

/** What starts a server's tasks. */
export interface Tasks<I, A, E> {
  /** The Worker's limit. The lanes keep it, since they hold a slot from before its job is known until it is unlocked. */
  readonly concurrency: number
  readonly start: (request: Request<I>) => Task<A, E>
}

interface Order<I, A, E> {
  readonly request: Request<I>
  readonly resolve: (exit: Exit.Exit<A, E>) => void
  interrupted: boolean
  future: CallResult<A, E> | undefined
}

/** Every task must have ended before the scope closes. */
export const make = <I, A, E, R>(
  run: (input: I) => Effect.Effect<A, E, R>,
  concurrency: Concurrency | undefined
): Effect.Effect<Tasks<I, A, E>, never, R | Scope.Scope> =>
  Effect.gen(function* () {
    const runFork = Runtime.runFork(yield* Effect.runtime<never>())
    const arrived = Effect.unsafeMakeLatch()
    let inbox: Array<Order<I, A, E>> = []

    const worker = yield* Worker.make(
      {
        run: ({ interrupted, request: { annotations, input, parent } }: Order<I, A, E>): Effect.Effect<A, E, R> => {
          if (interrupted) return Effect.interrupt
          const task = Effect.suspend(() => run(input))
          const traced = parent ? Effect.withParentSpan(task, parent) : task
          return annotations ? Effect.annotateLogs(traced, annotations) : traced
        },
        integrate: (result: Result.Result<A, E>, order: Order<I, A, E>) => {
          order.resolve(Result.toExit(result))
          return Effect.void
        },
        result: Effect.void
      },
      { concurrency }
    )

    const cancelIfAsked = ({ future, interrupted }: Order<I, A, E>) => {
      if (interrupted && future !== undefined) runFork(future.cancel)
    }
    const submit = (order: Order<I, A, E>) =>
      Effect.flatMap(worker.callAsync(order), (future) => {
        order.future = future
        cancelIfAsked(order)
        // A task that ends at once then leaves its fiber to the next, and no other has to be woken.
        return Effect.yieldNow()
      })
    const submitAll = Effect.suspend(() => {
      const orders = inbox
      inbox = []
      arrived.unsafeClose()
      return Effect.forEach(orders, submit, { discard: true })
    })
    yield* arrived.await.pipe(Effect.zipRight(submitAll), Effect.forever, Effect.interruptible, Effect.forkScoped)

    const start = (request: Request<I>): Task<A, E> => {
      let order: Order<I, A, E>
      const exit = new Promise<Exit.Exit<A, E>>((resolve) => {
        inbox.push((order = { request, resolve, interrupted: false, future: undefined }))
      })
      arrived.unsafeOpen()
      return {
        exit,
        interrupt: () => {
          if (order.interrupted) return
          order.interrupted = true
          cancelIfAsked(order)
        }
      }
    }
    return { concurrency: (yield* worker.stats).concurrency, start }
  })
