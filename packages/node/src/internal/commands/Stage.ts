import type * as Sink from "effect/Sink"
import type * as Stream from "effect/Stream"
import type { SpawnOptions } from "node:child_process"

/** Where output goes: to the current `Stdio` as it is or through a Sink, nowhere, or to a descriptor. */
export type Destination<E> = "stdio" | Sink.Sink<Uint8Array, Uint8Array, never, E> | "ignore" | number

/** One process of a pipeline, in terms that both versions of Effect share. `E` is their `PlatformError`. */
export interface Stage<E = unknown> {
  readonly program: string
  readonly args: ReadonlyArray<string>
  /** How errors name it. */
  readonly name: string
  /** Whether some argument or variable must not be shown. */
  readonly hasSecrets: boolean
  readonly options: Pick<SpawnOptions, "env" | "shell" | "uid" | "gid" | "windowsHide"> & { cwd: string | undefined }
  /** What asks it to end. */
  readonly killSignal: NodeJS.Signals
  /** It counts only in the first stage, as `stdout` does only in the last. */
  readonly stdin: Stream.Stream<Uint8Array, E> | "ignore" | "inherit" | number
  readonly stdout: Destination<E>
  readonly stderr: Destination<E>
}

/** The fields of a `PlatformError`. */
export interface Problem {
  readonly reason: "BadArgument" | "BadResource" | "NotFound" | "PermissionDenied" | "Unknown"
  readonly method: string
  readonly description: string
  readonly pathOrDescriptor: string
  readonly syscall?: string | undefined
  readonly cause?: unknown
}
