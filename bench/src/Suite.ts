/** What a file in `suites/` exports by default. */
export interface Suite {
  /** The heading of its section in docs/benchmarks.md. */
  readonly title: string
  /** Markdown: what the work is, and how each peer is used. */
  readonly method: string
  readonly scenarios: ReadonlyArray<Scenario>
  /** Why the suite cannot run here, if it cannot. */
  readonly unavailable?: () => string | undefined
  /** Further charts, as SVG text by file name. Each scenario with `chart: true` gets a bar chart without this. */
  readonly charts?: (outcomes: ReadonlyArray<Outcome>) => Record<string, string>
}

/** One piece of work that every contender does. */
export interface Scenario {
  readonly name: string
  /** How many tasks one measurement covers, for the time per task. */
  readonly tasks: number
  /** The first is ours: the others are shown as multiples of its time. */
  readonly contenders: Record<string, Contender>
  readonly targets?: ReadonlyArray<Target>
  /** Processes for each contender. Default: 3. */
  readonly rounds?: number
  readonly nodeOptions?: ReadonlyArray<string>
  readonly chart?: boolean
  /** The figures that the page gives, by heading. Default: "µs a task". The suite's file in `results/` has them all. */
  readonly columns?: ReadonlyArray<string>
  /** Fills a temporary folder once, in which every contender then runs. */
  readonly prepare?: (folder: string) => void
  /** Where that folder is made. Default: the system's temporary folder. */
  readonly parent?: string | undefined
}

/**
 * Runs in a process of its own. It imports what it needs itself, so that no contender pays for another's modules, and
 * throws if its answer is wrong.
 */
export type Contender = () => Promise<Sample>

export interface Sample {
  readonly ms: number
  /** How many tasks it covers, if not the scenario's number. */
  readonly tasks?: number
  /** Further figures, by their column's heading. */
  readonly extra?: Record<string, number>
}

export type Target = Ratio | Bound

/** `contender` (default: the first) should be at least `ratio` times as fast as the fastest of `against`. */
export interface Ratio {
  readonly contender?: string
  readonly against: ReadonlyArray<string>
  readonly ratio: number
  /** The heading of the times that are compared. Default: "median ms". */
  readonly column?: string
}

/** The figure of `contender` (default: the first) in `column` should not pass `atMost`. */
export interface Bound {
  readonly contender?: string
  readonly column: string
  readonly atMost: number
}

/** A contender's samples, summed up. Figures are medians unless they say otherwise. */
export interface Row {
  readonly contender: string
  readonly rounds: number
  readonly tasks: number
  readonly ms: number
  readonly minMs: number
  readonly maxMs: number
  readonly peakMegabytes: number
  readonly extra: Record<string, number>
}

export interface Outcome {
  readonly scenario: Scenario
  readonly rows: ReadonlyArray<Row>
}
