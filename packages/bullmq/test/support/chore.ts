import { Remote } from "@parallelizer/bullmq"
import * as Schema from "effect/Schema"

/** What the serving processes of the tests are asked to do with `n`. */
export interface Chore {
  readonly n: number
  readonly action: "square" | "hold" | "kill"
}

/** Answers `n * n`, except that `hold` never ends on a server started with `holds`, and `kill` ends the server. */
export const chore = (name: string): Remote.Job<Chore, number> =>
  Remote.job({
    name,
    input: Schema.Struct({ n: Schema.Number, action: Schema.Literal("square", "hold", "kill") }),
    success: Schema.Number
  })
