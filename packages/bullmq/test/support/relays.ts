/** Loopback relays to a test's own database that are slow, breakable, or as strict as a pooler. */
import { once } from "node:events"
import { type AddressInfo, connect, createServer, type Socket } from "node:net"
import { setTimeout as sleep } from "node:timers/promises"

export interface Relay {
  readonly url: string
  readonly close: () => Promise<void>
}

const startRelay = async (target: string, join: (near: Socket, far: Socket) => void): Promise<Relay> => {
  const url = new URL(target)
  const port = Number(url.port)
  const sockets = new Set<Socket>()
  const server = createServer((near) => {
    const pair = [near, connect(port, "127.0.0.1")] as const
    for (const socket of pair) {
      sockets.add(socket.setNoDelay().on("error", () => socket.destroy()))
      socket.on("close", () => pair.forEach((end) => end.destroy()))
    }
    join(...pair)
  }).listen(0, "127.0.0.1")
  await once(server, "listening")
  url.port = String((server.address() as AddressInfo).port)
  return {
    url: url.href,
    close: async () => {
      for (const socket of sockets) socket.destroy()
      await once(server.close(), "close")
    }
  }
}

/** All that the database sends shares one line of this many bytes a second. */
export const startSlowLine = (target: string, bytesPerSecond: number): Promise<Relay> => {
  let freeAt = 0
  const pass = async (near: Socket, far: Socket) => {
    for await (const chunk of far as AsyncIterable<Buffer>) {
      freeAt = Math.max(freeAt, performance.now()) + (chunk.length * 1000) / bytesPerSecond
      await sleep(freeAt - performance.now())
      near.write(chunk)
    }
  }
  return startRelay(target, (near, far) => {
    near.pipe(far)
    pass(near, far).catch(() => near.destroy())
  })
}

/** Like PgBouncer, this turns away a client whose first message has the parameter `options`. */
export const startStrictPooler = (target: string): Promise<Relay> =>
  startRelay(target, (near, far) =>
    near.once("data", (startup: Buffer) => {
      if (startup.includes("\0options\0")) return void near.destroy()
      far.write(startup)
      near.pipe(far).pipe(near)
    })
  )

/** `cut` closes every connection, and each new one until `mend`. */
export const startBreakableLine = async (target: string): Promise<Relay & Record<"cut" | "mend", () => void>> => {
  const open = new Set<Socket>()
  let isCut = false
  const relay = await startRelay(target, (near, far) => {
    if (isCut) return void near.destroy()
    open.add(near.pipe(far).pipe(near))
  })
  const cut = () => {
    isCut = true
    for (const socket of open) socket.destroy()
  }
  return { ...relay, cut, mend: () => void (isCut = false) }
}
