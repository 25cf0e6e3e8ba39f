/**
 * A lock file that its holder's death frees.
 *
 * Deleting a dead process's lock would be a race, since another process may have replaced it meanwhile. So nobody but
 * the holder deletes it. Each process appends a claim, and the first claim of a living process that was not withdrawn
 * holds the lock. Appends are atomic and the dead stay dead, so all who read the file agree on the holder.
 */
import { randomUUID } from "node:crypto"
import { closeSync, fstatSync, openSync, readFileSync, readSync, rmSync, statSync, writeFileSync } from "node:fs"
import { isStruct, parseLine } from "./format.js"
import { Refusal } from "./Refusal.js"

interface Claim {
  readonly pid: number
  /** Tells this process from a later one with its pid, as in a container that was started again. */
  readonly started?: string | undefined
  /** Tells the claims of one process apart. */
  readonly token: string
  readonly withdrawn?: boolean
}

/** What Linux says of a process, or `undefined` where there is no `/proc` to ask. */
const inspect = (pid: number) => {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "utf8")
    const boot = readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim()
    // The fields after the program's name are the third (its state) and on. The 22nd is when it started.
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ")
    return { isZombie: fields[0] === "Z", started: `${boot} ${fields[19]}` }
  } catch {
    return undefined
  }
}

const isLiving = ({ pid, started }: Claim): boolean => {
  const seen = inspect(pid)
  if (seen !== undefined) return !seen.isZombie && (started === undefined || started === seen.started)
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM"
  }
}

const isClaim = (json: unknown): json is Claim =>
  isStruct(json) && Number.isSafeInteger(json["pid"]) && Number(json["pid"]) > 0 && "token" in json

const holderOf = (fd: number): Claim | undefined => {
  const bytes = Buffer.alloc(fstatSync(fd).size)
  const lines = bytes.toString("utf8", 0, readSync(fd, bytes, 0, bytes.length, 0)).split("\n")
  const claims = lines.map((line) => parseLine(Buffer.from(line))).filter(isClaim)
  const withdrawn = new Set(claims.filter(({ withdrawn }) => withdrawn).map(({ token }) => token))
  return claims.find((claim) => !withdrawn.has(claim.token) && isLiving(claim))
}

/** The first line break ends whatever a full disk or a power cut left of the line before. */
const append = (fd: number, claim: Claim) => writeFileSync(fd, `\n${JSON.stringify(claim)}\n`)

const isAt = (fd: number, path: string): boolean =>
  fstatSync(fd, { bigint: true }).ino === statSync(path, { bigint: true, throwIfNoEntry: false })?.ino

/** Answers `false` if the holder deleted the file meanwhile, so that a claim in it is worth nothing. */
const contend = (fd: number, path: string): boolean => {
  const claim = { pid: process.pid, started: inspect(process.pid)?.started, token: randomUUID() }
  let holder = holderOf(fd)
  if (holder === undefined) {
    append(fd, claim)
    holder = holderOf(fd)
    if (holder?.token !== claim.token) append(fd, { ...claim, withdrawn: true })
  }
  if (!isAt(fd, path)) return false
  if (holder?.token === claim.token) return true
  if (holder === undefined) throw new Error(`${path} does not keep what is written to it`)
  const who = holder.pid === process.pid ? "this process" : `process ${holder.pid}`
  throw new Refusal("locked", `${who} has it open, and holds ${path}`)
}

/** Takes the lock and gives the function that releases it, or throws. */
export const lock = (path: string): (() => void) => {
  for (;;) {
    const fd = openSync(path, "a+")
    let isHeld = false
    try {
      isHeld = contend(fd, path)
    } finally {
      if (!isHeld) closeSync(fd)
    }
    if (!isHeld) continue
    return () => {
      try {
        if (isAt(fd, path)) rmSync(path, { force: true })
      } finally {
        closeSync(fd)
      }
    }
  }
}
