// Bundles core for each line, and runs it in headless Chromium: `chromium` on the PATH, or the program that CHROMIUM names.
import { deepStrictEqual } from "node:assert"
import { spawn } from "node:child_process"
import { once } from "node:events"
import { readFileSync } from "node:fs"
import { createServer } from "node:http"
import type { AddressInfo } from "node:net"
import { join } from "node:path"
import { json } from "node:stream/consumers"
import { build } from "esbuild"
import { lines, root, temporaryFolder } from "./repo.js"

const flags = [
  "--headless",
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  // Chromium refuses to start as root with its sandbox on.
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])
]

const contents = readFileSync(new URL("./browserProgram.js", import.meta.url), "utf8")

for (const line of lines) {
  // As if it stood in a package of the line that depends on core.
  const stdin = { contents, resolveDir: join(root, line.folder, "testing") }
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    platform: "browser",
    format: "esm",
    write: false,
    tsconfigRaw: {}
  })

  const server = createServer((request, response) => {
    if (request.url === "/found") void json(request).then((found) => server.emit("found", found))
    const isScript = request.url === "/main.js"
    response.setHeader("content-type", isScript ? "text/javascript" : "text/html")
    response.end(isScript ? outputFiles[0]!.text : '<script type="module" src="/main.js"></script>')
  })
  await once(server.listen(0, "127.0.0.1"), "listening")

  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`
  const browser = spawn(
    process.env["CHROMIUM"] ?? "chromium",
    [...flags, `--user-data-dir=${temporaryFolder()}`, url],
    { stdio: ["ignore", "ignore", "pipe"] }
  )
  const closed = once(browser, "close")
  browser.stderr.resume()

  try {
    const [found] = (await once(server, "found", { signal: AbortSignal.timeout(90_000) })) as [unknown]
    deepStrictEqual(found, { effect: line.effect, usesCores: true, worker: 3, serializer: 42, parallel: 199_998 })
    console.log(`Core runs in Chromium, on Effect ${line.effect}:`, found)
  } finally {
    browser.kill()
    await closed
    server.close().closeAllConnections()
  }
}
