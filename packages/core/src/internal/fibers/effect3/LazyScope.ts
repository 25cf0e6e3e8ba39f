import * as Effect from "effect/Effect"
import * as Scope from "effect/Scope"

const KEY = Scope.Scope.key

/**
 * The map behind a job's Context: the given services, and a Scope that is made when somebody first looks. Most jobs never
 * do, and `Effect.scoped` would cost them more than all else together. It stays empty until it is asked for the Scope or
 * for all its entries, which is what copying a Context does, and is an ordinary Map from then on.
 */
export class LazyScope extends Map<string, unknown> {
  scope: Scope.CloseableScope | undefined = undefined
  /** Set when the job has ended. A Scope that a surviving fiber asks for after that is closed already. */
  close: ((scope: Scope.CloseableScope) => Effect.Effect<void>) | undefined = undefined

  constructor(private readonly services: ReadonlyMap<string, unknown>) {
    super()
  }

  override get(key: string): unknown {
    return key === KEY ? this.filled().scope : this.services.get(key)
  }

  override has(key: string): boolean {
    return key === KEY || this.services.has(key)
  }

  override get size(): number {
    return this.services.size + (this.services.has(KEY) ? 0 : 1)
  }

  override keys(): MapIterator<string> {
    return super.keys.call(this.filled())
  }

  override values(): MapIterator<unknown> {
    return super.values.call(this.filled())
  }

  override entries(): MapIterator<[string, unknown]> {
    return super.entries.call(this.filled())
  }

  override [Symbol.iterator](): MapIterator<[string, unknown]> {
    return this.entries()
  }

  override forEach(f: (value: unknown, key: string, map: Map<string, unknown>) => void, self?: unknown): void {
    super.forEach.call(this.filled(), f, self)
  }

  private filled(): this {
    if (this.scope !== undefined) return this
    this.scope = Effect.runSync(this.close === undefined ? Scope.make() : Effect.tap(Scope.make(), this.close))
    for (const [key, service] of this.services) this.set(key, service)
    return this.set(KEY, this.scope)
  }
}
