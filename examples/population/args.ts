import { availableParallelism } from "node:os"
import { parseArgs } from "node:util"
import { orExit, showHelp } from "../common/flags.js"

const usage = `Usage: pnpm example population [--threads <n>] [--size <n>] [--generations <n>] [--seed <n>]

Evolves a short round trip through 200 cities, in a plain loop and then on threads, and prints the speed-up.
The trip depends on the size, the generations and the seed, and not on the threads.

  --threads <n>      default: one for each core
  --size <n>         members of a generation (default: 300)
  --generations <n>  default: 20
  --seed <n>         default: 1
  --help             show this text`

/** Reads the command line. For --help or a mistake it prints, and ends the process. */
export const readArgs = (): Record<"threads" | "size" | "generations" | "seed", number> =>
  orExit("population", () => {
    const { values } = parseArgs({
      options: {
        threads: { type: "string", default: String(availableParallelism()) },
        size: { type: "string", default: "300" },
        generations: { type: "string", default: "20" },
        seed: { type: "string", default: "1" },
        help: { type: "boolean", short: "h" }
      }
    })
    if (values.help) showHelp(usage)
    const integer = (name: Exclude<keyof typeof values, "help">, min: number, max: number) => {
      const value = /^\d+$/.test(values[name]) ? Number(values[name]) : NaN
      if (value >= min && value <= max) return value
      throw new Error(`--${name} must be an integer from ${min} to ${max}, but was "${values[name]}"`)
    }
    return {
      threads: integer("threads", 1, 1024),
      size: integer("size", 1, 1_000_000),
      generations: integer("generations", 1, 1_000_000),
      seed: integer("seed", 0, 2 ** 32 - 1)
    }
  })
