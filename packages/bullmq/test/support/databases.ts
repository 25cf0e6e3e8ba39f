/** Real Redis and Postgres servers on random loopback ports, for the tests and the benchmarks. */
import { type ChildProcess, execFile, spawn, type SpawnOptions, spawnSync } from "node:child_process"
import { once } from "node:events"
import * as Fs from "node:fs"
import { type AddressInfo, createServer } from "node:net"
import { tmpdir } from "node:os"
import { delimiter, dirname, join } from "node:path"
import { promisify } from "node:util"

export interface Database {
  readonly url: string
  /** Ends the server abruptly. Redis forgets everything, and Postgres recovers. */
  readonly crash: () => Promise<void>
  /** Starts it again on the same port, unless it runs. */
  readonly restart: () => Promise<void>
  readonly dispose: () => Promise<void>
}

/** It has characters that a URL must escape. */
export const password = "s3cr3t/p@ss"

export const hasRedis = (): boolean => spawnSync("redis-server", ["--version"]).status === 0

/** Whether the tests on Redis are to run. With REQUIRE_REDIS=1 they always are, and fail if it is not installed. */
export const testsRedis = (): boolean => process.env["REQUIRE_REDIS"] === "1" || hasRedis()

/** The folder of Postgres's server programs. Debian keeps it off PATH, and its `pg_config` may name a client alone. */
const findPostgres = (): string | undefined => {
  const debian = "/usr/lib/postgresql"
  const versions = Fs.existsSync(debian) ? Fs.readdirSync(debian).toSorted((a, b) => Number(b) - Number(a)) : []
  const configured = spawnSync("pg_config", ["--bindir"], { encoding: "utf8" })
  const folders = [
    ...(process.env["PATH"] ?? "").split(delimiter),
    ...(configured.status === 0 ? [configured.stdout.trim()] : []),
    ...versions.map((version) => join(debian, version, "bin"))
  ]
  const initdb = folders.map((folder) => join(folder, "initdb")).find((path) => Fs.existsSync(path))
  return initdb === undefined ? undefined : dirname(Fs.realpathSync(initdb))
}

export const hasPostgres = (): boolean => findPostgres() !== undefined

/** Whether the tests on Postgres are to run. With REQUIRE_POSTGRES=1 they always are, and fail if it is not installed. */
export const testsPostgres = (): boolean => process.env["REQUIRE_POSTGRES"] === "1" || hasPostgres()

/** A loopback port that the system has just given to this process, with nothing listening on it. */
export const reservePort = async (): Promise<number> => {
  const server = createServer().listen(0, "127.0.0.1")
  await once(server, "listening")
  const { port } = server.address() as AddressInfo
  await once(server.close(), "close")
  return port
}

interface Program {
  readonly command: string
  readonly args: ReadonlyArray<string>
  readonly options: SpawnOptions
  readonly ready: RegExp
  readonly crashSignal: NodeJS.Signals
}

const supervise = async (url: string, directory: string, program: Program): Promise<Database> => {
  let child: ChildProcess | undefined
  const kill = () => child?.kill(program.crashSignal)
  const crash = async () => {
    if (child !== undefined && kill()) await once(child, "close")
  }
  const restart = () =>
    new Promise<void>((resolve, reject) => {
      if (child !== undefined) return resolve()
      let output = ""
      const read = (chunk: Buffer) => {
        if (output.length < 100_000 && program.ready.test((output += chunk.toString()))) resolve()
      }
      child = spawn(program.command, program.args, { ...program.options, stdio: ["ignore", "pipe", "pipe"] })
      child.stdout!.on("data", read)
      child.stderr!.on("data", read)
      child.on("error", reject).on("close", () => {
        child = undefined
        reject(new Error(`${program.command} did not start:\n${output}`))
      })
    })
  const dispose = async () => {
    process.off("exit", kill)
    await crash()
    Fs.rmSync(directory, { recursive: true, force: true })
  }
  process.on("exit", kill)
  await restart()
  return { url, crash, restart, dispose }
}

/** `config` is the text of a configuration file, which a Sentinel cannot do without. */
export const startRedis = async (args: ReadonlyArray<string> = [], config = 'save ""'): Promise<Database> => {
  const directory = Fs.mkdtempSync(join(tmpdir(), "parallelizer-redis-"))
  const port = await reservePort()
  Fs.writeFileSync(join(directory, "redis.conf"), `${config}\n`)
  return supervise(`redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`, directory, {
    command: "redis-server",
    args: ["redis.conf", "--bind", "127.0.0.1", "--port", String(port), "--requirepass", password, ...args],
    options: { cwd: directory },
    ready: /Ready to accept connections|\+monitor/,
    crashSignal: "SIGKILL"
  })
}

export interface PostgresOptions {
  /** Whether commits wait for the disk, as they do in production. */
  readonly durable?: boolean
  readonly tls?: { readonly cert: string; readonly key: string }
}

export const startPostgres = async ({ durable = false, tls }: PostgresOptions = {}): Promise<Database> => {
  const programs = findPostgres()
  if (programs === undefined)
    throw new Error("Postgres is not installed: there is no initdb on PATH or in pg_config's folder")
  // Postgres refuses to run as root.
  const nobody = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined
  // Root's own TMPDIR may be closed to other users.
  const directory = Fs.mkdtempSync(join(nobody ? "/tmp" : tmpdir(), "parallelizer-postgres-"))
  const write = (name: string, text: string) => {
    const path = join(directory, name)
    Fs.writeFileSync(path, text, { mode: 0o600 })
    if (nobody) Fs.chownSync(path, nobody.uid, nobody.gid)
    return path
  }
  if (nobody) Fs.chownSync(directory, nobody.uid, nobody.gid)

  const options = { ...nobody, cwd: directory, env: { LC_ALL: "C" } }
  const binary = (name: string) => join(programs, name)
  const init = ["-D", "data", "-U", "tester", "-A", "scram-sha-256", "-E", "UTF8", "--no-sync"]
  await promisify(execFile)(binary("initdb"), [...init, "--pwfile", write("password", password)], options)

  const port = await reservePort()
  const settings = {
    listen_addresses: "127.0.0.1",
    port,
    unix_socket_directories: "",
    fsync: durable,
    ...(tls && { ssl: true, ssl_cert_file: write("cert.pem", tls.cert), ssl_key_file: write("key.pem", tls.key) })
  }
  return supervise(`postgres://tester:${encodeURIComponent(password)}@127.0.0.1:${port}/postgres`, directory, {
    command: binary("postgres"),
    args: ["-D", "data", ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`)],
    options,
    ready: /ready to accept connections/,
    crashSignal: "SIGQUIT"
  })
}
