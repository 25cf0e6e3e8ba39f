import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { spawnSync } from "node:child_process"
import * as fs from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import { HEADER, launch, newPath, open, program, readAll, writeAll } from "./support.js"

const range = (count: number) => Array.from({ length: count }, (_, index) => index)

/** A process that opens each path that it is sent, and closes them at an empty line. */
const obedient = Effect.tap(launch(program("obey")), ({ next }) => next)

const hasProc = fs.existsSync("/proc/self/stat")

it.scopedLive("gives the file to exactly one of the processes that open it at once, over a dead one's lock too", () =>
  Effect.gen(function* () {
    const base = yield* newPath
    const [doomed, ...rivals] = yield* Effect.all(Array(5).fill(obedient), { concurrency: "unbounded" })
    const paths = range(120).map((n) => `${base}.${n}`)
    for (const path of paths.slice(40)) {
      yield* doomed.send(path)
      expect(yield* doomed.next).toBe("ok")
    }
    const refusal = yield* Effect.flip(open(paths[40]!))
    expect(refusal).toMatchObject({ reason: "locked", message: expect.stringContaining(`process ${doomed.pid} `) })
    yield* doomed.kill

    const tellAll = (line: string) =>
      Effect.zipRight(
        Effect.forEach(rivals, ({ send }) => send(line)),
        Effect.forEach(rivals, ({ next }) => Effect.map(next, (answer) => answer.reason ?? answer))
      )
    for (const path of paths) {
      expect((yield* tellAll(path)).sort()).toEqual(["locked", "locked", "locked", "ok"])
      yield* tellAll("")
      expect([fs.readFileSync(path, "utf8"), fs.existsSync(`${path}.lock`)]).toEqual([HEADER, false])
    }
  })
)

it.scopedLive("never has two holders while processes take and release it as fast as they can", () =>
  Effect.gen(function* () {
    const path = yield* newPath
    const rivals = yield* Effect.forEach(range(3), () => launch(program("compete", path, "100")))
    expect(yield* Effect.forEach(rivals, ({ exit }) => exit)).toEqual([0, 0, 0])
    expect((yield* readAll(path, ["count"])).get("count")).toBe(300)
  })
)

it.scopedLive.runIf(hasProc)("takes over the lock of a process whose pid is now another's", () =>
  Effect.gen(function* () {
    const path = yield* newPath
    const holder = yield* obedient
    yield* Effect.all([holder.send(path), holder.next, holder.kill])
    const lock = fs.readFileSync(`${path}.lock`, "utf8")
    fs.writeFileSync(`${path}.lock`, `${lock.replace(`"pid":${holder.pid}`, `"pid":${process.pid}`)}{"pid":`)
    expect(yield* Effect.isSuccess(open(path))).toBe(true)
  })
)

it.scopedLive.runIf(hasProc)("takes over the lock of a killed process that its parent has not reaped", () =>
  Effect.gen(function* () {
    const path = yield* newPath
    const parent = yield* launch(["sh", "-c", '"$@" & exec sleep 600', "sh", ...program("die", path)])
    const pid = yield* parent.next
    const isZombie = () => /\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"))
    yield* Effect.repeat(Effect.sleep(5), { until: isZombie })
    expect([fs.existsSync(`${path}.lock`), yield* Effect.isSuccess(open(path))]).toEqual([true, true])
  })
)

it.scopedLive("names a folder or file that is read-only, and changes nothing", () =>
  Effect.gen(function* () {
    const folder = dirname(yield* newPath)
    const paths = ["new", "writable", "read-only"].map((name) => join(folder, name))
    for (const path of paths.slice(1)) fs.writeFileSync(path, `${HEADER}{"torn`)
    fs.chmodSync(paths[1]!, 0o666)
    fs.chmodSync(paths[2]!, 0o444)
    fs.chmodSync(folder, 0o555)
    yield* Effect.addFinalizer(() => Effect.sync(() => fs.chmodSync(folder, 0o755)))
    expect(yield* (yield* launch(program("unprivileged", ...paths))).next).toEqual(
      paths.map((path) => ({ reason: "io", code: "EACCES", message: expect.stringContaining(path) }))
    )
    expect(fs.readFileSync(paths[1]!, "utf8")).toBe(`${HEADER}{"torn`)
  })
)

const mountSmallDisk = 'mount -t tmpfs -o size=64k none "$0"'
const canMount = spawnSync("unshare", ["-rm", "sh", "-c", mountSmallDisk, tmpdir()]).status === 0

/** Each runs a program that can write only a little to the file `$0/disk/run.journal`, then copies that to `$0`. */
const smallDisks = [
  { code: "EFBIG", prefix: [], setUp: "ulimit -f 64" },
  ...(canMount ? [{ code: "ENOSPC", prefix: ["unshare", "-rm"], setUp: mountSmallDisk.replace("$0", "$0/disk") }] : [])
]

it.scopedLive.each(smallDisks)("fails with $code when the disk is full, and keeps every earlier record", (disk) =>
  Effect.gen(function* () {
    const path = yield* newPath
    const folder = dirname(path)
    fs.mkdirSync(join(folder, "disk"))
    const script = `(${disk.setUp} && "$@") && cp "$0"/disk/* "$0"`
    const fill = program("fill", join(folder, "disk/run.journal"))
    const child = yield* launch([...disk.prefix, "sh", "-c", script, folder, ...fill])
    const { failure, later, written } = yield* child.next
    expect([failure, later, yield* child.exit]).toMatchObject([{ reason: "io", code: disk.code }, { reason: "io" }, 0])
    expect([written > 10, fs.readFileSync(path, "utf8").endsWith("\n")]).toEqual([true, false])
    yield* writeAll(path, [["new", 1]])
    const found = yield* readAll(path, [...range(written + 1).map(String), "later", "new"])
    expect([...found.keys()]).toEqual([...range(written).map(String), "new"])
  })
)

it.scopedLive("refuses huge records, written or read, in a heap of 96 MB", () =>
  Effect.gen(function* () {
    const [path, huge] = [yield* newPath, yield* newPath]
    fs.writeFileSync(huge, `${HEADER}{"id":"a","value":"`)
    fs.truncateSync(huge, 2 ** 33)
    const child = yield* launch(program("huge", path, huge))
    const tooLarge = (reason: string) => ({ reason, message: expect.stringContaining("larger than 64 MiB") })
    expect(yield* Effect.replicateEffect(child.next, 6)).toEqual([
      ...Array(4).fill(tooLarge("record")),
      "ok",
      tooLarge("format")
    ])
    expect([yield* child.exit, fs.statSync(huge).size]).toEqual([0, 2 ** 33])
    expect(fs.readFileSync(path, "utf8")).toBe(`${HEADER}{"id":"id","value":"small"}\n`)
  })
)
