/**
 * The connections that all the clients and servers of a process share to one database. A transport never reconnects:
 * its first error ends it for all of them, and the first to try again opens the next.
 */
import type { createRedisBackend, Queue, QueueOptions } from "bullmq"
import * as Redacted from "effect/Redacted"
import type { Socket } from "node:net"
import { isDeepStrictEqual } from "node:util"
import { type Address, isInstance, type Target } from "../address.js"
import type { Layout } from "./inside.js"

/** Hears of an error that belongs to no request. */
export type OnError = (error: unknown) => void

/** A socket, and whether the database owes an answer on it. */
export interface Wire {
  readonly socket: Socket
  readonly owed: boolean
}

/** What BullMQ's classes are made with. */
export interface Materials {
  readonly options: QueueOptions
  readonly backend: typeof createRedisBackend
  readonly layout: (queue: Queue) => Layout
}

/** The connections that one client or server needs for itself, because it blocks on them or is known by them. */
export interface Dedicated {
  /** Whether one of them is trying to connect. */
  readonly isConnecting: () => boolean
  readonly close: () => Promise<unknown>
}

/** One life of the shared connections. */
export interface Transport {
  /** Resolves once the database can be used. */
  readonly ready: Promise<unknown>
  /** Calls `build` at once, which is to make BullMQ's objects before it returns. Only for after `ready`. */
  readonly lend: (build: (materials: Materials) => void, onError: OnError) => Dedicated
  readonly wires: () => ReadonlyArray<Wire>
  /** Cuts every connection without waiting for the other side, which may be gone. */
  readonly close: () => Promise<unknown>
}

/** Starts to connect. */
export type Driver = (target: Target, onError: OnError) => Transport

/** One user's hold on a transport. */
export interface Share {
  readonly transport: Transport
  /** Ends the transport for all its users. */
  readonly fail: OnError
  /** The last user to let go closes the transport. */
  readonly release: () => Promise<unknown>
}

interface Entry {
  readonly address: Address
  readonly transport: Transport
  readonly users: Set<OnError>
}

const working = new Set<Entry>()

const isSame = (one: Address, other: Address): boolean => {
  const [a, b] = [Redacted.value(one.target), Redacted.value(other.target)]
  return one.kind === other.kind && (isInstance(a) || isInstance(b) ? a === b : isDeepStrictEqual(a, b))
}

const fail = (entry: Entry, error: unknown) => {
  if (working.delete(entry)) for (const user of entry.users) user(error)
}

const open = (address: Address, driver: Driver): Entry => {
  const transport = driver(Redacted.value(address.target), (error) => fail(entry, error))
  const entry: Entry = { address, transport, users: new Set() }
  working.add(entry)
  transport.ready.catch((error: unknown) => fail(entry, error))
  return entry
}

/** Joins the working transport to this address, or opens one. */
export const share = (address: Address, driver: Driver, onError: OnError): Share => {
  const entry = [...working].find((entry) => isSame(entry.address, address)) ?? open(address, driver)
  entry.users.add(onError)
  return {
    transport: entry.transport,
    fail: (error) => fail(entry, error),
    release: async () => {
      entry.users.delete(onError)
      if (entry.users.size > 0) return
      working.delete(entry)
      await entry.transport.close()
    }
  }
}

/** Closes sockets at once. One turn of the event loop first lets the drivers say goodbye on them. */
export const cut = async (sockets: ReadonlyArray<Socket>): Promise<void> => {
  await new Promise(setImmediate)
  const open = sockets.filter((socket) => !socket.destroyed)
  await Promise.all(open.map((socket) => new Promise((resolve) => socket.once("close", resolve).destroy())))
}
