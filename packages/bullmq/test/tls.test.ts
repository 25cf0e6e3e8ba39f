import { expect, it } from "@effect/vitest"
import { Remote } from "@parallelizer/bullmq"
import { Effect } from "effect"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { generate } from "selfsigned"
import { afterAll, describe } from "vitest"
import { freshName, numbers, startProcess, startServer } from "./harness.js"
import { type Database, startPostgres, startRedis, testsPostgres, testsRedis } from "./support/databases.js"
import { startProxy } from "./support/proxy.js"

const pems = await generate([{ name: "commonName", value: "localhost" }], {
  keyType: "ec",
  algorithm: "sha256",
  extensions: [
    {
      name: "subjectAltName",
      altNames: [
        { type: 2, value: "localhost" },
        { type: 7, ip: "127.0.0.1" }
      ]
    }
  ]
})
const tls = { cert: pems.cert, key: pems.private }
const directory = mkdtempSync(join(tmpdir(), "parallelizer-tls-"))
const authority = join(directory, "authority.pem")
writeFileSync(authority, tls.cert)
afterAll(() => rmSync(directory, { recursive: true }))

const started = (start: () => Promise<Database>) =>
  Effect.acquireRelease(Effect.promise(start), (database) => Effect.promise(database.dispose))

/** Processes that trust the certificate get their answer. This one does not trust it, and must be refused. */
const tryBoth = (connection: string) =>
  Effect.gen(function* () {
    const [name, env] = [freshName(), { NODE_EXTRA_CA_CERTS: authority }]
    const caller = yield* startProcess("call", [connection, name], env)
    const server = yield* startServer({ name, connection }, env)
    expect(server.lines[0]).toBe("ready")
    const exit = yield* caller.exit
    return {
      exit,
      lines: caller.lines,
      refusal: (yield* Effect.flip(Remote.client(numbers(), { connection }))).message
    }
  })

const verified = { exit: 0, lines: ["49"], refusal: expect.stringMatching(/self.signed certificate/) }

describe.runIf(testsRedis())("on Redis", () => {
  it.scopedLive("connects to a rediss:// URL, and checks the certificate", () =>
    Effect.gen(function* () {
      const { url } = yield* started(startRedis)
      const proxy = yield* Effect.acquireRelease(
        Effect.promise(() => startProxy(url, tls)),
        (proxy) => Effect.promise(proxy.close)
      )
      expect(yield* tryBoth(proxy.url.replace("redis:", "rediss:"))).toEqual(verified)
    })
  )
})

describe.runIf(testsPostgres())("on Postgres", () => {
  it.scopedLive("follows the URL's sslmode and options, and checks the certificate", () =>
    Effect.gen(function* () {
      const { url } = yield* started(() => startPostgres({ tls }))
      expect(yield* tryBoth(`${url}?sslmode=verify-full&options=-c%20work_mem%3D8MB`)).toEqual(verified)
    })
  )
})
