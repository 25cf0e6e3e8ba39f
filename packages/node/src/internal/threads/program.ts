/**
 * The program that every thread runs, as a `data:` URL. It is put together from the text of the functions in `inside/`
 * rather than loaded from a file, so that it survives bundling. Those functions may therefore import only types, and
 * refer to nothing outside themselves but globals.
 */
import { jot } from "./inside/jot.js"
import { load } from "./inside/load.js"
import { main } from "./inside/main.js"
import { pack } from "./inside/pack.js"
import { work } from "./inside/work.js"

// esbuild's `keepNames` wraps each named function in a call to a helper, whose own name this one's text gives away.
const probe = () => {
  const named = () => {}
  return named
}

export const program = (): URL => {
  const helper = /([\w$]+)\(\(\)\s*=>/.exec(String(probe))?.[1]
  const source = [
    helper === undefined ? "" : `const ${helper} = (value) => value;`,
    `(${String(main)})((url) => import(url), ${[load, work, pack, jot].join(", ")})`,
    "//# sourceURL=parallelizer-thread"
  ]
  return new URL(`data:text/javascript;base64,${Buffer.from(source.join("\n")).toString("base64")}`)
}
