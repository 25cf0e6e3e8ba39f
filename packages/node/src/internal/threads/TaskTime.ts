/**
 * How long a task takes, as measured so far. This is the cost of CPU work and only sizes messages, so it uses real
 * time: nothing waits on it.
 */
export class TaskTime {
  /** For one input. Until one has been measured, it counts as endless. */
  millis: number = Infinity
  /** The most inputs measured at once. */
  sample: number = 0

  record(millis: number, count: number): void {
    const each = millis / count
    // A batch is an average already; single tasks are smoothed, so that one pause does not end the batching.
    this.millis = count > 1 || this.sample === 0 ? each : this.millis + (each - this.millis) / 4
    this.sample = Math.max(this.sample, count)
  }

  reset(): void {
    this.millis = Infinity
    this.sample = 0
  }
}
