import { expect, it } from "@effect/vitest"
import { Effect, Random } from "effect"
import { readFileSync } from "node:fs"
import { fileURLToPath } from "node:url"
import { launch, newPath } from "./support.js"

const script = fileURLToPath(new URL("resumable.js", import.meta.url))

it.scopedLive.each(["recursion", "threads"])(
  "%s: a run that is killed again and again ends as an unbroken one, and repeats nothing that was received",
  (name) =>
    Effect.gen(function* () {
      const path = yield* newPath
      const received = new Set<number>()
      let kills = 0
      let result: number | undefined
      while (result === undefined) {
        // It kills itself in the middle of a step, unless this process gets there first, at any instruction.
        const moment = received.size + (yield* Random.nextIntBetween(40, 140))
        const isFromOutside = kills % 2 === 1
        const child = yield* launch([process.execPath, script, name, path, String(moment + (isFromOutside ? 40 : 0))])
        const before = new Set(received)
        for (let seen = 1, event; (event = yield* child.next) !== undefined; seen++) {
          const [kind, n] = event
          expect(kind === "ran" && before.has(n), `${n} ran again`).toBe(false)
          if (kind === "got") received.add(n)
          if (kind === "result") result = n
          if (isFromOutside && seen === moment) yield* child.kill
        }
        const exit = yield* child.exit
        expect(result === undefined ? ["SIGKILL"] : [0, "SIGKILL"]).toContain(exit)
        if (exit === "SIGKILL") kills++
      }
      expect([result, received.size, kills >= 2]).toEqual([200 * 201, 200, true])
      // A header, and one record for each input.
      expect(readFileSync(path, "utf8").trimEnd().split("\n")).toHaveLength(201)
    }).pipe(Effect.withRandom(Random.make(Number(process.env["SEED"] ?? 1)))),
  180_000
)
