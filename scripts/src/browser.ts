// Bundles core and runs it in headless Chromium: `chromium` on the PATH, or the program that CHROMIUM names.
import { deepStrictEqual } from "node:assert"
import { spawn } from "node:child_process"
import { once } from "node:events"
import { createServer } from "node:http"
import type { AddressInfo } from "node:net"
import { json } from "node:stream/consumers"
import { fileURLToPath } from "node:url"
import { build } from "esbuild"
import { temporaryFolder } from "./repo.js"

const entryPoints = [fileURLToPath(new URL("./browserProgram.js", import.meta.url))]
const { outputFiles } = await build({ entryPoints, bundle: true, platform: "browser", format: "esm", write: false })

const server = createServer((request, response) => {
  if (request.url === "/found") void json(request).then((found) => server.emit("found", found))
  const isScript = request.url === "/main.js"
  response.setHeader("content-type", isScript ? "text/javascript" : "text/html")
  response.end(isScript ? outputFiles[0]!.text : '<script type="module" src="/main.js"></script>')
})
await once(server.listen(0, "127.0.0.1"), "listening")

const flags = [
  "--headless",
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  `--user-data-dir=${temporaryFolder()}`,
  // Chromium refuses to start as root with its sandbox on.
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])
]
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`
const browser = spawn(process.env["CHROMIUM"] ?? "chromium", [...flags, url], { stdio: ["ignore", "ignore", "pipe"] })
const closed = once(browser, "close")
browser.stderr.resume()

try {
  const [found] = (await once(server, "found", { signal: AbortSignal.timeout(90_000) })) as [unknown]
  deepStrictEqual(found, { usesCores: true, worker: 3, serializer: 42, parallel: 199_998 })
  console.log("Core runs in Chromium:", found)
} finally {
  browser.kill()
  await closed
  server.close().closeAllConnections()
}
