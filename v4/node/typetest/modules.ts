// The signatures that name Effect 4's own types. The rest is the same source as on Effect 3, and is tested there.
import { type Journal, type JournalError, type OutputError, type Stdio, Worker } from "@parallelizer/core"
import { Commands, FileJournal, NodeStdio, Progress, Threads } from "@parallelizer/node"
import { Context, Effect, type Layer, type ManagedRuntime, type Option, Schema, type Scope, type Stream } from "effect"
import type { PlatformError } from "effect/PlatformError"
import { ChildProcess, type ChildProcessSpawner } from "effect/process"
import { expectTypeOf } from "vitest"

class Db extends Context.Service<Db, { readonly url: string }>()("Db") {}

interface Tasks {
  default: (n: number) => string
  effect: (n: number) => Effect.Effect<boolean, "bad">
  needsDb: (n: number) => Effect.Effect<number, never, Db>
  lines: () => Effect.Effect<AsyncIterable<string>, "missing">
  setup: () => Effect.Effect<void, "no config">
}

declare const url: URL
declare const pool: Threads.Threads<Tasks>
declare const served: Threads.Threads<Tasks & { runtime: ManagedRuntime.ManagedRuntime<Db, never> }>

expectTypeOf(Threads.make<Tasks>(url, { killAfter: { seconds: 1 }, idleTimeout: "1 minute" })).toEqualTypeOf<
  Effect.Effect<Threads.Threads<Tasks>, Error | "no config", Scope.Scope>
>()
expectTypeOf(pool.run(1)).toEqualTypeOf<Effect.Effect<string>>()
expectTypeOf(pool.task("effect").map([1])).toEqualTypeOf<Effect.Effect<Array<boolean>, "bad">>()
expectTypeOf(pool.task("lines").stream()).toEqualTypeOf<Stream.Stream<string, "missing">>()
expectTypeOf(served.task("needsDb").run(1)).toEqualTypeOf<Effect.Effect<number>>()
// @ts-expect-error Nothing gives it Db.
pool.task("needsDb").run(1)
// @ts-expect-error That is no duration.
Threads.make(url, { killAfter: "soon" })

class Pool extends Context.Service<Pool, Threads.Threads<Tasks>>()("Pool") {}
expectTypeOf(Threads.layer(Pool, url)).toEqualTypeOf<Layer.Layer<Pool, Error | "no config">>()
expectTypeOf(Progress.show(pool)).toEqualTypeOf<Effect.Effect<void, never, Scope.Scope>>()

// A command needs no ChildProcessSpawner.
expectTypeOf(Commands.run(ChildProcess.pipeTo(ChildProcess.make`ls`, ChildProcess.make`wc -l`))).toEqualTypeOf<
  Effect.Effect<ChildProcessSpawner.ExitCode, PlatformError | OutputError, Stdio.Stdio>
>()
expectTypeOf(NodeStdio.layer).toEqualTypeOf<Layer.Layer<Stdio.Stdio>>()
// @ts-expect-error A command is no string.
Commands.run("ls")

const id = (url: URL) => url.href
expectTypeOf(FileJournal.make("run.journal", { id, success: Schema.Option(Schema.Date) })).toEqualTypeOf<
  Effect.Effect<Journal.Journal<URL, Option.Option<Date>>, JournalError, Scope.Scope>
>()

declare const journal: Journal.Journal<URL, Date>
// @ts-expect-error The journal stores Dates.
export const wrongValue = Worker.make((url: URL) => Effect.succeed(url.href), { journal })

declare const lookedUp: Schema.Codec<string, string, Db>
// @ts-expect-error Nothing gives the Schema its services.
export const wrongSchema = FileJournal.make("run.journal", { id, success: lookedUp })
