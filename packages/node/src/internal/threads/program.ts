/**
 * The program that every thread runs. It is put together from the text of the functions in `inside/` rather than loaded
 * from a file, so that it survives bundling. Those functions may therefore import only types, and refer to nothing
 * outside themselves but globals.
 */
import { blame } from "./inside/blame.js"
import { contexts } from "./inside/context.js"
import { copying } from "./inside/copy.js"
import { toFailure } from "./inside/failure.js"
import { generators } from "./inside/generator.js"
import { load } from "./inside/load.js"
import { main, type Parts } from "./inside/main.js"
import { forwardOutput } from "./inside/output.js"
import { reporter } from "./inside/reporter.js"
import { ringWriter } from "./inside/ring.js"
import { work } from "./inside/work.js"

const parts: Parts = {
  blame,
  contexts,
  copying,
  forwardOutput,
  generators,
  load,
  reporter,
  ringWriter,
  toFailure,
  work
}

// esbuild's `keepNames` wraps each named function in a call to a helper, whose own name this one's text gives away.
const probe = () => {
  const named = () => {}
  return named
}

/**
 * What a thread is started with. It takes the `program` and the `Start` as its first message, because Node needs stack
 * in proportion to the length of a `data:` URL, and a thread may have been given very little.
 */
export const entry = (): URL => {
  const source = `
    process.getBuiltinModule("node:worker_threads").parentPort.once("message", ([program, start]) => {
      const run = process.getBuiltinModule("node:vm").runInThisContext(program, { filename: "parallelizer-thread" })
      void run(start, (url) => import(url))
    })`
  return new URL(`data:text/javascript;base64,${btoa(source)}`)
}

/** The text of a function that takes the `Start`, and what imports a module. */
export const program = (): string => {
  const helper = /([\w$]+)\(\(\)\s*=>/.exec(String(probe))?.[1]
  const fields = Object.entries(parts).map(([name, part]) => `${name}: ${String(part)}`)
  return `(function () {
    "use strict"
    ${helper === undefined ? "" : `const ${helper} = (value) => value`}
    return (${String(main)})(arguments[0], arguments[1], { ${fields.join(", ")} })
  })`
}
