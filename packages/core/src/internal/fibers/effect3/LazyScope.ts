import * as Effect from "effect/Effect"
import * as Scope from "effect/Scope"

const KEY = Scope.Scope.key

type Services = ReadonlyMap<string, unknown>

/**
 * Stands for the Map behind a job's Context: the given services, and a Scope that is made when somebody first looks. Most
 * jobs never do, and `Effect.scoped` would cost them more than all else together. Asking for all the entries, which is
 * what copying a Context does, counts as a look.
 */
export class LazyScope implements Services {
  scope: Scope.CloseableScope | undefined = undefined
  /** Set when the job has ended. A Scope that a surviving fiber asks for after that is closed already. */
  close: ((scope: Scope.CloseableScope) => Effect.Effect<void>) | undefined = undefined

  constructor(private services: Services) {}

  get size(): number {
    return this.services.size + (this.services.has(KEY) ? 0 : 1)
  }

  get(key: string): unknown {
    return (key === KEY ? this.all() : this.services).get(key)
  }

  has(key: string): boolean {
    return key === KEY || this.services.has(key)
  }

  keys(): MapIterator<string> {
    return this.all().keys()
  }

  values(): MapIterator<unknown> {
    return this.all().values()
  }

  entries(): MapIterator<[string, unknown]> {
    return this.all().entries()
  }

  [Symbol.iterator](): MapIterator<[string, unknown]> {
    return this.entries()
  }

  forEach(f: (value: unknown, key: string, map: Services) => void, self?: unknown): void {
    this.all().forEach(f, self)
  }

  private all(): Services {
    if (this.scope !== undefined) return this.services
    this.scope = Effect.runSync(this.close === undefined ? Scope.make() : Effect.tap(Scope.make(), this.close))
    return (this.services = new Map(this.services).set(KEY, this.scope))
  }
}
