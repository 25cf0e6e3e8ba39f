// Programs that run commands, chosen by the first argument. Most run the script in SCRIPT.
import * as Command from "@effect/platform/Command"
import * as Output from "@parallelizer/core/Output"
import * as Commands from "@parallelizer/node/Commands"
import * as NodeStdio from "@parallelizer/node/NodeStdio"
import * as Effect from "effect/Effect"
import { closeSync, openSync, readdirSync, writeFileSync } from "node:fs"

const sh = (script, ...args) => Command.make("sh", "-c", script, "sh", ...args)
const provided = (effect) => Effect.provide(effect, NodeStdio.layer)
const start = (effect) => Effect.runPromise(provided(effect))
const script = (killAfter = "1 minute") => Commands.run(sh(process.env.SCRIPT), { killAfter })
const onInput = (action) => process.stdin.once("data", action)
const descriptors = () => readdirSync("/proc/self/fd").length

/** Opens files until only that many descriptors are left, and gives them. */
const leave = (count) => {
  const opened = []
  try {
    while (true) opened.push(openSync("/dev/null"))
  } catch {
    for (const descriptor of opened.splice(0, count)) closeSync(descriptor)
  }
  return opened
}

const handleOnce = () => {
  process.once("SIGINT", () => writeFileSync("handled", ""))
  writeFileSync("listening", "")
}

const report = (results) => console.error(results.filter(({ value }) => value === 0).length, "succeeded")

const programs = {
  plain: () => start(script()),
  impatient: () => start(script("100 millis")),
  runMain: async () => (await import("@effect/platform-node/NodeRuntime")).runMain(provided(script())),
  exit: () => [start(script()), onInput(() => process.exit(3))],
  throw: () => [start(script()), onInput(() => JSON.parse("{"))],
  reject: () => [start(script()), onInput(() => Promise.reject(new Error("no")))],
  handlerBefore: () => [handleOnce(), start(script())],
  handlerAfter: () => [start(script()), onInput(handleOnce)],
  // As signal-exit does: it acts only if no other listener is there.
  soleHandler: () => {
    const handler = () => {
      if (process.listenerCount("SIGINT") > 1) return
      writeFileSync("handled", "")
      process.off("SIGINT", handler).kill(process.pid, "SIGINT")
    }
    return [process.on("SIGINT", handler), start(script())]
  },
  many: async () => {
    const one = (n) => Commands.run(Command.pipeTo(sh('sleep 0.05; echo "$1" >/dev/stdout', `${n}`), sh("cat")))
    await start(Commands.run(sh(":")))
    leave(64)
    const before = descriptors()
    report(await start(Output.forEach(60, one)))
    console.error(descriptors() - before, "left open")
  },
  // The second command of the front task finds every descriptor with commands that wait for the front task.
  standstill: async () => {
    const large = Commands.run(sh("head -c 1000000 /dev/zero"))
    const task = (n) => (n === 0 ? Effect.zipRight(Commands.run(sh(":")), large) : large)
    await start(Commands.run(sh(":")))
    leave(17)
    report(await start(Output.forEach(4, task, { memoryLimit: 1000 })))
  },
  none: async () => {
    const refused = Effect.flip(Effect.suspend(() => (leave(2), Commands.run(sh(":")))))
    console.error((await start(refused)).message)
  }
}

await programs[process.argv[2]]()
