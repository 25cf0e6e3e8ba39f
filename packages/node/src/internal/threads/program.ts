/**
 * The program that every thread runs, as a `data:` URL. It is put together from the text of the functions in `inside/`
 * rather than loaded from a file, so that it survives bundling. Those functions may therefore import only types, and
 * refer to nothing outside themselves but globals.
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

export const program = (): URL => {
  const helper = /([\w$]+)\(\(\)\s*=>/.exec(String(probe))?.[1]
  const fields = Object.entries(parts).map(([name, part]) => `${name}: ${String(part)}`)
  const source = [
    helper === undefined ? "" : `const ${helper} = (value) => value;`,
    `(${String(main)})((url) => import(url), { ${fields.join(", ")} })`,
    "//# sourceURL=parallelizer-thread"
  ]
  return new URL(`data:text/javascript;base64,${Buffer.from(source.join("\n")).toString("base64")}`)
}
