import type { Reason, Start } from "../protocol.js"

export type Outcome = { readonly value: unknown } | { readonly reasons: ReadonlyArray<Reason> }

/** A task module, whether it was written as ESM or as CommonJS. */
export interface Loaded {
  readonly find: (name: string) => ((...args: ReadonlyArray<unknown>) => unknown) | undefined
  readonly isPromise: (result: unknown) => result is PromiseLike<unknown>
  readonly isEffect: (result: unknown) => boolean
  /** `signal` interrupts the Effect. */
  readonly runEffect: (effect: unknown, signal?: AbortSignal) => Promise<Outcome>
  readonly dispose: () => unknown
}

/** A Cause is a tree on Effect 3, and has a list of `reasons` on Effect 4. */
type Cause =
  | { readonly _tag: "Fail"; readonly error: unknown }
  | { readonly _tag: "Die"; readonly defect: unknown }
  | { readonly _tag?: "Other"; readonly left?: Cause; readonly right?: Cause; readonly reasons?: ReadonlyArray<Cause> }

type Exit = { readonly _tag: "Success"; readonly value: unknown } | { readonly _tag: "Failure"; readonly cause: Cause }

interface Runtime {
  readonly runPromiseExit: (effect: unknown, options: { signal: unknown }) => Promise<Exit>
  readonly dispose?: () => Promise<void>
}

interface Manifest {
  readonly exports: Record<string, { readonly import?: string | { readonly default: string } }>
}

type Exports = Readonly<Record<string, unknown>>

/** Imports the task module. Effect is imported only once a function of the module has returned one. */
export const load = async (start: Start, importModule: (url: string) => Promise<unknown>): Promise<Loaded> => {
  const { createRequire } = process.getBuiltinModule("node:module")
  const { pathToFileURL } = process.getBuiltinModule("node:url")
  const effectTypeId = Symbol.for("effect/Effect")

  // Node can resolve from another file's place only as `require` would, which finds a package's CommonJS build.
  const importFrom = (base: string, name: string, subpath: string): Promise<unknown> => {
    const resolver = createRequire(base)
    const manifest = resolver.resolve(`${name}/package.json`)
    const target = (resolver(manifest) as Manifest).exports[subpath]?.import
    // Effect 4 has only one build.
    if (target === undefined) return importModule(pathToFileURL(resolver.resolve(name + subpath.slice(1))).href)
    return importModule(new URL(typeof target === "string" ? target : target.default, pathToFileURL(manifest)).href)
  }

  if (start.tsx !== undefined) {
    for (const api of ["./cjs/api", "./esm/api"]) {
      const { register } = (await importFrom(start.tsx, "tsx", api)) as { register: () => unknown }
      register()
    }
  }
  const namespace = (await importModule(start.url)) as Exports
  // CommonJS puts `module.exports` under `default`, and Node detects only some of its names.
  const commonJs = Object(namespace["default"]) as Exports
  const exported = (name: string): unknown => {
    if (name === "default") return typeof commonJs === "function" ? commonJs : commonJs["default"]
    return namespace[name] ?? (Object.hasOwn(commonJs, name) ? commonJs[name] : undefined)
  }

  const importEffect = async (): Promise<Runtime> => {
    for (const base of [start.url, start.libraryUrl ?? start.url]) {
      try {
        const resolver = createRequire(base)
        // Of Effect 3's two builds, take the one that the module has loaded.
        const required = resolver.cache[resolver.resolve("effect/Effect")]
        if (required !== undefined) return required.exports as Runtime
        return (await importFrom(base, "effect", "./Effect")) as Runtime
      } catch {
        // Not installed there.
      }
    }
    throw new Error(
      `${start.url} returned an Effect, but the package "effect" cannot be found from there. If it is bundled, ` +
        "add to it: export const runtime = ManagedRuntime.make(Layer.empty)"
    )
  }

  const offered = exported("runtime") as Partial<Runtime> | undefined
  const ownRuntime = typeof offered?.runPromiseExit === "function" ? (offered as Runtime) : undefined
  let runtime = ownRuntime

  const reasonsOf = (cause: Cause): Array<Reason> => {
    if (cause._tag === "Fail") return [["Fail", cause.error]]
    if (cause._tag === "Die") return [["Die", cause.defect]]
    return (cause.reasons ?? [cause.left, cause.right]).flatMap((part) => (part === undefined ? [] : reasonsOf(part)))
  }
  const has = (value: unknown, key: PropertyKey): boolean =>
    ((typeof value === "object" && value !== null) || typeof value === "function") && key in value

  return {
    find: (name) => {
      const value = exported(name)
      return typeof value === "function" ? (value as () => unknown) : undefined
    },
    isPromise: (result): result is PromiseLike<unknown> => has(result, "then"),
    // The mark of Effect 4 is a string, which plain data may have as a key too.
    isEffect: (result) =>
      has(result, effectTypeId) || (has(result, "~effect/Effect") && typeof (result as Exports)["pipe"] === "function"),
    runEffect: async (effect, signal) => {
      runtime ??= await importEffect()
      const exit = await runtime.runPromiseExit(effect, { signal })
      return exit._tag === "Success" ? { value: exit.value } : { reasons: reasonsOf(exit.cause) }
    },
    dispose: () => ownRuntime?.dispose?.()
  }
}
