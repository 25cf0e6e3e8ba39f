// Small command-line programs, chosen by the first argument, with no error handling of their own.
import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as Output from "@parallelizer/core/Output"
import * as Stdio from "@parallelizer/core/Stdio"
import * as NodeStdio from "@parallelizer/node/NodeStdio"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { writeSync } from "node:fs"

const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte)

const mixed = (n) =>
  Effect.gen(function* () {
    yield* Effect.repeatN(Effect.yieldNow(), 100 - 5 * n)
    yield* Console.log("task %d", n, { nested: { set: new Set([n]) } })
    yield* Stdio.err(`warning ${n}\n`)
    for (const byte of Buffer.from("é😀\n")) yield* Stdio.out(Uint8Array.of(byte))
    yield* Console.error("e".repeat(n))
    yield* Console.table([{ n }])
    yield* Stdio.out(everyByte)
    if (n % 7 === 3) yield* Effect.die("boom")
  })

const large = (n) => Effect.all([Stdio.out(`${n}`.repeat(300_000)), Stdio.err("e".repeat(100_000))])
const twenty = Array.from({ length: 20 }, (_, n) => n)
let written = 0

const programs = {
  serial: Effect.forEach(twenty, (n) => Effect.exit(mixed(n))),
  parallel: Output.forEach(twenty, mixed),
  large: Effect.zipRight(Output.forEach(10, large), Effect.fail("the end")),
  console: Console.log("c".repeat(1_000_000)).pipe(Effect.zipRight(Effect.fail("the end"))),
  importing: Effect.promise(() => import("@effect/platform-node/NodePath")).pipe(Effect.zipRight(Stdio.out("found"))),
  unnoticed: Console.log("lost"),
  once: Effect.withSpan(Stdio.out("x".repeat(100_000)), "once"),
  endless: Output.forEach(3, (n) => Effect.forever(Console.log(`line ${n}`)), { memoryLimit: 1000 }),
  // Tells descriptor 3 how much it has written, each time the event loop turns and finds that unchanged.
  flood: Effect.zipRight(
    Effect.sync(() => {
      let before
      setInterval(() => {
        if (before === written) writeSync(3, `${written}\n`)
        before = written
      }, 20).unref()
    }),
    Output.forEach(4, () => Effect.forever(Effect.map(Stdio.out("x".repeat(10_000)), () => (written += 10_000))), {
      memoryLimit: 100_000
    })
  ),
  busy: Effect.zipRight(Stdio.err("ready"), Effect.forever(Stdio.out("y\n")))
}

const name = process.argv[2]
NodeRuntime.runMain(Effect.provide(programs[name], NodeStdio.layer), {
  disableErrorReporting: name === "large" || name === "console"
})
