/**
 * The one rule, written to be read: of the tasks that their own delay and key allow, the first (by priority, then its
 * key's turn, then acceptance) starts as soon as the worker's limits allow, and none passes it. Everything is looked up
 * in plain arrays, afresh at each step, and time passes one millisecond at a time.
 */

export interface Input {
  readonly name: string
  readonly key: string
  readonly id: string
  readonly tokens: number
  readonly priority: number
  readonly delay: number
}

export interface Rate {
  readonly limit: number
  readonly interval: number
  readonly of: "starts" | "tokens"
}

export interface Rules {
  concurrency: number
  rates: Array<Rate>
  readonly capacity: number
  readonly perKey?: { concurrency: number; capacity: number; rates: Array<Rate>; fair: boolean } | undefined
  readonly retry?: { times: number; pause: number; holds: "worker" | "key" } | undefined
  readonly dedupe?: { remember: boolean } | undefined
  /** Whether a task keeps its slot and key for a further step, in which it is integrated. */
  readonly integrates: boolean
}

type Outcome = "succeeded" | "failed" | "panicked" | "interrupted"

/** One `submit`, `call` or `callAll`. */
export interface Caller {
  readonly inputs: Array<Input>
  readonly awaits: boolean
  /** A source shows its next input only when its turn has come. */
  isShown: boolean
  /** The task that has lent its slot to wait for this. */
  readonly lender?: Task
  outcome?: Outcome | "accepted" | "closed" | "left"
}

export interface Task extends Input {
  state: "delayed" | "queued" | "running" | "lending" | Outcome
  dueAt: number
  tries: number
  hasSlot: boolean
  hasKey: boolean
  callers: Array<Caller>
  /** What its `integrate` calls. */
  children: Array<Input>
}

type Start = { readonly at: number; readonly key: string } & Record<Rate["of"], number>

const isQueued = ({ state }: Task) => state === "queued" || state === "delayed"
const isLive = (task: Task) => isQueued(task) || task.state === "running" || task.state === "lending"
const costOf = (input: Input, rate: Rate) => (rate.of === "tokens" ? input.tokens : 1)
const isTooDear = (input: Input, rates: Array<Rate>) => rates.some((rate) => costOf(input, rate) > rate.limit)

export class Reference {
  now = 0
  paused = false
  state: "open" | "draining" | "stopped" = "open"
  readonly started: Array<string> = []
  /** In the order of acceptance. */
  readonly tasks: Array<Task> = []
  /** Callers that wait for room, in the order they came. */
  waiting: Array<Caller> = []
  private window: Array<Start> = []
  private readonly keyWindows: Array<Start> = []
  private readonly holds: Array<{ readonly until: number; readonly key: string | undefined }> = []
  /** Keys, from the one whose turn is next. */
  private rotation: Array<string> = []
  private claims: Array<Task> = []
  private readonly toIntegrate: Array<Task> = []

  constructor(readonly rules: Rules) {}

  count(...states: Array<Task["state"]>): number {
    return this.tasks.filter(({ state }) => states.includes(state)).length
  }

  pass(millis: number): void {
    for (const end = this.now + millis; this.now < end; this.settle()) this.now++
  }

  call(caller: Caller): void {
    if (this.state === "open") this.waiting.push(caller)
    else caller.outcome = "closed"
  }

  /** A call from a task needs no room. */
  callInside(caller: Caller): void {
    if (this.state !== "stopped") this.accept(caller)
    this.step()
    if (caller.lender === undefined || caller.outcome !== undefined) return
    caller.lender.state = "lending"
    caller.lender.hasSlot = false
  }

  leave(caller: Caller): void {
    const task = this.tasks.find((task) => isLive(task) && task.callers.includes(caller))
    this.waiting = this.waiting.filter((other) => other !== caller)
    caller.outcome = "left"
    if (task === undefined) return
    task.callers = task.callers.filter((other) => other !== caller)
    if (task.callers.length > 0) return
    const child = this.tasks.filter(isLive).flatMap(({ callers }) => callers.filter(({ lender }) => lender === task))[0]
    if (child !== undefined) {
      this.leave(child)
      this.step()
    }
    this.end(task, "interrupted")
  }

  /** A try has failed, with a Retry-After of `after`. */
  fail(task: Task, after: number): void {
    const { retry } = this.rules
    if (retry === undefined) return this.end(task, "failed")
    this.holds.push({ until: this.now + after, key: retry.holds === "key" ? task.key : undefined })
    this.step()
    if (task.tries > retry.times) return this.end(task, "failed")
    if (isTooDear(task, this.rules.rates)) return this.end(task, "panicked")
    task.hasSlot = false
    this.queue(task, retry.pause)
  }

  end(task: Task, outcome: Outcome): void {
    task.state = outcome
    this.claims = this.claims.filter((other) => other !== task)
    for (const caller of task.callers) {
      caller.outcome ??= outcome
      if (caller.lender?.state === "lending") this.claims.push(caller.lender)
    }
    if (this.rules.integrates) this.toIntegrate.push(task)
    else task.hasSlot = task.hasKey = false
  }

  /** The starts that an old window still holds count on, as the same thing if that was counted, or else as the first. */
  setRates(rates: Array<Rate>): void {
    const old = this.rules.rates
    const had = (start: Start, of: Rate["of"]) => start[old.some((rate) => rate.of === of) ? of : old[0]!.of]
    this.window = this.window
      .filter(({ at }) => old.some(({ interval }) => at + interval > this.now))
      .map((start) => ({ ...start, starts: had(start, "starts"), tokens: had(start, "tokens") }))
    this.rules.rates = rates
  }

  clear(): void {
    for (const task of this.tasks.filter(isQueued)) this.end(task, "interrupted")
  }

  close(state: "draining" | "stopped"): void {
    if (this.state !== "stopped") this.state = state
    for (const caller of this.waiting.splice(0)) caller.outcome = "closed"
    if (state === "stopped") for (const task of this.tasks.filter(isLive)) this.end(task, "interrupted")
  }

  /** Does all that can be done at this instant. */
  settle(): void {
    this.step()
    for (let task = this.toIntegrate.shift(); task !== undefined; task = this.toIntegrate.shift()) {
      for (const child of task.children) this.callInside({ inputs: [child], awaits: false, isShown: true })
      task.hasSlot = task.hasKey = false
      this.step()
    }
  }

  private step(): void {
    for (const task of this.tasks) if (task.state === "delayed" && task.dueAt <= this.now) this.queue(task, 0)
    do while (this.startNext());
    while (this.acceptNext())
  }

  private queue(task: Task, delay: number): void {
    if (delay === 0 && this.lineOf(task.key).length === 0) this.toBack(task.key)
    task.state = delay === 0 ? "queued" : "delayed"
    task.dueAt = this.now + delay
  }

  private toBack(key: string): void {
    this.rotation = [...this.rotation.filter((other) => other !== key), key]
  }

  /** A task between tries still has the key, and so stands before those that have yet to get it. */
  private lineOf(key: string): Array<Task> {
    const line = this.tasks.filter((task) => task.key === key && task.state === "queued")
    return [...line.filter(({ hasKey }) => hasKey), ...line.filter(({ hasKey }) => !hasKey)]
  }

  private fits(input: Input, rates: Array<Rate>, starts: Array<Start>): boolean {
    return rates.every((rate) => {
      const spent = starts.filter(({ at }) => at + rate.interval > this.now).reduce((sum, it) => sum + it[rate.of], 0)
      return costOf(input, rate) === 0 || spent + costOf(input, rate) <= rate.limit
    })
  }

  private isHeld(key: string | undefined): boolean {
    return this.holds.some((hold) => hold.key === key && hold.until > this.now)
  }

  private keyAllows(input: Input & { readonly hasKey?: boolean }): boolean {
    const { perKey } = this.rules
    if (perKey === undefined) return true
    const { key } = input
    const holders = this.tasks.filter((task) => task.key === key && task.hasKey).length
    const starts = this.keyWindows.filter((start) => start.key === key)
    const isFirst = (this.lineOf(key)[0] ?? input) === input
    const hasTurn = isFirst && (input.hasKey === true || holders < perKey.concurrency)
    return hasTurn && !this.isHeld(key) && this.fits(input, perKey.rates, starts)
  }

  private first(): Task | undefined {
    const turn = ({ key }: Task) => (this.rules.perKey?.fair ? this.rotation.indexOf(key) : 0)
    const allowed = this.tasks.filter((task) => task.state === "queued" && this.keyAllows(task))
    return allowed.sort((a, b) => b.priority - a.priority || turn(a) - turn(b))[0]
  }

  private hasFreeSlot(): boolean {
    return this.tasks.filter(({ hasSlot }) => hasSlot).length < this.rules.concurrency
  }

  private ratesAllow(input: Input): boolean {
    return !this.isHeld(undefined) && this.fits(input, this.rules.rates, this.window)
  }

  private startNext(): boolean {
    if (!this.hasFreeSlot()) return false
    const lender = this.claims.shift()
    const task = lender ?? (this.paused ? undefined : this.first())
    if (task === undefined) return false
    if (lender === undefined) {
      if (isTooDear(task, this.rules.rates)) {
        this.end(task, "panicked")
        return true
      }
      if (!this.ratesAllow(task)) return false
      const start = { at: this.now, key: task.key, starts: 1, tokens: task.tokens }
      this.window.push(start)
      this.keyWindows.push(start)
      this.started.push(`${task.name} at ${this.now}`)
      this.toBack(task.key)
      task.tries++
    }
    task.state = "running"
    return (task.hasSlot = task.hasKey = true)
  }

  private twinOf({ id }: Input): Task | undefined {
    const { dedupe } = this.rules
    const counts = (task: Task) => isLive(task) || (dedupe!.remember && task.tries >= 0 && task.state !== "interrupted")
    return dedupe && this.tasks.find((task) => task.id === id && counts(task))
  }

  private isUnfit(input: Input): boolean {
    return isTooDear(input, [...this.rules.rates, ...(this.rules.perKey?.rates ?? [])])
  }

  /** An input that starts at once does not wait, so it needs no room. A delayed one passes for that if none waits. */
  private hasRoom(input: Input, capacity: number, among: Array<Task>, isBehind = false): boolean {
    if (among.filter(isQueued).length < capacity) return true
    if (isBehind || this.paused || !this.hasFreeSlot() || this.first() !== undefined) return false
    return this.mightStart(input, among) && this.ratesAllow(input)
  }

  private mightStart(input: Input, among: Array<Task>): boolean {
    return (input.delay === 0 || !among.some(isQueued)) && this.keyAllows(input)
  }

  private acceptNext(): boolean {
    const { capacity, perKey } = this.rules
    const needsNoRoom = ({ inputs, isShown }: Caller) =>
      isShown && (this.isUnfit(inputs[0]!) || this.twinOf(inputs[0]!))
    let next = this.waiting.find(needsNoRoom)
    const fullKeys = new Set<string>()
    // Of the callers in full keys that wait only for the worker, none passes the first.
    let isOneEager = false
    for (const caller of next === undefined ? this.waiting : []) {
      const input = caller.inputs[0]!
      const ofKey = this.tasks.filter(({ key }) => key === input.key)
      caller.isShown = true
      if (!needsNoRoom(caller)) {
        if (fullKeys.has(input.key)) continue
        if (!this.hasRoom(input, perKey?.capacity ?? Infinity, ofKey, isOneEager)) {
          isOneEager ||= this.mightStart(input, ofKey)
          fullKeys.add(input.key)
          continue
        }
        if (!this.hasRoom(input, capacity, this.tasks)) return false
      }
      next = caller
      break
    }
    if (next !== undefined) this.accept(next)
    return next !== undefined
  }

  private accept(caller: Caller): void {
    const input = caller.inputs.shift()!
    caller.isShown = false
    if (caller.inputs.length === 0) this.waiting = this.waiting.filter((other) => other !== caller)
    if (caller.inputs.length === 0 && !caller.awaits) caller.outcome = "accepted"
    const callers: Array<Caller> = [caller.awaits ? caller : { inputs: [], awaits: false, isShown: false }]
    const twin = this.isUnfit(input) ? undefined : this.twinOf(input)
    if (twin !== undefined) {
      twin.callers.push(...callers)
      if (!isLive(twin)) callers[0]!.outcome = twin.state as Outcome
      return
    }
    const fresh = { dueAt: 0, tries: 0, hasSlot: false, hasKey: false, children: [] }
    const task: Task = { ...input, ...fresh, state: "delayed", callers }
    this.tasks.push(task)
    if (!this.isUnfit(input)) return this.queue(task, input.delay)
    // It never had its id, so it is not remembered under it.
    task.tries = -1
    this.end(task, "panicked")
  }
}
