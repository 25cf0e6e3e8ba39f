/** Runs the generators of `stream`, one at a time. */
export interface Generators {
  /**
   * Gives `send` each value until the generator ends, `send` returns false or `isStopped` holds. Unless it has ended,
   * it is closed then, so that its `finally` runs.
   */
  readonly run: (position: number, source: unknown, send: (value: unknown) => boolean) => Promise<void>
  /** The reader of the stream at `position` has taken `count` values. */
  readonly onTaken: (position: number, count: number) => void
  /** Has a generator that waits for its reader look at `isStopped` again. */
  readonly wake: () => void
}

type AnyIterator = Iterator<unknown> | AsyncIterator<unknown>

export const generators = (isStopped: () => boolean): Generators => {
  const maxUntaken = 16
  let running: number | undefined
  let untaken = 0
  let resume: (() => void) | undefined

  const open = (source: unknown): { readonly iterator: AnyIterator; readonly isAsync: boolean } => {
    const iterable = (typeof source === "object" ? source : undefined) as
      Partial<Iterable<unknown> & AsyncIterable<unknown>> | undefined
    const asyncIterator = iterable?.[Symbol.asyncIterator]?.()
    const iterator = asyncIterator ?? iterable?.[Symbol.iterator]?.()
    if (iterator === undefined) throw new TypeError("The task of a stream has to be a generator, or return an iterable")
    return { iterator, isAsync: asyncIterator !== undefined }
  }

  return {
    run: async (position, source, send) => {
      const { isAsync, iterator } = open(source)
      running = position
      untaken = 0
      while (!isStopped()) {
        if (untaken >= maxUntaken) {
          await new Promise<void>((resolve) => (resume = resolve))
          continue
        }
        const next = (isAsync ? await iterator.next() : iterator.next()) as IteratorResult<unknown>
        if (next.done === true) return
        untaken += 1
        if (!send(next.value)) break
      }
      await iterator.return?.()
    },
    onTaken: (position, count) => {
      if (position !== running) return
      untaken -= count
      resume?.()
    },
    wake: () => resume?.()
  }
}
