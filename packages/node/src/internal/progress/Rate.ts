const WINDOW_MILLIS = 10_000

/** Tasks a second, over the last ten seconds, or since the end of the task before the latest if that is longer. */
export class Rate {
  /** Oldest first. The first is the one that the rate is measured from. */
  private readonly samples: Array<{ readonly time: number; readonly done: number }> = []

  /** Takes a reading. Gives no rate until a task has ended, or after a whole window of idleness. */
  update(time: number, done: number, idle: boolean): number | undefined {
    const { samples } = this
    // Idle readings move the window on, so that a quiet hour does not count against the next burst.
    if (idle || samples.at(-1)?.done !== done) samples.push({ time, done })
    while (samples.length > 1 && samples[1]!.time <= time - WINDOW_MILLIS && (idle || samples[1]!.done < done)) {
      samples.shift()
    }
    const from = samples[0]!
    return done > from.done && time > from.time ? ((done - from.done) * 1000) / (time - from.time) : undefined
  }
}
