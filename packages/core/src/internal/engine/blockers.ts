/** Which jobs each kind of wait depends on, for the search for cycles. When in doubt, these name none. */
import { NOT_YET } from "../scheduling/Limit.js"
import type { AnyOf, Job } from "./Job.js"
import type { Machine } from "./Machine.js"
import type { Task, Ticket } from "./Task.js"

/** The job that must end before the task lets go of its slot and key. */
const jobOf = <I, A, E>(machine: Machine<I, A, E>, task: Task<I, A, E>): Job | undefined =>
  task.stage === "Ended" ? machine.integration : task.job

function* slotHolders<I, A, E>(machine: Machine<I, A, E>): AnyOf {
  const { admitted, slots } = machine.scheduler
  if (admitted.size > 0) yield undefined
  for (let task = slots.working.head; task !== undefined; task = task.next) yield task.job
  if (slots.used > slots.working.size) yield machine.integration
}

function* everyJob<I, A, E>(machine: Machine<I, A, E>): AnyOf {
  yield* slotHolders(machine)
  for (const task of machine.scheduler.slots.lenders.keys()) yield task.job
}

/** What a task needs before it can start. With no task: what any does. */
function* ofStart<I, A, E>(machine: Machine<I, A, E>, task: Task<I, A, E> | undefined): Iterable<AnyOf> {
  const { keys, slots } = machine.scheduler
  if (slots.used >= slots.limit) yield slotHolders(machine)
  const holders = task && keys?.holdersBefore(task)
  if (holders !== undefined) yield holders.map((holder) => jobOf(machine, holder))
}

/** A wait for everything that the engine has accepted. */
export function* ofAll<I, A, E>(machine: Machine<I, A, E>): Iterable<AnyOf> {
  for (const { job } of machine.tasks.running()) yield [job]
  yield [machine.integration]
}

/** A wait for the tasks that have a slot. */
export function* ofRunning<I, A, E>(machine: Machine<I, A, E>): Iterable<AnyOf> {
  for (const job of slotHolders(machine)) yield [job]
}

/** A wait for one task. */
export const ofTicket = <I, A, E>(machine: Machine<I, A, E>, { task, value }: Ticket<I, A, E>): Iterable<AnyOf> => {
  if (value !== undefined || task?.stage === "Admitted") return []
  return task?.stage === "Running" ? [[task.job]] : ofStart(machine, task)
}

/** A wait for room, which some queued task has to make by starting. */
export const ofRoom = <I, A, E>(machine: Machine<I, A, E>, task: Task<I, A, E> | undefined): Iterable<AnyOf> => {
  const { config, scheduler } = machine
  if (config.slots === "take turns") return ofAll(machine)
  if (machine.isCrowded() || (task !== undefined && !machine.needsRoom(task))) return []
  const now = machine.now()
  if (task !== undefined && scheduler.keyCapacity?.allowsAt(task, now) === NOT_YET) return ofStart(machine, task)
  if (machine.roomAt(task, now) !== NOT_YET) return []
  if (scheduler.queued === 0) return ofStart(machine, task)
  const areAllBehindKeys = scheduler.backlog.isEmpty && scheduler.nextAt === NOT_YET
  return areAllBehindKeys && scheduler.slots.hasFree ? [everyJob(machine)] : ofStart(machine, undefined)
}
