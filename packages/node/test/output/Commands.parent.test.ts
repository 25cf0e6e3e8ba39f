import { describe, expect, it } from "@effect/vitest"
import { spawn, spawnSync } from "node:child_process"
import { once } from "node:events"
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { onTestFinished, vi } from "vitest"

const program = fileURLToPath(new URL("./parent.js", import.meta.url))
const eventually = (check: () => void) => vi.waitFor(check, { timeout: 40_000, interval: 10 })

/** "running", "stopped" or "ended". An orphan stays a zombie where nobody reaps it. */
const stateOf = (pid: number) => {
  try {
    const state = /.*\) (\w)/s.exec(readFileSync(`/proc/${pid}/stat`, "utf8"))![1]
    return state === "T" ? "stopped" : state === "Z" || state === "X" ? "ended" : "running"
  } catch {
    return "ended"
  }
}

// A shell that notes the first signal that it gets, and its child. They tell their ids and that of their parent.
const NOTES = `for name in INT QUIT HUP TERM; do trap "trap '' INT QUIT HUP TERM; echo $name >signal; exit" $name; done`
const WAITS = `sh -c 'echo $0 $PPID $$ >ids; exec sleep 100' $PPID; :`

/** Starts a process in a folder of its own, and waits until the script runs under it. */
const launch = async (command: Array<string>, { script = `${NOTES}; ${WAITS}`, typed = "" } = {}) => {
  const cwd = mkdtempSync(join(tmpdir(), "commands-"))
  const env = { ...process.env, NODE: process.execPath, PROGRAM: program, SCRIPT: script, SHELL: "/bin/sh" }
  const child = spawn(command[0]!, command.slice(1), { cwd, env, stdio: ["pipe", "ignore", "ignore"] })
  const exit = once(child, "exit")
  const read = (name: string) => (existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), "utf8") : undefined)
  let ids: Array<number> = []
  onTestFinished(() => {
    child.kill("SIGKILL")
    for (const pid of ids.slice(1)) if (stateOf(pid) !== "ended") process.kill(pid, "SIGKILL")
    rmSync(cwd, { recursive: true, force: true, maxRetries: 5 })
  })
  if (typed !== "") child.stdin.write(typed)
  await eventually(() => expect(read("ids")).toMatch(/\n$/))
  ids = read("ids")!.split(" ").map(Number)
  const states = () => ids.slice(1).map(stateOf)
  const become = (state: string) => eventually(() => expect(states()).toEqual([state, state]))
  return { become, child, exit, parent: ids[0]!, read, states, type: (keys: string) => child.stdin.write(keys) }
}

const node = (name: string, script?: string) => launch([process.execPath, program, name], script ? { script } : {})

/** Types the line into an interactive shell on a pseudo-terminal. */
const onTerminal = (line: string) =>
  launch(["script", "-qc", "HISTFILE= exec bash --norc -i", "/dev/null"], { typed: `ulimit -c 0; ${line}\n` })

describe.runIf(process.platform === "linux")("the commands of a process", () => {
  describe.each([
    { under: "sh, for reference", line: `sh -c 'sh -c "$SCRIPT"; :'` },
    { under: "Commands.run", line: '"$NODE" "$PROGRAM" plain' }
  ])("on a terminal, under $under", ({ line }) => {
    it.each([
      { name: "Ctrl-C", key: "\x03", signal: "INT\n" },
      { name: "Ctrl-\\", key: "\x1c", signal: "QUIT\n" }
    ])("end at $name", async ({ key, signal }) => {
      const { become, parent, read, type } = await onTerminal(line)
      type(key)
      await become("ended")
      await eventually(() => expect(stateOf(parent)).toBe("ended"))
      expect(read("signal")).toBe(signal)
    })

    it("end when the terminal is closed", async () => {
      const { become, child, read } = await onTerminal(line)
      child.kill("SIGKILL")
      await become("ended")
      expect(read("signal")).toBe("HUP\n")
    })

    it("stop at Ctrl-Z, continue at fg, and end when the stopped job is killed", async () => {
      const { become, parent, read, type } = await onTerminal(line)
      for (const [command, state] of [
        ["fg", "running"],
        ["kill %1", "ended"]
      ]) {
        type("\x1a")
        await become("stopped")
        await eventually(() => expect(stateOf(parent)).toBe("stopped"))
        type(`${command}\n`)
        await become(state!)
      }
      expect(read("signal")).toBe("TERM\n")
    })
  })

  it.each([
    { name: "exit", code: 3 },
    { name: "throw", code: 1 },
    { name: "reject", code: 1 }
  ])("have ended by the time it has: $name", async ({ code, name }) => {
    const { exit, read, states, type } = await node(name)
    type("\n")
    expect([await exit, states(), read("signal")]).toEqual([[code, null], ["ended", "ended"], "TERM\n"])
  })

  it.each(["SIGTERM", "SIGUSR2"] as const)("have ended by the time it has died of %s", async (signal) => {
    const { child, exit, read, states } = await node("plain")
    child.kill(signal)
    expect([await exit, states(), read("signal")]).toEqual([[null, signal], ["ended", "ended"], "TERM\n"])
  })

  it("are killed after killAfter if they ignore the signal", async () => {
    const { become, child, exit } = await node("impatient", `trap '' INT TERM; ${WAITS}`)
    child.kill("SIGINT")
    expect(await exit).toEqual([null, "SIGINT"])
    await become("ended")
  })

  it("are interrupted by runMain, which decides the exit", async () => {
    const { become, child, exit, read } = await node("runMain")
    child.kill("SIGINT")
    expect([(await exit)[1], read("signal")]).toEqual([null, "TERM\n"])
    await become("ended")
  })

  it.each(["handlerBefore", "handlerAfter"])("are left alone while it handles the signal itself: %s", async (name) => {
    const { child, exit, read, states, type } = await node(name)
    type("\n")
    await eventually(() => expect(read("listening")).toBe(""))
    child.kill("SIGINT")
    await eventually(() => expect(read("handled")).toBe(""))
    expect([child.signalCode, states(), read("signal")]).toEqual([null, ["running", "running"], undefined])
    child.kill("SIGINT")
    expect([await exit, states(), read("signal")]).toEqual([[null, "SIGINT"], ["ended", "ended"], "INT\n"])
  })

  it("end with it when its handler sends the signal again", async () => {
    const { child, exit, read, states } = await node("soleHandler")
    child.kill("SIGINT")
    expect([await exit, states(), read("handled")]).toEqual([[null, "SIGINT"], ["ended", "ended"], ""])
  })

  describe("with few descriptors", () => {
    // Node needs many to load modules, so the program uses the rest up once it has.
    const limited = (name: string) =>
      spawnSync("sh", ["-c", 'ulimit -n 1024; exec "$@"', "sh", process.execPath, program, name], {
        encoding: "utf8",
        maxBuffer: 2 ** 24,
        timeout: 50_000
      })

    it("wait for their turn, and leave none open", () => {
      const stdout = Array.from({ length: 60 }, (_, n) => `${n}\n`).join("")
      expect(limited("many")).toMatchObject({ status: 0, stdout, stderr: "60 succeeded\n0 left open\n" })
    })

    it("do not hang when those that hold them wait for the one that needs them", () => {
      const { stderr, stdout } = limited("standstill")
      expect([stderr, stdout.length]).toEqual(["4 succeeded\n", 4_000_000])
    })

    it("fail if there is nobody to wait for", () => {
      expect(limited("none").stderr).toMatch(
        /^Unknown: (Command|ChildProcess).spawn \(sh .*EMFILE: too many open files, .*\n$/
      )
    })
  })
})
