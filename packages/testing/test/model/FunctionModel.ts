/** The Worker's model, for one that was made from a plain function and so integrates nothing. */
import type { Worker } from "@parallelizer/core"
import { type Input, WorkerModel } from "./WorkerModel.js"

export class FunctionModel extends WorkerModel {
  protected override work() {
    this.failures.add("undefined")
    return (entry: Input) => this.withResource(entry, this.run(entry))
  }

  protected override isDone = (entry: Input) => entry.live === 0 && (entry.completed || this.isDoomed(entry))

  protected override isUnsettled = (entry: Input) =>
    entry.status !== "refused" && this.isDoomed(entry) && (!entry.started || entry.live > 0)

  protected override checkResults(stats: Worker.Stats): void {
    this.checkAllDone("no accepted input is lost")
    const certain = this.entries.filter((entry) => entry.completed && !entry.cancelled && entry.received)
    const ended = stats.succeeded + stats.failed + stats.panicked + stats.interrupted
    this.check(ended >= this.entries.filter(({ isIn }) => isIn).length, "stats count every input", stats)
    for (const entry of certain) this.check(!this.isLogged(entry), "a failure that was received is not logged", entry)
    for (const entry of this.entries) {
      const isUnseen = entry.completed && !entry.hasCaller && entry.future === undefined && entry.status === "accepted"
      if (!isUnseen || !["die", "throw", "fail"].includes(entry.plan.ending)) continue
      // An interruption may take the place of a typed failure that is still on its way out of the task.
      if (this.endedUndisturbed.has(entry) || entry.plan.ending === "throw") {
        this.world.saw("a failure that nobody received")
        this.check(this.isLogged(entry), "a failure that nobody receives is logged", entry)
      }
    }
  }

  private readonly endedUndisturbed = new Set<Input>()

  protected override checkRest(): void {
    super.checkRest()
    for (const entry of this.entries) if (this.isDone(entry) && !this.isDoomed(entry)) this.endedUndisturbed.add(entry)
  }
}
