/** Runs a server's tasks on a Worker, which limits and isolates them, for code that is not in a fiber. */
import type { CallResult } from "@parallelizer/core/CallResult"
import * as Result from "@parallelizer/core/Result"
import * as Worker from "@parallelizer/core/Worker"
import * as Effect from "effect/Effect"
import type * as Exit from "effect/Exit"
import type * as Scope from "effect/Scope"
import type { Concurrency } from "effect/Types"
import { launcher, letTaskStart, makeLatch } from "#effect/fibers"
import type { Request } from "../envelope.js"

/** A task that has been handed over. */
export interface Task {
  /** A task that has not started never does. */
  interrupt(): void
}

/** What starts a server's tasks. */
export interface Tasks<I, A, E> {
  readonly concurrency: number
  /** `onExit` is called later, once the task, its finalizers and the fibers that it forked have ended. */
  readonly start: (request: Request<I>, onExit: (exit: Exit.Exit<A, E>) => void) => Task
}

/** Every task must have ended before the scope closes. */
export const make = <I, A, E, R>(
  run: (input: I) => Effect.Effect<A, E, R>,
  concurrency: Concurrency | undefined
): Effect.Effect<Tasks<I, A, E>, never, R | Scope.Scope> =>
  Effect.gen(function* () {
    const { runFork } = yield* launcher

    class Order implements Task {
      interrupted = false
      future: CallResult<A, E> | undefined = undefined
      constructor(
        readonly request: Request<I>,
        readonly onExit: (exit: Exit.Exit<A, E>) => void
      ) {}
      interrupt(): void {
        if (!this.interrupted && this.future !== undefined) runFork(this.future.cancel)
        this.interrupted = true
      }
    }

    const worker = yield* Worker.make(
      {
        run: ({ interrupted, request: { annotations, input, parent } }: Order): Effect.Effect<A, E, R> => {
          if (interrupted) return Effect.interrupt
          const task = Effect.suspend(() => run(input))
          const traced = parent ? Effect.withParentSpan(task, parent) : task
          return annotations ? Effect.annotateLogs(traced, annotations) : traced
        },
        integrate: (result: Result.Result<A, E>, order: Order) => {
          order.onExit(Result.toExit(result))
          return Effect.void
        },
        result: Effect.void
      },
      { concurrency }
    )

    const arrived = makeLatch()
    let inbox: Array<Order> = []
    const submit = (order: Order) =>
      Effect.flatMap(worker.callAsync(order), (future) => {
        order.future = future
        if (order.interrupted) runFork(future.cancel)
        return letTaskStart
      })
    const submitAll = Effect.suspend(() => {
      const orders = inbox
      inbox = []
      arrived.close()
      return Effect.forEach(orders, submit, { discard: true })
    })
    yield* arrived.await.pipe(Effect.andThen(submitAll), Effect.forever, Effect.interruptible, Effect.forkScoped)

    return {
      concurrency: (yield* worker.stats).concurrency,
      start: (request, onExit) => {
        const order = new Order(request, onExit)
        inbox.push(order)
        arrived.open()
        return order
      }
    }
  })
