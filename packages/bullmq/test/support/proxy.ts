import { once } from "node:events"
import { type AddressInfo, connect, createServer, type Socket } from "node:net"
import * as Tls from "node:tls"

/** A loopback relay to a test's own database, which can go silent as a failed network does. */
export interface Proxy {
  readonly url: string
  /** Passes nothing more on the connections that are open, or that are made before `heal`, and closes none. */
  readonly silence: () => void
  readonly heal: () => void
  readonly connections: () => number
  readonly close: () => Promise<void>
}

/** With `tls`, the relay is where TLS ends. */
export const startProxy = async (target: string, tls?: Tls.TlsOptions): Promise<Proxy> => {
  const url = new URL(target)
  const port = Number(url.port)
  const pairs = new Map<Socket, Socket>()
  let silent = false
  const mute = (near: Socket, far: Socket) => {
    near.unpipe(far).resume()
    far.unpipe(near).resume()
  }
  const relay = (near: Socket) => {
    const far = connect(port, "127.0.0.1")
    pairs.set(near, far)
    for (const socket of [near, far]) {
      socket.setNoDelay().on("error", () => socket.destroy())
      socket.on("close", () => {
        pairs.delete(near)
        near.destroy()
        far.destroy()
      })
    }
    near.pipe(far).pipe(near)
    if (silent) mute(near, far)
  }
  const server = (tls ? Tls.createServer(tls, relay) : createServer(relay)).listen(0, "127.0.0.1")
  await once(server, "listening")
  url.port = String((server.address() as AddressInfo).port)
  return {
    url: url.href,
    silence: () => {
      silent = true
      for (const [near, far] of pairs) mute(near, far)
    },
    heal: () => void (silent = false),
    connections: () => pairs.size,
    close: async () => {
      for (const near of pairs.keys()) near.destroy()
      await once(server.close(), "close")
    }
  }
}
